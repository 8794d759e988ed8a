mod api;
mod chromium;
mod folder;
mod gestures;
mod inspection;
mod mailbox;
mod node;
mod office;
mod postgres;
mod server;
pub(crate) mod survey;
pub(crate) mod term;
mod visitor;

pub(crate) use api::Api;
pub(crate) use chromium::Chromium;
pub(crate) use folder::{Folder, rows};
pub(crate) use mailbox::Mailbox;
pub(crate) use node::Peer;
pub(crate) use office::Office;
pub(crate) use postgres::Postgres;
pub(crate) use server::{Server, allot, binary, free_port, output, peak_megabytes, signal};
pub(crate) use visitor::{Page, Visitor, client};

pub(crate) const PASSWORD: &str = "correct horse battery";

/// Waits for something that is bound to happen. The limit only ends a test that has failed.
pub(crate) async fn eventually(what: &str, mut happened: impl AsyncFnMut() -> bool) {
    for _ in 0..3000 {
        if happened().await {
            return;
        }
        tokio::time::sleep(std::time::Duration::from_millis(100)).await;
    }
    panic!("gave up waiting for {what}");
}
