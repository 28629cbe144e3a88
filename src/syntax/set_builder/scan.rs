//! The tokens of a condition or an exponent, before any letter has a role.

use std::ops::Range;

use super::sugar::Property;
use super::token::{Lexeme, Token};
use super::{Surroundings, extent, mistake};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::SourceFile;
use crate::syntax::ast::Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
use crate::syntax::lookalikes::with_straight_primes;
use crate::syntax::{digits, quoted};
use crate::theory::alphabet::is_empty_word;

/// The first that matches counts.
const SIGNS: &[(&[&str], Token)] = &[
    (&["^R", "^{R}", "ᴿ", "ʳ"], Token::Reversed),
    (&["^*", "^{*}", "^∗", "⋆"], Token::Starred),
    (&["^+", "^{+}", "⁺"], Token::Repeated),
    (&["==", "=", "≡"], Token::Compare(Equal)),
    (&["!=", "≠", "≢", "<>"], Token::Compare(NotEqual)),
    (&["<=", "≤", "⩽", "≦", "⊆"], Token::Compare(LessOrEqual)),
    (&[">=", "≥", "⩾", "≧", "⊇"], Token::Compare(GreaterOrEqual)),
    (&["<", "⊂"], Token::Compare(Less)),
    (&[">", "⊃"], Token::Compare(Greater)),
    (&["∈", "∊"], Token::In),
    (&["∉"], Token::NotIn),
    (&["∧", "&&"], Token::And),
    (&["∨"], Token::Or),
    (&["¬"], Token::Not),
    (&["..<"], Token::Until),
    (&[".."], Token::Through),
    (&[",", ";", ":", ".", "∃"], Token::Comma),
    (&["∪"], Token::Bar),
    (&["&", "∩"], Token::Intersect),
    (&["+"], Token::Plus),
    (&["-", "−", "–", "∖", "\\ "], Token::Minus),
    (&["*", "∗", "·", "⋅", "×"], Token::Star),
    (&["%"], Token::Percent),
    (&["∘", "◦"], Token::Concat),
    (&["~", "∼"], Token::Tilde),
    (&["^"], Token::Caret),
    (&["!"], Token::Bang),
    (&["∅"], Token::EmptySet),
    (&["("], Token::OpenParen),
    (&[")"], Token::CloseParen),
    (&["["], Token::OpenBracket),
    (&["]"], Token::CloseBracket),
];

/// The first that matches counts.
const PHRASES: &[(&[&str], Token)] = &[
    (&["for some", "such that", "where", "with"], Token::Comma),
    (&["not in"], Token::NotIn),
    (&["and", "but"], Token::And),
    (&["or"], Token::Or),
    (&["not"], Token::Not),
    (&["in"], Token::In),
    (&["for"], Token::For),
    (&["if"], Token::If),
    (&["else"], Token::Else),
    (&["mod"], Token::Mod),
    (&["true"], Token::Bool(true)),
    (&["false"], Token::Bool(false)),
    (&["none"], Token::None),
];

const RAISED: (&str, &str) =
    ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖˢᵗᵘᵛʷˣʸᶻ", "0123456789+-()abcdefghijklmnopstuvwxyz");
const SUNK: (&str, &str) = ("₀₁₂₃₄₅₆₇₈₉ₐₑₒₓ", "0123456789aeox");

fn plain((styled, plain): (&str, &str), character: char) -> Option<char> {
    plain.chars().nth(styled.chars().position(|it| it == character)?)
}

/// What a superscript is a raised form of.
pub fn lowered(character: char) -> Option<char> {
    plain(RAISED, character)
}

fn is_letter(character: char) -> bool {
    character.is_alphabetic() && lowered(character).is_none() && !"ᴿʳΣℕℤ".contains(character)
}

/// The length of the name that a text starts with, which may be 0.
fn name_length(text: &str) -> usize {
    let goes_on = |it: char| is_letter(it) || it.is_ascii_digit() || it == '_' || plain(SUNK, it).is_some();
    let primed = text.trim_start_matches(goes_on).trim_start_matches(['\'', '’', '′']);
    if text.starts_with(|first| is_letter(first) || first == '_') { text.len() - primed.len() } else { 0 }
}

/// What is left of a text after some words.
fn after_phrase<'t>(text: &'t str, phrase: &str) -> Option<&'t str> {
    phrase.split(' ').try_fold(text, |rest, word| {
        let rest = rest.trim_start();
        (name_length(rest) == word.len()).then(|| rest.strip_prefix(word))?
    })
}

/// The symbols of `_a`, `_{ab}` or `₀`, and what follows.
fn subscript(text: &str) -> Option<(String, &str)> {
    if let Some(braced) = text.strip_prefix("_{") {
        return braced.split_once('}').map(|(inside, rest)| (inside.trim().to_owned(), rest));
    }
    if let Some(rest) = text.strip_prefix('_') {
        let run = rest.find(|it: char| !it.is_alphanumeric()).unwrap_or(rest.len());
        let (symbols, rest) = rest.split_at(run.max(rest.chars().next()?.len_utf8()));
        return Some((symbols.to_owned(), rest));
    }
    let rest = text.trim_start_matches(|it| plain(SUNK, it).is_some());
    let symbols: String = text.chars().map_while(|it| plain(SUNK, it)).collect();
    (!symbols.is_empty()).then_some((symbols, rest))
}

/// What `#a(`, `#_a(`, `#(a,` or `n_a(` counts, and what follows.
fn count(text: &str) -> Option<(String, &str)> {
    let after = text.strip_prefix(['#', 'n', 'N'])?;
    let (part, rest) = match subscript(after) {
        Some((part, rest)) => (part, rest.strip_prefix('(')?),
        None if !text.starts_with('#') => return None,
        None => match after.strip_prefix('(').filter(|rest| !rest.starts_with('(')) {
            Some(inside) => inside.split_once(',').map(|(part, rest)| (part.trim().to_owned(), rest))?,
            None => {
                let (part, rest) = after.split_at(after.char_indices().skip(1).find(|it| it.1 == '(')?.0);
                (part.to_owned(), &rest[1..])
            }
        },
    };
    (!part.contains(char::is_whitespace)).then(|| (part.trim_matches(quoted::is_quote).to_owned(), rest))
}

/// The items of `a, b, …, z`.
fn items(inside: &str) -> Vec<String> {
    let spaced = inside.replace("...", "…").replace("..", "…").replace('…', ",…,");
    let written: Vec<&str> = spaced.split(',').map(str::trim).filter(|item| !item.is_empty()).collect();
    let character = |index: usize| written.get(index)?.parse::<char>().ok();
    let mut items = Vec::new();
    for (index, &item) in written.iter().enumerate() {
        match (item, character(index.wrapping_sub(1)), character(index + 1)) {
            ("…", Some(first), Some(last)) => items.extend((first..last).skip(1).map(String::from)),
            _ if item.parse().is_ok_and(is_empty_word) => items.push(String::new()),
            _ if extent::quoted_length(item, 0) == Some(item.len()) => {
                items.push(quoted::contents(item).unwrap_or(item.into()).into_owned())
            }
            _ => items.push(item.to_owned()),
        }
    }
    items
}

pub struct Scanner<'a> {
    file: &'a SourceFile,
    surroundings: &'a Surroundings<'a>,
    lexemes: Vec<Lexeme>,
    /// What each open brace ends as.
    closers: Vec<Token>,
    open_bars: usize,
}

impl<'a> Scanner<'a> {
    pub fn scan(
        file: &'a SourceFile,
        range: Range<usize>,
        surroundings: &'a Surroundings<'a>,
    ) -> Result<Vec<Lexeme>, Diagnostic> {
        let mut scanner = Self { file, surroundings, lexemes: Vec::new(), closers: Vec::new(), open_bars: 0 };
        let mut at = range.start;
        while let Some(first) = file.text[at..range.end].chars().next() {
            let rest = &file.text[at..range.end];
            at += if first.is_whitespace() || quoted::is_invisible(first) {
                first.len_utf8()
            } else if rest.starts_with("//") {
                rest.find('\n').unwrap_or(rest.len())
            } else if lowered(first).is_some() && first != '⁺' {
                superscript(rest, at, &mut scanner.lexemes)
            } else {
                let (token, after) = scanner.token(at, rest, first)?;
                scanner.lexemes.push((at, token, range.end - after.len()));
                rest.len() - after.len()
            };
        }
        Ok(scanner.lexemes)
    }

    fn follows_operand(&self) -> bool {
        self.lexemes.last().is_some_and(|last| last.1.ends_operand())
    }

    /// The token that starts `rest`, and what is left after it.
    fn token(&mut self, at: usize, rest: &'a str, first: char) -> Result<(Token, &'a str), Diagnostic> {
        let (text, after) = (&*self.file.text, &rest[first.len_utf8()..]);
        let here = self.file.span(at..at + first.len_utf8());
        let previous = self.lexemes.last().map(|last| last.1.clone());
        if let Some(length) = extent::quoted_length(text, at).filter(|&length| length <= rest.len()) {
            let text = quoted::read(&rest[..length], self.file.span(at..at + length))?;
            return Ok((Token::Text(text.into_owned()), &rest[length..]));
        }
        let name = &rest[..name_length(rest)];
        if let Some((part, after)) = count(rest).filter(|_| !(self.surroundings.is_function)(name)) {
            return Ok((Token::Count(part), after));
        }
        if first == '∀'
            || ["for all", "for every", "for each"].iter().any(|it| after_phrase(rest, it).is_some())
        {
            return Err(mistake(here, "a set-builder has no \"for all\"", "not a condition")
                .help("test a list of cases, as in `all([n % d != 0 for d in 2..<n])`"));
        }
        if let Some(found) = self.numbers(rest, name).or_else(|| self.phrase(rest)) {
            return Ok(found);
        }
        Ok(match first {
            _ if name.parse().is_ok_and(is_empty_word) => (Token::Text(String::new()), after),
            _ if !name.is_empty() => (Token::Name(with_straight_primes(name)), &rest[name.len()..]),
            'Σ' | '∑' => (Token::Name("Σ".to_owned()), after),
            '0'..='9' => {
                let after = rest.trim_start_matches(|it: char| it.is_ascii_digit());
                (Token::Int(digits::value(&rest[..rest.len() - after.len()])), after)
            }
            '/' if self.follows_operand() => {
                return Err(mistake(here, "`/` does not divide", "not an operator")
                    .help("multiply the other side, as in `2i = j`, or write `div(j, 2)` to round down"));
            }
            '/' => match extent::regex_length(rest) {
                Some(length) => (Token::Regex, &rest[length..]),
                None => {
                    return Err(Diagnostic::error(Code::Unclosed, "this regex is never closed")
                        .at(here, "opened here"));
                }
            },
            '|' | '∣' => self.bar(at, after),
            '{' if previous == Some(Token::Caret) => self.open(Token::OpenParen, Token::CloseParen, after),
            '{' if self.follows_operand() || previous == Some(Token::Else) => {
                self.open(Token::OpenBrace, Token::CloseBrace, after)
            }
            '{' => match (extent::end(text, at), extent::braces(text, at)) {
                (Some(end), _) => (Token::Builder, rest.get(end - at..).unwrap_or_default()),
                (_, Some(set)) => (
                    Token::Set(items(&text[at + 1..set.end - 1])),
                    rest.get(set.end - at..).unwrap_or_default(),
                ),
                _ => (Token::Other, after),
            },
            '}' => (self.closers.pop().unwrap_or(Token::Other), after),
            '*' | '∗' if self.is_repetition(after) => (Token::Starred, after),
            '+' if self.is_repetition(after) => (Token::Repeated, after),
            // `^Rest` is no reversal, if that is a name.
            '^' if name_length(after) > 1
                && (self.surroundings.type_of)(&after[..name_length(after)]).is_some() =>
            {
                (Token::Caret, after)
            }
            _ => SIGNS
                .iter()
                .find_map(|(signs, token)| {
                    Some((token.clone(), signs.iter().find_map(|sign| rest.strip_prefix(sign))?))
                })
                .unwrap_or((Token::Other, after)),
        })
    }

    fn open(&mut self, opener: Token, closer: Token, after: &'a str) -> (Token, &'a str) {
        self.closers.push(closer);
        (opener, after)
    }

    /// Whether a `*` or `+` has no operand after it, and so repeats a language.
    fn is_repetition(&self, after: &str) -> bool {
        let next = after.trim_start();
        let is_language =
            |last: &Lexeme| matches!(&last.1, Token::Set(_)) || last.1 == Token::Name("Σ".to_owned());
        next.is_empty()
            || next.starts_with([',', ')', ':', ';', '∧', '∨', '∪', '∩', '&', '∘', '∖'])
            || self.lexemes.last().is_some_and(is_language)
            || PHRASES
                .iter()
                .flat_map(|(phrases, _)| *phrases)
                .any(|phrase| after_phrase(next, phrase).is_some())
    }

    /// A bar opens or closes a length, or is a union.
    fn bar(&mut self, at: usize, after: &'a str) -> (Token, &'a str) {
        let is_multiple = matches!(self.lexemes.last(), Some((_, Token::Int(_), end)) if *end == at)
            && after[name_length(after)..].starts_with(['|', '∣']);
        if self.open_bars > 0
            && (self.follows_operand() || self.lexemes.last().is_some_and(|it| it.1 == Token::Other))
        {
            self.open_bars -= 1;
            subscript(after)
                .map_or((Token::CloseBar, after), |(part, after)| (Token::CountingBar(part), after))
        } else if !self.follows_operand() || is_multiple {
            self.open_bars += 1;
            (Token::OpenBar, after)
        } else {
            after.strip_prefix('|').map_or((Token::Bar, after), |after| (Token::Or, after))
        }
    }

    /// `ℕ` and its variants.
    fn numbers(&self, rest: &'a str, name: &str) -> Option<(Token, &'a str)> {
        let is_plain = ["N", "Z", "N0", "N_0", "N₀"].contains(&name)
            && self.lexemes.last().is_some_and(|last| last.1 == Token::In)
            && (self.surroundings.type_of)(name).is_none();
        let after = if is_plain { &rest[1..] } else { rest.strip_prefix(['ℕ', 'ℤ'])? };
        let marked = |marks: &[&str]| marks.iter().find_map(|mark| after.strip_prefix(mark));
        Some(match marked(&["⁺", "₊", "^+", "^{+}", "_+", "+", "_1", "₁", "_{>0}"]) {
            Some(after) => (Token::Numbers(1), after),
            None => (Token::Numbers(0), marked(&["₀", "_0", "0", "_{≥0}"]).unwrap_or(after)),
        })
    }

    /// A keyword, or what is said of a number in English.
    fn phrase(&self, rest: &'a str) -> Option<(Token, &'a str)> {
        if self.follows_operand() {
            let said = after_phrase(rest, "is").unwrap_or(rest);
            let (wanted, said) = after_phrase(said, "not").map_or((true, said), |said| (false, said));
            let said = after_phrase(said, "a").unwrap_or(said);
            let properties = [
                ("even", Token::Property(Property::Even(wanted))),
                ("odd", Token::Property(Property::Even(!wanted))),
                ("prime number", Token::Property(Property::Prime(wanted))),
                ("prime", Token::Property(Property::Prime(wanted))),
                ("palindrome", Token::Property(Property::Palindrome(wanted))),
                ("divisible by", Token::Divisible(wanted)),
                ("multiple of", Token::Divisible(wanted)),
            ];
            if let Some(found) =
                properties.into_iter().find_map(|(words, token)| Some((token, after_phrase(said, words)?)))
            {
                return Some(found);
            }
        }
        let is_taken =
            |phrase: &str| !self.follows_operand() && (self.surroundings.type_of)(phrase).is_some();
        PHRASES.iter().find_map(|(phrases, token)| {
            let mut free = phrases.iter().filter(|phrase| !is_taken(phrase));
            Some((token.clone(), free.find_map(|phrase| after_phrase(rest, phrase))?))
        })
    }
}

/// Adds `^( … )` for the superscripts that start a text at offset `at`, and gives their length.
pub fn superscript(text: &str, at: usize, lexemes: &mut Vec<Lexeme>) -> usize {
    lexemes.extend([(at, Token::Caret, at), (at, Token::OpenParen, at)]);
    let mut end = at;
    for (raised, plain) in text.chars().map_while(|raised| Some((raised, lowered(raised)?))) {
        let start = end;
        end = start + raised.len_utf8();
        let token = match (plain.to_digit(10), lexemes.last_mut()) {
            (Some(digit), Some((_, Token::Int(number), last_end))) => {
                (*number, *last_end) = (&*number * 10 + digit, end);
                continue;
            }
            (Some(digit), _) => Token::Int(digit.into()),
            _ if plain == '+' => Token::Plus,
            _ if plain == '-' => Token::Minus,
            _ if plain == '(' => Token::OpenParen,
            _ if plain == ')' => Token::CloseParen,
            _ => Token::Name(plain.into()),
        };
        lexemes.push((start, token, end));
    }
    lexemes.push((end, Token::CloseParen, end));
    end - at
}
