//! The modules of the crate stand on floors, and each uses only those on the floors below it.

use std::path::{Path, PathBuf};

/// From the ground up. Modules on one floor do not use one another.
const FLOORS: &[&[&str]] = &[
    &["world", "stack", "huge_pages"],
    &["theory", "source"],
    &["document", "diagnostic"],
    &["types"],
    &["kinds"],
    &["syntax", "render"],
    &["value"],
    &["fault"],
    &["print"],
    &["declare", "explain"],
    &["formats"],
    &["library"],
    &["ir"],
    &["check", "interpret"],
    &["session"],
    &["grade", "fmt", "report"],
    &["ide"],
    &["api"],
    &["cli", "playground", "fuzzing"],
    &["embedding"],
    &["lib", "main"],
];

fn floor_of(module: &str) -> Option<usize> {
    FLOORS.iter().position(|floor| floor.contains(&module))
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
        .collect()
}

fn first_name(path: &str) -> String {
    path.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_' || c == '*').collect()
}

/// The first name of a path, or of each path in a group such as `{a::{b, c}, d}`.
fn first_names(rest: &str) -> Vec<String> {
    if !rest.starts_with('{') {
        return vec![first_name(rest)];
    }
    let (mut names, mut open) = (Vec::new(), 0);
    for (at, character) in rest.char_indices() {
        open += i32::from(character == '{') - i32::from(character == '}');
        match (open, character) {
            (0, _) => break,
            (1, '{' | ',') => names.push(first_name(&rest[at + 1..])),
            _ => {}
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

/// What a file names at the root of the crate, when its module is `depth` levels below that root.
fn named_at_the_root(text: &str, depth: usize) -> Vec<String> {
    // The formatter puts both ends of an inline module, such as `mod tests`, in the first column.
    let (mut code, mut is_inline) = (String::new(), false);
    for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
        is_inline &= line != "}";
        code += &line.replace(&"super::".repeat(depth + usize::from(is_inline)), "crate::");
        is_inline |= !line.starts_with(' ') && line.contains("mod ") && line.ends_with('{');
    }
    code.split("crate::").skip(1).flat_map(first_names).collect()
}

#[test]
fn every_module_uses_only_the_floors_below_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut faults = Vec::new();
    for file in rust_files(&source) {
        let path = file.strip_prefix(&source).unwrap().with_extension("");
        let modules: Vec<&str> =
            path.iter().filter_map(|part| part.to_str()).filter(|&part| part != "mod").collect();
        let (own, shown) = (modules[0], file.display());
        let floor = floor_of(own).unwrap_or_else(|| panic!("{shown}: give `{own}` a place in FLOORS"));
        for used in named_at_the_root(&std::fs::read_to_string(&file).unwrap(), modules.len()) {
            // A name that is on no floor is a re-export of lib.rs, which would hide the module that it is from.
            if used != own && floor_of(&used).is_none_or(|other| other >= floor) {
                faults.push(format!("{shown}: `{own}` uses `{used}`, which is not on a floor below it"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_way_to_name_a_module_is_seen() {
    let text = "use crate::a::X;\nuse crate::{\n    b::{x, y},\n    c,\n};\n// crate::comment\n\
                use super::sibling;\nmod tests {\n    use super::super::sibling;\n    use super::super::super::d;\n}\n\
                fn f() { super::super::e::g(crate::h::X) }";
    assert_eq!(named_at_the_root(text, 2), ["a", "b", "c", "d", "e", "h"]);
}
