//! The tables of a round's sections and students, and of the lists that link them.

entities! {
    /// One section of the catalogue. Most columns are those of the courses file.
    section "section" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub round_id: i64,
        pub course: String,
        pub section: String,
        pub title: String,
        pub capacity: i32,
        pub millicredits: i32,
        pub part_of_term: String,
        pub start_date: Option<String>,
        pub end_date: Option<String>,
        pub component: String,
        pub groups: String,
        pub min_size: i32,
        pub goes_with: String,
        pub reserved: String,
        pub cross_list: String,
        pub excludes: String,
        pub shared_capacity: Option<i64>,
        /// The seats added during add/drop. Cross-listed sections keep them on the first one.
        pub extra_seats: i64,
        pub periods: String,
    }
    /// One row of an eligibility list or of the placements.
    list_entry "list_entry" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub round_id: i64,
        pub kind: String,
        pub course: String,
        pub section: String,
        pub student: String,
    }
    /// A weekly time at which a section meets.
    meeting "meeting" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub section_id: i64,
        /// One bit for each day of the week.
        pub days: i32,
        /// In minutes after midnight.
        pub start: i32,
        pub end: i32,
    }
    /// One student on one round's roster. Most columns are those of the students file.
    enrolment "enrolment" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub round_id: i64,
        pub account_id: i64,
        pub student: String,
        pub name: String,
        pub email: String,
        pub group: String,
        pub max_courses: Option<i64>,
        pub max_millicredits: Option<i64>,
        pub priority: Option<f64>,
        /// A limit below `max_courses` that the student chose.
        #[sea_orm(column_name = "own_load")]
        pub own_max_courses: Option<i64>,
        /// Whether the student has said that they have finished answering.
        pub finished: bool,
        /// Goes up with each change to the student's answers or questions, for optimistic locking.
        #[sea_orm(column_name = "stamp")]
        pub answers_version: i64,
    }
}
