//! The regexes and expressions that a help offers in place of what was written.

use std::ops::Range;

use super::{Operation, Token, shape};
use crate::diagnostic::Diagnostic;
use crate::source::{SourceFile, Span};
use crate::syntax::lookalikes;

/// Adds a help that ends in the edited regex, if that is short, and the fix. The edits are in order.
pub fn offer(
    diagnostic: Diagnostic,
    help: &str,
    file: &SourceFile,
    inside: Span,
    edits: &[(Span, String)],
) -> Diagnostic {
    let edited = |whole: Span| {
        let (mut text, mut at) = (String::new(), whole.start());
        for (span, new) in edits {
            text.extend([&file.text[at..span.start()], new]);
            at = span.end();
        }
        text + &file.text[at..whole.end()]
    };
    let (Some((first, _)), Some((last, _))) = (edits.first(), edits.last()) else { return diagnostic };
    let shown = (inside.range().len() <= shape::LONGEST).then(|| format!(": `/{}/`", edited(inside)));
    let changed = first.to(*last);
    diagnostic.help(format!("{help}{}", shown.unwrap_or_default())).fix(changed, edited(changed))
}

/// The text with our signs for its LaTeX, unless it has none.
pub fn without_latex(text: &str) -> Option<String> {
    let (mut plain, mut rest, mut has_command) = (String::new(), text, false);
    while let Some(next) = rest.chars().next() {
        let layout = ["\\left", "\\right", "\\,", "\\;"].into_iter().find(|it| rest.starts_with(it));
        let (length, new) = match (lookalikes::leading_command(rest), layout) {
            (Some((command, sign)), _) => (command.len(), sign),
            (None, Some(command)) => (command.len(), ""),
            _ => (next.len_utf8(), &rest[..next.len_utf8()]),
        };
        has_command |= next == '\\' && length > 2;
        plain += new;
        rest = &rest[length..];
    }
    let plain = plain.strip_prefix('$').and_then(|it| it.strip_suffix('$')).unwrap_or(&plain);
    has_command.then(|| plain.to_owned())
}

/// A regex with variable exponents, such as `a^n b^n`, as a set-builder, if it is only a row of powers.
pub fn as_set_builder(text: &str) -> Option<String> {
    let mut variables = Vec::new();
    let mut pattern = String::new();
    let mut characters = text.trim().chars().peekable();
    while let Some(character) = characters.next().filter(|_| text.len() <= shape::LONGEST) {
        let is_braced = character == '^' && characters.next_if_eq(&'{').is_some();
        let factor = if character == '^' { characters.next_if(char::is_ascii_digit) } else { None };
        let variable =
            if character == '^' { characters.next() } else { lookalikes::raised_letter(character) };
        if is_braced {
            characters.next_if_eq(&'}')?;
        }
        match variable {
            Some(variable) if variable.is_ascii_lowercase() => {
                pattern +=
                    &factor.map_or(format!("^{variable} "), |factor| format!("^{{{factor}{variable}}} "));
                variables.extend((!variables.contains(&variable)).then_some(variable));
            }
            None if character.is_ascii_alphanumeric() || "()#".contains(character) => pattern.push(character),
            None if character == ' ' => {}
            _ => return None,
        }
    }
    let variables: Vec<String> = variables.iter().map(char::to_string).collect();
    (!variables.is_empty()).then(|| format!("{{ {} | {} ≥ 0 }}", pattern.trim_end(), variables.join(", ")))
}

/// A regex in which some symbols were meant as operators on languages, as an expression.
pub struct AsExpression<'a> {
    pub file: &'a SourceFile,
    pub tokens: &'a [(Token, Span)],
    /// For each token, the operator that it was meant as: `&`, `-` or `~`.
    pub operators: &'a [Option<&'static str>],
}

impl AsExpression<'_> {
    /// It is in parentheses wherever an operator next to it could split it.
    pub fn text(&self) -> Option<String> {
        (self.tokens.len() <= shape::LONGEST).then(|| self.of(0..self.tokens.len())).flatten()
    }

    fn of(&self, part: Range<usize>) -> Option<String> {
        let (first, last) = (self.tokens.get(part.clone())?.first()?, &self.tokens[part.end - 1]);
        if self.operators[part.clone()].iter().all(Option::is_none) {
            return Some(format!("/{}/", &self.file.text[first.1.to(last.1).range()]));
        }
        let mut depth = 0;
        let outermost: Vec<usize> = (part.clone())
            .filter(|&at| {
                depth -= i32::from(matches!(self.tokens[at].0, Token::Close));
                let is_outermost = depth == 0;
                depth += i32::from(matches!(self.tokens[at].0, Token::Open));
                is_outermost
            })
            .collect();
        let last_of = |wanted: &dyn Fn(usize) -> bool| outermost.iter().copied().rfind(|&at| wanted(at));
        let joined = |left: Range<usize>, sign: &str, right: Range<usize>| {
            Some(format!("({} {sign} {})", self.of(left)?, self.of(right)?))
        };
        let infix = last_of(&|at| matches!(self.tokens[at].0, Token::Union))
            .or_else(|| last_of(&|at| self.operators[at].is_some_and(|sign| sign != "~")))
            .or_else(|| last_of(&|at| matches!(self.tokens[at].0, Token::Concat)));
        if let Some(at) = infix {
            let own = if matches!(self.tokens[at].0, Token::Union) { "|" } else { "∘" };
            return joined(part.start..at, self.operators[at].unwrap_or(own), at + 1..part.end);
        }
        let starts_factor = |at: usize| {
            matches!(self.tokens[at].0, Token::Atom(_) | Token::Open) && self.operators[at - 1].is_none()
        };
        if let Some(at) = last_of(&|at| at > part.start && starts_factor(at)) {
            // The plain factors before it stay one regex.
            return joined(part.start..at, "∘", at..part.end);
        }
        match last.0 {
            _ if self.operators[part.start].is_some() => {
                Some(format!("~{}", self.of(part.start + 1..part.end)?))
            }
            Token::Postfix(Operation::Star) => Some(format!("star({})", self.of(part.start..part.end - 1)?)),
            Token::Close => self.of(part.start + 1..part.end - 1),
            _ => None,
        }
    }
}

/// The way forward from an exponent that names no number, written at these places of a literal.
pub fn free_exponent(
    diagnostic: Diagnostic,
    file: &SourceFile,
    literal: Span,
    letter: char,
    places: &[Span],
) -> Diagnostic {
    let inside = super::inside(file, literal);
    if letter == 'R' {
        return diagnostic.help("reverse a language outside the slashes, with `reverse(/…/)`");
    }
    if let [only] = places {
        return offer(
            diagnostic,
            "for any number of copies, write `*`",
            file,
            inside,
            &[(*only, "*".into())],
        );
    }
    let diagnostic = diagnostic.note("a regex cannot make two counts agree");
    match as_set_builder(&file.text[inside.range()]) {
        Some(set) => diagnostic.help(format!("describe the language instead: `{set}`")).fix(literal, set),
        None => diagnostic.help("describe the language instead, as in `{ a^n b^n | n ≥ 0 }`"),
    }
}
