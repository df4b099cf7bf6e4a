//! The names of files.

use std::fmt::Display;
use std::path::Path;

use super::error::{Error, Outcome};

/// Refuses a name that promises another kind of picture.
pub fn check_plot_name(path: &Path) -> Outcome<()> {
    let extension = path.extension().unwrap_or_default();
    if ["png", "jpg", "jpeg", "pdf", "eps"].iter().any(|other| extension.eq_ignore_ascii_case(other)) {
        return Err(Error::input(format!("a plot is SVG, so {} would not open", printable(path.display())))
            .advise("end its name in .svg"));
    }
    Ok(())
}

/// A name with its control characters escaped, so that it can neither steer a terminal nor forge a line.
pub fn printable(name: impl Display) -> String {
    let escaped =
        |letter: char| if letter.is_control() { letter.escape_default().to_string() } else { letter.into() };
    name.to_string().chars().map(escaped).collect()
}
