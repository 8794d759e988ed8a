//! The names that forms and the JSON API give to the steps between a round's phases.

use allot_registrar::{Round, Step};

/// A step that an administrator can take, with its names.
#[derive(Clone, Copy)]
pub(crate) struct NamedStep {
    pub(crate) step: Step,
    /// The value that a form or an API request sends.
    pub(crate) name: &'static str,
    /// The text of the step's button.
    pub(crate) label: &'static str,
}

/// Every step. Of those that a round allows at any moment, the usual one comes first.
pub(crate) const STEPS: [NamedStep; 12] = [
    NamedStep::new(Step::Open, "open", "Open the round"),
    NamedStep::new(Step::AllocateDraft, "allocate_draft", "Allocate now"),
    NamedStep::new(Step::NextWave, "next_wave", "Start the next wave"),
    NamedStep::new(Step::Close, "close", "Close the round"),
    NamedStep::new(Step::Rerun, "rerun", "Rerun with fewest moves"),
    NamedStep::new(Step::Allocate, "allocate", "Run the allocation"),
    NamedStep::new(Step::Publish, "publish", "Publish the result"),
    NamedStep::new(Step::OpenAddDrop, "open_add_drop", "Open add/drop"),
    NamedStep::new(Step::CloseAddDrop, "close_add_drop", "Close add/drop"),
    NamedStep::new(
        Step::ReturnToDraft,
        "return_to_draft",
        "Return to the draft",
    ),
    NamedStep::new(Step::Revise, "revise", "Revise the allocation"),
    NamedStep::new(Step::Reopen, "reopen", "Reopen for answers"),
];

impl NamedStep {
    const fn new(step: Step, name: &'static str, label: &'static str) -> Self {
        Self { step, name, label }
    }
}

/// The steps that the round can take. `has_answers` says whether it has a file of answers.
pub(crate) fn possible_steps(round: &Round, has_answers: bool) -> Vec<NamedStep> {
    STEPS
        .into_iter()
        .filter(|named| round.phase_after(named.step).is_some())
        .filter(|named| has_answers || named.step != Step::AllocateDraft)
        .collect()
}

/// The step that a form or an API request calls `name`.
pub(crate) fn step_named(name: &str) -> Option<Step> {
    let named = STEPS.iter().find(|named| named.name == name)?;
    Some(named.step)
}
