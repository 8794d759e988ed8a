//! Accounts, their secrets and their mail.

entities! {
    account "account" {
        #[sea_orm(primary_key)]
        pub id: i64,
        /// Folded. A student's is their id on the roster.
        pub login: String,
        pub name: String,
        pub email: String,
        pub role: String,
        pub password_hash: Option<String>,
        pub created_at: i64,
        /// Whether they have come by the campus sign-in.
        pub vouched_for: bool,
    }
    token "token" {
        #[sea_orm(primary_key, auto_increment = false)]
        pub hash: String,
        pub purpose: String,
        pub account_id: Option<i64>,
        pub expires_at: i64,
        /// What an API token is for.
        pub label: String,
    }
    throttle "throttle" {
        /// A hash, since people type their passwords where their names belong.
        #[sea_orm(primary_key, auto_increment = false)]
        pub key: String,
        pub count: i32,
        pub until: i64,
    }
    letter "letter" {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub account_id: i64,
        pub round_id: Option<i64>,
        pub kind: String,
        pub attempts: i32,
        /// Absent once it has been given up.
        pub due_at: Option<i64>,
        /// Of the last attempt.
        pub failure: Option<String>,
    }
}
