//! `reducta completions`

use clap::Args;
use clap_complete::Shell;

use super::context::Context;
use super::grammar::program;
use crate::job::frame::Outcome;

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
    pub fn run(self, context: &Context) -> Outcome<()> {
        // The generator panics when a write fails, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program(), "reducta", &mut script);
        context.write(|out| out.write_all(&script))
    }
}
