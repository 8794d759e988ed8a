//! The fields that take files of any kind, and the words for each kind.

use allot_registrar::sheets::Kind;
use leptos::prelude::*;

use crate::components::layout::Disclosure;

/// The field that sends any number of files, whose kinds are told from their contents.
pub(crate) const DROPPED_FIELD: &str = "files";

/// The field that sends cells which were copied from a spreadsheet.
pub(crate) const PASTED_FIELD: &str = "pasted";

/// An area to drop files on, and a box to paste cells into. The area is a file input, which
/// browsers let files be dropped on without a script.
#[component]
pub(crate) fn DropFields() -> AnyView {
    view! {
        <label for="dropped">"Drop files here, or choose them"</label>
        <input id="dropped" class="drop" name=DROPPED_FIELD type="file" multiple />
        <Disclosure summary="Paste cells from a spreadsheet" id="paste">
            <label for=PASTED_FIELD>"The cells, with their row of headers"</label>
            <textarea
                id=PASTED_FIELD
                name=PASTED_FIELD
                rows="6"
                wrap="off"
                spellcheck="false"
            ></textarea>
        </Disclosure>
    }
    .into_any()
}

/// What a file of this kind holds.
pub(crate) fn kind_label(kind: Kind) -> &'static str {
    match kind {
        Kind::Courses => "Courses",
        Kind::Students => "Students",
        Kind::Eligibility => "Who may take which course",
        Kind::Placements => "Seats fixed by hand",
        Kind::Ratings => "Students' choices or ratings",
        Kind::Bids => "Scores or bids for schedules",
        Kind::Rankings => "Rankings of schedules",
        Kind::Pairings => "Pairs that go well or badly together",
        Kind::Glossary => "Answers about the files",
        other => other.name(),
    }
}
