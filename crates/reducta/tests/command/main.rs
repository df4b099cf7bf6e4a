//! End-to-end tests of the binary.

mod batch;
mod curve;
mod diophantine;
mod drop_in;
mod factor;
mod inspect;
mod jobs;
mod lattices;
mod linear;
mod output;
mod polylattice;
mod search;
#[cfg(unix)]
mod stopping;
mod textbook;
mod zeta;

use std::io::Write;
use std::process::{Child, Command, Output, Stdio};

const EXAMPLE: &str = include_str!("../../../../examples/knapsack.txt");

/// A run that has ended.
struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    /// The output of a run that succeeded with nothing on standard error.
    #[track_caller]
    fn quiet_success(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""));
        self.stdout
    }

    #[track_caller]
    fn assert_fails(&self, status: i32, message: &str) {
        assert_eq!((self.status, self.stdout.as_str()), (Some(status), ""), "{}", self.stderr);
        assert!(self.stderr.contains(message), "{}", self.stderr);
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// A directory in which the command runs.
struct Sandbox(tempfile::TempDir);

impl Sandbox {
    fn with_files(files: &[(&str, &str)]) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        for (name, content) in files {
            std::fs::write(sandbox.0.path().join(name), content).unwrap();
        }
        sandbox
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn count_files(&self) -> usize {
        std::fs::read_dir(&self.0).unwrap().count()
    }

    fn start(&self, arguments: &str) -> Child {
        let mut command = Command::new(env!("CARGO_BIN_EXE_reducta"));
        command.args(arguments.split(' ')).current_dir(&self.0);
        #[cfg(unix)]
        stopping::heed_signals(&mut command);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn run(&self, arguments: &str, input: &str) -> Run {
        let mut child = self.start(arguments);
        // A usage error ends the command before it reads.
        drop(child.stdin.take().unwrap().write_all(input.as_bytes()));
        child.wait_with_output().unwrap().into()
    }
}

fn run(arguments: &str, input: &str) -> Run {
    Sandbox::with_files(&[]).run(arguments, input)
}
