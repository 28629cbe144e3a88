//! The strings of terminals and nonterminals in a grammar's rules.

use super::guards::{Guards, is_nothing};
use super::split::{PieceKind, Split};
use crate::declare::Role;
use crate::declare::settings::Settings;
use crate::declare::shape::Shape;
use crate::declare::symbols::{self, Provisional, Symbols};
use crate::declare::{Declaration, DeclaredAlphabet, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::print::context_free::EPSILON_LOOKALIKES;
use crate::source::Span;
use crate::syntax::body::{Alternative, Quoting, TokenKind, Word};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Nonterminal};
use crate::theory::states::NameTable;

/// A symbol of a right side, as it is known before the alphabet is.
#[derive(Clone)]
pub enum Part {
    Nonterminal(Nonterminal),
    Terminal(Provisional),
    /// A range: any one of these.
    OneOf(Vec<Provisional>),
}

/// How one of the [`EPSILON_LOOKALIKES`] is used.
#[derive(Clone, Copy, Default)]
struct Lookalike {
    /// Where it is first a whole alternative, undeclared.
    alone: Option<Span>,
    has_other_use: bool,
}

/// Cuts the words of alternatives into terminals and nonterminals.
pub struct SymbolCutter<'a> {
    shape: Shape,
    nonterminals: &'a NameTable,
    /// The same names, ready for finding the longest that matches.
    names: &'a Alphabet,
    declared: Alphabet,
    symbols: Symbols,
    /// `notation: bnf` or `ebnf`: spaces part the symbols.
    pub by_words: bool,
    guards: Guards<'a>,
    lookalikes: [Lookalike; EPSILON_LOOKALIKES.len()],
}

impl<'a> SymbolCutter<'a> {
    /// `names` are the texts of `nonterminals`, and `declared` is what `symbols` has declared.
    pub fn new(
        shape: Shape,
        nonterminals: &'a NameTable,
        names: &'a Alphabet,
        declared: Option<&'a DeclaredAlphabet>,
        symbols: Symbols,
    ) -> Self {
        Self {
            shape,
            nonterminals,
            names,
            declared: declared.map(|declared| declared.symbols.clone()).unwrap_or_default(),
            guards: Guards::new(names, declared),
            symbols,
            by_words: false,
            lookalikes: Default::default(),
        }
    }

    /// The terminals, and each provisional one's place among them. Reports what only the whole body shows.
    pub fn finish(self, findings: &mut Findings) -> (Alphabet, Vec<Symbol>) {
        let (alphabet, places) = self.symbols.finish(findings);
        self.guards.report_ambiguous_splits(&alphabet, findings);
        for (text, used) in EPSILON_LOOKALIKES.into_iter().zip(self.lookalikes) {
            let Some(span) = used.alone.filter(|_| !used.has_other_use) else { continue };
            findings.push(
                Diagnostic::warning(
                    Code::MaybeEpsilon,
                    format!("`{text}` is a terminal here, and not the empty word"),
                )
                .at(span, "some books write ε so")
                .help(format!("for the empty word, write `ε` or `eps`; for the symbol, write `'{text}'`"))
                .fix(span, "ε")
                .fix(span, format!("'{text}'")),
            );
        }
        (alphabet, places)
    }

    /// The nonterminal in `start:`, or else the first.
    pub fn start(
        &mut self,
        declaration: &Declaration<'_>,
        settings: &Settings<'_>,
        findings: &mut Findings,
    ) -> Option<Nonterminal> {
        if let Some(setting) = settings.get("start") {
            let name = setting.single(findings)?;
            return self.nonterminal(&name.text, name.span, findings);
        }
        if self.nonterminals.len() == 0 && !findings.has_errors() {
            findings.push(
                Diagnostic::error(
                    Code::MissingStart,
                    format!("`{}` has no rule, and so no start", declaration.name.text),
                )
                .at(declaration.name.span, "its body is empty")
                .help("add a rule such as `S -> aSb | ε`; for the empty language, write `S -> ∅`"),
            );
        }
        Some(Nonterminal(0))
    }

    fn nonterminal(&mut self, name: &str, span: Span, findings: &mut Findings) -> Option<Nonterminal> {
        let found = self.nonterminals.find(name);
        match found {
            Some(_) => findings.mention(Role::Nonterminal, name, span),
            None => self.guards.report_undefined(name, span, false, findings),
        }
        found.map(Nonterminal)
    }

    fn is_known(&self, text: &str) -> bool {
        self.nonterminals.find(text).is_some() || self.declared.find(text).is_some()
    }

    /// The alternatives after an arrow.
    pub fn alternatives(&mut self, written: &[Alternative<'_>], findings: &mut Findings) -> Vec<Vec<Part>> {
        let mut alternatives = Vec::new();
        for alternative in written {
            let words = &alternative.words[..];
            match words {
                [open, close]
                    if open.is("{")
                        && close.is("}")
                        && (!self.by_words || open.span.end() == close.span.start()) => {}
                [] => {
                    let before = alternative.sign;
                    findings.push(
                        Diagnostic::error(Code::EmptyAlternative, "this alternative is empty")
                            .at(before, "nothing follows this")
                            .help("write `ε` for the empty word; a rule goes on to another line only if that line starts with `|`")
                            .fix(before.after(), " ε"),
                    );
                }
                [only] if only.is("∅") && !self.is_known("∅") => {}
                [only]
                    if self.symbols.declared().is_none()
                        && !self.is_known(&only.text)
                        && let Some(which) = EPSILON_LOOKALIKES.iter().position(|text| only.is(text)) =>
                {
                    self.lookalikes[which].alone.get_or_insert(only.span);
                    alternatives.push(vec![Part::Terminal(self.symbols.add(&only.text, None))]);
                }
                _ => {
                    if let [only] = words
                        && !self.is_known(&only.text)
                    {
                        symbols::warn_if_ellipsis(only, findings);
                    }
                    self.warn_of_slash_beside_epsilon(words, findings);
                    alternatives.push(self.alternative(alternative, findings));
                }
            }
        }
        alternatives
    }

    /// `aSb / ε` comes from notes that part the alternatives by a slash.
    fn warn_of_slash_beside_epsilon(&self, words: &[Word<'_>], findings: &mut Findings) {
        let bare = words.iter().map(|word| match word.quoting {
            _ if word.is_epsilon(|text| self.is_known(text)) => "ε",
            Quoting::Bare => &word.text,
            _ => " ",
        });
        let has_slash =
            words.iter().any(|word| word.text.contains('/')) && !self.is_known("ε") && !self.is_known("λ");
        if has_slash
            && ["/ε", "ε/", "/λ", "λ/"].iter().any(|pair| bare.clone().collect::<String>().contains(pair))
        {
            findings.push(
                Diagnostic::warning(Code::MaybeEpsilon, "this alternative is not the empty word")
                    .at(
                        words[0].span.to(words[words.len() - 1].span),
                        "`/` is a terminal, and `ε` beside it adds nothing",
                    )
                    .help("alternatives are separated by `|`"),
            );
        }
    }

    /// One string of symbols.
    pub fn alternative(&mut self, alternative: &Alternative<'_>, findings: &mut Findings) -> Vec<Part> {
        let (mut parts, words) = (Vec::new(), &alternative.words);
        if let Some((_, brace)) =
            alternative.stray.filter(|&(kind, _)| kind != TokenKind::Bar && !self.by_words)
        {
            findings.push(
                self.shape
                    .error("a brace in a rule must be quoted", brace, "not a terminal as it stands")
                    .help("write `'{'` and `'}'`; for a repetition, add the line `notation: ebnf`"),
            );
        }
        for word in
            words.iter().filter(|word| !word.is_epsilon(|text| self.is_known(text))).collect::<Vec<_>>()
        {
            match word.quoting {
                Quoting::Quoted => parts.extend(self.terminal(&word.text, word.span, findings)),
                Quoting::Backticked => {
                    parts.extend(self.nonterminal(&word.text, word.span, findings).map(Part::Nonterminal))
                }
                Quoting::Bare if !self.by_words && ["{", "}", "|"].contains(&&*word.text) => {}
                Quoting::Bare if word.is("∅") && !self.is_known("∅") => findings.push(
                    self.shape
                        .error(
                            "`∅` stands alone, for a nonterminal with no rule",
                            words[0].span.to(words[words.len() - 1].span),
                            "beside other symbols here",
                        )
                        .help("the empty word is `ε`, and the sign as a terminal is `'∅'`"),
                ),
                Quoting::Bare if self.is_range(word) => {
                    let members = symbols::spelled_out(word, findings)
                        .map_while(|member| self.symbols.resolve(&member, findings));
                    parts.push(Part::OneOf(members.collect()));
                    let range = word.range();
                    self.note_uses(|text| {
                        range.as_ref().is_some_and(|range| text.contains(|it| range.contains(&it)))
                    });
                }
                Quoting::Bare => self.item(word, &mut parts, findings),
            }
        }
        parts
    }

    /// `a..z` is a range, but `E..E` is two nonterminals with dots between them.
    fn is_range(&self, word: &Word<'_>) -> bool {
        let is_nonterminal = |end: &char| self.nonterminals.find(&end.to_string()).is_some();
        !self.is_known(&word.text)
            && word
                .range()
                .is_some_and(|range| !(is_nonterminal(range.start()) && is_nonterminal(range.end())))
    }

    fn item(&mut self, word: &Word<'_>, parts: &mut Vec<Part>, findings: &mut Findings) {
        let split =
            if self.by_words { Split::by_words } else { Split::new }(word, self.names, &self.declared);
        if self.by_words {
            self.guards.inspect_words(&split, findings);
        } else if !self.guards.inspect(&split, findings) {
            return;
        }
        for piece in split.pieces.iter().filter(|piece| !is_nothing(piece)) {
            let span = split.span(&[*piece]);
            parts.extend(match piece.kind {
                PieceKind::Nonterminal => self.nonterminal(piece.text, span, findings).map(Part::Nonterminal),
                PieceKind::Declared | PieceKind::LeftOver => self.terminal(piece.text, span, findings),
            });
        }
    }

    fn note_uses(&mut self, is_used: impl Fn(&str) -> bool) {
        for (text, used) in EPSILON_LOOKALIKES.into_iter().zip(&mut self.lookalikes) {
            used.has_other_use |= is_used(text);
        }
    }

    fn terminal(&mut self, text: &str, span: Span, findings: &mut Findings) -> Option<Part> {
        self.note_uses(|lookalike| lookalike == text);
        self.symbols.resolve(&Word::symbol(text, span), findings).map(Part::Terminal)
    }
}

/// The string for each choice from the ranges, given where [`SymbolCutter::finish`] placed the terminals.
pub fn expand(parts: &[Part], places: &[Symbol], budget: &Budget) -> Result<Vec<Vec<Element>>, Stop> {
    let terminal = |symbol: Provisional| Element::Terminal(places[symbol.0 as usize]);
    let mut rights: Vec<Vec<Element>> = vec![Vec::with_capacity(parts.len())];
    for part in parts {
        let element = match part {
            Part::Nonterminal(inner) => Element::Nonterminal(*inner),
            Part::Terminal(symbol) => terminal(*symbol),
            Part::OneOf(members) => {
                let count = rights.len().saturating_mul(members.len());
                budget.reserve::<Element>(count.saturating_mul(parts.len() + 8))?;
                let choices = rights.iter().flat_map(|right| {
                    members.iter().map(|&member| [&right[..], &[terminal(member)]].concat())
                });
                rights = choices
                    .map(|right| budget.spend(right.len()).map(|()| right))
                    .collect::<Result<_, _>>()?;
                continue;
            }
        };
        rights.iter_mut().for_each(|right| right.push(element));
    }
    Ok(rights)
}
