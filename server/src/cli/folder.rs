//! The flags of the commands that work on a round folder.

use std::path::PathBuf;
use std::time::Duration;

use allot_engine::{Objective, Rule, Settings, Silent};
use clap::Args;

#[derive(Args)]
pub(crate) struct FolderFlags {
    /// The round folder.
    #[arg(value_name = "FOLDER")]
    pub(crate) path: PathBuf,
    /// The most courses of each student for whom the files give no limit.
    #[arg(long, value_name = "N")]
    pub(crate) max_courses: Option<u32>,
}

#[derive(Args)]
pub(crate) struct CheckFlags {
    #[command(flatten)]
    pub(crate) folder: FolderFlags,
    /// Read the values as this rule would: under auction they are money.
    #[arg(long, value_name = "R", default_value = "welfare")]
    pub(crate) rule: Rule,
}

#[derive(Args)]
pub(crate) struct RoundFlags {
    #[command(flatten)]
    pub(crate) folder: FolderFlags,
    /// welfare (the highest shares), budgets (equal points, and hard to game), or auction (values are bids, and winners make VCG payments).
    #[arg(long, value_name = "R", default_value = "welfare")]
    rule: Rule,
    /// What welfare maximises: nash (the logarithms of shares, which protects the worst off) or sum.
    #[arg(long, value_name = "O", default_value = "nash")]
    objective: Objective,
    /// Seeds the lottery that breaks ties. The same files and seed give the same output.
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl RoundFlags {
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = Settings::new(self.rule, self.seed);
        settings.objective = self.objective;
        settings
    }
}

#[derive(Args)]
pub(crate) struct AllocateFlags {
    #[command(flatten)]
    pub(crate) round: RoundFlags,
    /// Also write the objective, its bound, prices, budgets, shares and fairness to this file, as JSON.
    #[arg(long, value_name = "FILE")]
    pub(crate) report: Option<PathBuf>,
    /// Also write the fairness report with its charts to this file, as a web page.
    #[arg(long, value_name = "FILE")]
    pub(crate) fairness: Option<PathBuf>,
    /// Students who never answered: leave (they get nothing) or fill (they get leftover seats).
    #[arg(long, value_name = "S", default_value = "leave")]
    pub(crate) silent: Silent,
    #[command(flatten)]
    pub(crate) limit: TimeLimitFlags,
}

impl AllocateFlags {
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = self.round.settings();
        settings.silent = self.silent;
        // Measuring fairness takes time, and only these two files show it.
        settings.assess = self.report.is_some() || self.fairness.is_some();
        settings
    }
}

#[derive(Args, Default)]
pub(crate) struct TimeLimitFlags {
    /// Wind an allocation up after so many seconds, and keep the best that it has found, with its bound.
    #[arg(long, env = "ALLOT_TIME_LIMIT", value_name = "SECONDS", value_parser = parse_seconds)]
    pub(crate) time_limit: Option<Duration>,
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("write a number of seconds, like 60 or 0.5")
}
