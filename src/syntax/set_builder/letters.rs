//! Tells which letters are numbers, which are words and which are symbols.

use std::collections::BTreeSet;

use super::misread::is_counted;
use super::token::{Lexeme, Token};
use super::{Letter, Role, Surroundings};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{SourceFile, Span};
use crate::syntax::ast::{Comparison, Name};
use crate::syntax::lookalikes::with_straight_primes;
use crate::types::Type;

pub struct Letters<'a> {
    pub file: &'a SourceFile,
    pub surroundings: &'a Surroundings<'a>,
    /// The names in the conditions that could be variables, and those of them that are put in a language.
    pub mentioned: BTreeSet<String>,
    pub members: BTreeSet<String>,
    /// The names that a condition treats as only a number can be.
    pub counted: BTreeSet<String>,
    /// What `Σ` stands for.
    pub sigma: Option<Vec<String>>,
    /// Those of the alphabet in force, and of the sets in the conditions.
    pub symbols: BTreeSet<String>,
    /// Every occurrence so far of a variable, and of a symbol in a pattern.
    pub found: Vec<Letter>,
    pub warnings: Vec<Diagnostic>,
}

/// A letter, with any digits, subscript or primes.
fn is_one_letter(name: &str) -> bool {
    let rest = name.trim_start_matches(char::is_alphabetic);
    name[..name.len() - rest.len()].chars().count() == 1 && !rest.contains(char::is_alphabetic) && name != "Σ"
}

impl<'a> Letters<'a> {
    pub fn new(file: &'a SourceFile, surroundings: &'a Surroundings<'a>, conditions: &[Lexeme]) -> Self {
        let in_force = surroundings.alphabet.map(|it| it.texts().map(str::to_owned).collect::<Vec<_>>());
        let mut letters = Self {
            file,
            surroundings,
            mentioned: BTreeSet::new(),
            members: BTreeSet::new(),
            counted: BTreeSet::new(),
            symbols: in_force.iter().flatten().cloned().collect(),
            sigma: in_force,
            found: Vec::new(),
            warnings: Vec::new(),
        };
        for (index, (_, token, _)) in conditions.iter().enumerate() {
            let after = |distance: usize| conditions.get(index + distance).map(|it| &it.1);
            match (token, after(1), after(2)) {
                (Token::Set(items), ..) => {
                    letters.symbols.extend(items.iter().flat_map(|it| it.chars().map(String::from)))
                }
                (Token::Name(name), Some(Token::Compare(Comparison::Equal)), Some(Token::Set(items)))
                    if name == "Σ" =>
                {
                    letters.sigma = Some(items.clone())
                }
                (Token::Name(name), ..)
                    if !is_local(name, conditions) && !letters.is_call(conditions, index) =>
                {
                    let is_member = letters.is_put_in_a_language(conditions, index);
                    letters.counted.extend(is_counted(conditions, index).then(|| name.clone()));
                    letters.members.extend(is_member.then(|| name.clone()));
                    letters.mentioned.extend((is_member || is_one_letter(name)).then(|| name.clone()));
                }
                _ => {}
            }
        }
        // Beside `x` and `y`, `xy` is the two in a row.
        let singles = letters.mentioned.clone();
        let is_joined =
            |name: &str| name.chars().count() > 1 && name.chars().all(|it| singles.contains(&it.to_string()));
        letters.mentioned.retain(|name| !is_joined(name));
        letters.members.retain(|name| !is_joined(name));
        letters
    }

    pub fn is_call(&self, lexemes: &[Lexeme], index: usize) -> bool {
        let (Token::Name(name), Some((_, Token::OpenParen, _))) = (&lexemes[index].1, lexemes.get(index + 1))
        else {
            return false;
        };
        (self.surroundings.is_function)(name) || (name.chars().count() > 1 && self.parts(name).is_none())
    }

    /// Whether the name at `index` is the `x` of `x ∈ L` or of `x, y ∈ L`.
    fn is_put_in_a_language(&self, lexemes: &[Lexeme], index: usize) -> bool {
        let starts = index == 0
            || matches!(&lexemes[index - 1].1, it if it.parts_conditions() || matches!(it, Token::OpenParen | Token::Not));
        let mut rest = &lexemes[index + 1..];
        while let [(_, Token::Comma, _), (_, Token::Name(_), _), more @ ..] = rest {
            rest = more;
        }
        let [(_, Token::In, _), (_, domain, _), more @ ..] = rest else { return false };
        let is_numeral = |item: &String| !item.is_empty() && item.bytes().all(|it| it.is_ascii_digit());
        starts
            && match domain {
                Token::Numbers(_) | Token::Int(_) | Token::OpenBracket => false,
                Token::Set(items) if items.iter().all(is_numeral) => more
                    .first()
                    .is_some_and(|next| matches!(next.1, Token::Starred | Token::Repeated | Token::Caret)),
                Token::Name(name) => {
                    (self.surroundings.type_of)(name).is_none_or(|ty| ty.innermost() != Type::INT)
                }
                _ => true,
            }
    }

    pub fn role(&self, name: &str) -> Option<Role> {
        self.found.iter().find(|letter| letter.name.text == name).map(|letter| letter.role)
    }

    pub fn is_variable(&self, name: &str) -> bool {
        self.role(name).is_some_and(|role| role != Role::Symbol)
    }

    pub fn is_symbol(&self, name: &str) -> bool {
        self.role(name)
            .map_or(self.symbols.contains(name) && !self.members.contains(name), |role| role == Role::Symbol)
    }

    pub fn record(&mut self, text: &str, span: Span, role: Role) -> Result<(), Diagnostic> {
        let described = |role| match role {
            Role::Number => "a number",
            Role::Word => "a word",
            Role::Symbol => "a symbol",
        };
        if let Some(other) = self.found.iter().find(|it| it.name.text == text && it.role != role) {
            let (first, second) = (described(other.role), described(role));
            return Err(Diagnostic::error(Code::AmbiguousName, format!("`{text}` is both {first} and {second}"))
                .at(span, format!("{second} here"))
                .at(other.name.span, format!("{first} here"))
                .note("a letter in an exponent is a number, one that a condition puts in a language is a word, and any other is a symbol")
                .help("give one of them another letter"));
        }
        self.found.push(Letter { name: Name { text: text.to_owned(), span }, role });
        Ok(())
    }

    /// The variable, or else the one letter, that a text starts with.
    pub fn first_name<'t>(&self, text: &'t str) -> &'t str {
        let plain = with_straight_primes(&String::from_iter(text.chars().take(40)));
        let longest = self
            .mentioned
            .iter()
            .filter(|name| plain.starts_with(*name))
            .map(|name| name.chars().count())
            .max();
        &text[..text.char_indices().nth(longest.unwrap_or(1)).map_or(text.len(), |(end, _)| end)]
    }

    /// The numbers that a name such as `nk` is the product of.
    fn parts<'t>(&self, mut name: &'t str) -> Option<Vec<&'t str>> {
        let mut parts = Vec::new();
        while !name.is_empty() {
            let part = *parts.push_mut(self.first_name(name));
            let is_int = (self.surroundings.type_of)(part) == Some(Type::INT);
            (self.mentioned.contains(part) || self.is_variable(part) || is_int).then_some(())?;
            name = &name[part.len()..];
        }
        Some(parts)
    }

    /// Takes as words those names in the conditions that the pattern has left without a role.
    pub fn find_other_words(&mut self, conditions: &[Lexeme]) -> Result<(), Diagnostic> {
        for (start, token, end) in conditions {
            if let Token::Name(name) = token
                && self.members.contains(name)
                && self.role(name).is_none()
                && (self.surroundings.type_of)(name).is_none()
            {
                self.record(name, self.file.span(*start..*end), Role::Word)?;
            }
        }
        Ok(())
    }

    /// Copies the token at `index` of an expression, with a name resolved and a product made explicit.
    pub fn copy(
        &mut self,
        lexemes: &[Lexeme],
        index: usize,
        in_exponent: bool,
        out: &mut Vec<Lexeme>,
    ) -> Result<(), Diagnostic> {
        let (start, token, end) = lexemes[index].clone();
        let Token::Name(name) = &token else {
            self.push((start, token, end), out);
            return Ok(());
        };
        let (span, outer) = (self.file.span(start..end), (self.surroundings.type_of)(name));
        let is_own_number = in_exponent && (outer != Some(Type::INT) || self.mentioned.contains(name));
        let role = match self.role(name) {
            _ if self.is_call(lexemes, index) || is_local(name, lexemes) => None,
            _ if name == "Σ" && outer.is_none() => {
                let symbols = self.sigma.clone().ok_or_else(|| super::no_alphabet(span))?;
                out.push((start, Token::Set(symbols), end));
                return Ok(());
            }
            Some(Role::Word) => Some(Role::Word),
            Some(Role::Number) => Some(Role::Number),
            _ if is_own_number && (is_one_letter(name) || self.mentioned.contains(name)) => {
                Some(Role::Number)
            }
            _ if outer.is_some() => None,
            _ if self.is_symbol(name) => {
                out.push((start, Token::Text(name.clone()), end));
                return Ok(());
            }
            _ if self.mentioned.contains(name) => Some(Role::Number),
            _ if name.strip_suffix('R').is_some_and(|word| self.spells(word) == Some(true)) => {
                let sign = self.file.span(end - 1..end);
                return Err(Diagnostic::error(Code::UnknownName, format!("nothing is named `{name}`"))
                    .at(sign, "this does not reverse the word")
                    .help("for the reverse, write `^R`")
                    .fix(sign, "^R"));
            }
            _ => {
                let letters =
                    (in_exponent && name.len() == 2).then(|| name.split_inclusive(|_| true).collect());
                let Some(parts) =
                    self.parts(name).or(letters).filter(|it| it.len() > 1 && end - start == name.len())
                else {
                    self.push((start, token, end), out);
                    return Ok(());
                };
                let mut at = start;
                for part in parts {
                    self.copy(&[(at, Token::Name(part.to_owned()), at + part.len())], 0, in_exponent, out)?;
                    at += part.len();
                }
                return Ok(());
            }
        };
        if let Some(role) = role {
            self.record(name, span, role)?;
        }
        self.push((start, token, end), out);
        Ok(())
    }

    /// Adds a token, after the sign that `2n` and `n(n+1)` leave out.
    fn push(&self, lexeme: Lexeme, out: &mut Vec<Lexeme>) {
        let is_number = |name: &str| {
            self.role(name) == Some(Role::Number) || (self.surroundings.type_of)(name) == Some(Type::INT)
        };
        let follows_factor = out.last().is_some_and(|(_, last, _)| match last {
            Token::Name(name) => {
                is_number(name) && !(lexeme.1 == Token::OpenParen && (self.surroundings.is_function)(name))
            }
            _ => matches!(last, Token::Int(_) | Token::CloseParen),
        });
        let is_factor = match &lexeme.1 {
            Token::Name(name) => is_number(name) || (self.surroundings.is_function)(name),
            other => matches!(other, Token::OpenParen | Token::OpenBar | Token::Count(_)),
        };
        if follows_factor && is_factor {
            out.push((lexeme.0, Token::Beside, lexeme.0));
        }
        out.push(lexeme);
    }
}

/// Whether a name is the variable of a comprehension.
pub fn is_local(name: &str, lexemes: &[Lexeme]) -> bool {
    lexemes
        .windows(2)
        .any(|pair| pair[0].1 == Token::For && matches!(&pair[1].1, Token::Name(it) if it == name))
}
