//! `reducta man`

use clap::{Args, CommandFactory};

use crate::Cli;
use crate::context::Context;
use crate::status::{Failure, Outcome, Status};

#[derive(Args)]
pub struct Arguments {
    /// The command to describe, such as `lll` or `gen qary` [default: the whole program]
    command: Vec<String>,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let mut program = Cli::command();
        program.build();
        let described = self.command.iter().try_fold(&program, |parent, name| {
            parent.find_subcommand(name).ok_or_else(|| Failure::new(format!("there is no command `{name}`")))
        })?;
        context.write(|out| clap_mangen::Man::new(described.clone()).render(out))?;
        Ok(Status::Done)
    }
}
