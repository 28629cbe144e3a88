//! Patterns with a legal reading that is rarely meant, as a paste from a PDF leaves them.
//!
//! Quoting a symbol, or listing it in an alphabet or a set, says that it is meant.

use std::ops::Range;

use super::Role;
use super::letters::Letters;
use super::pattern::starts_exponent;
use super::sugar::Property;
use super::token::{Lexeme, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::Comparison;
use crate::types::Type;

/// Books name numbers so, and never words.
const NUMBER_LETTERS: [&str; 7] = ["i", "j", "k", "l", "m", "n", "p"];

/// Whether the conditions say of the name at `index` what holds only of a number.
pub fn is_counted(lexemes: &[Lexeme], index: usize) -> bool {
    let is_order = |token: &Token| matches!(token, Token::Compare(it) if !matches!(it, Comparison::Equal | Comparison::NotEqual));
    let mut rest = &lexemes[index + 1..];
    while let [(_, Token::Comma, _), (_, Token::Name(_), _), more @ ..] = rest
        && (index == 0 || lexemes[index - 1].1.parts_conditions())
    {
        rest = more;
    }
    match rest {
        [(_, sign, _), (_, Token::Int(_), _), ..] if is_order(sign) => true,
        [(_, Token::In, _), (_, Token::Numbers(_), _), ..] => true,
        [(_, Token::Mod | Token::Percent | Token::Divisible(_), _), ..] => true,
        [(_, Token::Property(Property::Even(_) | Property::Prime(_)), _), ..] => true,
        _ => matches!(&lexemes[..index], [.., (_, Token::Int(_), _), (_, sign, _)] if is_order(sign)),
    }
}

/// Makes an error of the warning that covers a place, for that slip is the cause of what is wrong there.
pub fn cause_at(warnings: &mut Vec<Diagnostic>, place: Span, code: Code) -> Option<Diagnostic> {
    let covers = |it: &Diagnostic| it.span().is_some_and(|span| span.to(place) == span);
    Some(warnings.remove(warnings.iter().position(covers)?).into_error(code))
}

impl Letters<'_> {
    /// Adds the way to say that a symbol is meant.
    pub fn or_quote(&self, warning: Diagnostic, symbol: Span) -> Diagnostic {
        let text = &self.file.text[symbol.range()];
        // Right after a letter, a quote would be a prime.
        let is_glued =
            self.file.text[..symbol.start()].ends_with(|it: char| it.is_alphabetic() || it == '\'');
        warning
            .help(format!("for the symbol, write `'{text}'`"))
            .fix(symbol, format!("{}'{text}'", if is_glued { " " } else { "" }))
    }

    /// `b^n+1`, given the exponent without brackets and the rest of the pattern.
    pub fn warn_of_sum(&mut self, exponent: Range<usize>, after: &str) {
        let is_number = |name: &str| match self.role(name) {
            Some(role) => role == Role::Number,
            None => {
                self.counted.contains(name)
                    || name.starts_with(char::is_alphabetic) && after.contains(&format!("^{name}"))
                    || (self.surroundings.type_of)(name) == Some(Type::INT) && !self.is_symbol(name)
            }
        };
        let mut rest = after;
        while let Some(term) = rest.trim_start().strip_prefix(['+', '-', '−', '–']) {
            let is_spaced = rest.starts_with(' ') || term.starts_with(' ');
            let (sign, term) =
                (&rest.trim_start()[..rest.trim_start().len() - term.len()], term.trim_start());
            let (digits, more) =
                term.split_at(term.find(|it: char| !it.is_ascii_digit()).unwrap_or(term.len()));
            let name = Some(self.first_name(more)).filter(|name| is_number(name));
            let more = &more[name.map_or(0, str::len)..];
            // These are sums of numerals: `1^i+1^j`, `1^n + 1` and `1^n+1=1^{n+1}`.
            let is_arithmetic =
                self.symbols.contains(sign) || is_spaced && self.is_symbol(digits) || more.contains('=');
            if starts_exponent(more) || name.is_none() && (digits.is_empty() || is_arithmetic) {
                break;
            }
            rest = more;
        }
        let tail = &after[..after.len() - rest.len()];
        let Some(sign) = tail.trim_start().chars().next() else { return };
        let (span, sign_at) = (
            self.file.span(exponent.start..exponent.end + tail.len()),
            exponent.end + tail.len() - tail.trim_start().len(),
        );
        let sum = &self.file.text[span.range()];
        let warning = Diagnostic::warning(
            Code::LikelyMisread,
            format!("`{}` is not a part of the exponent", tail.trim()),
        )
        .at(span, format!("the exponent is `{}`, and `{sign}` is a symbol", &self.file.text[exponent]))
        .help(format!("a sum needs brackets: `^({sum})`"))
        .fix(span, format!("({sum})"));
        self.warnings.push(self.or_quote(warning, self.file.span(sign_at..sign_at + sign.len_utf8())));
    }

    /// Whether the `R` that comes after these tokens, and before `after`, is that of `wwR`.
    pub fn is_lowered_reversal(&self, symbol: &str, before: &[Lexeme], after: &str) -> bool {
        let Some((_, Token::Name(word), _)) = before.last() else { return false };
        let is_repeated = self.found.iter().filter(|it| it.name.text == *word).count() > 1;
        // In `LwR` the capitals are markers.
        let has_capitals = self.found.iter().any(|it| {
            it.role == Role::Symbol && it.name.text != "R" && it.name.text.starts_with(char::is_uppercase)
        });
        (symbol == "R" && !has_capitals || symbol == "r" && is_repeated)
            && !self.symbols.contains(symbol)
            && !starts_exponent(after)
    }

    /// `anbn`, whose numbers have been read as words. It is an error if a condition counts with one.
    pub fn find_lowered_exponents(
        &mut self,
        pattern: &[Lexeme],
        conditions: &[Lexeme],
    ) -> Result<(), Diagnostic> {
        let is_measured = |name: &String| {
            conditions.windows(2).any(|pair| {
                matches!(pair[0].1, Token::OpenBar | Token::Count(_) | Token::OpenParen)
                    && matches!(&pair[1].1, Token::Name(it) if it == name)
            })
        };
        let text = &self.file.text;
        let (start, end) = (pattern[0].0, pattern[pattern.len() - 1].2);
        let (mut lowered, mut raised, mut copied) = (Vec::new(), String::new(), start);
        for pair in pattern.windows(2) {
            let [(_, base, _), (from, Token::Name(name), to)] = pair else { continue };
            let has_base = matches!(base, Token::Text(_))
                || matches!(base, Token::Name(it) if self.members.contains(it));
            let is_number =
                self.counted.contains(name) || NUMBER_LETTERS.contains(&&**name) && !is_measured(name);
            if has_base && is_number && self.role(name) == Some(Role::Word) && !self.members.contains(name) {
                // The `2` of `a2n` is a factor, and the `1` of `0n1n` is the base.
                let before = text[copied..*from].trim_end();
                let letters = before.trim_end_matches(|it: char| it.is_ascii_digit());
                let base = if letters.ends_with([')']) || letters.ends_with(char::is_alphabetic) {
                    letters
                } else if copied > start && before == "12" {
                    // `0n12n` is a book's `0^n 1^2n`.
                    &before[..1]
                } else {
                    before
                };
                let gap = if text[*to..end].starts_with(char::is_alphanumeric) { " " } else { "" };
                raised.extend([base, "^", &before[base.len()..], &text[*from..*to], gap]);
                copied = *to;
                lowered.push((name, self.file.span(*from..*to)));
            }
        }
        let counted = lowered.iter().find(|(name, _)| self.counted.contains(*name));
        let Some(&(name, span)) = counted.or(lowered.first().filter(|_| lowered.len() > 1)) else {
            return Ok(());
        };
        raised += &text[copied..end];
        let warning = Diagnostic::warning(Code::LikelyMisread, "an exponent needs `^`")
            .at(span, format!("without it, `{name}` is read as a word"))
            .help(format!("write `{raised}`"))
            .fix(self.file.span(start..end), raised);
        if counted.is_some() {
            let help = format!("if `{name}` is a word, its length is `|{name}|`");
            return Err(warning.help(help).into_error(Code::TypeMismatch));
        }
        self.warnings.push(warning.help(format!("if it is a word, add the condition `{name} ∈ Σ*`")));
        Ok(())
    }

    /// `(a+b)^n`, where the choice of a regex is meant.
    pub fn warn_of_choices(&mut self, pattern: &[Lexeme], braces: Span, has_conditions: bool) {
        let text = &self.file.text;
        let written = |lexeme: &Lexeme| &text[lexeme.0..lexeme.2];
        let mut depth = 0;
        for (index, open) in pattern.iter().enumerate() {
            let is_outermost = depth == 0;
            depth += open.1.nesting();
            let rest = &pattern[index + 1..];
            let is_inside = |it: &&Lexeme| matches!(it.1, Token::Text(_)) && written(it) != ")";
            let (inside, after) = rest.split_at(rest.iter().take_while(is_inside).count());
            let Some(sign) = inside.iter().find(|it| ["+", "∪"].contains(&written(it))) else { continue };
            let [close, after @ ..] = after else { continue };
            if written(open) != "(" || written(close) != ")" || self.symbols.contains(written(sign)) {
                continue;
            }
            let choices = Vec::from_iter(text[open.2..close.0].split(written(sign)).map(str::trim));
            let is_word = |it: &&str| !it.is_empty() && it.chars().all(char::is_alphanumeric);
            // A star has a warning of its own, and an equation has real sums.
            let is_other = text[close.2..].starts_with('*') || pattern.iter().any(|it| written(it) == "=");
            if is_other || !choices.iter().all(is_word) || choices.iter().all(|it| *it == choices[0]) {
                continue;
            }
            let (language, end) = match after.first().map(|it| &it.1) {
                Some(Token::Caret) => {
                    let mut open = 0;
                    let last = after[1..].iter().find(|it| {
                        open += it.1.nesting();
                        open == 0
                    });
                    let end = last.map_or(close.2, |it| it.2);
                    let power = match text[close.2..end].trim() {
                        power if power.is_ascii() && power.len() > 2 && !power.ends_with([')', '}']) => {
                            format!("^({})", power[1..].trim())
                        }
                        power => power.to_owned(),
                    };
                    (format!("{{{}}}{power}", choices.join(",")), end)
                }
                _ => (format!("/{}/", choices.join("|")), close.2),
            };
            let is_free = |it: &&str| {
                !text[braces.range()].contains(*it)
                    && !self.symbols.contains(*it)
                    && (self.surroundings.type_of)(it).is_none()
            };
            let word = ["w", "x", "y", "z", "u", "v"].into_iter().find(is_free);
            let condition = format!("{} ∈ {language}", word.unwrap_or("w"));
            let mut warning = Diagnostic::warning(
                Code::LikelyMisread,
                format!("in a pattern, `{}` is a symbol", written(sign)),
            )
            .at(self.file.span(open.0..close.2), "not a choice")
            .help(format!("for a choice, put a letter here, with a condition such as `{condition}`"));
            if let Some(word) = word.filter(|_| is_outermost) {
                let kept = text[end..braces.end() - 1].trim_end_matches(' ');
                let gap = if kept.starts_with(|it: char| !it.is_whitespace()) { " " } else { "" };
                let joint = if has_conditions { "," } else { " |" };
                warning = warning.fix(
                    self.file.span(open.0..end + kept.len()),
                    format!("{word}{gap}{kept}{joint} {condition}"),
                );
            }
            self.warnings.push(self.or_quote(warning, self.file.span(sign.0..sign.2)));
        }
    }
}
