//! The states that a round can be in, the steps between them, and their names in the database.

use strum::{EnumString, IntoStaticStr};

/// Where a round stands. It passes through the phases in this order, and can be taken back to
/// `Open` or `Closed`. A round whose answers are all uploaded can skip `Open`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Phase {
    /// Staff are preparing it, and students cannot see it.
    Draft,
    /// Students can answer.
    Open,
    /// The answers are final, and there is no allocation yet.
    Closed,
    /// There is an allocation, which only staff can see.
    Allocated,
    /// Students can see their seats.
    Published,
}

impl Phase {
    /// The name that the database and the API use.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

/// What an administrator can do to move a round on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Lets students answer.
    Open,
    /// Ends an auction's current wave, and has the next wave's questions chosen.
    NextWave,
    /// Stops taking answers.
    Close,
    /// Takes answers again, and sets any allocation aside.
    Reopen,
    /// Queues the allocation.
    Allocate,
    /// Shows students their seats.
    Publish,
    /// Sets an allocation aside, so that the round's files and rules can change.
    Revise,
    /// Allocates, moving as few students as possible from the allocation that was set aside.
    Rerun,
    /// Lets students add, drop and swap courses.
    OpenAddDrop,
    /// Ends add/drop. It can be opened again.
    CloseAddDrop,
    /// Closes a draft without opening it, and queues the allocation of its uploaded answers.
    AllocateDraft,
    /// Undoes [`AllocateDraft`](Self::AllocateDraft), so that newer answers can be uploaded.
    ReturnToDraft,
}

/// The kind of question that a round asks. An auction always asks for values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum QuestionKind {
    /// A score or a bid for one schedule.
    #[default]
    Values,
    /// Which of two schedules is better.
    Comparisons,
    /// Half of each, values first.
    Both,
}

impl QuestionKind {
    /// The name that the database and forms use.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// The kind with this [name](Self::name), if there is one.
    pub fn named(name: &str) -> Option<Self> {
        name.parse().ok()
    }
}

/// Whether students of a published round can change their seats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum AddDropState {
    /// Add/drop has never been opened, so students hold what was published.
    NotBegun,
    /// Students can add, drop and swap courses.
    Open,
    /// Add/drop has ended, and students keep what they held at its end.
    Closed,
}

impl AddDropState {
    /// The value of the round's `add_drop` column, which is null until add/drop begins.
    pub(crate) fn to_column(self) -> Option<String> {
        let name: &str = self.into();
        (self != Self::NotBegun).then(|| name.to_owned())
    }
}
