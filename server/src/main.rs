//! The `allot` binary. It reads the command line, and wires the other crates together.

mod cli;
mod demo;
mod error;
mod folder;
mod maintenance;
mod runtime;
mod service;
mod simulate;
mod terminal;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use cli::{Cli, Command};

/// The engine's searches make many small allocations on several threads, which mimalloc serves far
/// faster than the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    match run(Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {}", error::describe(&error));
            ExitCode::FAILURE
        }
    }
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Serve {
            listen,
            database,
            web,
            service,
        } => {
            let logs = service.logs.clone();
            let storage = database.storage();
            runtime::run_with_logs(
                &logs,
                service::serve(&listen.listen, &storage, *service, web),
            )
        }
        Command::Worker { database, service } => {
            let logs = service.logs.clone();
            runtime::run_with_logs(&logs, service::work(&database.storage(), *service))
        }
        Command::Demo { listen, data } => runtime::run(demo::serve(&listen.listen, data)),
        Command::Check(flags) => folder::check::run(&flags),
        Command::Tidy { source, out } => folder::tidy::run(&source, &out),
        Command::Ask { round, count } => folder::ask::run(&round, count.into()),
        Command::Allocate(flags) => folder::allocate::run(&flags),
        Command::Simulate(simulation) => simulation.run(),
        Command::Backup { file, database } => {
            runtime::run(maintenance::back_up(&database.storage(), &file))
        }
        Command::Restore { file, database } => {
            runtime::run(maintenance::restore(&database.storage(), &file))
        }
        Command::Recover {
            name,
            database,
            address,
        } => {
            let origin = address.public_url.as_deref();
            runtime::run(maintenance::recover(&database.storage(), &name, origin))
        }
        Command::Routes => terminal::print(&(service::router::paths().join("\n") + "\n")),
        Command::Completions { shell } => print_completions(shell),
    }
}

fn print_completions(shell: Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "allot", &mut script);
    terminal::print(&String::from_utf8_lossy(&script))
}
