//! Which handler serves which path. Each handler says by its extractors who may call it.

use axum::extract::{DefaultBodyLimit, Request};
use axum::routing::{MethodRouter, get, post};
use leptos::server_fn::ServerFn;
use leptos::server_fn::axum::server_fn_paths;

use crate::http::context::RequestContext;
use crate::http::server_functions;
use crate::oidc;
use crate::pages::{account, admin, student};

/// A path, and the handlers for its methods.
pub(crate) type Route = (&'static str, MethodRouter);

/// Every route but the JSON API's, which are declared on their handlers.
pub(crate) fn page_routes() -> Vec<Route> {
    let mut routes = account_routes();
    routes.extend(student_routes());
    routes.extend(admin_routes());
    routes.extend(server_function_routes());
    routes
}

fn account_routes() -> Vec<Route> {
    vec![
        ("/login", get(account::sign_in::page)),
        ("/login/campus", get(account::campus::start)),
        (oidc::CALLBACK_PATH, get(account::campus::finish)),
        ("/welcome/{token}", get(account::invitation::page)),
        ("/forgot", get(account::password_reset::page)),
        ("/account", get(account::profile::page)),
        ("/account/data.json", get(account::profile::download_data)),
        ("/account/tokens", post(account::api_tokens::create)),
    ]
}

fn student_routes() -> Vec<Route> {
    vec![
        ("/", get(student::home::page)),
        ("/rounds/{round}", get(student::overview::page)),
        ("/rounds/{round}/ratings", get(student::ratings::page)),
        ("/rounds/{round}/limits", get(student::limits::page)),
        ("/rounds/{round}/questions", get(student::questions::page)),
        ("/rounds/{round}/build", get(student::builder::page)),
        ("/rounds/{round}/ranking", get(student::ranking::page)),
        ("/rounds/{round}/review", get(student::review::page)),
        ("/rounds/{round}/answers", get(student::answers::page)),
        (
            "/rounds/{round}/calendar.ics",
            get(student::result::calendar::download_calendar),
        ),
        ("/rounds/{round}/why", get(student::why_not::page)),
        (
            "/rounds/{round}/changes",
            get(student::add_drop::overview::page),
        ),
        ("/rounds/{round}/take", get(student::add_drop::course::page)),
    ]
}

fn admin_routes() -> Vec<Route> {
    use admin::{rounds, staff, student_data};
    let mut routes = vec![
        ("/admin", get(rounds::page)),
        ("/admin/people", get(staff::page).post(staff::save)),
        ("/admin/student-data.json", post(student_data::export)),
        ("/admin/erase", post(student_data::erase)),
    ];
    routes.extend(admin_round_routes());
    routes.extend(admin_import_routes());
    routes.extend(admin_download_routes());
    routes
}

/// The staff's pages about one round.
fn admin_round_routes() -> Vec<Route> {
    use admin::{
        add_drop, audit_log, dashboard, edit_row, fairness, lists, round, sections, sign_up_links,
        students, trials,
    };
    vec![
        ("/admin/rounds/{round}", get(round::page)),
        ("/admin/rounds/{round}/sections", get(sections::page)),
        ("/admin/rounds/{round}/students", get(students::page)),
        (
            "/admin/rounds/{round}/password-link",
            post(sign_up_links::create_password_link),
        ),
        (
            "/admin/rounds/{round}/edit",
            get(edit_row::page).post(edit_row::save),
        ),
        (
            "/admin/rounds/{round}/rules",
            get(lists::page).post(lists::save),
        ),
        ("/admin/rounds/{round}/dashboard", get(dashboard::page)),
        (
            "/admin/rounds/{round}/trials",
            get(trials::page).post(trials::new_trial::start),
        ),
        ("/admin/rounds/{round}/fairness", get(fairness::page)),
        ("/admin/rounds/{round}/changes", get(add_drop::page)),
        ("/admin/rounds/{round}/log", get(audit_log::page)),
    ]
}

/// Uploading a round's files, and previewing them.
fn admin_import_routes() -> Vec<Route> {
    use admin::import::{answers, preview, upload};
    let body_limit = DefaultBodyLimit::max(upload::MAX_UPLOAD_BYTES);
    vec![
        ("/admin/templates/{file}", get(upload::download_template)),
        (
            "/admin/rounds/{round}/upload",
            post(upload::store_without_preview)
                .get(upload::back_to_round)
                .layer(body_limit),
        ),
        (
            "/admin/rounds/{round}/import",
            post(upload::stage).get(preview::page).layer(body_limit),
        ),
        ("/admin/rounds/{round}/import/answers", post(answers::save)),
        (
            "/admin/rounds/{round}/import/confirm",
            post(preview::store).get(upload::back_to_round),
        ),
        (
            "/admin/rounds/{round}/import/discard",
            post(preview::discard),
        ),
    ]
}

fn admin_download_routes() -> Vec<Route> {
    use admin::{exports, sign_up_links};
    vec![
        (
            "/admin/rounds/{round}/links.csv",
            post(sign_up_links::download_links),
        ),
        (
            "/admin/rounds/{round}/assignments.csv",
            get(exports::download_assignments),
        ),
        ("/admin/rounds/{round}/export", get(exports::download_list)),
        (
            "/admin/rounds/{round}/round.zip",
            post(exports::download_folder),
        ),
    ]
}

/// A route for every `#[server]` function in the crate.
fn server_function_routes() -> Vec<Route> {
    let mut routes = Vec::new();
    for (path, method) in server_fn_paths() {
        let is_sign_in = path == account::sign_in::SignIn::PATH;
        let handler = move |context: RequestContext, request: Request| {
            server_functions::call(context, request, is_sign_in)
        };
        let route = if method == "GET" {
            get(handler)
        } else {
            post(handler)
        };
        routes.push((path, route));
    }
    routes
}
