//! `reducta completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::cli::Cli;
use crate::cli::context::Context;
use crate::cli::status::{Outcome, Status};

const EXAMPLES: &str = "\
Example:
  reducta completions bash -o reducta.bash";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        // The generator panics when a write fails, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "reducta", &mut script);
        context.write(|out| out.write_all(&script))?;
        Ok(Status::Done)
    }
}
