//! The tokens of the conditions, once the pattern has given its letters their roles.

use super::Role;
use super::letters::{Letters, is_local};
use super::token::{Lexeme, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::ast::Comparison;
use crate::types::Type;

impl Letters<'_> {
    pub fn conditions(&mut self, raw: &[Lexeme], out: &mut Vec<Lexeme>) -> Result<(), Diagnostic> {
        self.keep_outer_exponents(raw);
        let mut index = 0;
        while let Some((start, token, _)) = raw.get(index) {
            if let Some(end) = self.end_of_pattern(raw, index, out) {
                self.pattern(*start..raw[end - 1].2, out)?;
                index = end;
                continue;
            }
            // `, for some k` has two commas, and `| ∃k: …` starts with one.
            let is_idle = *token == Token::Comma && out.last().is_some_and(|last| last.1.parts_conditions());
            if !is_idle {
                self.copy(raw, index, false, out)?;
            }
            index += 1;
        }
        self.mark_commas(out);
        mark_congruences(&self.file.text, out);
        Ok(())
    }

    /// In `w = a^p`, only an exponent mentions `p`, so an `int` of that name keeps its value.
    fn keep_outer_exponents(&mut self, raw: &[Lexeme]) {
        let (mut elsewhere, mut depth) = (Vec::new(), 0);
        for pair in raw.windows(2) {
            match &pair[1].1 {
                token if depth > 0 || pair[0].1 == Token::Caret => depth += token.nesting(),
                Token::Name(name) => elsewhere.push(name),
                _ => {}
            }
        }
        let is_outer = |name: &String| {
            (self.surroundings.type_of)(name) == Some(Type::INT)
                && self.role(name).is_none()
                && !elsewhere.contains(&name)
        };
        self.mentioned = self.mentioned.iter().filter(|name| !is_outer(name)).cloned().collect();
    }

    /// Where an operand that starts at `first` ends, if it spells a word as a pattern does: `xy`, `a^n b^n`.
    fn end_of_pattern(&self, raw: &[Lexeme], first: usize, out: &[Lexeme]) -> Option<usize> {
        let is_word =
            |token: &Token| matches!(token, Token::Name(name) if self.role(name) == Some(Role::Word));
        let is_equation =
            |token: &Token| matches!(token, Token::Compare(Comparison::Equal | Comparison::NotEqual));
        let mut has_word = match out {
            [.., (_, other, _), (_, sign, _)] if is_equation(sign) => {
                is_word(other) || *other == Token::ClosePattern
            }
            [.., (_, last, _)]
                if last.parts_conditions()
                    || last.nesting() > 0
                    || matches!(last, Token::OpenBar | Token::Not) =>
            {
                false
            }
            _ => return None,
        };
        let (mut end, mut depth) = (first, 0);
        while let Some((_, token, _)) = raw.get(end) {
            match token {
                Token::Caret if raw.get(end + 1)?.1 == Token::OpenParen => {
                    let mut open = 0;
                    end += 1 + raw[end + 1..].iter().position(|(_, inner, _)| {
                        open += inner.nesting();
                        open == 0
                    })?;
                }
                Token::Caret => end += 1,
                Token::Name(name) if self.is_call(raw, end) || is_local(name, raw) => return None,
                Token::Name(name) => has_word |= self.spells(name)?,
                Token::OpenParen if end == first && out.last().is_some_and(|last| last.1.ends_operand()) => {
                    return None;
                }
                Token::OpenParen => depth += 1,
                Token::CloseParen if depth > 0 => {
                    // Parentheses that hold no base would be read as symbols.
                    matches!(raw.get(end + 1)?.1, Token::Caret | Token::Reversed).then_some(())?;
                    depth -= 1;
                }
                Token::Int(_) | Token::Reversed | Token::Other => {}
                Token::CloseParen | Token::CloseBar | Token::CountingBar(_) => break,
                _ if token.parts_conditions() || token.is_relation() => break,
                _ => return None,
            }
            end += 1;
        }
        let is_lone_word = end == first + 1 && is_word(&raw[first].1);
        (has_word && depth == 0 && end > first && end <= raw.len() && !is_lone_word).then_some(end)
    }

    /// Whether a name has a word in it, if it is all words and symbols.
    pub fn spells(&self, mut name: &str) -> Option<bool> {
        if !self.is_variable(name) && (self.surroundings.type_of)(name).is_some() {
            return None;
        }
        let mut has_word = false;
        while !name.is_empty() {
            let part = self.first_name(name);
            match self.role(part) {
                Some(Role::Word) => has_word = true,
                Some(Role::Number) => return None,
                _ if self.is_symbol(part) || self.symbols.is_empty() => {}
                _ => return None,
            }
            name = &name[part.len()..];
        }
        Some(has_word)
    }

    /// Tells the commas of `i, j ≥ 0` and `0 ≤ i, j` from those between conditions.
    fn mark_commas(&mut self, lexemes: &mut [Lexeme]) {
        let mut depth = 0;
        let is_outermost = |lexeme: &Lexeme| {
            depth += lexeme.1.nesting();
            depth == 0 && lexeme.1 == Token::Comma && &self.file.text[lexeme.0..lexeme.2] == ","
        };
        let commas: Vec<usize> =
            lexemes.iter().map(is_outermost).enumerate().filter_map(|(at, is)| is.then_some(at)).collect();
        let is_variable =
            |at: Option<&Lexeme>| matches!(at, Some((_, Token::Name(name), _)) if self.is_variable(name));
        let mut doubtful = Vec::new();
        for &at in commas.iter().rev() {
            let token = |index: usize| lexemes.get(index).map(|it| &it.1);
            if at < 2 || !is_variable(lexemes.get(at - 1)) || !is_variable(lexemes.get(at + 1)) {
                continue;
            }
            let is_subject =
                token(at + 2).is_some_and(|next| next.is_relation() || *next == Token::AlsoBefore);
            match &lexemes[at - 2].1 {
                before if before.parts_conditions() && is_subject => lexemes[at].1 = Token::AlsoBefore,
                Token::Compare(Comparison::Less | Comparison::LessOrEqual)
                    if at > 2
                        && matches!(token(at - 3), Some(Token::Int(_)))
                        && matches!(
                            token(at + 2),
                            Some(Token::Compare(Comparison::Less | Comparison::LessOrEqual))
                        ) =>
                {
                    doubtful.push(self.file.span(lexemes[at].0..lexemes[at].2))
                }
                _ => {}
            }
        }
        for &at in &commas {
            let is_bare = lexemes.get(at + 2).is_none_or(|next| next.1.parts_conditions());
            let follows_chain = at > 1 && matches!(lexemes[at - 2].1, Token::Compare(_) | Token::AlsoAfter);
            if lexemes[at].1 == Token::Comma && is_bare && follows_chain && is_variable(lexemes.get(at + 1)) {
                lexemes[at].1 = Token::AlsoAfter;
            }
        }
        self.warnings.extend(doubtful.into_iter().map(|comma| {
            Diagnostic::warning(Code::LikelyMisread, "this comma parts two conditions")
                .at(comma, "read as `and`")
                .help("if both bounds hold for both numbers, write a chain for each, as in `1 ≤ i ≤ 5, 1 ≤ j ≤ 5`")
                .help("if not, write `and`")
                .fix(comma, " and")
        }));
    }
}

/// Marks the `mod` of `n ≡ m mod 3`, `n = 1 mod 3` and `n = m (mod 3)`, which speaks of both sides.
fn mark_congruences(text: &str, lexemes: &mut Vec<Lexeme>) {
    // The sign of the equation in hand, and whether its left side has a remainder.
    let (mut sign, mut has_remainder) = (None, false);
    let mut index = 0;
    while let Some((start, token, end)) = lexemes.get(index).cloned() {
        match token {
            Token::Compare(Comparison::Equal | Comparison::NotEqual) => sign = Some(&text[start..end]),
            Token::Mod if index > 1 && lexemes[index - 1].1 == Token::OpenParen => {
                lexemes[index - 1].1 = Token::Modulo;
                lexemes[index].1 = Token::OpenParen;
                if lexemes[index - 2].1 == Token::Beside {
                    lexemes.remove(index - 2);
                }
            }
            Token::Mod if let Some(sign) = sign.filter(|_| !has_remainder) => {
                let is_residue = matches!(
                    lexemes[..index],
                    [.., (_, Token::Compare(_) | Token::Plus | Token::Minus, _), (_, Token::Int(_), _)]
                );
                if is_residue || ["≡", "≢"].contains(&sign) {
                    lexemes[index].1 = Token::Modulo;
                }
            }
            Token::Mod | Token::Percent => has_remainder = true,
            _ if token.parts_conditions() => (sign, has_remainder) = (None, false),
            _ => {}
        }
        index += 1;
    }
}
