//! The command line's subcommands and flags.
//!
//! The doc comments on subcommands and flags are the text of `--help`, which clap prints as it is.

pub(crate) mod folder;
pub(crate) mod service;

use std::path::PathBuf;

use clap::{Parser, Subcommand, value_parser};

use crate::simulate::Simulation;
use folder::{AllocateFlags, CheckFlags, RoundFlags};
use service::{DatabaseFlags, ListenFlags, PublicUrlFlags, ServiceFlags, WebFlags};

const FOLDER_HELP: &str = "\
A round folder holds these files, as .csv or .xlsx, with at least these columns:
  courses      course, capacity
  students     student                    (optional; without it, whoever answered in ratings)
  eligibility  student, course            (optional; a course named here is only for these students)
  placements   student, course, section   (optional; seats fixed by hand)
  ratings      student, course, rating    (optional; 0 to 100, or a form's export as it was saved)
  bids         student, bundle, value     (optional)
  rankings     student, rank, bundle      (optional)
  pairings     student, bundle, fit       (optional; well, badly or neither)
  previous     student, course, section   (optional; an allocation from which to move as few students as possible)
  glossary     file, column, text, means  (optional; settles what is ambiguous in the others)
A bundle is its sections joined by \" + \", like: DEPT 101/01 + DEPT 102/03";

/// Course allocation with learned preferences.
#[derive(Parser)]
#[command(name = "allot", version)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Run the web app.
    ///
    /// Until there is an administrator, each start prints a one-time link that makes one.
    Serve {
        #[command(flatten)]
        listen: ListenFlags,
        #[command(flatten)]
        database: DatabaseFlags,
        #[command(flatten)]
        web: WebFlags,
        #[command(flatten)]
        service: Box<ServiceFlags>,
    },
    /// Run jobs, keep deadlines and send mail for web servers that share a PostgreSQL database.
    Worker {
        #[command(flatten)]
        database: DatabaseFlags,
        #[command(flatten)]
        service: Box<ServiceFlags>,
    },
    /// Run the web app with a generated faculty, and print two sign-ins.
    Demo {
        #[command(flatten)]
        listen: ListenFlags,
        /// Keep the demo in this folder [default: a temporary one].
        #[arg(long, value_name = "DIR")]
        data: Option<PathBuf>,
    },
    /// Say what a round folder holds, how each column was read, and every problem in it.
    #[command(after_help = FOLDER_HELP)]
    Check(CheckFlags),
    /// Write a round folder's files as Allot understood them, in its own columns.
    ///
    /// Given a form's export and no courses file, it lists the form's courses for you to add their capacities.
    #[command(after_help = FOLDER_HELP)]
    Tidy {
        #[command(flatten)]
        source: CheckFlags,
        /// The folder to write. It must be new or empty.
        out: PathBuf,
    },
    /// Print the next schedules to ask each student about, as CSV: student,bundle.
    #[command(after_help = FOLDER_HELP)]
    Ask {
        #[command(flatten)]
        round: RoundFlags,
        /// Up to this many questions for each student.
        #[arg(long, value_name = "K", default_value_t = 1, value_parser = value_parser!(u16).range(1..=1000))]
        count: u16,
    },
    /// Assign the seats, as CSV: student,name,email,course,section,title, and payment in an auction.
    #[command(after_help = FOLDER_HELP)]
    Allocate(AllocateFlags),
    /// Run experiments on simulated students, or those of the MVNN paper.
    Simulate(Box<Simulation>),
    /// Write the whole database to one file, even while it is being served.
    Backup {
        /// It must not exist yet.
        file: PathBuf,
        #[command(flatten)]
        database: DatabaseFlags,
    },
    /// Fill a new database from a backup. This is also the move from SQLite to PostgreSQL, or back.
    Restore {
        /// From `allot backup`, of this version or an earlier one.
        file: PathBuf,
        #[command(flatten)]
        database: DatabaseFlags,
    },
    /// Make someone an administrator, and print a one-time link that sets their password.
    Recover {
        /// A sign-in name, known or new.
        name: String,
        #[command(flatten)]
        database: DatabaseFlags,
        #[command(flatten)]
        address: PublicUrlFlags,
    },
    /// List the web app's paths, for the rules of a proxy or a firewall.
    Routes,
    /// Print a script that completes commands and flags in a shell.
    Completions { shell: clap_complete::Shell },
}
