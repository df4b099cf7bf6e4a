//! `--field` and `--modulus`

use std::io;

use clap::Args;

use crate::algebra::{AlgebraError, Field};
use crate::cli::context::Context;
use crate::cli::json::JsonObject;
use crate::cli::status::{Failure, Outcome};

#[derive(Args)]
pub struct FieldFlags {
    /// The field: Q, a prime of any size, or a prime power such as 9 or 3^2, whose generator is `a`
    #[arg(long, value_name = "F", default_value = "Q", allow_hyphen_values = true)]
    field: String,
    /// The minimal polynomial of `a` [default: up to 2^20 elements, the Conway polynomial]
    #[arg(long, value_name = "POLY", allow_hyphen_values = true)]
    modulus: Option<String>,
}

impl FieldFlags {
    pub fn field(&self, context: &Context) -> Outcome<Field> {
        let field = Field::parse(&self.field, self.modulus.as_deref(), &context.control)?;
        if let Some(modulus) = field.modulus().filter(|_| !context.flags.json) {
            context.note(format!("in {field}, {modulus} = 0"));
        }
        Ok(field)
    }
}

/// Adds the name of the field, and the modulus of an extension.
pub fn write_json(field: &Field, object: &mut JsonObject) -> io::Result<()> {
    object.value("field", field.to_string())?;
    field.modulus().map_or(Ok(()), |modulus| object.value("modulus", modulus.to_string()))
}

impl From<AlgebraError> for Failure {
    fn from(error: AlgebraError) -> Self {
        match error {
            AlgebraError::Stopped(stop) => stop.into(),
            AlgebraError::ModulusOverRationals => Self::new(format!("{error}; give its order with --field")),
            _ => Self::new(error),
        }
    }
}
