//! `reducta man`

use std::fs;
use std::path::PathBuf;

use clap::Args;

use super::context::Context;
use super::destination::cannot_write;
use super::grammar;
use crate::job::frame::{Error, Outcome};

const EXAMPLES: &str = "\
Examples:
  reducta man lll -o reducta-lll.1
  reducta man --output-dir man/man1";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The command to describe, such as `lll` or `gen qary` [default: the whole program]
    command: Vec<String>,
    /// Write the pages of the program and of every command into DIR
    #[arg(long, value_name = "DIR", conflicts_with_all = ["command", "output"])]
    output_dir: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome<()> {
        if let Some(folder) = &self.output_dir {
            let written = fs::create_dir_all(folder)
                .and_then(|()| clap_mangen::generate_to(grammar::program(), folder));
            return written.map_err(|error| cannot_write(folder, &error));
        }
        let mut program = grammar::program();
        program.build();
        let described = self.command.iter().try_fold(&program, |parent, name| {
            parent.find_subcommand(name).ok_or_else(|| Error::input(format!("there is no command `{name}`")))
        })?;
        context.write(|out| clap_mangen::Man::new(described.clone()).render(out))
    }
}
