//! The name of a plot's file.

use std::path::Path;

use crate::job::frame::{Error, Outcome};

/// Refuses a name that promises another kind of picture.
pub fn check_plot_name(path: &Path) -> Outcome<()> {
    let extension = path.extension().unwrap_or_default();
    if ["png", "jpg", "jpeg", "pdf", "eps"].iter().any(|other| extension.eq_ignore_ascii_case(other)) {
        return Err(Error::input(format!("a plot is SVG, so {} would not open", path.display()))
            .advise("end its name in .svg"));
    }
    Ok(())
}
