//! The stylesheet and the islands, embedded so that the binary stands alone.

use std::hash::{DefaultHasher, Hash, Hasher};

use allot_app::{Assets, STYLESHEET};
use axum::Router;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::routing::get;

/// Empty in a build without WASM.
const SCRIPT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/allot.js"));
const WASM: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/allot_bg.wasm"));

/// The folder is named by its contents, so browsers may keep them for good.
pub(crate) fn routes() -> (Router, Assets) {
    let mut hasher = DefaultHasher::new();
    (STYLESHEET, env!("ALLOT_ISLANDS_HASH")).hash(&mut hasher);
    let folder = format!("assets/{:x}", hasher.finish());
    let files = [
        ("allot.css", "text/css; charset=utf-8", STYLESHEET.as_bytes()),
        ("allot.js", "text/javascript", SCRIPT),
        ("allot_bg.wasm", "application/wasm", WASM),
    ];
    let mut router = Router::new();
    for (name, kind, bytes) in files {
        let headers = [(CONTENT_TYPE, kind), (CACHE_CONTROL, "public, max-age=31536000, immutable")];
        router = router.route(&format!("/{folder}/{name}"), get((headers, bytes)));
    }
    (router, Assets { folder, has_islands: !WASM.is_empty() })
}
