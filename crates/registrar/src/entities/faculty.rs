//! Sections, students and the lists between them.

entities! {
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
        /// Added during add/drop.
        pub extra_seats: i64,
    }
    list_entry "list_entry" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub round_id: i64,
        pub kind: String,
        pub course: String,
        pub section: String,
        pub student: String,
    }
    meeting "meeting" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub section_id: i64,
        pub days: i32,
        pub start: i32,
        pub end: i32,
    }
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
        /// A lower `max_courses` that the student chose.
        pub own_load: Option<i64>,
        pub finished: bool,
        /// Goes up with everything that the student does.
        pub stamp: i64,
    }
}
