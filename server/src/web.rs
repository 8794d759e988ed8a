//! Starting and stopping the web server and its worker.

use std::io::{IsTerminal, stderr};
use std::net::Ipv4Addr;
use std::path::Path;
use std::time::Duration;

use allot_registrar::Registrar;
use anyhow::{Context, Result};
use axum::Router;
use axum::http::header::{CACHE_CONTROL, HeaderName, REFERRER_POLICY, X_CONTENT_TYPE_OPTIONS, X_FRAME_OPTIONS};
use axum::http::{HeaderValue, StatusCode};
use axum::routing::get;
use tokio::net::TcpListener;
use tower_http::compression::CompressionLayer;
use tower_http::csrf::CsrfLayer;
use tower_http::set_header::SetResponseHeaderLayer;
use tracing::Level;

use crate::assets;
use crate::terminal::print;

/// How long requests under way may take once the server is told to stop.
const DRAIN: Duration = Duration::from_secs(5);

pub(crate) fn run(server: impl Future<Output = Result<()>>) -> Result<()> {
    tracing_subscriber::fmt().with_writer(stderr).with_ansi(stderr().is_terminal()).with_max_level(Level::WARN).init();
    let runtime = tokio::runtime::Runtime::new()?;
    let result = runtime.block_on(server);
    // A job under way is not waited for: it runs again at the next start.
    runtime.shutdown_background();
    result
}

pub(crate) async fn serve(listen: &str, data: &Path, time_limit: Option<Duration>) -> Result<()> {
    let server = Server::start(listen, data).await?;
    let greeting = match server.registrar.setup_token().await? {
        Some(token) => {
            let link = format!("{}{}", server.address, allot_app::invitation_path(&token));
            format!("Make the first administrator with this one-time link:\n  {link}\n")
        }
        None => String::new(),
    };
    server.serve(&greeting, time_limit).await
}

pub(crate) struct Server {
    pub(crate) registrar: Registrar,
    listener: TcpListener,
    address: String,
}

impl Server {
    pub(crate) async fn start(listen: &str, data: &Path) -> Result<Self> {
        let listener = TcpListener::bind(listen)
            .await
            .with_context(|| format!("cannot listen on {listen}. Choose another address and port with --listen"))?;
        let mut address = listener.local_addr()?;
        if address.ip().is_unspecified() {
            address.set_ip(Ipv4Addr::LOCALHOST.into());
        }
        let registrar = Registrar::open(data)
            .await
            .with_context(|| format!("cannot use the data folder {}. Choose another with --data", data.display()))?;
        Ok(Self { registrar, listener, address: format!("http://{address}") })
    }

    /// Prints the address and the greeting, then serves until it is told to stop.
    pub(crate) async fn serve(self, greeting: &str, time_limit: Option<Duration>) -> Result<()> {
        tokio::spawn(self.registrar.clone().work_within(time_limit));
        print(&format!("Allot is listening on {}\n{greeting}", self.address))?;
        let serving = axum::serve(self.listener, router(self.registrar)).with_graceful_shutdown(told_to_stop());
        tokio::select! {
            result = serving => result.context("the server failed"),
            () = async { told_to_stop().await; tokio::time::sleep(DRAIN).await } => Ok(()),
        }
    }
}

fn router(registrar: Registrar) -> Router {
    let header = |name: HeaderName, value: &'static str| {
        SetResponseHeaderLayer::if_not_present(name, HeaderValue::from_static(value))
    };
    let (asset_routes, assets) = assets::routes();
    let database = registrar.clone();
    let readiness = async move || match database.is_ready().await {
        true => (StatusCode::OK, "ready\n"),
        false => (StatusCode::SERVICE_UNAVAILABLE, "the database does not answer\n"),
    };
    allot_app::routes(registrar, assets)
        .merge(asset_routes)
        .route("/healthz", get("ok\n"))
        .route("/readyz", get(readiness))
        .layer(CsrfLayer::new())
        .layer(CompressionLayer::new())
        .layer(header(CACHE_CONTROL, "no-store"))
        .layer(header(X_CONTENT_TYPE_OPTIONS, "nosniff"))
        .layer(header(X_FRAME_OPTIONS, "DENY"))
        // One-time links are secrets, and must not follow a visitor to another site.
        .layer(header(REFERRER_POLICY, "same-origin"))
}

async fn told_to_stop() {
    #[cfg(unix)]
    if let Ok(mut terminate) = tokio::signal::unix::signal(tokio::signal::unix::SignalKind::terminate()) {
        return tokio::select! {
            _ = terminate.recv() => (),
            _ = tokio::signal::ctrl_c() => (),
        };
    }
    tokio::signal::ctrl_c().await.ok();
}
