//! `reducta check`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use crate::LllParameters;
use crate::cli::context::Context;
use crate::cli::flags::ParameterFlags;
use crate::cli::input::{Lattice, LatticeFlags};
use crate::cli::json::JsonObject;
use crate::cli::status::{Failure, Outcome, Status};
use crate::cli::{Verdict, violation_json};

const EXAMPLES: &str = "\
Examples:
  echo '[[1 32] [40 1]]' | reducta check --delta 3/4
  reducta gen qary 20 97 -o basis.txt && reducta lll basis.txt | reducta check --against basis.txt";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    parameters: ParameterFlags,
    #[command(flatten)]
    lattice: LatticeFlags,
    /// Also check that FILE and INPUT span the same lattice
    #[arg(long, value_name = "INPUT")]
    against: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, context: &Context) -> Outcome {
        let parameters = self.parameters.parameters()?;
        if self.lattice.file == Path::new("-") && self.against.as_deref() == Some(Path::new("-")) {
            return Err(Failure::new("only one of FILE and --against can be standard input"));
        }
        let Lattice { matrix, is_gram } = self.lattice.read(context)?;
        let other = self.against.as_ref().map(|path| self.lattice.read_from(path, context)).transpose()?;
        if other.as_ref().is_some_and(|other| is_gram || other.is_gram) {
            return Err(Failure::new(
                "--against needs vectors: a Gram matrix does not say where its lattice lies",
            ));
        }
        let against = other.map(|other| other.matrix);
        let verdict = Verdict::new(matrix, is_gram, against, &parameters, &context.control)?;
        self.report(&verdict, &parameters, context)?;
        Ok(if verdict.violation.is_none() && verdict.difference.is_none() {
            Status::Done
        } else {
            Status::No
        })
    }

    fn report(&self, verdict: &Verdict, parameters: &LllParameters, context: &Context) -> Outcome<()> {
        let Verdict { violation, difference } = verdict;
        let json = |object: &mut JsonObject| {
            object.value("reduced", violation.is_none())?;
            object.value("violation", violation.as_ref().map(violation_json))?;
            object.value("same_lattice", self.against.as_ref().map(|_| difference.is_none()))?;
            object.value("difference", difference.as_ref().map(ToString::to_string))
        };
        let text = |out: &mut dyn Write| {
            match violation {
                None => {
                    writeln!(out, "reduced for delta = {}, eta = {}", parameters.delta(), parameters.eta())?
                }
                Some(violation) => writeln!(out, "not reduced: {violation}")?,
            }
            match difference {
                None if self.against.is_none() => Ok(()),
                None => writeln!(out, "same lattice"),
                Some(difference) => writeln!(out, "different lattices: {difference}"),
            }
        };
        context.write_result(json, text)
    }
}
