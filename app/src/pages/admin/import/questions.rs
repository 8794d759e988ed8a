//! The preview's questions about what could not be read, and the answers that were given earlier.

use std::sync::Arc;

use allot_registrar::sheets::{GlossaryTerm, Question};
use leptos::prelude::*;

use super::agenda::{Agenda, OpenQuestion};
use super::terms::{LEFT_OUT, Menu, TermFields, meaning_field, suggestion_field};
use crate::components::layout::{Card, Disclosure};
use crate::format::counted;
use crate::pages::admin::common::problems::is_error;

/// Up to this many options are radio buttons. More are a menu.
const MAX_RADIO_BUTTONS: usize = 5;

/// More earlier answers than this are folded away.
const MAX_ANSWERS_UNFOLDED: usize = 5;

/// The open questions and the earlier answers, or nothing if there are neither.
#[component]
pub(super) fn QuestionsCard(agenda: Arc<Agenda>) -> impl IntoView {
    if agenda.questions.is_empty() && agenda.earlier_answers.is_empty() {
        return None;
    }
    let title = match agenda.questions.len() {
        0 => "Your answers".to_owned(),
        count => counted(count, "question"),
    };
    let questions = (agenda.questions.iter().cloned().enumerate())
        .map(|(position, open)| view! { <QuestionRow position open /> })
        .collect_view();
    let answers = agenda.earlier_answers.clone();
    let earlier = (!answers.is_empty()).then(|| view! { <EarlierAnswers answers /> });
    let card = view! {
        <Card title id="questions">
            {questions}
            {earlier}
            <p class="hint">"Your answers are kept, and hold for the round's later files too."</p>
        </Card>
    };
    Some(card.into_any())
}

/// The id of the question at this position of the agenda, for links to jump to.
pub(super) fn question_id(position: usize) -> String {
    format!("question{position}")
}

#[component]
fn QuestionRow(position: usize, open: OpenQuestion) -> AnyView {
    let key = format!("q{position}");
    let term = open.question.term.clone();
    let is_optional = !is_error(&open.problem);
    let tag = is_optional.then(|| view! { <span class="badge">"optional"</span> });
    let current = match open.answer.as_deref() {
        Some("") if term.is_header() => LEFT_OUT.to_owned(),
        answer => answer.unwrap_or_default().to_owned(),
    };
    // The cause is folded away where it would only repeat the question. Otherwise it says what
    // happens without an answer, why the last answer would not do, or what the header holds.
    let is_about_columns = term.is_header() || (term.column == "capacity" && term.text.is_empty());
    let is_cause_shown = is_optional || open.answer.is_some() || is_about_columns;
    view! {
        <fieldset class="question" id=question_id(position)>
            <legend>{term.prompt()} " " {tag}</legend>
            <TermFields key=key.clone() term meaning=current.clone() />
            <AnswerFields key question=open.question.clone() current />
            <Disclosure summary=describe_place(&open) open=is_cause_shown class="cause">
                <p>{open.problem.message}</p>
            </Disclosure>
        </fieldset>
    }
    .into_any()
}

/// Where the question arose, such as "courses.csv, row 2, column days, and 3 more places".
fn describe_place(open: &OpenQuestion) -> String {
    let problem = &open.problem;
    let mut parts = vec![format!("Why this is asked: {}", problem.file)];
    parts.extend(problem.row.map(|row| format!("row {row}")));
    parts.extend(problem.column.map(|column| format!("column {column}")));
    if open.repeats > 0 {
        parts.push(format!("and {}", counted(open.repeats, "other place")));
    }
    parts.join(", ")
}

/// The inputs for one answer. A suggestion is never chosen in advance, so that it is saved only if
/// somebody has looked at it.
#[component]
fn AnswerFields(key: String, question: Question, current: String) -> AnyView {
    let term = &question.term;
    let options = options_of(term, &question.options);
    let suggestion = question
        .suggestion
        .as_deref()
        .map(|value| option(term, value));
    let has_suggested_option = suggestion.iter().all(|option| options.contains(option));
    if (1..=MAX_RADIO_BUTTONS).contains(&options.len()) && has_suggested_option {
        return view! { <RadioButtons name=meaning_field(&key) options suggestion current /> }
            .into_any();
    }
    let label = match suggestion {
        Some(_) => "Or give another answer",
        None => "Your answer",
    };
    let label_class = suggestion.is_none().then_some("unseen");
    let suggestion = suggestion.map(|(value, text)| {
        view! {
            <label class="choice">
                <input type="checkbox" name=suggestion_field(&key) value=value />
                <span>{text} " " <SuggestedTag /></span>
            </label>
        }
    });
    view! {
        {suggestion}
        <label for=meaning_field(&key) class=label_class>
            {label}
        </label>
        <MeaningInput key options example=term.example() blank_text="Choose" current />
    }
    .into_any()
}

#[component]
fn RadioButtons(
    name: String,
    options: Vec<(String, String)>,
    suggestion: Option<(String, String)>,
    current: String,
) -> AnyView {
    let buttons = options.into_iter().map(|option| {
        let tag = (Some(&option) == suggestion.as_ref()).then(|| view! { <SuggestedTag /> });
        let (value, text) = option;
        let is_chosen = value == current;
        view! {
            <label class="choice">
                <input type="radio" name=name.clone() value=value checked=is_chosen />
                <span>{text} " " {tag}</span>
            </label>
        }
    });
    buttons.collect_view().into_any()
}

#[component]
fn SuggestedTag() -> impl IntoView {
    view! { <span class="badge open">"suggested"</span> }
}

/// A menu of the options, or a box for free text if there are none.
#[component]
fn MeaningInput(
    key: String,
    options: Vec<(String, String)>,
    example: &'static str,
    /// The text of the menu's first option, which gives no meaning.
    blank_text: &'static str,
    current: String,
) -> AnyView {
    let name = meaning_field(&key);
    if options.is_empty() {
        let placeholder = (!example.is_empty()).then(|| format!("For example: {example}"));
        return view! { <input id=name.clone() name=name value=current placeholder=placeholder /> }
            .into_any();
    }
    let mut all_options = vec![(String::new(), blank_text.to_owned())];
    // A glossary file may spell a meaning in another way, which must not be lost by not being
    // shown.
    if !current.is_empty() && options.iter().all(|(value, _)| *value != current) {
        all_options.push((current.clone(), current.clone()));
    }
    all_options.extend(options);
    view! { <Menu name options=all_options current /> }.into_any()
}

/// The value and the text of each possible answer. A column can always be left out.
fn options_of(term: &GlossaryTerm, values: &[impl AsRef<str>]) -> Vec<(String, String)> {
    let mut values: Vec<&str> = values.iter().map(AsRef::as_ref).collect();
    if term.is_header() {
        if values.is_empty() {
            values = term.kind.fields().collect::<Vec<&'static str>>();
        }
        values.retain(|value| !value.is_empty());
        values.push("");
    }
    values.iter().map(|value| option(term, value)).collect()
}

fn option(term: &GlossaryTerm, value: &str) -> (String, String) {
    if !term.is_header() {
        return (value.to_owned(), value.to_owned());
    }
    if value.is_empty() {
        return (LEFT_OUT.to_owned(), "Leave it out".to_owned());
    }
    let field = term.kind.fields().find(|&field| field == value);
    let text = field.map_or_else(|| value.to_owned(), |field| term.kind.field_label(field));
    (value.to_owned(), text)
}

/// The answers that settled their questions. Clearing one forgets it.
#[component]
fn EarlierAnswers(answers: Vec<(GlossaryTerm, String)>) -> AnyView {
    let summary = counted(answers.len(), "earlier answer");
    let open = answers.len() <= MAX_ANSWERS_UNFOLDED;
    let rows = answers.into_iter().enumerate().map(|(position, (term, meaning))| {
        let key = format!("a{position}");
        let options = options_of(&term, term.choices());
        let example = term.example();
        view! {
            <li>
                <label for=meaning_field(&key)>{term.prompt()}</label>
                <TermFields key=key.clone() term meaning=meaning.clone() />
                <MeaningInput key options example blank_text="Forget this answer" current=meaning />
            </li>
        }
    });
    let rows = rows.collect_view();
    view! {
        <Disclosure summary open>
            <ul class="rows meanings">{rows}</ul>
        </Disclosure>
    }
    .into_any()
}
