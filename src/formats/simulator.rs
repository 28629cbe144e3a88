//! The programs of turingmachinesimulator.com: `init:` and `accept:`, and rules of two lines each.

use super::lines::{Lines, place};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, wording};
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};
use crate::syntax::body::Word;
use crate::theory::alphabet::is_one_character;
use crate::theory::budget::Budget;
use crate::value::Value;

const FORM: &str = "a rule is two lines, `state,read` and then `next,write,move`, with an item for each tape";

pub fn read(file: &SourceFile, budget: &Budget, diagnostics: &mut Diagnostics) -> Option<Value> {
    let (mut lines, mut halves) = (Lines::default(), Vec::new());
    let (mut has_start, mut accepting) = (false, Vec::new());
    for line in file.text.lines() {
        let line = line.split("//").next().unwrap_or_default().trim();
        let span = place(file, line);
        let (key, values) = line.split_once(':').unwrap_or_default();
        let states = || items(values).filter(|it| !it.is_empty()).map(|it| Word::name(it, place(file, it)));
        match &*key.trim_end().to_lowercase() {
            "name" => {}
            "init" => {
                has_start = true;
                lines.setting("start", states(), span);
            }
            "accept" => {
                accepting.extend(states());
                lines.setting("accept", states(), span);
            }
            _ => halves.extend((!line.is_empty()).then_some(line)),
        }
    }
    if !has_start {
        let error = Diagnostic::error(Code::MissingStart, "this machine has no start state");
        diagnostics.push(error.at(file.span(0..0), "no `init:` line").help("add a line such as `init: q0`"));
    }
    let tapes = halves.first().map_or(1, |first| items(first).count().max(2) - 1);
    lines.option("tapes", tapes, place(file, halves.first().copied().unwrap_or(&file.text[..0])));
    lines.setting("blank", [Word::symbol(" ", file.span(0..0))], file.span(0..0));
    for pair in halves.chunks(2) {
        match rule(file, pair, tapes) {
            Ok((fields, span)) => {
                if let Some(at) = accepting.iter().position(|state| state.text == fields[0][0].text) {
                    diagnostics.push(leaves_accepting(&accepting.swap_remove(at), span));
                }
                lines.wide_rule(fields, span);
            }
            Err(error) => {
                // After a missing line, every later pair would be wrong too.
                diagnostics.push(error.note(FORM));
                break;
            }
        }
    }
    lines.check(Kind::Tm, file, budget, diagnostics)
}

fn items(line: &str) -> impl Iterator<Item = &str> {
    line.split(',').map(str::trim)
}

fn leaves_accepting(state: &Word<'_>, rule: Span) -> Diagnostic {
    Diagnostic::warning(Code::SuspiciousLabel, format!("the rules of `{}` never apply", state.text))
        .at(rule, "this leaves it")
        .at(state.span, "a run ends as soon as it is in an accepting state")
}

fn rule<'s>(
    file: &'s SourceFile,
    pair: &[&'s str],
    tapes: usize,
) -> Result<([Vec<Word<'s>>; 5], Span), Diagnostic> {
    let error = |message: String, part: &str, label: &str| {
        Diagnostic::error(Code::MalformedRule, message).at(place(file, part), label)
    };
    let counted = |line: &'s str, count: usize, what: &str| match Vec::from_iter(items(line)) {
        found if found.len() == count => Ok(found),
        found => {
            let message = format!("expected {what} for {}", wording::count(tapes, "tape"));
            Err(error(message, line, &format!("found {}, not {count}", wording::count(found.len(), "item"))))
        }
    };
    let condition = counted(pair[0], 1 + tapes, "a state and what it reads")?;
    let second = pair
        .get(1)
        .ok_or_else(|| error("this rule has no second line".into(), pair[0], "nothing follows"))?;
    let result = counted(second, 1 + 2 * tapes, "the next state, what it writes and how it moves")?;
    let state = |text: &'s str| match text {
        "" => Err(error("expected a state".into(), text, "nothing is before the comma")),
        _ => Ok(vec![Word::name(text, place(file, text))]),
    };
    let cell = |&text: &&'s str| match text {
        "_" => Ok(Word::bare("_", place(file, text))),
        _ if is_one_character(text) => Ok(Word::symbol(text, place(file, text))),
        _ => {
            Err(error("a symbol is one character".into(), text, "expected a character, or `_` for the blank"))
        }
    };
    let movement = |&text: &&'s str| match text {
        "<" => Ok(Word::bare("L", place(file, text))),
        ">" => Ok(Word::bare("R", place(file, text))),
        "-" => Ok(Word::bare("S", place(file, text))),
        _ => Err(error(format!("`{text}` is not a move"), text, "expected `<`, `>` or `-`")),
    };
    let fields = [
        state(condition[0])?,
        condition[1..].iter().map(cell).collect::<Result<_, _>>()?,
        state(result[0])?,
        result[1..=tapes].iter().map(cell).collect::<Result<_, _>>()?,
        result[1 + tapes..].iter().map(movement).collect::<Result<_, _>>()?,
    ];
    Ok((fields, place(file, pair[0]).to(place(file, second))))
}
