//! The tables of rounds, with their files, jobs and audit log.

entities! {
    /// A round's settings and state. `Round` documents the columns that it shares.
    round "round" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub name: String,
        pub rule: String,
        pub phase: String,
        pub seed: i64,
        pub questions: i32,
        pub wave: i32,
        /// Counts the changes to the round's sections and enrolments.
        pub revision: i32,
        pub created_at: i64,
        #[sea_orm(column_name = "asks")]
        pub question_kind: String,
        /// An IANA name.
        pub time_zone: Option<String>,
        pub deadline: Option<i64>,
        /// The first day of classes.
        pub first_day: Option<String>,
        pub last_day: Option<String>,
        pub opens_at: Option<i64>,
        pub wave_minutes: Option<i32>,
        pub wave_started: Option<i64>,
        /// If this is an administrator's preview of the student pages, the round that it copies.
        #[sea_orm(column_name = "rehearses")]
        pub preview_of: Option<i64>,
        pub objective: String,
        pub silent: String,
        /// The phase that the allocation in `previous_seat` had reached, if there is one.
        pub previous: Option<String>,
        /// Whether the allocation moves as few students as possible from `previous_seat`.
        pub is_rerun: bool,
        /// The seed that was drawn, a colon and a salt. Its hash is shown from the opening on.
        #[sea_orm(column_name = "pledge")]
        pub salted_seed: Option<String>,
        /// The seeds that trials were run with, separated by spaces.
        #[sea_orm(column_name = "other_seeds")]
        pub trial_seeds: String,
        /// `open` or `closed`, or null until add/drop begins.
        pub add_drop: Option<String>,
        /// The sections that add/drop does not offer, encoded like a schedule.
        pub cancelled: String,
        pub skipped_opening: bool,
    }
    /// The prices and the prior that were last computed from a round's answers.
    cohort_model "guide" {
        /// Never reused, so it tells one refresh from the next.
        #[sea_orm(primary_key)]
        pub id: i64,
        pub round_id: i64,
        /// The engine's cohort model. Early versions stored a list with each section's price.
        pub json: String,
    }
    /// One entry of the audit log.
    audit "audit" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub round_id: i64,
        pub at: i64,
        pub actor: String,
        pub action: String,
        pub detail: String,
    }
    /// The last file of each kind that was imported into a round.
    upload "upload" {
        #[sea_orm(primary_key, auto_increment = false)]
        pub round_id: i64,
        #[sea_orm(primary_key, auto_increment = false)]
        pub kind: String,
        pub name: String,
        pub bytes: Vec<u8>,
    }
    /// A file that waits for an administrator to confirm its import.
    staged_upload "staged_upload" {
        #[sea_orm(primary_key, auto_increment = false)]
        pub round_id: i64,
        /// The name of a kind of file, or one of the other keys that `store::staged` lists.
        #[sea_orm(primary_key, auto_increment = false)]
        pub kind: String,
        pub name: String,
        pub bytes: Vec<u8>,
    }
    /// A job that is queued, is running or has failed. A finished job's row is deleted.
    job "job" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub round_id: i64,
        pub kind: String,
        pub state: String,
        pub run_after: i64,
        /// The stage while it runs, and the cause when it has failed.
        pub message: String,
        /// How much of the stage is done, from 0 to 1.
        pub fraction: f64,
        /// How often a worker has started it, not counting runs that a clean shutdown ended.
        pub starts: i32,
    }
}
