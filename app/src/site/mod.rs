//! The server's side: routes, pages and the server functions behind their forms.

mod account;
mod admin;
mod page;
mod refusals;
mod student;
mod visit;
mod widgets;

use allot_registrar::{Refusal, Registrar};
use any_spawner::Executor;
use axum::Router;
use axum::body::to_bytes;
use axum::extract::{DefaultBodyLimit, Request};
use axum::http::header::ACCEPT;
use axum::middleware::from_fn_with_state;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use leptos::server_fn::axum::server_fn_paths;
use leptos::server_fn::error::SERVER_FN_ERROR_HEADER;

pub use account::invitation_path;
pub(crate) use visit::Visit;

use crate::notice::Notice;

pub const STYLESHEET: &str = concat!(
    include_str!("../../../style/base.css"),
    include_str!("../../../style/forms.css"),
    include_str!("../../../style/pages.css"),
    include_str!("../../../style/timetable.css"),
);

/// Enough for rating every section of the largest catalogue at once.
const FORM_BYTES: usize = 2 << 20;

/// Where the server offers `allot.css`, `allot.js` and `allot_bg.wasm`.
#[derive(Clone, Debug)]
pub struct Assets {
    /// With no slash at either end.
    pub folder: String,
    /// False in a build without WASM.
    pub has_islands: bool,
}

#[derive(Clone)]
struct Site {
    registrar: Registrar,
    assets: Assets,
}

/// Every page and server function. Each handler says by its extractors who may call it.
pub fn routes(registrar: Registrar, assets: Assets) -> Router {
    // This only fails when it has been done already.
    Executor::init_tokio().ok();
    let upload = post(admin::files::upload).get(admin::files::after_upload);
    let mut router = Router::new()
        .route("/", get(student::home))
        .route("/login", get(account::sign_in_page))
        .route("/welcome/{token}", get(account::invitation_page))
        .route("/rounds/{round}", get(student::overview::page))
        .route("/rounds/{round}/ratings", get(student::ratings::page))
        .route("/rounds/{round}/questions", get(student::questions::page))
        .route("/rounds/{round}/build", get(student::builder::page))
        .route("/rounds/{round}/ranking", get(student::ranking::page))
        .route("/admin", get(admin::rounds::page))
        .route("/admin/rounds/{round}", get(admin::round::page))
        .route("/admin/rounds/{round}/students", get(admin::students::page))
        .route("/admin/rounds/{round}/upload", upload.layer(DefaultBodyLimit::max(admin::files::UPLOAD_BYTES)))
        .route("/admin/rounds/{round}/links.csv", post(admin::links::download))
        .route("/admin/rounds/{round}/password-link", post(admin::links::password_link))
        .route("/admin/rounds/{round}/assignments.csv", get(admin::review::download));
    for (path, method) in server_fn_paths() {
        let handler = if method == "GET" { get(server_function) } else { post(server_function) };
        router = router.route(path, handler);
    }
    router
        .fallback(async || Notice::from(Refusal::NotFound))
        .layer(from_fn_with_state(Site { registrar, assets }, visit::serve))
}

/// Leptos would send a form's error back in the query string, where a link could forge it. This
/// turns it into a [`Notice`] again, to be shown like any other.
async fn server_function(request: Request) -> Response {
    let (mut parts, body) = request.into_parts();
    parts.headers.remove(ACCEPT);
    let Ok(body) = to_bytes(body, FORM_BYTES).await else {
        return Notice::malformed().into_response();
    };
    let response = leptos_axum::handle_server_fns(Request::from_parts(parts, body.into())).await.into_response();
    if !response.headers().contains_key(SERVER_FN_ERROR_HEADER) {
        return response;
    }
    let body = to_bytes(response.into_body(), FORM_BYTES).await.unwrap_or_default();
    serde_json::from_slice(&body).unwrap_or_else(|_| Notice::malformed()).into_response()
}
