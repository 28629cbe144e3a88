//! Regular expressions, whose only operators are `+`, `*` and parentheses.

use unicode_segmentation::UnicodeSegmentation;

use super::slips::{is_empty_sign, suspicious};
use super::xml::Field;
use super::{JffReader, Reading};
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::jflap::REGEX_SIGNS;
use crate::theory::alphabet::Alphabet;
use crate::theory::regex::{NodeId, RegexBuilder};
use crate::value::Value;

/// What has been read since a `(`, or since the beginning.
#[derive(Default)]
struct Group {
    opened_at: usize,
    alternatives: Vec<NodeId>,
    factors: Vec<NodeId>,
}

impl Group {
    fn end_alternative(&mut self, builder: &mut RegexBuilder) {
        self.alternatives.push(builder.concat_all(self.factors.drain(..)));
    }

    fn finish(mut self, builder: &mut RegexBuilder) -> NodeId {
        self.end_alternative(builder);
        builder.union_all(self.alternatives)
    }
}

pub fn read(reader: &mut JffReader<'_>, field: &Field<'_>) -> Reading<Value> {
    reader.budget.reserve::<Group>(field.text.len())?;
    warn_of_symbols(reader, field);
    let error = match parse(&field.text) {
        Ok(value) => return Ok(Some(value)),
        Err(Mistake::Empty) => Diagnostic::error(Code::MalformedRegex, "this regex is empty")
            .at(field.span, "expected an expression")
            .help("the empty word is `!`"),
        Err(Mistake::Unmatched(at)) => {
            Diagnostic::error(Code::MalformedRegex, format!("this `{}` has no partner", &field.text[at..=at]))
                .at(reader.part_of(field, at..at + 1), "the parentheses do not balance")
        }
        Err(Mistake::NoOperand(at, side)) => {
            let sign = &field.text[at..=at];
            let error =
                Diagnostic::error(Code::MalformedRegex, format!("there is nothing {side} this `{sign}`"))
                    .at(reader.part_of(field, at..at + 1), "expected an operand there");
            match sign {
                "+" => {
                    error.note("in JFLAP, `+` is union; one or more `a` is `aa*`, and the empty word is `!`")
                }
                ")" => error.help("the empty word is `!`"),
                _ => error,
            }
        }
    };
    Ok(reader.fail(error))
}

/// Each has the offset of the sign that is at fault.
enum Mistake {
    Empty,
    Unmatched(usize),
    NoOperand(usize, &'static str),
}

fn parse(text: &str) -> Result<Value, Mistake> {
    let alphabet = Alphabet::new(text.graphemes(true).filter(|character| !REGEX_SIGNS.contains(character)));
    let mut builder = RegexBuilder::new(alphabet.clone());
    let (mut group, mut outer) = (Group::default(), Vec::new());
    for (at, character) in text.grapheme_indices(true) {
        match character {
            "(" => outer.push(std::mem::replace(&mut group, Group { opened_at: at, ..Group::default() })),
            ")" if outer.is_empty() => return Err(Mistake::Unmatched(at)),
            ")" if group.factors.is_empty() && !group.alternatives.is_empty() => {
                return Err(Mistake::NoOperand(at - 1, "after"));
            }
            ")" | "+" | "*" if group.factors.is_empty() => return Err(Mistake::NoOperand(at, "before")),
            ")" => {
                let inner = std::mem::replace(&mut group, outer.pop().unwrap_or_default());
                group.factors.push(inner.finish(&mut builder));
            }
            "+" => group.end_alternative(&mut builder),
            "*" => {
                let starred = group.factors.pop().map(|body| builder.star(body));
                group.factors.extend(starred);
            }
            _ => group.factors.push(builder.word(alphabet.find(character).as_slice())),
        }
    }
    if !outer.is_empty() {
        return Err(Mistake::Unmatched(group.opened_at));
    }
    if group.factors.is_empty() {
        return Err(text
            .len()
            .checked_sub(1)
            .map_or(Mistake::Empty, |last| Mistake::NoOperand(last, "after")));
    }
    let root = group.finish(&mut builder);
    Ok(builder.finish(root).into())
}

/// Warns once of each sign that is an operator elsewhere.
fn warn_of_symbols(reader: &mut JffReader<'_>, field: &Field<'_>) {
    let mut given: Vec<&str> = Vec::new();
    for (at, character) in field.text.char_indices() {
        let help = match character {
            '|' | '∪' => "union is `+`",
            '∅' | 'ø' | 'Ø' => "JFLAP has no regex for the empty language",
            '?' | '[' | '^' => "the only operators are `+`, `*` and parentheses",
            _ if character != 'λ' && is_empty_sign(character) => "the empty word is `!`",
            _ if character.is_whitespace() => "delete the spaces",
            _ => continue,
        };
        if !given.contains(&help) {
            given.push(help);
            let shown =
                if character.is_whitespace() { "a space".to_owned() } else { format!("`{character}`") };
            let place = reader.part_of(field, at..at + character.len_utf8());
            let warning = suspicious(format!("this regex has {shown} as an ordinary symbol"));
            reader.report(warning.at(place, "JFLAP takes this like any letter").help(help));
        }
    }
}
