//! Knowing a format by its content, for files whose extension is `.txt`, missing or wrong.
//!
//! The signs are loose enough that a file with a mistake in it is still known, and so gets its own
//! reader's diagnostics.

use std::io::Read;
use std::path::Path;

use super::Format;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::kinds::Kind;
use crate::source;
use crate::theory::alphabet::is_one_character;
use crate::theory::budget::Budget;

/// Whether a text looks like some format.
type Sign = fn(&str) -> bool;

/// Only so many bytes at the start of a text are looked at.
const HEAD: usize = 1 << 16;

impl Format {
    /// The readable formats that a text looks like: nearly always one or none.
    pub fn of_text(text: &str) -> Vec<Format> {
        let text = &text[..text.floor_char_boundary(HEAD)];
        if let Some(format) = xml_dialect(text) {
            return vec![format];
        }
        let signs: [(Format, Sign); 8] = [
            (Format::Auto, is_script),
            (Format::Mata, is_mata),
            (Format::Att, is_att),
            (Format::Yaml, is_yaml),
            (Format::Tm, is_morphett),
            (Format::Dot, is_dot),
            (Format::Yacc, is_yacc),
            (Format::Simulator, is_simulator),
        ];
        signs.into_iter().filter(|(_, fits)| fits(text)).map(|(format, _)| format).collect()
    }

    /// The format to read a file in: that of its extension, unless only the content names one.
    pub fn of_file(path: &Path, budget: &Budget) -> Result<Format, Diagnostic> {
        let text = head(path, budget).unwrap_or_default();
        // Trying every other sign takes longer than reading a script of ten thousand rules.
        if Format::of(path).is_ok_and(|named| named == Format::Auto)
            && is_script(&text)
            && xml_dialect(&text).is_none()
        {
            return Ok(Format::Auto);
        }
        let fitting = Format::of_text(&text);
        match (Format::of(path), &fitting[..]) {
            // A drawing of ours may quote anything.
            (Ok(named), _) if !named.is_readable() || fitting.contains(&named) => Ok(named),
            (_, &[only]) => Ok(only),
            (Ok(named), _) => Ok(named),
            (Err(unknown), []) => Err(unknown.note("nor is its content that of a known format")),
            (Err(_), several) => {
                let titles = several.iter().map(|format| format.title().to_owned());
                let message = format!("`{}` could be {}", path.display(), wording::plain_list(titles, "or"));
                let extensions = several.iter().map(|format| format!(".{}", format.extension()));
                Err(Diagnostic::error(Code::UnknownFormat, message)
                    .about_file(path.display().to_string())
                    .help(format!("say which by its extension: {}", wording::list(extensions, "or"))))
            }
        }
    }
}

/// The start of a file's text. A pipe is left alone, for it can be read only once.
pub(super) fn head(path: &Path, budget: &Budget) -> Option<String> {
    let world = budget.world();
    let mut bytes = Vec::new();
    world.is_file(path).then(|| world.open(path))?.ok()?.take(HEAD as u64).read_to_end(&mut bytes).ok()?;
    if bytes.len() == HEAD {
        // Cutting at a line's end splits no character. An even length suits UTF-16 of either order.
        let end = bytes.iter().rposition(|byte| b"\r\n".contains(byte)).unwrap_or(HEAD);
        bytes.truncate(if bytes.contains(&0) { end & !1 } else { end });
    }
    Some(source::decode(bytes).ok()?.text)
}

/// The lines that have something besides a comment, trimmed.
fn lines<'t>(text: &'t str, comment: &'t str) -> impl Iterator<Item = &'t str> + Clone {
    let code = move |line: &'t str| line.split(comment).next().unwrap_or_default().trim();
    text.lines().map(code).filter(|line| !line.is_empty())
}

/// Whether at least half of the first lines have a form, and one of those is unmistakable.
fn mostly<'t>(
    lines: impl Iterator<Item = &'t str>,
    fits: impl Fn(&[&str]) -> bool,
    is_telling: impl Fn(&[&str]) -> bool,
) -> bool {
    let rows: Vec<Vec<&str>> = lines.take(200).map(|line| line.split_whitespace().collect()).collect();
    let fitting: Vec<&Vec<&str>> = rows.iter().filter(|row| fits(row)).collect();
    2 * fitting.len() >= rows.len() && fitting.into_iter().any(|row| is_telling(row))
}

fn xml_dialect(text: &str) -> Option<Format> {
    let (_, rest) = text.trim_start().starts_with('<').then(|| text.split_once("<structure"))??;
    let attributes = rest.split('>').next().unwrap_or_default();
    Some(if attributes.contains("type") { Format::Jflap8 } else { Format::Jff })
}

/// It has a declaration, such as `dfa M {` or `regex R =`, or a `let` or an `import`.
fn is_script(text: &str) -> bool {
    text.lines().any(|line| {
        let Some((keyword, rest)) = line.trim_start().split_once([' ', '\t']) else { return false };
        let rest = rest.trim_start();
        let after_name = rest.trim_start_matches(|it: char| it.is_alphanumeric() || "_'".contains(it));
        let has_name = after_name.len() < rest.len();
        match keyword {
            "import" => rest.starts_with('"'),
            "let" => has_name && after_name.trim_start().starts_with('=') && !rest.trim_end().ends_with(';'),
            _ => {
                Kind::from_keyword(keyword).is_some()
                    && has_name
                    && after_name.trim_start().starts_with(['{', '='])
            }
        }
    })
}

fn is_mata(text: &str) -> bool {
    lines(text, "#")
        .next()
        .is_some_and(|first| ["@NFA", "@DFA", "@AFA", "@NFT"].iter().any(|it| first.starts_with(it)))
}

fn is_att(text: &str) -> bool {
    let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let fits = |row: &[&str]| match *row {
        [state] | [state, "0"] => is_number(state),
        [from, to, _] | [from, to, _, _] => is_number(from) && is_number(to),
        [from, to, read, written, weight] => {
            is_number(from) && is_number(to) && read == written && weight.parse::<f64>().is_ok()
        }
        _ => false,
    };
    mostly(text.lines().filter(|line| !line.trim().is_empty()), fits, |row| row.len() > 2)
}

fn is_yaml(text: &str) -> bool {
    let has_key = |key: &str| {
        lines(text, "#").any(|line| {
            let after = line.trim_start_matches(['"', '\'']).strip_prefix(key);
            after.is_some_and(|rest| rest.trim_start_matches(['"', '\'', ' ']).starts_with(':'))
        })
    };
    has_key("source code") || has_key("start state") && has_key("table")
}

fn is_morphett(text: &str) -> bool {
    let fits = |row: &[&str]| match *row {
        [_, read, write, "l" | "L" | "r" | "R" | "*", _]
        | [_, read, write, "l" | "L" | "r" | "R" | "*", _, "!"] => {
            is_one_character(read) && is_one_character(write)
        }
        _ => false,
    };
    // `a + b * c` is a script.
    mostly(lines(text, ";"), fits, |row| row[3] != "*" || super::halting::is_halt(row[4]))
}

fn is_dot(mut text: &str) -> bool {
    loop {
        text = text.trim_start();
        let end = if text.starts_with("/*") {
            "*/"
        } else if text.starts_with("//") || text.starts_with('#') {
            "\n"
        } else {
            break;
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
    let mut words = text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|word| !word.is_empty());
    let first = words.find(|word| !word.eq_ignore_ascii_case("strict"));
    first.is_some_and(|word| word.eq_ignore_ascii_case("digraph")) && text.contains('{')
}

fn is_yacc(text: &str) -> bool {
    let has = |start: &str| text.lines().any(|line| line.trim_start().starts_with(start));
    lines(text, "/").any(|line| line == "%%") && text.contains(':') || has("%token")
}

fn is_simulator(text: &str) -> bool {
    let has = |key: &str| {
        lines(text, "//")
            .any(|line| line.split_once(':').is_some_and(|(it, _)| it.trim().eq_ignore_ascii_case(key)))
    };
    let is_result =
        |line: &str| line.rsplit_once(',').is_some_and(|(_, last)| matches!(last.trim(), "<" | ">" | "-"));
    (has("init") || has("name") && has("accept")) && lines(text, "//").any(is_result)
}
