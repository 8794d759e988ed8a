//! The parts of the OpenAPI document that belong to no handler, and the route that serves it.

use std::sync::Arc;

use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use utoipa::openapi::security::{HttpAuthScheme, HttpBuilder, SecurityScheme};
use utoipa::openapi::{
    ComponentsBuilder, InfoBuilder, LicenseBuilder, OpenApi, OpenApiBuilder, SecurityRequirement,
    Server,
};

use super::error::{ErrorReply, Problem, Question};
use super::files::FileSchema;
use crate::error::AppError;

/// The path that the paths in the document are relative to.
pub(super) const BASE_PATH: &str = "/api/v1";

const SECURITY_SCHEME: &str = "token";

/// The document's title, its security scheme, and the components that several handlers refer to.
pub(super) fn document_without_paths() -> OpenApi {
    let license = LicenseBuilder::new().name("MIT").identifier(Some("MIT"));
    let info = InfoBuilder::new()
        .title("Allot")
        .version("1")
        .description(Some(
            "Upload a catalogue and a roster, run a round, and collect the assignments. \
             Responses may gain fields.",
        ))
        .license(Some(license.build()));
    let bearer_token = HttpBuilder::new()
        .scheme(HttpAuthScheme::Bearer)
        .description(Some(
            "Made by staff on their account page. A reader's token can only GET.",
        ));
    let components = ComponentsBuilder::new()
        .security_scheme(SECURITY_SCHEME, SecurityScheme::Http(bearer_token.build()))
        .response_from::<ErrorReply>()
        .schema_from::<Problem>()
        .schema_from::<Question>()
        .schema_from::<FileSchema>();
    let no_scopes: [&str; 0] = [];
    OpenApiBuilder::new()
        .info(info)
        .servers(Some([Server::new(BASE_PATH)]))
        .security(Some([SecurityRequirement::new(SECURITY_SCHEME, no_scopes)]))
        .components(Some(components.build()))
        .build()
}

/// The finished document, which the router attaches to each request.
#[derive(Clone)]
pub(super) struct Document(Arc<OpenApi>);

impl Document {
    pub(super) fn new(document: OpenApi) -> Self {
        Self(Arc::new(document))
    }
}

// This needs no token, because the document holds none of the site's data.
#[utoipa::path(
    get,
    path = "/openapi.json",
    operation_id = "describe",
    summary = "This description",
    security(),
    responses((status = OK, description = "Done.", body = Object), AppError)
)]
pub(super) async fn describe(Extension(Document(document)): Extension<Document>) -> Response {
    Json(&*document).into_response()
}
