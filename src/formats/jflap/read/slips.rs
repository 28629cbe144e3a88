//! Labels that JFLAP takes literally, and that their authors seldom mean so.

use unicode_segmentation::UnicodeSegmentation;

use super::JffReader;
use super::xml::Field;
use crate::diagnostic::{Code, Diagnostic, wording};

pub fn suspicious(message: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(Code::SuspiciousLabel, message)
}

/// What people type in the hope of the empty word.
pub fn is_empty_sign(character: char) -> bool {
    matches!(character, 'λ' | 'Λ' | 'ε' | 'ϵ' | 'ɛ' | 'Ɛ' | 'ƛ')
}

impl JffReader<'_> {
    /// Warns of a typed `λ` or space, and says whether there was one. `owner` is what has the field,
    /// and `meant` is what an empty field stands for.
    pub fn warn_of_typed_nothing(
        &mut self,
        field: &Field<'_>,
        owner: &dyn Fn() -> String,
        meant: &str,
    ) -> bool {
        let is_slip = |&(_, character): &(usize, char)| is_empty_sign(character) || character.is_whitespace();
        let Some((at, character)) = field.text.char_indices().find(is_slip) else { return false };
        let shown = if character.is_whitespace() { "a space".to_owned() } else { format!("`{character}`") };
        let help = match character.is_whitespace() && !field.text.trim().is_empty() {
            true => "delete the space".to_owned(),
            false => format!("for {meant}, leave the field empty"),
        };
        let warning = suspicious(format!("{} has {shown} as an ordinary symbol", owner()))
            .at(self.part_of(field, at..at + character.len_utf8()), "JFLAP takes this like any letter");
        self.report(warning.help(help));
        true
    }

    /// Warns of what a transition reads from the input, if it looks like a list, a range or the empty word.
    pub fn warn_of_input(&mut self, field: &Field<'_>, owner: &dyn Fn() -> String) {
        let characters: Vec<&str> = field.text.graphemes(true).collect();
        let is_plain = |text: &str| text.chars().all(char::is_alphanumeric);
        let help = match characters[..] {
            [_, _, ..] if characters.contains(&",") => {
                "for a choice, give each symbol a transition of its own"
            }
            [_, ref inner @ .., _] if inner.iter().any(|it| matches!(*it, "+" | "|" | "/" | ";")) => {
                "for a choice, give each symbol a transition of its own"
            }
            [first, "-", last] if is_plain(first) && is_plain(last) => {
                "give each symbol a transition of its own, or in a finite automaton put a range in `[ ]`"
            }
            _ if ["lambda", "eps", "epsilon"].contains(&&*field.text.to_lowercase()) => {
                "for the empty word, leave the field empty"
            }
            _ => {
                self.warn_of_typed_nothing(field, owner, "the empty word");
                return;
            }
        };
        let message = format!(
            "{} reads `{}` as {} in a row",
            owner(),
            wording::clip(&field.text, 40),
            wording::count(characters.len(), "symbol")
        );
        let label = format!("JFLAP expects {}, one after another", wording::list(characters, "and"));
        self.report(suspicious(message).at(field.span, label).help(help));
    }
}
