//! Brackets, braces and exponents that are written as another notation has them.

use super::Review;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::regex::rewrite::free_exponent;
use crate::syntax::regex::{Operation, Token, shape};

/// A place, and the text that was meant there.
type Edit = (Span, String);

impl Review<'_> {
    /// A class that reads as a regex or a list, and the opposite slip: a range with no brackets.
    pub(super) fn brackets(&self) -> Vec<Diagnostic> {
        let report = |edit: fn(&Self, usize) -> Option<Edit>, read_as, label, help| {
            let edits = Vec::from_iter((0..self.tokens.len()).filter_map(|at| edit(self, at)));
            let diagnostic = self.doubt(Code::LikelyMisread, edits.first()?.0, read_as, label);
            let diagnostic = self.offer(diagnostic, help, &edits);
            Some(match self.alphabet {
                None => diagnostic.help("if the signs are meant as symbols, put a backslash before each"),
                Some(_) => diagnostic,
            })
        };
        let (class, bracket) = ("any one of the characters in it", "a range goes in square brackets");
        let unparted = "a class has nothing between its members, and `-` in a range";
        let told = [
            report(Self::list, class, "these signs are members too", unparted),
            report(Self::elided_range, "three symbols to choose from", "not a range", bracket),
            report(Self::group, class, "a class, and not a group", "to group, write parentheses"),
            report(Self::bare_range, "three symbols", "not a range", bracket),
        ];
        told.into_iter().flatten().collect()
    }

    fn is_undeclared(&self, text: &str) -> bool {
        self.alphabet.is_none_or(|it| it.split(text).is_none())
    }

    /// What is between the brackets of a class, and the place of the whole.
    fn class(&self, at: usize) -> Option<(&str, Span)> {
        let (Token::Atom(Operation::AnyOf(_)), span) = self.tokens[at] else { return None };
        Some((self.text(span).strip_prefix('[')?.strip_suffix(']')?, span))
    }

    /// `[ab|c]`
    fn group(&self, at: usize) -> Option<Edit> {
        let (inside, span) = self.class(at)?;
        let is_list = inside.contains(',') && inside.split(',').all(|it| shape::is_textbook(it.trim()));
        // In `[01+]` and `[xy?]`, the sign is likely one more member.
        let is_group = shape::is_regex(inside) && !inside.trim_end().ends_with(['+', '?']);
        ((is_list || is_group) && self.is_undeclared(inside))
            .then(|| (span, format!("({})", inside.replace(',', self.union_sign().unwrap_or("|")))))
    }

    /// `[p,q]` and `[0..9]`
    fn list(&self, at: usize) -> Option<Edit> {
        let (inside, span) = self.class(at)?;
        (self.group(at).is_none() && self.is_undeclared(&self.text(span)[1..])).then_some(())?;
        Some((span, format!("[{}]", members_of(inside)?)))
    }

    /// `(0-9)`
    fn bare_range(&self, at: usize) -> Option<Edit> {
        let [from, dash, to] = [at, at + 1, at + 2].map(|at| self.bare(at)?.parse::<char>().ok());
        let (from, to) = from.zip(to).filter(|_| dash == Some('-') && self.is_undeclared("-"))?;
        let is_end = |at: Option<usize>| {
            let token = at.and_then(|at| self.tokens.get(at));
            matches!(token, None | Some((Token::Open | Token::Close | Token::Union, _)))
        };
        let is_range =
            ['a'..='z', 'A'..='Z', '0'..='9'].iter().any(|it| it.contains(&from) && it.contains(&to));
        let span = self.span(&(at..at + 3));
        (is_range && from as u32 + 1 < to as u32 && span.range().len() == 3)
            .then(|| (span, format!("[{from}-{to}]")))
            .filter(|_| is_end(at.checked_sub(1)) && is_end(Some(at + 3)))
    }

    /// `1|…|9`
    fn elided_range(&self, at: usize) -> Option<Edit> {
        let is_union = |at: usize| matches!(self.tokens.get(at), Some((Token::Union, _)));
        (at > 1 && matches!(self.bare(at)?, "…" | "⋯") && is_union(at - 1) && is_union(at + 1))
            .then_some(())?;
        let (from, to) = (self.bare(at - 2)?, self.bare(at + 2)?);
        (from < to && self.is_undeclared(self.bare(at)?))
            .then(|| (self.span(&(at - 2..at + 3)), format!("[{from}-{to}]")))
    }

    /// The signs of an East Asian keyboard. They are mended together, since parentheses come in pairs.
    pub(super) fn full_width(&self) -> Option<Diagnostic> {
        let plain = |at: usize| {
            let sign = self.bare(at).filter(|it| self.alphabet.is_none_or(|all| all.find(it).is_none()))?;
            let place = "（）｜＊＋？".chars().position(|it| sign.starts_with(it))?;
            Some((self.tokens[at].1, "()|*+?"[place..=place].to_owned()))
        };
        let edits: Vec<_> = (0..self.tokens.len()).filter_map(plain).collect();
        let is_latin =
            (0..self.tokens.len()).all(|at| plain(at).is_some() || self.bare(at).is_none_or(str::is_ascii));
        let diagnostic = self.doubt(
            Code::LikelyMisread,
            edits.first().filter(|_| is_latin)?.0,
            "a symbol",
            "a full-width sign",
        );
        Some(self.offer(diagnostic, "write the narrow signs", &edits))
    }

    /// `a^2n`, whose exponent ends before the `n`.
    pub(super) fn multiple(&self) -> Option<Diagnostic> {
        let is_multiple = |&at: &usize| {
            let (power, letter) = (self.tokens[at - 1].1, self.tokens[at].1);
            let is_variable = matches!(self.bare(at), Some("n" | "m" | "k")) && self.word_end(at) == at + 1;
            is_variable
                && self.text(power).starts_with('^')
                && self.text(power).len() == 2
                && power.end() == letter.start()
                && matches!(self.tokens[at - 1].0, Token::Postfix(Operation::Repeat { .. }))
        };
        let at = (1..self.tokens.len()).find(is_multiple)?;
        let (letter, span) = (self.bare(at)?, self.tokens[at].1);
        let places = Vec::from_iter((1..self.tokens.len()).filter(|&at| self.bare(at) == Some(letter)));
        if !places.iter().all(is_multiple) || self.alphabet.is_some_and(|it| it.find(letter).is_some()) {
            return None;
        }
        let diagnostic = self.doubt(Code::LikelyMisread, span, "a symbol", "not a part of the exponent");
        let places = Vec::from_iter(places.iter().map(|&at| self.tokens[at].1));
        Some(free_exponent(diagnostic, self.file, self.literal, letter.parse().ok()?, &places))
    }

    /// `\{0,1\}^*`, as LaTeX writes a set.
    pub(super) fn latex_sets(&self) -> Option<Diagnostic> {
        let whole = self.text(self.literal);
        let set = |(at, _): (usize, &str)| {
            let (inside, after) = whole[at + 2..].split_once("\\}")?;
            let words: Vec<&str> = inside.split(',').map(str::trim).collect();
            let is_set = words.len() > 1 && words.iter().all(|it| shape::is_textbook(it));
            let choice = format!("({})", words.join(self.union_sign().unwrap_or("|")));
            is_set.then(|| (self.literal.part(at..whole.len() - after.len()), choice))
        };
        let is_declared = self.alphabet.is_some_and(|alphabet| alphabet.find("{").is_some());
        let edits: Vec<_> = whole.match_indices("\\{").filter_map(set).collect();
        let (span, choice) = edits.first().filter(|_| !is_declared && whole.contains("\\}^"))?;
        let diagnostic = self.doubt(Code::LikelyMisread, *span, "a row of symbols", "not a set");
        Some(self.offer(diagnostic, &format!("for any one of these, write `{choice}`"), &edits))
    }

    /// `1{0,1}*`, where a set of symbols is read as a count. Nobody repeats a count that may be 0 or 1.
    pub(super) fn sets(&self) -> Option<Diagnostic> {
        let is_count = |token: &Token| matches!(token, Token::Postfix(Operation::Repeat { .. }));
        let is_binary = (0..self.tokens.len()).all(|at| match &self.tokens[at] {
            (token, span) if is_count(token) => {
                !self.text(*span).starts_with('{') || self.text(*span).replace(' ', "") == "{0,1}"
            }
            _ => self.bare(at).is_none_or(|symbol| symbol == "0" || symbol == "1"),
        }) && (0..self.tokens.len()).any(|at| self.bare(at).is_some());
        let set = |at: usize| {
            let (Token::Postfix(Operation::Repeat { min: min @ 0..=1, max: Some(max) }), span) =
                self.tokens[at]
            else {
                return None;
            };
            let is_repeated = matches!(self.tokens.get(at + 1), Some((Token::Postfix(_), _)));
            let follows_group = at > 0 && matches!(self.tokens[at - 1].0, Token::Close);
            (self.text(span).starts_with('{')
                && max == min + 1
                && (is_repeated || (is_binary && !follows_group)))
                .then(|| (span, format!("({min}{}{max})", self.union_sign().unwrap_or("|"))))
        };
        let edits: Vec<_> = (0..self.tokens.len()).filter_map(set).collect();
        let (span, choice) = edits.first()?;
        let warning =
            Diagnostic::warning(Code::LikelyMisread, format!("`{}` is read as a count", self.text(*span)))
                .at(*span, "so many copies of what is before it, and not a set of symbols");
        let warning = self.offer(warning, &format!("for either symbol, write `{choice}`"), &edits);
        Some(warning.help(format!("if the count is meant, write `^{}`", self.text(*span))))
    }
}

/// The members of a class that has `,` or `|` between them all, or dots in its ranges.
fn members_of(inside: &str) -> Option<String> {
    let dashed = inside.replace("...", "-").replace("..", "-").replace('…', "-").replace(' ', "");
    let parts: Vec<&str> = dashed.split([',', '|']).collect();
    let is_plain = |part: &&str| {
        let ends: Vec<&str> = part.split('-').collect();
        ends.iter().all(|end| !end.is_empty() && end.chars().all(char::is_alphanumeric))
            && (parts.len() == 1 || (ends.len() <= 2 && ends.iter().all(|end| end.chars().count() == 1)))
    };
    (parts.iter().all(is_plain) && parts.concat() != inside.replace(' ', "")).then(|| parts.concat())
}
