//! Rounds and their files, and the work on them.

entities! {
    round "round" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub name: String,
        pub rule: String,
        pub phase: String,
        pub seed: i64,
        pub questions: i32,
        pub wave: i32,
        /// Counts changes to the sections and enrolments.
        pub revision: i32,
        pub created_at: i64,
        pub asks: String,
        /// An IANA name.
        pub time_zone: Option<String>,
        pub deadline: Option<i64>,
        /// Of classes.
        pub first_day: Option<String>,
        pub last_day: Option<String>,
        pub opens_at: Option<i64>,
        pub wave_minutes: Option<i32>,
        pub wave_started: Option<i64>,
        /// The round of which this is an administrator's preview.
        pub rehearses: Option<i64>,
        pub objective: String,
        pub silent: String,
        /// The phase that the allocation in `previous_seat` had reached, if there is one.
        pub previous: Option<String>,
        /// Whether the allocation keeps to that one.
        pub is_rerun: bool,
        /// The seed that was drawn, a colon and a salt. Its hash is shown from the opening on.
        pub pledge: Option<String>,
        /// Those that trials were run with, separated by spaces.
        pub other_seeds: String,
        /// Whether it is open or closed, once it has begun.
        pub add_drop: Option<String>,
        /// The sections that add/drop does not offer, as a schedule.
        pub cancelled: String,
    }
    guide "guide" {
        /// Never used twice, so it tells one refresh from the next.
        #[sea_orm(primary_key)]
        pub id: i64,
        pub round_id: i64,
        /// The engine's guide, or a list with a price for each section in the order of their ids.
        pub json: String,
    }
    audit "audit" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub round_id: i64,
        pub at: i64,
        pub actor: String,
        pub action: String,
        pub detail: String,
    }
    upload "upload" {
        #[sea_orm(primary_key, auto_increment = false)]
        pub round_id: i64,
        #[sea_orm(primary_key, auto_increment = false)]
        pub kind: String,
        pub name: String,
        pub bytes: Vec<u8>,
    }
    staged_upload "staged_upload" {
        #[sea_orm(primary_key, auto_increment = false)]
        pub round_id: i64,
        #[sea_orm(primary_key, auto_increment = false)]
        pub kind: String,
        pub name: String,
        pub bytes: Vec<u8>,
    }
    job "job" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub round_id: i64,
        pub kind: String,
        pub state: String,
        pub run_after: i64,
        /// The stage while it runs, and the cause when it has failed.
        pub message: String,
        pub fraction: f64,
        /// How often a worker has begun it, and not put it back.
        pub starts: i32,
    }
}
