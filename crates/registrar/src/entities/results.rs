//! Allocations, and what changes after them.

entities! {
    trial "trial" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub round_id: i64,
        pub objective: String,
        pub seed: i64,
        pub silent: String,
        /// Absent where it is the round's own.
        pub rule: Option<String>,
        /// JSON, as are the rest. The last three are absent while it runs.
        pub capacities: String,
        pub previous: Option<String>,
        pub grounds: Option<String>,
        pub awards: Option<String>,
        pub report: Option<String>,
    }
    report "report" {
        /// Never used twice, so it tells one allocation of a round from the next.
        #[sea_orm(primary_key)]
        pub id: i64,
        pub round_id: i64,
        pub json: String,
    }
    grounds "grounds" {
        #[sea_orm(primary_key, auto_increment = false)]
        pub round_id: i64,
        pub json: String,
    }
    award "award" {
        #[sea_orm(primary_key, auto_increment = false)]
        pub enrolment_id: i64,
        pub share: Option<f64>,
        pub payment_cents: i64,
    }
    seat "seat" {
        #[sea_orm(primary_key, auto_increment = false)]
        pub enrolment_id: i64,
        #[sea_orm(primary_key, auto_increment = false)]
        pub section_id: i64,
    }
    previous_seat "previous_seat" {
        #[sea_orm(primary_key, auto_increment = false)]
        pub enrolment_id: i64,
        #[sea_orm(primary_key, auto_increment = false)]
        pub section_id: i64,
    }
    holding "holding" {
        #[sea_orm(primary_key, auto_increment = false)]
        pub enrolment_id: i64,
        #[sea_orm(primary_key, auto_increment = false)]
        pub section_id: i64,
    }
    wait "wait" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub enrolment_id: i64,
        pub sections: String,
        /// A section of the course to swap out.
        pub gives_up: Option<i64>,
    }
}
