//! Each folder of the sources may use only those before it.

use std::fs;
use std::path::Path;

/// A sub-folder comes before the files of the folder that holds it.
const LAYERS: [&str; 17] = [
    "error",
    "basis",
    "modular",
    "gso",
    "certificate",
    "lll::engine",
    "lll",
    "search::enumeration",
    "search::blocks",
    "search::points",
    "search",
    "linear",
    "isometry",
    "textbook",
    "inspect",
    "real",
    "generate",
];

/// The place in the list of what holds `path`. The crate's root, which uses everything, has none.
fn layer(path: &[&str]) -> Option<usize> {
    LAYERS.iter().position(|layer| path.starts_with(&layer.split("::").collect::<Vec<_>>()))
}

/// The paths in the `source` of `module` that lead to a later layer, or through the crate's root.
/// Comments and the unit tests at the end may name anything.
fn upward_paths<'a>(module: &[&str], source: &'a str) -> Vec<&'a str> {
    let own = layer(module).unwrap_or_else(|| panic!("{module:?} is in no layer"));
    let is_upward = |path: &&str| {
        let supers = path.split("::").take_while(|part| *part == "super").count();
        let target: Vec<&str> = match path.strip_prefix("crate::") {
            Some(rest) => rest.split("::").collect(),
            None if supers == 0 || !path.contains("::") => return false,
            None => {
                module[..module.len() - supers].iter().copied().chain(path.split("::").skip(supers)).collect()
            }
        };
        layer(&target).is_none_or(|used| used > own)
    };
    let lines = source.lines().take_while(|line| *line != "mod tests {");
    let code = lines.filter(|line| !line.trim_start().starts_with("//"));
    code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)))
        .filter(is_upward)
        .collect()
}

/// Returns the number of files that it has checked.
fn check_folder(folder: &Path, module: &[&str]) -> usize {
    let mut files = 0;
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let inner = if name == "mod" { module.to_vec() } else { [module, &[name]].concat() };
        if path.is_dir() {
            files += check_folder(&path, &inner);
        } else if path.extension().is_some_and(|end| end == "rs") && !["lib", "tests"].contains(&name) {
            let source = fs::read_to_string(&path).unwrap();
            assert_eq!(upward_paths(&inner, &source), [""; 0], "in {}", path.display());
            files += 1;
        }
    }
    files
}

#[test]
fn no_folder_uses_a_later_one() {
    assert!(check_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[]) > LAYERS.len());
}

#[test]
fn each_way_of_reaching_upwards_is_seen() {
    let source = "use crate::gso::Cholesky; use super::kernel; pub(super) fn f() {}
        use crate::search::Lattice; use super::super::rows; use crate::{Entry}; use crate::Entry;";
    assert_eq!(
        upward_paths(&["lll", "engine", "lift"], source),
        ["crate::search::Lattice", "super::super::rows", "crate::", "crate::Entry"]
    );
}
