//! The `allot` binary: it reads the command line and wires the other crates together.

mod assets;
mod cli;
mod demo;
mod folder;
mod simulate;
mod terminal;
mod web;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use cli::{Cli, Command};

/// Searches make many small allocations on several threads, which this serves far quicker than the system's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    match run(Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Serve { listen, data, limit } => web::run(web::serve(&listen.listen, &data, limit.time_limit)),
        Command::Demo { listen, data } => web::run(demo::serve(&listen.listen, data)),
        Command::Simulate(simulation) => simulation.run(),
        Command::Check { folder, rule } => folder::check(&folder, rule),
        Command::Ask { round, count } => folder::ask(&round.folder, &round.settings(), count.into()),
        Command::Allocate { round, report, fairness, silent, limit } => {
            let mut settings = round.settings();
            (settings.silent, settings.assess) = (silent, report.is_some() || fairness.is_some());
            folder::allocate(&round.folder, &settings, limit.time_limit, report.as_deref(), fairness.as_deref())
        }
    }
}
