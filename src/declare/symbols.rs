//! The symbols of a body: declared, or gathered as they are used.

use smallvec::SmallVec;

use super::settings::{Setting, Settings};
use super::shape::Shape;
use super::{Declaration, DeclaredAlphabet, Findings, Role};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::print::spelling;
use crate::source::{SourceFile, Span};
use crate::syntax::body::{self, Term, Word};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::states::NameTable;

/// A symbol by the order of its first use. [`Symbols::finish`] says which [`Symbol`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Provisional(pub u32);

/// One choice in a field that reads a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Read {
    Symbol(Provisional),
    Epsilon,
    Any,
    Other,
    /// The regex on an arrow of an `nfa`, until it is spelled out.
    Regex,
}

impl Read {
    /// The symbols that it may stand for, given the place of each provisional one. ε stands for none.
    /// `any` is [`Symbols::count_of_any`].
    pub fn symbols(self, places: &[Symbol], any: usize) -> &[Symbol] {
        match self {
            Read::Symbol(symbol) => std::slice::from_ref(&places[symbol.0 as usize]),
            Read::Epsilon | Read::Regex => &[],
            Read::Any | Read::Other => &places[..any],
        }
    }
}

#[derive(Default)]
pub struct Symbols {
    texts: NameTable,
    /// Where each symbol was first written, unless it was declared or quoted somewhere.
    first_bare_uses: Vec<Option<Span>>,
    declared: Option<DeclaredAlphabet>,
}

impl Symbols {
    /// The input symbols of a declaration.
    pub fn of(declaration: &Declaration<'_>, settings: &Settings<'_>, findings: &mut Findings) -> Self {
        Self::new(match settings.get("alphabet") {
            Some(setting) => declared_by(setting, findings),
            None => declaration.alphabet.cloned(),
        })
    }

    /// With a declared alphabet, any other symbol is an error.
    pub fn new(declared: Option<DeclaredAlphabet>) -> Self {
        let mut symbols = Self::default();
        for text in declared.iter().flat_map(|declared| declared.symbols.texts()) {
            symbols.add(text, None);
        }
        Self { declared, ..symbols }
    }

    pub fn declared(&self) -> Option<&DeclaredAlphabet> {
        self.declared.as_ref()
    }

    /// How many symbols, from the first on, `any` stands for. A stray that was taken in is not one.
    pub fn count_of_any(&self) -> usize {
        self.declared.as_ref().map_or(self.texts.len(), |declared| declared.symbols.len())
    }

    pub fn is_declared(&self, text: &str) -> bool {
        self.declared.as_ref().is_some_and(|declared| declared.symbols.find(text).is_some())
    }

    /// Takes in a symbol whether or not it is declared. `bare_use` is where it stands unquoted.
    #[inline]
    pub fn add(&mut self, text: &str, bare_use: Option<Span>) -> Provisional {
        let number = self.texts.intern(text);
        match self.first_bare_uses.get_mut(number as usize) {
            Some(first) => *first = first.filter(|_| bare_use.is_some()),
            None => self.first_bare_uses.push(bare_use),
        }
        Provisional(number)
    }

    /// The one symbol that a word is, with no special meanings.
    #[inline]
    pub fn resolve(&mut self, word: &Word<'_>, findings: &mut Findings) -> Option<Provisional> {
        if let Some(declared) = &self.declared
            && self.texts.find(&word.text).is_none()
        {
            findings.push(unknown_symbol(&word.text, word.span, declared));
            if !declared.is_lenient {
                return None;
            }
        }
        findings.mention(Role::Symbol, &word.text, word.span);
        Some(self.add(&word.text, (word.is_bare()).then_some(word.span)))
    }

    /// What a field reads: its choices and ranges spelled out, each with its place.
    pub fn reads(
        &mut self,
        field: &Term<'_>,
        shape: Shape,
        findings: &mut Findings,
    ) -> Option<SmallVec<[(Read, Span); 2]>> {
        let mut reads = SmallVec::new();
        let errors_before = findings.diagnostics.error_count();
        for choice in shape.choices(field, "symbol", findings)? {
            let is_keyword = choice.is_bare() && !self.is_declared(&choice.text);
            match &*choice.text {
                _ if choice.is_epsilon(|text| self.is_declared(text)) => {
                    reads.push((Read::Epsilon, choice.span))
                }
                "any" | "Σ" if is_keyword => reads.push((Read::Any, choice.span)),
                "other" if is_keyword => reads.push((Read::Other, choice.span)),
                "∅" if is_keyword => {}
                "" => findings.push(shape.error(
                    "expected a symbol",
                    choice.span,
                    "nothing between the backticks",
                )),
                _ => {
                    // One unknown symbol in a range says it all.
                    let symbols =
                        spelled_out(choice, findings).map_while(|symbol| self.resolve(&symbol, findings));
                    reads.extend(symbols.map(|symbol| (Read::Symbol(symbol), choice.span)));
                }
            }
        }
        (findings.diagnostics.error_count() == errors_before).then_some(reads)
    }

    /// The alphabet, and each provisional symbol's place in it. Warns of a symbol that is several others.
    pub fn finish(&self, findings: &mut Findings) -> (Alphabet, Vec<Symbol>) {
        let alphabet = Alphabet::new(self.texts.iter());
        let places: Vec<Symbol> = self.texts.iter().filter_map(|text| alphabet.find(text)).collect();
        for (&symbol, &first_use) in places.iter().zip(&self.first_bare_uses) {
            if let Some(span) = first_use
                && let Some(parts) = alphabet.parts_of(symbol)
            {
                let text = alphabet.text(symbol);
                let parts: Vec<&str> = parts.iter().map(|&part| alphabet.text(part)).collect();
                findings.push(
                    Diagnostic::warning(Code::GluedSymbols, format!("`{text}` is one symbol here"))
                        .at(span, format!("not {}", wording::list(&parts, "and then")))
                        .help(format!(
                            "for a choice, write `{}`; to read them in turn, add states between them",
                            parts.join("|")
                        ))
                        .help(format!("if one symbol is meant, quote it: `'{text}'`"))
                        .fix(span, format!("'{text}'")),
                );
            }
        }
        (alphabet, places)
    }
}

/// The symbols that a setting lists, unless the list has an error.
pub fn declared_by(setting: &Setting<'_>, findings: &mut Findings) -> Option<DeclaredAlphabet> {
    let errors_before = findings.diagnostics.error_count();
    let mut texts = Vec::new();
    for value in &setting.values(findings) {
        if value.text.is_empty() || value.is_epsilon(|_| true) {
            let error = setting.malformed("the empty word is not a symbol", value.span, "the empty word");
            findings.push(error.help("remove it: a rule may use `ε` without declaring it"));
        }
        findings.mention(Role::Symbol, &value.text, value.span);
        texts.extend(spelled_out(value, findings).map(|symbol| symbol.text));
    }
    (findings.diagnostics.error_count() == errors_before).then(|| DeclaredAlphabet {
        symbols: Alphabet::new(texts),
        span: setting.span,
        is_lenient: false,
    })
}

/// The symbols of an `alphabet` statement, unless it has none or has an error.
pub fn alphabet_statement(
    file: &SourceFile,
    body: Span,
    statement: Span,
    findings: &mut Findings,
) -> Option<DeclaredAlphabet> {
    let mut written = body::alphabet(file, body.range(), statement);
    written.fault.take().into_iter().for_each(|fault| findings.push(fault));
    if written.values.is_empty() && written.stray.is_none() {
        return None;
    }
    declared_by(&Setting::new("alphabet", written, statement), findings)
        .filter(|declared| !declared.symbols.is_empty())
}

#[cold]
pub fn unknown_symbol(text: &str, span: Span, declared: &DeclaredAlphabet) -> Diagnostic {
    let alphabet = &declared.symbols;
    if declared.is_lenient {
        let message = format!("`{text}` is not in the exercise's alphabet");
        return Diagnostic::warning(Code::UnknownSymbol, message).at(span, "a symbol of its own here");
    }
    let error = Diagnostic::error(Code::UnknownSymbol, format!("`{text}` is not in the alphabet"))
        .at(span, "unknown symbol")
        .at(declared.span, "the alphabet is declared here");
    match wording::nearest(text, alphabet.texts().take(300)) {
        _ if alphabet.split(text).is_some_and(|word| word.len() > 1) => error
            .note("one symbol is read here, so a run of characters is not split")
            .help("for a choice, write `|` between the symbols"),
        Some(near) => error.suggest(span, Some(spelling::symbol(near))),
        None if text == "e" => error.help("the empty word is written `ε` or `eps`").fix(span, "ε"),
        None => error.help("add it to the alphabet, or use one of the symbols there"),
    }
}

/// The symbols of a range, or else the one that the word is.
pub fn spelled_out<'s>(word: &Word<'s>, findings: &mut Findings) -> impl Iterator<Item = Word<'s>> + use<'s> {
    let (characters, span) = (word.range(), word.span);
    let error = |message: &str, label: &str| Diagnostic::error(Code::MalformedRule, message).at(span, label);
    match &characters {
        Some(backwards) if backwards.is_empty() => findings.push(
            error("this range runs backwards", "an empty range")
                .suggest(span, Some(format!("{}..{}", backwards.end(), backwards.start()))),
        ),
        None if word.is_bare() && word.text.trim_matches('.').contains("..") => findings.push(
            error("a range goes from one character to another", "not single characters")
                .help("list the symbols one by one, or quote this if it is one symbol"),
        ),
        _ => warn_if_ellipsis(word, findings),
    }
    let single = characters.is_none().then(|| word.clone());
    characters.into_iter().flatten().map(move |it| Word::symbol(it.to_string(), span)).chain(single)
}

/// Books write `0, 1, …, 9` for a range, which here is four symbols.
pub fn warn_if_ellipsis(word: &Word<'_>, findings: &mut Findings) {
    if ["..", "...", "…", "⋯"].iter().any(|dots| word.is(dots)) {
        findings.push(
            Diagnostic::warning(Code::GluedSymbols, format!("`{}` is read as it is written", word.text))
                .at(word.span, "not the symbols between its neighbours")
                .help("for a range, write its two ends with `..` and no spaces, as in `0..9`")
                .help(format!("if the dots themselves are meant, quote them: `'{}'`", word.text)),
        );
    }
}
