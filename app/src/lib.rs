//! Allot's web app: server-rendered pages with plain forms, a JSON API, and a few islands that
//! also run in the browser.
//!
//! Modules depend one way, from the top of this list to its bottom:
//!
//! | module | job |
//! | --- | --- |
//! | `router`, `routes` | the middleware, and which handler serves which path |
//! | `pages`, `api`, `mail` | what people and programs read |
//! | `islands` | the parts of pages that run in the browser |
//! | `components` | markup that several pages share; knows no route |
//! | `http` | extractors, sessions, and errors as responses; knows no page |
//! | `assets`, `format`, `links`, `oidc`, `periods`, `steps` | helpers that know nothing of requests |
//! | `error`, `protocol` | what the server and the browser agree on |
//!
//! The `ssr` feature builds the server's side, and `hydrate` builds the islands for the browser.
#![recursion_limit = "256"]
#![warn(missing_docs)]
#![allow(
    unreachable_pub,
    reason = "Leptos's macros make components and server functions public"
)]

// These are compiled for the browser too, so the server's build script must watch each of them.
mod error;
mod islands;
mod protocol;

#[cfg(feature = "ssr")]
mod api;
#[cfg(feature = "ssr")]
mod assets;
#[cfg(feature = "ssr")]
mod components;
#[cfg(feature = "ssr")]
mod format;
#[cfg(feature = "ssr")]
mod http;
#[cfg(feature = "ssr")]
mod links;
#[cfg(feature = "ssr")]
mod mail;
#[cfg(feature = "ssr")]
mod oidc;
#[cfg(feature = "ssr")]
mod pages;
#[cfg(feature = "ssr")]
mod periods;
#[cfg(feature = "ssr")]
mod router;
#[cfg(feature = "ssr")]
mod routes;
#[cfg(feature = "ssr")]
mod steps;

#[cfg(feature = "ssr")]
pub use crate::{
    assets::{Assets, STYLESHEET},
    http::client::Client,
    links::{invitation_path, invitation_url},
    mail::compose,
    oidc::Campus,
    pages::admin::fairness::fairness_document,
    router::{Services, route_paths, routes, routes_with},
};

/// The browser's entry point, which starts the islands of the page.
#[cfg(feature = "hydrate")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn hydrate() {
    leptos::mount::hydrate_islands();
}
