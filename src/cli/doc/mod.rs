//! `auto doc`.

mod keywords;

use super::console::Console;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault::Outcome;
use crate::kinds::{Kind, Rules};
use crate::library::{self, reference};
use crate::session::Status;

/// The page whose examples are tested is the one that the command shows.
const DIAGNOSTICS: &str = include_str!("../../../docs/diagnostics.md");

pub fn run(topic: Option<&str>, console: &mut Console) -> Outcome<Status> {
    match topic.map_or_else(|| Ok(overview()), entry) {
        Ok(text) => console.write_prose(&text)?,
        Err(unknown) => return console.refuse(&unknown),
    }
    Ok(Status::Success)
}

fn overview() -> String {
    let mut codes: Vec<&str> = Code::ALL.iter().map(|code| code.name()).collect();
    codes.sort_unstable();
    let kinds = Vec::from_iter(Kind::all().map(Kind::keyword)).join(", ");
    format!(
        "Declarations\n    {kinds}\nKeywords and forms\n    {}\n{}Diagnostics\n    {}\n\n`auto doc NAME` explains any of these, or a setting, with an example.",
        Vec::from_iter(keywords::all()).join(", "),
        reference::overview(),
        codes.join(", ")
    )
}

/// Everything that has an entry, besides the built-ins.
pub fn topics<'a>() -> impl Iterator<Item = &'a str> {
    let settings = Kind::all().flat_map(Kind::settings).map(|setting| setting.name);
    let codes = Code::ALL.iter().map(|code| code.name());
    Kind::all()
        .map(Kind::keyword)
        .chain(keywords::all())
        .chain(settings)
        .chain(codes)
        .map(|topic| -> &'a str { topic })
}

/// A setting, for each group of kinds that it means one thing in.
fn setting(name: &str) -> Option<String> {
    let mut meanings: Vec<(&str, Vec<&str>)> = Vec::new();
    for (kind, setting) in Kind::all().filter_map(|kind| Some((kind.keyword(), kind.setting(name)?))) {
        match meanings.iter_mut().find(|(doc, _)| *doc == setting.doc) {
            Some((_, kinds)) => kinds.push(kind),
            None => meanings.push((setting.doc, vec![kind])),
        }
    }
    let text = meanings.iter().map(|(doc, kinds)| format!("`{name}:` in {}\n    {doc}\n", kinds.join(", ")));
    text.reduce(|all, next| all + &next)
}

/// What there is to say of a kind, a keyword, a setting, a built-in, an operator or a diagnostic's code.
pub fn entry(topic: &str) -> Result<String, Diagnostic> {
    let code = topic.trim_start_matches("error[").trim_start_matches("warning[").trim_end_matches([']', ':']);
    let found = [
        Kind::from_keyword(&topic.to_lowercase()).map(declaration),
        keywords::entry(topic.trim_end_matches("()")),
        setting(topic.trim_end_matches(':')),
        reference::entry(topic.trim_end_matches("()")),
    ];
    found
        .into_iter()
        .flatten()
        .reduce(|kind, builtin| format!("{}\n\n{builtin}", kind.trim_end()))
        .or_else(|| explanation(code))
        .ok_or_else(|| {
            let topics = library::function_names().into_iter().chain(topics());
            let help = wording::nearest(topic, topics)
                .map_or("`auto doc` lists them".into(), |near| format!("did you mean `{near}`?"));
            Diagnostic::error(
                Code::UnknownName,
                format!("`{topic}` is not a keyword, a built-in or a diagnostic's code"),
            )
            .help(help)
        })
}

/// How to declare a machine or a grammar of this kind.
fn declaration(kind: Kind) -> String {
    let (summary, example) = kind.summary_and_example();
    let mut text = format!("`{kind}` declares {summary}.\n\n    {}\n", example.replace('\n', "\n    "));
    if kind.rules() == Rules::None {
        text += keywords::REGEX_FORMS;
    } else {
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
            // A paragraph becomes one line, to be broken to the width of the screen.
            let is_prose = |line: &str| !(line.is_empty() || line.starts_with([' ', '|', '-']));
            if !in_example && is_prose(line) && text.lines().skip(1).last().is_some_and(is_prose) {
                text.pop();
                text.push(' ');
            }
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
    fn every_keyword_and_setting_has_an_entry() {
        for topic in topics().chain(crate::syntax::token::KEYWORDS.map(|(word, _)| word)) {
            assert!(entry(topic).is_ok_and(|text| text.contains("\n    ")), "{topic}");
        }
    }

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
