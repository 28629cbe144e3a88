//! The tokens of a pattern, where each character stands by itself.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::letters::Letters;
use super::scan::{self, Scanner};
use super::token::{Lexeme, Token};
use super::{Role, extent, mistake};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::lookalikes::with_straight_primes;
use crate::syntax::quoted;
use crate::theory::alphabet::{is_empty_word, with_plain_forms};

pub fn starts_exponent(text: &str) -> bool {
    text.trim_start().starts_with(|first| matches!(first, '^' | 'ᴿ' | 'ʳ') || scan::lowered(first).is_some())
}

/// The offset of the `)` that matches the `(` which starts a text.
fn closing_paren(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    })
}

impl Letters<'_> {
    /// Adds the tokens of a pattern, between its two marks.
    pub fn pattern(&mut self, range: Range<usize>, out: &mut Vec<Lexeme>) -> Result<(), Diagnostic> {
        out.push((range.start, Token::OpenPattern, range.start));
        self.pieces(range.clone(), false, out)?;
        out.push((range.end, Token::ClosePattern, range.end));
        Ok(())
    }

    fn pieces(
        &mut self,
        range: Range<usize>,
        in_group: bool,
        out: &mut Vec<Lexeme>,
    ) -> Result<(), Diagnostic> {
        let (file, mut at) = (self.file, range.start);
        while let Some(first) = file.text[at..range.end].chars().next() {
            let rest = &file.text[at..range.end];
            at += match first {
                _ if first.is_whitespace() || quoted::is_invisible(first) => first.len_utf8(),
                '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
                _ if starts_exponent(rest) => self.exponent(at, rest, in_group, out)?,
                // Parentheses are symbols, unless they hold the base of a power.
                '(' if let Some(close) = closing_paren(rest)
                    && !starts_exponent(&rest[1..])
                    && close > 1
                    && starts_exponent(&rest[close + 1..]) =>
                {
                    out.push((at, Token::OpenParen, at + 1));
                    crate::stack::deeper(|| self.pieces(at + 1..at + close, true, out))?;
                    out.push((at + close, Token::CloseParen, at + close + 1));
                    close + 1
                }
                _ => self.letter(at, rest, out)?,
            };
        }
        Ok(())
    }

    /// Adds the word or the symbol that starts `rest`, and gives its length.
    fn letter(&mut self, at: usize, rest: &str, out: &mut Vec<Lexeme>) -> Result<usize, Diagnostic> {
        let name = self.first_name(rest);
        let plain_name = with_straight_primes(name);
        let span = |length: usize| self.file.span(at..at + length);
        if let Some(length) =
            extent::quoted_length(&self.file.text, at).filter(|&length| length <= rest.len())
        {
            let text = quoted::read(&rest[..length], span(length))?.into_owned();
            if rest.starts_with(['\'', '‘']) && !self.mentioned.contains(&text) {
                self.record(&text, span(length), Role::Symbol)?;
            }
            out.push((at, Token::Text(text), at + length));
            return Ok(length);
        }
        let declared = self.surroundings.alphabet.and_then(|it| Some(it.text(it.longest_prefix(rest)?)));
        let is_word = self.role(&plain_name) == Some(Role::Word)
            || (self.mentioned.contains(&plain_name) && !self.is_symbol(&plain_name));
        if is_word && declared.is_none_or(|symbol| symbol.len() <= name.len()) {
            // A letter that is only compared is no more a word than it is a symbol.
            let is_number =
                self.role(&plain_name) == Some(Role::Number) && !self.members.contains(&plain_name);
            self.record(&plain_name, span(name.len()), if is_number { Role::Symbol } else { Role::Word })?;
            out.push((at, Token::Name(plain_name), at + name.len()));
            return Ok(name.len());
        }
        let written = declared.or(rest.graphemes(true).next()).unwrap_or(rest);
        let (symbol, span) = (with_plain_forms(written), span(written.len()));
        match &*symbol {
            _ if declared.is_some() => {}
            _ if symbol.parse().is_ok_and(is_empty_word) => {
                out.push((at, Token::Text(String::new()), span.end()));
                return Ok(written.len());
            }
            "Σ" | "{" | "\\" => {
                return Err(mistake(
                    span,
                    format!("`{symbol}` does not belong in a pattern"),
                    "not a symbol",
                )
                .help("for any word of a language, give it a letter, as in `{ a^n w | w ∈ Σ* }`")
                .help(format!("for the symbol, write `'{}'`", symbol.replace('\\', "\\\\"))));
            }
            "," if rest.contains(['≥', '>', '<', '≤', '=']) => {
                return Err(mistake(span, "a bar parts the pattern from the conditions", "expected `|`")
                    .help("write `|`")
                    .fix(span, " |"));
            }
            "*" if out.last().is_some_and(|last| last.2 == at)
                && rest[written.len()..].chars().next().is_none_or(char::is_whitespace) =>
            {
                let warning = Diagnostic::warning(Code::LikelyMisread, "in a pattern, `*` is a symbol")
                    .at(span, "read as the symbol `*`")
                    .help("for any number of copies, write `^*`")
                    .fix(span, "^*");
                self.warnings.push(self.or_quote(warning, span))
            }
            _ if self.is_lowered_reversal(&symbol, out, &rest[written.len()..]) => {
                let warning =
                    Diagnostic::warning(Code::LikelyMisread, format!("`{symbol}` is a symbol here"))
                        .at(span, "it does not reverse the word")
                        .help("for the reverse, write `^R`")
                        .fix(span, "^R");
                self.warnings.push(self.or_quote(warning, span))
            }
            _ => {}
        }
        self.record(&symbol, span, Role::Symbol)?;
        out.push((at, Token::Text(symbol.into_owned()), span.end()));
        Ok(written.len())
    }

    /// Adds the exponent that starts `rest`, as `^( … )` or a reversal, and gives its length.
    fn exponent(
        &mut self,
        at: usize,
        rest: &str,
        in_group: bool,
        out: &mut Vec<Lexeme>,
    ) -> Result<usize, Diagnostic> {
        let file = self.file;
        let starting =
            |signs: &[&str]| signs.iter().find(|sign| rest.starts_with(**sign)).map(|sign| sign.len());
        let is_small_r = !self.mentioned.contains("r") && matches!(out.last(), Some((_, Token::Name(_), _)));
        if let Some(length) =
            starting(&["^R", "^{R}", "ᴿ"]).or(starting(&["^r", "^{r}", "ʳ"]).filter(|_| is_small_r))
        {
            out.push((at, Token::Reversed, at + length));
            return Ok(length);
        }
        let (any, some) = (starting(&["^*", "^∗", "^{*}"]), starting(&["^+", "^{+}", "⁺"]));
        let (mut raw, mut unbracketed) = (Vec::new(), None);
        let length = if let Some(length) = any.or(some) {
            let (end, name) = (at + length, format!("*{at}"));
            if in_group {
                return Err(mistake(
                    file.span(at..end),
                    "a star cannot stand inside a power",
                    "each copy could differ",
                )
                .help("name the language of one copy, and write `star(L)`, or `w ∈ L^n` as a condition"));
            }
            self.record(&name, file.span(at..end), Role::Number)?;
            let inside = [Token::Name(name), Token::Plus, Token::Int(u8::from(any.is_none()).into())];
            out.extend(
                [Token::Caret, Token::OpenParen]
                    .into_iter()
                    .chain(inside)
                    .chain([Token::CloseParen])
                    .map(|it| (at, it, end)),
            );
            return Ok(length);
        } else if rest.starts_with('ʳ') {
            let end = at + 'ʳ'.len_utf8();
            raw.extend(
                [Token::Caret, Token::OpenParen, Token::Name("r".into()), Token::CloseParen]
                    .map(|it| (at, it, end)),
            );
            end - at
        } else if let Some(after) = rest.strip_prefix('^') {
            let (start, after) = (at + rest.len() - after.trim_start().len(), after.trim_start());
            let (inside, end) = self.exponent_at(start, after).ok_or_else(|| {
                mistake(
                    file.span(at..at + 1),
                    "this `^` has no exponent",
                    "expected a letter, a number or braces",
                )
                .help("write, for example, `a^n` or `a^{2n+1}`; for the symbol, write `'^'`")
            })?;
            unbracketed = (inside.end == end).then_some(start..end);
            raw.extend([(at, Token::Caret, at + 1), (start, Token::OpenParen, start)]);
            raw.extend(Scanner::scan(file, inside, self.surroundings)?);
            raw.push((end, Token::CloseParen, end));
            end - at
        } else {
            scan::superscript(rest, at, &mut raw)
        };
        if starts_exponent(&rest[length..]) {
            return Err(mistake(
                file.span(at..at + length),
                "this exponent has an exponent",
                "where does it end?",
            )
            .help("write braces, as in `a^{n^2}` or `0^{2}1^n`"));
        }
        (0..raw.len()).try_for_each(|index| self.copy(&raw, index, true, out))?;
        if let Some(exponent) = unbracketed {
            self.warn_of_sum(exponent, &rest[length..]);
        }
        Ok(length)
    }

    /// What an exponent holds that is written at `start`, and where it ends.
    fn exponent_at(&self, start: usize, text: &str) -> Option<(Range<usize>, usize)> {
        let bracketed = |close: usize| (start + 1..start + close, start + close + 1);
        let digits = text.len() - text.trim_start_matches(|it: char| it.is_ascii_digit()).len();
        let name = self.first_name(&text[digits..]);
        // The `n` of `a^2n` is a factor, and the `b` of `a^2b` is not.
        let is_factor = digits == 0
            || self.role(name).map_or(
                self.mentioned.contains(name) && !self.members.contains(name) && !self.is_symbol(name),
                |role| role == Role::Number,
            );
        let mut length =
            digits + if is_factor && name.starts_with(char::is_alphabetic) { name.len() } else { 0 };
        length += usize::from(length > digits && text[length..].starts_with('!'));
        match text.chars().next()? {
            '{' => Some(bracketed(extent::braces(text, 0)?.end - 1)),
            '(' => Some(bracketed(closing_paren(text)?)),
            _ => (length > 0).then_some((start..start + length, start + length)),
        }
    }
}
