use std::io::{BufRead, BufReader, Lines};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use tempfile::TempDir;

/// `ALLOT_BINARY` puts another build under test, such as the release one.
pub(crate) fn allot() -> Command {
    Command::new(std::env::var_os("ALLOT_BINARY").unwrap_or(env!("CARGO_BIN_EXE_allot").into()))
}

/// Of a running process, on Linux.
pub(crate) fn peak_megabytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

/// The binary on a free loopback port, run from an empty folder.
pub(crate) struct Server {
    pub(crate) url: String,
    command: &'static str,
    process: Child,
    output: Lines<BufReader<ChildStdout>>,
    data: TempDir,
}

impl Server {
    pub(crate) fn start(command: &'static str) -> Self {
        let data = tempfile::Builder::new().prefix("allot data?%20").tempdir().unwrap();
        let (process, output, url) = launch(command, "127.0.0.1:0", data.path());
        Self { url, command, process, output, data }
    }

    pub(crate) fn data(&self) -> &Path {
        self.data.path()
    }

    pub(crate) fn peak_megabytes(&self) -> f64 {
        peak_megabytes(self.process.id()).unwrap_or(f64::NAN)
    }

    /// Whether a job's threads are there, on Linux.
    pub(crate) fn is_computing(&self) -> bool {
        let threads = std::fs::read_dir(format!("/proc/{}/task", self.process.id())).into_iter().flatten().flatten();
        threads.flat_map(|thread| std::fs::read(thread.path().join("comm"))).any(|name| name.starts_with(b"job-"))
    }

    /// The words of the next printed line that holds `text`.
    pub(crate) fn printed(&mut self, text: &str) -> Vec<String> {
        let line = self.output.by_ref().map(Result::unwrap).find(|line| line.contains(text)).expect(text);
        line.split_whitespace().map(String::from).collect()
    }

    pub(crate) fn setup_link(&mut self) -> String {
        self.printed("/welcome/").remove(0)
    }

    pub(crate) fn kill(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }

    /// With SIGKILL, so that nothing is tidied up.
    pub(crate) fn restart(&mut self) {
        self.kill();
        self.start_again();
    }

    pub(crate) fn start_again(&mut self) {
        (self.process, self.output, _) = launch(self.command, &self.url["http://".len()..], self.data.path());
    }
}

fn launch(command: &str, address: &str, data: &Path) -> (Child, Lines<BufReader<ChildStdout>>, String) {
    let mut allot = allot();
    allot.args([command, "--listen", address, "--data"]).arg(data).current_dir(data).stdout(Stdio::piped());
    let mut process = allot.spawn().unwrap();
    let mut output = BufReader::new(process.stdout.take().unwrap()).lines();
    let first = output.next().expect("the server did not start").unwrap();
    (process, output, first.rsplit(' ').next().unwrap().to_owned())
}

impl Drop for Server {
    fn drop(&mut self) {
        self.kill();
    }
}
