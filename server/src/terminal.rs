use std::io::{ErrorKind, Write, stdout};

use allot_engine::{Observer, Progress};
use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};

/// Shows the work's progress on standard error, if that is a terminal.
pub(crate) fn with_progress<T>(work: impl FnOnce(Observer) -> T) -> T {
    const STEPS: u64 = 100;
    let style = ProgressStyle::with_template("{msg:22} {bar:32} {percent:>3}%  {elapsed}");
    let bar = ProgressBar::new(STEPS).with_style(style.expect("the template is valid"));
    bar.enable_steady_tick(std::time::Duration::from_millis(200));
    let result = work(&|progress: Progress| {
        bar.set_message(progress.stage.description());
        bar.set_position((progress.fraction * STEPS as f64) as u64);
    });
    bar.finish_and_clear();
    result
}

/// A reader that has seen enough, such as `head`, is no error.
pub(crate) fn print(text: &str) -> Result<()> {
    match stdout().write_all(text.as_bytes()).and_then(|()| stdout().flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}
