//! The documentation of the built-ins, from their table.

use std::fmt::Write;

use super::{AREAS, Builtin, overloads};

/// What `auto doc NAME` prints, if there is such a built-in or operator.
pub fn entry(name: &str) -> Option<String> {
    let name = match name {
        "|" | "∪" => "union",
        "&" | "∩" => "intersect",
        "~" => "complement",
        "∘" => "concat",
        "!=" | "≠" => "==",
        ">" | "⊂" => "<",
        ">=" | "≥" | "≤" | "⊆" => "<=",
        "∈" | "∉" | "not in" => "in",
        other => other,
    };
    let mut text = String::new();
    for group in groups(overloads(name)) {
        let signatures: Vec<String> = group.iter().map(|row| row.signature()).collect();
        let star = if is_explained(group) { " `explain` shows the working." } else { "" };
        let example = group[0].example.lines().map(|line| format!("        {line}\n")).collect::<String>();
        _ = write!(text, "{}\n    {}{star}\n\n{example}\n", signatures.join("\n"), group[0].doc);
    }
    (!text.is_empty()).then(|| text.trim_end().to_owned())
}

/// The names of the built-ins, by area.
pub fn overview() -> String {
    let mut text = String::new();
    for (heading, tables) in AREAS {
        let mut names: Vec<&str> =
            tables.iter().copied().flatten().filter(|row| !row.is_operator()).map(|row| row.name).collect();
        names.sort_unstable();
        names.dedup();
        _ = writeln!(text, "{heading}");
        for line in names.chunks(6) {
            _ = writeln!(text, "    {}", line.join(", "));
        }
    }
    text
}

/// The part of `docs/library.md` that lists the built-ins.
#[cfg(test)]
pub fn markdown() -> String {
    let mut text = String::new();
    for (heading, tables) in AREAS {
        _ = write!(text, "\n## {heading}\n");
        let mut rows: Vec<&Builtin> = tables.iter().copied().flatten().collect();
        rows.sort_by_key(|row| (row.is_operator(), row.name));
        for same_name in rows.chunk_by(|a, b| a.name == b.name) {
            _ = write!(
                text,
                "\n### `{}`{}\n",
                same_name[0].name,
                if is_explained(same_name) { " ★" } else { "" }
            );
            for group in groups(same_name) {
                let signatures: String =
                    group.iter().map(|row| format!("- `{}`\n", row.signature())).collect();
                _ = write!(text, "\n{signatures}\n{}\n\n```auto\n{}\n```\n", group[0].doc, group[0].example);
            }
        }
    }
    text
}

/// Each documented row with the undocumented ones that follow it.
fn groups<'a>(rows: &'a [&'static Builtin]) -> impl Iterator<Item = &'a [&'static Builtin]> {
    rows.chunk_by(|_, next| next.doc.is_empty())
}

fn is_explained(rows: &[&Builtin]) -> bool {
    rows.iter().any(|row| row.working.is_some())
}
