//! Regexes whose legal reading is rarely the one that is meant.
//!
//! Nearly any character is a symbol in a regex, so another book's sign is read as one. It is told
//! from an ordinary symbol by where it stands, as an operator or a whole operand would, and by
//! having another shape than the symbols round it.

use std::ops::Range;

use super::rewrite::{self, AsExpression};
use super::{Operation, Token, shape};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{SourceFile, Span};
use crate::syntax::lookalikes;
use crate::theory::alphabet::Alphabet;

/// What a name stands for where a regex is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Named {
    Language,
    Int,
}

pub type Names<'a> = &'a dyn Fn(&str) -> Option<Named>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Meant {
    /// One of our signs, which can take its place.
    Sign(&'static str),
    /// An operator on languages, which a regex does not have.
    Operator(&'static str),
    /// Another character of the same look.
    Twin(&'static str),
    Name,
    Exponent(char),
}

/// Bare symbols that could be something else.
struct Suspect<'a> {
    tokens: Range<usize>,
    text: &'a str,
    meant: Meant,
}

pub struct Review<'a> {
    pub file: &'a SourceFile,
    pub literal: Span,
    pub tokens: &'a [(Token, Span)],
    pub alphabet: Option<&'a Alphabet>,
    pub names: Names<'a>,
}

/// The symbols of a regex that are under no suspicion.
#[derive(Default)]
struct Company {
    /// A letter that exercises do not use.
    has_other_letter: bool,
    has_capital: bool,
    has_foreign_letter: bool,
    /// Such a letter next to another, as in `hello`.
    spells_words: bool,
    has_punctuation: bool,
    has_class: bool,
    /// `0` or `1`, and any other symbol.
    has_bit: bool,
    has_more_than_bits: bool,
    is_empty: bool,
}

impl<'a> Review<'a> {
    pub fn report(&self, diagnostics: &mut Diagnostics) {
        if let Some(warning) = self.latex_sets().or_else(|| self.multiple()).or_else(|| self.full_width()) {
            return diagnostics.push(warning);
        }
        let suspects = self.suspects();
        let mut groups: Vec<Vec<&Suspect<'_>>> = Vec::new();
        for suspect in &suspects {
            match groups.iter_mut().find(|group| group[0].text == suspect.text) {
                Some(group) => group.push(suspect),
                None => groups.push(vec![suspect]),
            }
        }
        // In `(e|E)`, each is the other's company.
        let is_paired = ["e", "E"].iter().all(|text| groups.iter().any(|group| group[0].text == *text));
        let mut told = groups;
        told.retain(|group| {
            !(self.is_declared(group[0]) || (is_paired && matches!(group[0].text, "e" | "E")))
        });
        // A symbol is what it seems if it is so in any of its places, and is then company for the rest.
        loop {
            let (company, before) = (self.company(told.iter().flatten().copied()), told.len());
            told.retain(|group| group.iter().all(|suspect| self.stands_out(suspect, &company)));
            if told.len() == before || told.is_empty() {
                break;
            }
        }
        let is_operator = |it: &&Suspect<'_>| matches!(it.meant, Meant::Operator(_));
        let operators: Vec<&Suspect<'_>> = told.iter().flatten().copied().filter(is_operator).collect();
        if !operators.is_empty() {
            diagnostics.push(self.operators(&operators));
        }
        for group in told.iter().filter(|group| !is_operator(&group[0])) {
            diagnostics.push(self.told(group));
        }
        self.brackets().into_iter().chain(self.sets()).for_each(|it| diagnostics.push(it));
    }

    fn text(&self, span: Span) -> &'a str {
        &self.file.text[span.range()]
    }

    fn span(&self, tokens: &Range<usize>) -> Span {
        self.tokens[tokens.start].1.to(self.tokens[tokens.end - 1].1)
    }

    fn offer(&self, diagnostic: Diagnostic, help: &str, edits: &[(Span, String)]) -> Diagnostic {
        let inside = self.literal.part(1..self.literal.range().len() - 1);
        rewrite::offer(diagnostic, help, self.file, inside, edits)
    }

    /// The symbol at an index, unless it is quoted or escaped, which says that it is meant.
    fn bare(&self, index: usize) -> Option<&'a str> {
        let (Token::Atom(Operation::Symbol(symbol)), span) = self.tokens.get(index)? else { return None };
        // Between spaces, a backslash is more likely a difference than an escape.
        let is_spaced = |text| text == "\\ " && self.file.text[..span.start()].ends_with(' ');
        Some(self.text(*span)).filter(|&text| text == symbol.text || is_spaced(text))
    }

    /// The end of the letters and digits that touch one another from this index on.
    fn word_end(&self, start: usize) -> usize {
        let is_letter = |at: usize| self.bare(at).is_some_and(|it| it.chars().all(char::is_alphanumeric));
        let goes_on = |&at: &usize| is_letter(at) && self.tokens[at - 1].1.end() == self.tokens[at].1.start();
        start + 1 + (start + 1..).take_while(|at| is_letter(start) && goes_on(at)).count()
    }

    fn meaning(&self, text: &str) -> Option<Meant> {
        Some(match text {
            _ if (self.names)(unmarked(text)) == Some(Named::Language) => Meant::Name,
            // Twins of the symbols of exercises, most of them Cyrillic.
            "а" => Meant::Twin("a"),
            "с" => Meant::Twin("c"),
            "х" => Meant::Twin("x"),
            "у" => Meant::Twin("y"),
            "O" | "О" | "о" => Meant::Twin("0"),
            "l" => Meant::Twin("1"),
            "U" | "u" | "V" | "v" | "∨" | "," | "or" | "OR" => Meant::Sign("|"),
            "&" | "∧" | "⋂" | "and" | "AND" => Meant::Operator("&"),
            "-" | "∖" | "\\ " => Meant::Operator("-"),
            "~" | "∼" | "¬" | "!" => Meant::Operator("~"),
            _ => match lookalikes::meant_sign(text) {
                Some("∪" | "|") => Meant::Sign("|"),
                Some(sign @ ("ε" | "∅" | "∘" | "*" | "Σ")) => Meant::Sign(sign),
                _ => Meant::Exponent(lookalikes::raised_letter(text.parse().ok()?)?),
            },
        })
    }

    fn suspects(&self) -> Vec<Suspect<'a>> {
        let (mut suspects, mut start) = (Vec::new(), 0);
        let suspect = |tokens: Range<usize>| {
            let text = self.bare(tokens.start).map(|_| self.text(self.span(&tokens)))?;
            Some(Suspect { meant: self.meaning(text)?, tokens, text })
        };
        while start < self.tokens.len() {
            let end = self.word_end(start);
            // `%empty`, `<digit>` and `$digit` have signs round their word.
            let marked = || {
                let end =
                    self.bare(start + 1).filter(|_| end == start + 1).map(|_| self.word_end(start + 1))?;
                suspect(start..end + usize::from(self.bare(end) == Some(">")))
            };
            let is_mark = matches!(self.bare(start), Some("%" | "<" | "$"));
            match is_mark.then(marked).flatten().or_else(|| suspect(start..end)) {
                Some(whole) => {
                    start = whole.tokens.end;
                    suspects.push(whole);
                }
                None => {
                    // `R1R2` is two names.
                    while start < end {
                        let is_capital =
                            |at: &usize| self.bare(*at).is_some_and(|it| it.starts_with(char::is_uppercase));
                        let name = is_capital(&start)
                            .then(|| suspect(start..(start + 1..end).find(is_capital).unwrap_or(end)));
                        let found = name
                            .flatten()
                            .filter(|it| it.meant == Meant::Name)
                            .or_else(|| suspect(start..start + 1));
                        start = found.as_ref().map_or(start + 1, |it| it.tokens.end);
                        suspects.extend(found);
                    }
                }
            }
        }
        suspects
    }

    fn company<'s>(&self, suspects: impl Iterator<Item = &'s Suspect<'s>>) -> Company {
        let mut company = Company { is_empty: true, ..Company::default() };
        let mut is_suspect = vec![false; self.tokens.len()];
        suspects.for_each(|it| is_suspect[it.tokens.clone()].fill(true));
        for (index, (token, _)) in self.tokens.iter().enumerate().filter(|&(at, _)| !is_suspect[at]) {
            let Token::Atom(atom) = token else { continue };
            let symbols = atom.symbols();
            company.has_class |= !matches!(atom, Operation::Symbol(_)) && !symbols.is_empty();
            for character in symbols.iter().filter_map(|symbol| symbol.text.chars().next()) {
                let is_other = character.is_alphabetic() && !shape::is_textbook_symbol(character);
                company.is_empty = false;
                company.has_bit |= matches!(character, '0' | '1');
                company.has_more_than_bits |= !matches!(character, '0' | '1');
                company.has_other_letter |= is_other;
                company.has_capital |= character.is_uppercase();
                company.has_foreign_letter |= is_other && !character.is_ascii();
                company.spells_words |= is_other && character != 'd' && self.is_in_word(&(index..index + 1));
                company.has_punctuation |= !character.is_alphanumeric();
            }
        }
        company
    }

    /// Whether a letter touches these tokens.
    fn is_in_word(&self, tokens: &Range<usize>) -> bool {
        let span = self.span(tokens);
        self.file.text[..span.start()].ends_with(char::is_alphabetic)
            || self.file.text[span.end()..].starts_with(char::is_alphabetic)
    }

    fn stands_out(&self, suspect: &Suspect<'_>, company: &Company) -> bool {
        let (text, span) = (suspect.text, self.span(&suspect.tokens));
        let before = suspect.tokens.start.checked_sub(1).map(|at| &self.tokens[at].0);
        let after = self.tokens.get(suspect.tokens.end).map(|(token, _)| token);
        let follows_operand = matches!(before, Some(Token::Atom(_) | Token::Postfix(_) | Token::Close));
        let precedes_operand = matches!(after, Some(Token::Atom(_) | Token::Open));
        let (left, right) = (&self.file.text[..span.start()], &self.file.text[span.end()..]);
        let is_infix =
            follows_operand && precedes_operand && !left.ends_with(text) && !right.starts_with(text);
        let is_spaced = left.ends_with(char::is_whitespace) && right.starts_with(char::is_whitespace);
        // `a U e` has no other sign to set its `e` apart.
        let is_alone = (!follows_operand || left.trim_end().ends_with(['U', ',', '∨']))
            && (!precedes_operand || right.trim_start().starts_with(['U', ',', '∨']));
        let is_word = text.starts_with(|it: char| it.is_ascii_alphabetic());
        let is_about_text = company.has_punctuation || company.spells_words;
        let is_textbook = !company.has_other_letter && !company.has_punctuation;
        match suspect.meant {
            Meant::Name if text.chars().nth(1).is_some() => true,
            Meant::Name if text.starts_with(char::is_uppercase) => !company.has_capital,
            Meant::Name => {
                !company.has_other_letter && !text.starts_with(shape::is_textbook_symbol) && text != "d"
            }
            Meant::Twin("0" | "1") => is_textbook && company.has_bit && !company.has_more_than_bits,
            Meant::Twin(_) => is_textbook && company.has_more_than_bits,
            Meant::Exponent(_) => follows_operand && !company.spells_words,
            Meant::Sign("ε" | "∅" | "Σ") => match text {
                "eps" | "epsilon" => is_alone || (is_textbook && !company.is_empty),
                "lambda" | "Sigma" => is_textbook,
                _ if !lookalikes::is_also_ordinary(text) => true,
                _ if is_word || text == "€" => is_alone && is_textbook && !company.is_empty,
                _ => !company.has_foreign_letter && (is_alone || is_textbook),
            },
            Meant::Sign("*") => follows_operand,
            Meant::Operator("~") => {
                precedes_operand && !is_about_text && !company.has_class && (text != "!" || !follows_operand)
            }
            _ if !is_infix => false,
            Meant::Operator("-") => text != "-" || (is_spaced && !is_about_text && !company.has_class),
            _ if text == "U" => !company.has_capital && (is_spaced || !company.spells_words),
            _ if is_word => {
                !is_about_text && !company.has_capital && (is_spaced || !self.is_in_word(&suspect.tokens))
            }
            _ if text == "," => !is_about_text && !company.has_class && self.union_sign().is_none(),
            _ if text == "&" => !company.has_punctuation && (is_spaced || !company.spells_words),
            _ => is_spaced || !company.has_punctuation,
        }
    }

    fn is_declared(&self, suspect: &Suspect<'_>) -> bool {
        let has = |symbol: &str| self.alphabet.is_some_and(|alphabet| alphabet.find(symbol).is_some());
        suspect.tokens.clone().filter_map(|at| self.bare(at)).all(has)
    }

    /// How the regex writes union. A fix follows it, since `+` and `|` do not mix.
    fn union_sign(&self) -> Option<&'a str> {
        self.tokens.iter().find(|(token, _)| matches!(token, Token::Union)).map(|&(_, span)| self.text(span))
    }

    /// A warning; or an error, if an alphabet is in force, for then these symbols are not in it.
    fn doubt(&self, code: Code, span: Span, read_as: &str, label: &str) -> Diagnostic {
        let message =
            format!("`{}` is read as {read_as}", crate::diagnostic::wording::clip(self.text(span), 60));
        match self.alphabet {
            None => Diagnostic::warning(code, message),
            Some(_) => {
                Diagnostic::error(Code::UnknownSymbol, message + ", which the alphabet does not allow")
            }
        }
        .at(span, label)
    }

    fn doubt_symbols(&self, code: Code, suspect: &Suspect<'_>, label: &str) -> Diagnostic {
        let read_as = if suspect.tokens.len() == 1 { "a symbol" } else { "a row of letters" };
        self.doubt(code, self.span(&suspect.tokens), read_as, label)
    }

    fn or_quote(&self, diagnostic: Diagnostic, suspect: &Suspect<'_>) -> Diagnostic {
        match suspect.tokens.len() {
            _ if self.alphabet.is_some() => diagnostic,
            1 => diagnostic
                .help(format!("if the symbol is meant, quote it: `'{}'`", suspect.text.replace("\\ ", " "))),
            _ => diagnostic.help("if the letters are meant, put a space between two of them"),
        }
    }

    /// The report of one suspect, in all its places.
    fn told(&self, group: &[&Suspect<'_>]) -> Diagnostic {
        let first = group[0];
        let everywhere =
            |new: &str| Vec::from_iter(group.iter().map(|it| (self.span(&it.tokens), new.to_owned())));
        let diagnostic = match first.meant {
            Meant::Sign(sign) => {
                let (code, what) = match sign {
                    "ε" => (Code::MaybeEpsilon, "the empty word"),
                    "∅" => (Code::LikelyMisread, "the empty set"),
                    "Σ" => (Code::LikelyMisread, "any symbol"),
                    "∘" => (Code::LikelyMisread, "concatenation"),
                    "*" => (Code::LikelyMisread, "the star"),
                    _ => (Code::LikelyMisread, "union"),
                };
                let sign = if sign == "|" { self.union_sign().unwrap_or(sign) } else { sign };
                let diagnostic = self.doubt_symbols(code, first, &format!("not {what}"));
                self.offer(diagnostic, &format!("for {what}, write `{sign}`"), &everywhere(sign))
            }
            Meant::Twin(twin) => {
                let label = format!(
                    "U+{:04X}, which only looks like `{twin}`",
                    first.text.chars().next().map_or(0, u32::from)
                );
                let diagnostic = self.doubt_symbols(Code::LikelyMisread, first, &label);
                self.offer(diagnostic, &format!("write `{twin}`"), &everywhere(twin))
            }
            Meant::Exponent(letter) => {
                let diagnostic = self.doubt_symbols(Code::LikelyMisread, first, "not an exponent");
                if (self.names)(&letter.to_string()) == Some(Named::Int) {
                    let power = format!("^{{{letter}}}");
                    self.offer(
                        diagnostic,
                        &format!("for so many copies, write `{power}`"),
                        &everywhere(&power),
                    )
                } else {
                    let places = Vec::from_iter(group.iter().map(|it| self.span(&it.tokens)));
                    free_exponent(diagnostic, self.file, self.literal, letter, &places)
                }
            }
            _ => {
                let splice = format!("{{{}}}", unmarked(first.text));
                let label = format!("not the language that is named `{}`", unmarked(first.text));
                let diagnostic = self.doubt_symbols(Code::LikelyMisread, first, &label);
                self.offer(diagnostic, &format!("for that language, write `{splice}`"), &everywhere(&splice))
            }
        };
        self.or_quote(diagnostic, first)
    }

    fn operators(&self, suspects: &[&Suspect<'_>]) -> Diagnostic {
        // The letters of `and` become one token.
        let (mut tokens, mut operators, mut at) = (Vec::new(), Vec::new(), 0);
        while at < self.tokens.len().min(shape::LONGEST + 1) {
            let suspect = suspects.iter().find(|it| it.tokens.start == at);
            tokens.push(self.tokens[at].clone());
            operators.push(
                suspect.and_then(|it| if let Meant::Operator(sign) = it.meant { Some(sign) } else { None }),
            );
            at = suspect.map_or(at + 1, |it| it.tokens.end);
        }
        let (what, form) = match suspects[0].meant {
            Meant::Operator("&") => ("intersection", "/…/ & /…/"),
            Meant::Operator("-") => ("difference", "/…/ - /…/"),
            _ => ("complement", "~/…/"),
        };
        let diagnostic =
            self.doubt_symbols(Code::LikelyMisread, suspects[0], &format!("a regex has no {what}"));
        let expression = AsExpression { file: self.file, tokens: &tokens, operators: &operators };
        let help = |text: &str| format!("take the {what} outside the slashes: `{text}`");
        let diagnostic = match expression.text().filter(|_| at >= self.tokens.len()) {
            Some(text) => diagnostic.help(help(&text)).fix(self.literal, text),
            None => diagnostic.help(help(form)),
        };
        self.or_quote(diagnostic, suspects[0])
    }

    /// A class that reads as a regex, and the opposite slip: a range with no brackets.
    fn brackets(&self) -> Vec<Diagnostic> {
        let is_undeclared = |text: &str| self.alphabet.is_none_or(|it| it.split(text).is_none());
        let union = self.union_sign().unwrap_or("|");
        let group = |(token, span): &(Token, Span)| {
            let Token::Atom(Operation::AnyOf(_)) = token else { return None };
            let inside = self.text(*span).strip_prefix('[')?.strip_suffix(']')?;
            let is_list = inside.contains(',') && inside.split(',').all(|it| shape::is_textbook(it.trim()));
            // In `[01+]` and `[xy?]`, the sign is likely one more member.
            let is_group = shape::is_regex(inside) && !inside.trim_end().ends_with(['+', '?']);
            ((is_list || is_group) && is_undeclared(inside))
                .then(|| (*span, format!("({})", inside.replace(',', union))))
        };
        let groups: Vec<_> = self.tokens.iter().filter_map(group).collect();
        let range = |at: usize| {
            let [from, dash, to] = [at, at + 1, at + 2].map(|at| self.bare(at)?.parse::<char>().ok());
            let (from, to) = from.zip(to).filter(|_| dash == Some('-') && is_undeclared("-"))?;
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
        };
        let ranges: Vec<_> = (0..self.tokens.len()).filter_map(range).collect();
        let lists: Vec<_> = self
            .tokens
            .iter()
            .filter_map(|(token, span)| {
                let is_class = matches!(token, Token::Atom(Operation::AnyOf(_)))
                    && groups.iter().all(|it| it.0 != *span);
                let inside = self.text(*span).strip_prefix('[').filter(|it| is_class && is_undeclared(it))?;
                Some((*span, format!("[{}]", members_of(inside.strip_suffix(']')?)?)))
            })
            .collect();
        let elided = |at: usize| {
            let is_union = |at: usize| matches!(self.tokens.get(at), Some((Token::Union, _)));
            (at > 1 && matches!(self.bare(at)?, "…" | "⋯") && is_union(at - 1) && is_union(at + 1))
                .then_some(())?;
            let class = format!("[{}-{}]", self.bare(at - 2)?, self.bare(at + 2)?);
            (self.bare(at - 2) < self.bare(at + 2) && is_undeclared(self.bare(at)?))
                .then(|| (self.span(&(at - 2..at + 3)), class))
        };
        let elided: Vec<_> = (0..self.tokens.len()).filter_map(elided).collect();
        let told = [
            (
                lists,
                "any one of the characters in it",
                "these signs are members too",
                "a class has nothing between its members, and `-` in a range",
            ),
            (elided, "three symbols to choose from", "not a range", "a range goes in square brackets"),
            (
                groups,
                "any one of the characters in it",
                "a class, and not a group",
                "to group, write parentheses",
            ),
            (ranges, "three symbols", "not a range", "a range goes in square brackets"),
        ];
        let report = |(edits, read_as, label, help): &(Vec<(Span, String)>, &str, &str, &str)| {
            let diagnostic = self.doubt(Code::LikelyMisread, edits.first()?.0, read_as, label);
            let diagnostic = self.offer(diagnostic, help, edits);
            Some(match self.alphabet {
                None => diagnostic.help("if the signs are meant as symbols, put a backslash before each"),
                Some(_) => diagnostic,
            })
        };
        told.iter().filter_map(report).collect()
    }

    /// The signs of an East Asian keyboard. They are mended together, since parentheses come in pairs.
    fn full_width(&self) -> Option<Diagnostic> {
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
    fn multiple(&self) -> Option<Diagnostic> {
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
    fn latex_sets(&self) -> Option<Diagnostic> {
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
    fn sets(&self) -> Option<Diagnostic> {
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

/// A name without the marks that other tools put round it.
fn unmarked(text: &str) -> &str {
    let bracketed = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    bracketed.or(text.strip_prefix('$')).unwrap_or(text)
}

/// The way forward from an exponent that names no number, written at these places of a literal.
pub fn free_exponent(
    diagnostic: Diagnostic,
    file: &SourceFile,
    literal: Span,
    letter: char,
    places: &[Span],
) -> Diagnostic {
    let inside = literal.part(1..literal.range().len() - 1);
    if letter == 'R' {
        return diagnostic.help("reverse a language outside the slashes, with `reverse(/…/)`");
    }
    if let [only] = places {
        return rewrite::offer(
            diagnostic,
            "for any number of copies, write `*`",
            file,
            inside,
            &[(*only, "*".into())],
        );
    }
    let diagnostic = diagnostic.note("a regex cannot make two counts agree");
    match rewrite::as_set_builder(&file.text[inside.range()]) {
        Some(set) => diagnostic.help(format!("describe the language instead: `{set}`")).fix(literal, set),
        None => diagnostic.help("describe the language instead, as in `{ a^n b^n | n ≥ 0 }`"),
    }
}
