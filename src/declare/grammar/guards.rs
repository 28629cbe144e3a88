//! The guards against an item of a grammar being split in a way that its author did not mean.

use rustc_hash::{FxHashMap, FxHashSet};

use super::split::{Piece, PieceKind, Split};
use crate::declare::symbols::unknown_symbol;
use crate::declare::{DeclaredAlphabet, Findings};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::print::context_free::nonterminal;
use crate::source::Span;
use crate::syntax::body::Word;
use crate::syntax::lookalikes::meant_sign;
use crate::theory::alphabet::Alphabet;

/// So many different words are compared with so many names, in search of a misspelling.
const MOST_COMPARED: usize = 1000;
/// What BNF puts around a name, as typed and as printed.
const BRACKETS: [(&str, &str); 3] = [("<", ">"), ("⟨", "⟩"), ("\u{3008}", "\u{3009}")];
/// A name longer than this, in bytes, is not searched for a second reading.
const LONGEST_REREAD: usize = 200;

pub struct Guards<'a> {
    nonterminals: &'a Alphabet,
    declared: Option<&'a DeclaredAlphabet>,
    is_bnf: bool,
    /// A name that has no rule is one mistake, however often it is used.
    undefined: FxHashSet<String>,
    /// The nonterminal that each word is one edit from.
    near_names: FxHashMap<String, Option<&'a str>>,
    /// The nonterminals of several characters that are only a part of their item.
    glued: Vec<Glued>,
}

struct Glued {
    name: String,
    span: Span,
    is_first: bool,
    is_last: bool,
}

impl<'a> Guards<'a> {
    pub fn new(nonterminals: &'a Alphabet, declared: Option<&'a DeclaredAlphabet>) -> Self {
        let is_bnf = nonterminals
            .texts()
            .any(|name| BRACKETS.iter().any(|(open, close)| name.starts_with(open) && name.ends_with(close)));
        Self {
            nonterminals,
            declared,
            is_bnf,
            undefined: Default::default(),
            near_names: Default::default(),
            glued: Vec::new(),
        }
    }

    /// Reports what is wrong with a split, and says whether it can be used.
    pub fn inspect(&mut self, split: &Split<'_>, findings: &mut Findings) -> bool {
        let pieces = &split.pieces[..];
        let mut is_sound = true;
        let mut at = 0;
        while at < pieces.len() {
            let Some(mistake) = self.mistake_at(split, at, findings) else {
                at += 1;
                continue;
            };
            (is_sound, at) = (false, at + mistake);
        }
        if is_sound && pieces.len() > 1 {
            self.look_for_misspelling(split, findings);
            for (position, piece) in pieces.iter().enumerate() {
                if piece.kind == PieceKind::Nonterminal && piece.text.chars().nth(1).is_some() {
                    let (is_first, is_last) = (position == 0, position + 1 == pieces.len());
                    self.glued.push(Glued {
                        name: piece.text.to_owned(),
                        span: split.span(&[*piece]),
                        is_first,
                        is_last,
                    });
                }
            }
        }
        is_sound
    }

    /// Under `notation: bnf`, warns of a terminal that is a nonterminal misspelled, or some glued together.
    pub fn inspect_words(&mut self, split: &Split<'_>, findings: &mut Findings) {
        let is_declared = self.declared.is_some();
        for piece in split.pieces.iter().filter(|piece| piece.kind == PieceKind::LeftOver && !is_declared) {
            let word = Word::bare(piece.text, split.span(&[*piece]));
            let letters = Split::new(&word, self.nonterminals, &Alphabet::default()).pieces;
            let is_name = |letter: &Piece<'_>| {
                letter.kind == PieceKind::Nonterminal && letter.text.starts_with(char::is_uppercase)
            };
            let is_small = |letter: &Piece<'_>| {
                letter.text.chars().count() == 1 && !letter.text.starts_with(char::is_uppercase)
            };
            let is_glued = letters.len() <= 4
                && letters.iter().any(is_name)
                && letters.iter().all(|it| is_name(it) || is_small(it));
            let near = match is_glued {
                true => Some(Vec::from_iter(letters.iter().map(|letter| letter.text)).join(" ")),
                false if piece.text.len() > 3 => self
                    .one_edit_from(piece.text)
                    .filter(|near| !near.eq_ignore_ascii_case(piece.text))
                    .map(|near| nonterminal(near).into_owned()),
                false => None,
            };
            if near.is_some() {
                findings.push(
                    Diagnostic::warning(
                        Code::MisspelledNonterminal,
                        format!("`{}` has no rule, and so is a terminal", piece.text),
                    )
                    .at(word.span, "read as one terminal")
                    .suggest(word.span, near)
                    .help("if the terminal is meant, quote it"),
                );
            }
        }
    }

    /// Reports a mistake that begins at a piece, and says how many pieces it covers.
    fn mistake_at(&mut self, split: &Split<'_>, at: usize, findings: &mut Findings) -> Option<usize> {
        let rest = &split.pieces[at..];
        let run = |belongs: fn(&Piece<'_>) -> bool| {
            &rest[..1 + rest[1..].iter().take_while(|piece| belongs(piece)).count()]
        };
        let is_prime = |piece: &Piece<'_>| piece.kind == PieceKind::LeftOver && piece.text == "'";
        let is_capital =
            rest[0].kind == PieceKind::LeftOver && matches!(rest[0].text.as_bytes(), [b'A'..=b'Z']);

        let name = if let Some(bracketed) = self.bracketed_name(rest) {
            bracketed
        } else if is_capital {
            // `Factor` is one name, but in `aBc` the name is `B`.
            let word =
                run(|piece| piece.text.chars().all(|it| it.is_alphanumeric() || it == '_' || it == '\''));
            let is_one_name = self.suggestion(split.text(word), findings).is_some()
                || word.len() >= 3
                    && word[1..].iter().all(|piece| piece.kind == PieceKind::LeftOver)
                    && word[1].text.starts_with(char::is_lowercase)
                || is_token_name(split.text(word))
                    && word.len() == split.pieces.len()
                    && word.iter().all(|piece| piece.kind == PieceKind::LeftOver);
            if is_one_name { word } else { run(is_prime) }
        } else if rest.get(1).is_some_and(is_prime) || is_prime(&rest[0]) {
            run(is_prime)
        } else if let Some(declared) = self.declared.filter(|declared| {
            !declared.is_lenient && rest[0].kind == PieceKind::LeftOver && !is_nothing(&rest[0])
        }) {
            return Some(self.report_unknown_symbol(split, at, declared, findings));
        } else {
            return None;
        };
        self.report_undefined(split.text(name), split.span(name), true, findings);
        Some(name.len())
    }

    /// The pieces of a `<name>` that is no nonterminal. In `<S>` the brackets are terminals, though not in BNF.
    fn bracketed_name<'p, 't>(&self, pieces: &'p [Piece<'t>]) -> Option<&'p [Piece<'t>]> {
        let opens = |open: &str| pieces[0].text == open && pieces[0].kind != PieceKind::Nonterminal;
        let (_, close) = BRACKETS.into_iter().find(|(open, _)| opens(open))?;
        let is_of_name =
            |piece: &&Piece<'_>| piece.text.chars().all(|it| it.is_alphanumeric() || "-_".contains(it));
        let length = pieces[1..].iter().take_while(is_of_name).count();
        let whole = pieces.get(..length + 2).filter(|whole| whole[length + 1].text == close)?;
        let has = |kind| whole.iter().any(|piece| piece.kind == kind);
        let is_name = whole[1].text.starts_with(char::is_alphabetic) && has(PieceKind::LeftOver);
        (is_name && (self.is_bnf || !has(PieceKind::Nonterminal))).then_some(whole)
    }

    fn suggestion(&self, name: &str, findings: &Findings) -> Option<String> {
        if name.len() > 1 && meant_sign(name) == Some("ε") {
            return Some("ε".to_owned());
        }
        let mut bracketed = BRACKETS.iter().map(|(open, close)| format!("{open}{name}{close}"));
        if let Some(known) = bracketed.find(|bracketed| self.nonterminals.find(bracketed).is_some()) {
            return Some(known);
        }
        // Every short name is near every other.
        let candidates = self
            .nonterminals
            .texts()
            .filter(|near| near.chars().count() > 2 || near.eq_ignore_ascii_case(name));
        findings.nearest(name, candidates).map(|near| nonterminal(near).into_owned())
    }

    /// `could_be_terminal` is false where only a nonterminal can stand.
    pub fn report_undefined(
        &mut self,
        name: &str,
        span: Span,
        could_be_terminal: bool,
        findings: &mut Findings,
    ) {
        if !self.undefined.insert(name.to_owned()) {
            return;
        }
        let error = Diagnostic::error(Code::UndefinedNonterminal, format!("there is no rule for `{name}`"));
        let error = error.at(span, "not the left side of any rule");
        findings.push(match self.suggestion(name, findings) {
            Some(near) if near == "ε" => {
                error.help("the empty word is written `ε` or `eps`").fix(span, near)
            }
            Some(near) => error.suggest(span, Some(near)),
            None if !could_be_terminal => error.help(format!("add a rule `{} -> …`", nonterminal(name))),
            None if name == "E" => error.help("add a rule `E -> …`; the empty word is written `ε` or `eps`, and a terminal `'E'`"),
            None if is_token_name(name) => error.help(format!(
                "if it is one terminal, quote it, as in `'{name}'`, or add the line `notation: bnf`; otherwise add a rule for each letter"
            )),
            None if name.ends_with('\'') => error
                .help(format!("add a rule `{name} -> …`"))
                .help("a `'` right after a symbol is a prime; to open a quote, put a space before it"),
            None => error
                .help(format!("add a rule `{} -> …`", nonterminal(name)))
                .help(format!("if it is a terminal, quote it, as in `'{name}'`, or list it in `alphabet:`")),
        });
    }

    /// Reports the word or character at a piece, and says how many pieces from there it covers.
    fn report_unknown_symbol(
        &self,
        split: &Split<'_>,
        at: usize,
        declared: &DeclaredAlphabet,
        findings: &mut Findings,
    ) -> usize {
        let pieces = &split.pieces;
        let is_letters = |piece: &&Piece<'_>| is_letters(piece);
        if is_letters(&&pieces[at]) {
            let before = pieces[..at].iter().rev().take(LONGEST_REREAD).take_while(is_letters).count();
            let word = &pieces
                [at - before..at + pieces[at..].iter().take(LONGEST_REREAD).take_while(is_letters).count()];
            let (text, span) = (split.text(word), split.span(word));
            if let Some(near) = self.suggestion(text, findings) {
                let error = Diagnostic::error(
                    Code::UnknownSymbol,
                    format!("`{text}` is neither a nonterminal nor in the alphabet"),
                );
                findings.push(
                    error
                        .at(span, "unknown")
                        .at(declared.span, "the alphabet is declared here")
                        .suggest(span, Some(near)),
                );
                return word.len() - before;
            }
        }
        let is_stray = |piece: &&Piece<'_>| {
            piece.kind == PieceKind::LeftOver && piece.text.starts_with(char::is_lowercase)
        };
        let stray = &pieces[at..at + pieces[at..].iter().take_while(is_stray).count().max(1)];
        findings.push(unknown_symbol(split.text(stray), split.span(stray), declared));
        stray.len()
    }

    fn look_for_misspelling(&mut self, split: &Split<'_>, findings: &mut Findings) {
        for word in split.pieces.split(|piece| !is_letters(piece)) {
            let has = |kind| word.iter().any(|piece| piece.kind == kind);
            if !has(PieceKind::LeftOver)
                || has(PieceKind::Declared)
                || split.text(word).chars().nth(2).is_none()
            {
                continue;
            }
            let (text, span) = (split.text(word), split.span(word));
            let reading = || format!("read as {}", wording::list(word.iter().map(|piece| piece.text), "and"));
            if is_word_for_epsilon(text) {
                let warning =
                    Diagnostic::warning(Code::MaybeEpsilon, format!("`{text}` is not the empty word here"));
                findings.push(
                    warning
                        .at(span, reading())
                        .help("the empty word is written `ε` or `eps`, as an item by itself"),
                );
            } else if let Some(near) = self.one_edit_from(text) {
                findings.push(
                    Diagnostic::warning(
                        Code::MisspelledNonterminal,
                        format!("`{text}` is not a nonterminal"),
                    )
                    .at(span, reading())
                    .suggest(span, Some(nonterminal(near)))
                    .help("if those symbols are meant, put spaces between them"),
                );
            }
        }
    }

    fn one_edit_from(&mut self, word: &str) -> Option<&'a str> {
        if let Some(&known) = self.near_names.get(word) {
            return known;
        }
        if self.near_names.len() >= MOST_COMPARED || word.len() > LONGEST_REREAD {
            return None;
        }
        let length = word.chars().count();
        let is_near =
            |name: &&str| name.chars().count().abs_diff(length) <= 1 && strsim::osa_distance(word, name) == 1;
        let near = self.nonterminals.texts().take(MOST_COMPARED).find(is_near);
        self.near_names.insert(word.to_owned(), near);
        near
    }

    /// Reports each glued nonterminal that can also be read as a shorter one beside terminals.
    pub fn report_ambiguous_splits(&self, terminals: &Alphabet, findings: &mut Findings) {
        let mut readings = FxHashMap::default();
        for Glued { name, span, is_first, is_last } in &self.glued {
            let Some(parts) = readings.entry(name).or_insert_with(|| self.second_reading(name, terminals))
            else {
                continue;
            };
            let apart = parts.join(" ");
            let spaced = |text: &str| {
                format!("{}{text}{}", if *is_first { "" } else { " " }, if *is_last { "" } else { " " })
            };
            findings.push(
                Diagnostic::error(Code::AmbiguousSplit, format!("`{name}` can be read in two ways here"))
                    .at(*span, format!("the nonterminal `{name}`, or {}", wording::list(parts.iter(), "and then")))
                    .help(format!("for the one nonterminal, put spaces around `{name}`; for the other reading, write `{apart}`"))
                    .fix(*span, spaced(name))
                    .fix(*span, spaced(&apart)),
            );
        }
    }

    /// The name as other nonterminals and terminals, with at least one of each.
    fn second_reading<'n>(&self, name: &'n str, terminals: &Alphabet) -> Option<Vec<&'n str>> {
        const NONTERMINAL: usize = 1;
        const TERMINAL: usize = 2;
        if name.len() > LONGEST_REREAD {
            return None;
        }
        // For each offset and each set of kinds, a reading up to there that has just those kinds.
        let mut readings: Vec<[Option<Vec<&str>>; 4]> = vec![Default::default(); name.len() + 1];
        readings[0][0] = Some(Vec::new());
        for start in 0..name.len() {
            for (kinds, before) in readings[start].clone().into_iter().enumerate() {
                let Some(before) = before else { continue };
                for part in (start + 1..=name.len()).filter_map(|end| name.get(start..end)) {
                    let kind = self
                        .nonterminals
                        .find(part)
                        .map(|_| NONTERMINAL)
                        .or(terminals.find(part).map(|_| TERMINAL));
                    if let Some(kind) = kind {
                        readings[start + part.len()][kinds | kind]
                            .get_or_insert_with(|| [&before[..], &[part]].concat());
                    }
                }
            }
        }
        readings[name.len()][NONTERMINAL | TERMINAL].take()
    }
}

/// An `ε` that is glued to other symbols stands for nothing, as in a word.
pub fn is_nothing(piece: &Piece<'_>) -> bool {
    piece.kind == PieceKind::LeftOver && matches!(piece.text, "ε" | "λ")
}

fn is_letters(piece: &Piece<'_>) -> bool {
    piece.text.chars().all(char::is_alphabetic) && !is_nothing(piece)
}

/// `ID` or `NUM`, as compiler courses name their tokens.
fn is_token_name(text: &str) -> bool {
    text.len() > 1 && text.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_')
}

fn is_word_for_epsilon(text: &str) -> bool {
    ["eps", "epsilon", "lambda"].iter().any(|word| text.eq_ignore_ascii_case(word))
}
