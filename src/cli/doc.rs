//! `auto doc`.

use std::io::Write;

use super::console::Console;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault::Outcome;
use crate::kinds::{Kind, Rules};
use crate::library::{self, reference};
use crate::session::Status;

/// The page whose examples are tested is the one that the command shows.
const DIAGNOSTICS: &str = include_str!("../../docs/diagnostics.md");

pub fn run(topic: Option<&str>, console: &mut Console) -> Outcome<Status> {
    match topic.map_or_else(|| Ok(overview()), entry) {
        Ok(text) => writeln!(console, "{text}")?,
        Err(unknown) => return console.refuse(&unknown),
    }
    Ok(Status::Success)
}

fn overview() -> String {
    let mut codes: Vec<&str> = Code::ALL.iter().map(|code| code.name()).collect();
    codes.sort_unstable();
    let codes: String = codes.chunks(4).map(|line| format!("    {}\n", line.join(", "))).collect();
    format!(
        "{}Diagnostics\n{codes}\n`auto doc NAME` explains any of these, with an example.",
        reference::overview()
    )
}

/// What there is to say of a kind, a built-in, an operator or a diagnostic's code.
pub fn entry(topic: &str) -> Result<String, Diagnostic> {
    let code = topic.trim_start_matches("error[").trim_start_matches("warning[").trim_end_matches([']', ':']);
    let found = [Kind::from_keyword(topic).map(declaration), reference::entry(topic.trim_end_matches("()"))];
    found
        .into_iter()
        .flatten()
        .reduce(|kind, builtin| format!("{kind}\n{builtin}"))
        .or_else(|| explanation(code))
        .ok_or_else(|| {
            let topics =
                library::function_names().into_iter().chain(Code::ALL.iter().map(|code| code.name()));
            let help = wording::nearest(topic, topics)
                .map_or("`auto doc` lists them".into(), |near| format!("did you mean `{near}`?"));
            Diagnostic::error(
                Code::UnknownName,
                format!("`{topic}` is neither a built-in nor a diagnostic's code"),
            )
            .help(help)
        })
}

/// How to declare a machine or a grammar of this kind.
fn declaration(kind: Kind) -> String {
    let (summary, example) = kind.summary_and_example();
    let mut text = format!("`{kind}` declares {summary}.\n\n    {}\n", example.replace('\n', "\n    "));
    if kind.rules() != Rules::None {
        text += &format!(
            "\nA rule is `{}`. The settings are:\n",
            kind.form(if kind == Kind::Mpda { 2 } else { 1 })
        );
    }
    text.extend(
        kind.settings().map(|setting| format!("    {:<14}{}\n", format!("{}:", setting.name), setting.doc)),
    );
    text
}

/// A code's section of the page, with its examples indented in place of their fences.
fn explanation(code: &str) -> Option<String> {
    let heading = format!("### `{code}`");
    let mut lines = DIAGNOSTICS.lines().skip_while(|line| *line != heading);
    lines.next()?;
    let (mut text, mut in_example) = (format!("{code}\n"), false);
    for line in lines.take_while(|line| !line.starts_with("##")) {
        if !line.starts_with("```") {
            text += &format!("{}{line}\n", if in_example { "    " } else { "" });
            continue;
        }
        in_example = !in_example;
        if let Some((_, file)) = line.split_once("file=") {
            text += &format!("  {file}:\n");
        }
    }
    Some(text.trim_end().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_has_a_wrong_and_a_right_example() {
        for code in Code::ALL.iter().map(|code| code.name()) {
            let section =
                DIAGNOSTICS.split("\n### ").find(|it| it.starts_with(&format!("`{code}`"))).expect(code);
            let (wrong, right) = section.split_once("\nRight").expect(code);
            assert!(wrong.contains("\nWrong") && wrong.contains("```") && right.contains("```"), "{code}");
            assert!(explanation(code).unwrap().contains("\n    "), "{code}");
        }
        assert_eq!(DIAGNOSTICS.matches("\n### ").count(), Code::ALL.len());
    }
}
