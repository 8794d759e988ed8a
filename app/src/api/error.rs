//! What the API answers when a call fails.

use std::collections::BTreeMap;

use allot_registrar::sheets;
use serde::Serialize;
use utoipa::openapi::{Content, Ref, RefOr, Response, ResponseBuilder};
use utoipa::{IntoResponses, PartialSchema, ToResponse, ToSchema};

use crate::error::AppError;

/// The name of the error response among the document's components.
const RESPONSE_NAME: &str = "Refusal";

// An `AppError` is sent in this shape too, without `problems`.
/// Why a call failed.
#[derive(Serialize, ToSchema)]
pub(super) struct ErrorReply {
    /// The HTTP status.
    pub(super) status: u16,
    /// What went wrong, and what to do about it.
    pub(super) message: &'static str,
    /// What is wrong with the files, after an upload.
    #[schema(required = false)]
    pub(super) problems: Vec<Problem>,
}

impl<'r> ToResponse<'r> for ErrorReply {
    fn response() -> (&'r str, RefOr<Response>) {
        let response = ResponseBuilder::new()
            .description(
                "Nothing was changed. 401: no valid token. 403: read-only. 404: no such round. \
                 409: not in this phase, or busy. 400, 413, 422: a bad body. 507: the disk is \
                 full.",
            )
            .content("application/json", Content::new(Some(Self::schema())));
        (RESPONSE_NAME, response.build().into())
    }
}

/// Listing `AppError` among a handler's responses documents every status that is not a success.
impl IntoResponses for AppError {
    fn responses() -> BTreeMap<String, RefOr<Response>> {
        let response = RefOr::Ref(Ref::from_response_name(RESPONSE_NAME));
        BTreeMap::from([("default".to_owned(), response)])
    }
}

/// An error or a warning about an uploaded file.
#[derive(Serialize, ToSchema)]
pub(super) struct Problem {
    file: String,
    /// The header is row 1.
    #[schema(required)]
    row: Option<usize>,
    #[schema(required)]
    column: Option<&'static str>,
    message: String,
    /// What to say in the glossary to settle it.
    questions: Vec<Question>,
}

/// A question about a file. A row of the glossary answers it: this file, column and text, with the
/// answer under means.
#[derive(Serialize, ToSchema)]
pub(super) struct Question {
    file: &'static str,
    column: &'static str,
    text: String,
    /// The question as a sentence.
    prompt: String,
    /// The answers to choose from. It is empty where the answer is free text.
    options: Vec<String>,
    /// The most likely answer, which is never applied unasked.
    #[schema(required)]
    suggestion: Option<String>,
}

impl From<sheets::Question> for Question {
    fn from(question: sheets::Question) -> Self {
        Self {
            file: question.term.kind.name(),
            column: question.term.column,
            prompt: question.term.prompt(),
            text: question.term.text,
            options: question.options,
            suggestion: question.suggestion,
        }
    }
}

impl From<sheets::Problem> for Problem {
    fn from(problem: sheets::Problem) -> Self {
        Self {
            file: problem.file,
            row: problem.row,
            column: problem.column,
            message: problem.message,
            questions: problem.questions.into_iter().map(Question::from).collect(),
        }
    }
}
