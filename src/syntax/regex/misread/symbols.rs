//! Symbols that were meant as signs, operators or names.
//!
//! Nearly any character is a symbol in a regex, so another book's sign is read as one. It is told
//! from an ordinary symbol by where it stands, as an operator or a whole operand would, and by
//! having another shape than the symbols round it.

use std::ops::Range;

use super::{Named, Review};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::lookalikes;
use crate::syntax::regex::rewrite::{AsExpression, free_exponent};
use crate::syntax::regex::{Operation, Token, shape};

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
    pub(super) fn symbols(&self) -> Vec<Diagnostic> {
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
        let together = (!operators.is_empty()).then(|| self.operators(&operators));
        let others = told.iter().filter(|group| !is_operator(&group[0])).map(|group| self.told(group));
        together.into_iter().chain(others).collect()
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
}

/// A name without the marks that other tools put round it.
fn unmarked(text: &str) -> &str {
    let bracketed = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    bracketed.or(text.strip_prefix('$')).unwrap_or(text)
}
