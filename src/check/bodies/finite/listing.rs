//! A short cut for the bodies that programs write: plain settings, then one move a line.
//!
//! Such a body may have millions of rules, so it is read from its bytes, with no tokens. At anything
//! unusual, and at any error, the short cut gives up without a trace and the body is read in full.

use super::build::missing_moves;
use super::scanner::Scanner;
use super::shape;
use crate::check::bodies::settings::Settings;
use crate::check::bodies::states::States;
use crate::check::bodies::symbols::{Read, Symbols};
use crate::check::bodies::{Body, Declaration, Findings};
use crate::source::{SourceFile, Span};
use crate::syntax::ast::Kind;
use crate::syntax::body::Lines;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::Budget;
use crate::theory::finite::{Dfa, Nfa, NfaBuilder, empty_table};
use crate::theory::states::{NameTable, StateId, StateNames, StateSet};
use crate::value::Value;

/// How many names are numbered together.
const BATCH: usize = 256;

/// The machine, with its warnings added to `findings`, if the body is plain and has no error.
pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let Body::Written(file, span) = declaration.body else { return None };
    let mut own_findings = Findings::new(declaration.name.span, false);
    let mut scanner = Scanner::new(&file.text[..span.end()], span.start());
    let header = Header::read(&mut scanner, file, declaration.kind)?;
    let read_setting = |name, line: Option<Span>, findings: &mut Findings| {
        let body = Body::Written(file, line.unwrap_or(span.before()));
        Settings::read(&Declaration { body, ..*declaration }, &[name], findings)
    };
    let missing = read_setting("missing", header.missing, &mut own_findings);
    let missing_moves_reject = missing.option("missing", &["reject"], &mut own_findings).is_some();
    let settings = read_setting("alphabet", header.alphabet, &mut own_findings);
    let mut listing = Listing {
        file,
        kind: declaration.kind,
        budget: declaration.budget,
        symbols: Symbols::of(declaration, &settings, &mut own_findings),
        findings: own_findings,
        names: NameTable::default(),
        first_mentions: Vec::new(),
        ends: Vec::new(),
        spellings: NameTable::default(),
        meanings: Vec::new(),
        move_spellings: Vec::new(),
    };

    let declared = match &header.states {
        Some(states) => listing.number_list(states).map(|_| Some(listing.names.len()))?,
        None => None,
    };
    let starts = listing.number_list(header.start.as_ref()?)?;
    let accept = listing.read_rules(&mut scanner, header.accept)?;
    let accepting = listing.number_list(&accept)?.into_iter().collect();
    if starts.is_empty() || declared.is_some_and(|count| count != listing.names.len()) {
        return None;
    }

    let (alphabet, places) = listing.symbols.finish(&mut listing.findings);
    let value: Value = if declaration.kind == Kind::Dfa {
        let &[start] = &starts[..] else { return None };
        let dfa = listing.dfa(alphabet, &places, start, accepting)?;
        let reached = dfa.reachable_states(declaration.budget).ok()?;
        let dfa = dfa.with_names(listing.warn_unreached(&reached));
        if !missing_moves_reject && !dfa.is_complete() {
            listing.findings.push(missing_moves(&dfa, declaration));
        }
        dfa.into()
    } else {
        let nfa = listing.nfa(alphabet, &places, &starts, &accepting)?;
        let reached = nfa.reachable_states(declaration.budget).ok()?;
        nfa.with_names(listing.warn_unreached(&reached)).into()
    };
    (!listing.findings.has_errors()).then(|| {
        findings.diagnostics.append(listing.findings.diagnostics);
        value
    })
}

/// The settings above the first rule. A list of states is kept as a scanner at its start.
#[derive(Default)]
struct Header<'s> {
    states: Option<Scanner<'s>>,
    start: Option<Scanner<'s>>,
    accept: Option<Scanner<'s>>,
    alphabet: Option<Span>,
    missing: Option<Span>,
}

impl<'s> Header<'s> {
    fn read(scanner: &mut Scanner<'s>, file: &'s SourceFile, kind: Kind) -> Option<Self> {
        let mut header = Self::default();
        while scanner.skip_empty_lines() {
            let line_start = scanner.position();
            let Some(name) = scanner.setting_name() else { break };
            let values = scanner.clone();
            scanner.skip_to_line_end();
            let line = file.span(line_start..scanner.position());
            let stands_alone = || Lines::new(file, line.range(), Some(kind)).count() == 1;
            let is_new = match name {
                "states" => header.states.replace(values).is_none(),
                "start" => header.start.replace(values).is_none(),
                "accept" => header.accept.replace(values).is_none(),
                "alphabet" => header.alphabet.replace(line).is_none() && stands_alone(),
                "missing" => kind == Kind::Dfa && header.missing.replace(line).is_none() && stands_alone(),
                _ => false,
            };
            is_new.then_some(())?;
        }
        Some(header)
    }
}

struct Listing<'s> {
    file: &'s SourceFile,
    kind: Kind,
    budget: &'s Budget,
    findings: Findings,
    names: NameTable,
    first_mentions: Vec<Span>,
    /// The source and the target of each move in turn.
    ends: Vec<u32>,
    symbols: Symbols,
    /// The different ways in which the rules write a symbol, and what each reads.
    spellings: NameTable,
    meanings: Vec<Read>,
    move_spellings: Vec<u32>,
}

/// Names that wait to be numbered, with their places.
#[derive(Default)]
struct Waiting<'s> {
    names: Vec<&'s str>,
    places: Vec<Span>,
}

impl<'s> Listing<'s> {
    #[inline]
    fn read_state(&self, scanner: &mut Scanner<'s>, waiting: &mut Waiting<'s>) -> Option<()> {
        let (name, place) = scanner.state()?;
        waiting.names.push(name);
        waiting.places.push(self.file.span(place));
        Some(())
    }

    /// Appends the numbers of the waiting names, and notes where each new one is.
    fn number(&mut self, waiting: &mut Waiting<'s>, numbers: &mut Vec<u32>) -> Option<()> {
        let first = numbers.len();
        self.budget.spend(4 * waiting.names.len()).ok()?;
        self.budget.grow(numbers, waiting.names.len()).ok()?;
        self.names.intern_batch(&waiting.names, numbers);
        for (&number, place) in numbers[first..].iter().zip(waiting.places.drain(..)) {
            if number as usize == self.first_mentions.len() {
                self.first_mentions.push(place);
            }
        }
        waiting.names.clear();
        Some(())
    }

    fn number_list(&mut self, values: &Scanner<'s>) -> Option<Vec<StateId>> {
        let (mut scanner, mut waiting) = (values.clone(), Waiting::default());
        let (mut states, mut numbers) = (Vec::new(), Vec::new());
        let in_braces = scanner.eat("{");
        let mut is_over = if in_braces { scanner.eat("}") } else { scanner.eat("∅") };
        while !is_over {
            self.read_state(&mut scanner, &mut waiting)?;
            is_over =
                !scanner.eat(",") && if in_braces { scanner.eat("}") } else { scanner.is_at_line_end() };
            if is_over || waiting.names.len() == BATCH {
                let places = waiting.places.clone();
                self.number(&mut waiting, &mut numbers)?;
                // A list is numbered in the language's order, which need not be that of the text.
                for (number, place) in numbers.drain(..).zip(places) {
                    let first = &mut self.first_mentions[number as usize];
                    *first = place.min(*first);
                    states.push(StateId(number));
                }
            }
        }
        scanner.is_at_line_end().then_some(states)
    }

    /// Reads to the end of the body, and returns the list of `accept:`, which alone may follow a rule.
    fn read_rules(
        &mut self,
        scanner: &mut Scanner<'s>,
        mut accept: Option<Scanner<'s>>,
    ) -> Option<Scanner<'s>> {
        let (mut waiting, mut ends) = (Waiting::default(), Vec::new());
        while scanner.skip_empty_lines() {
            let mut line = scanner.clone();
            self.read_state(scanner, &mut waiting)?;
            if !scanner.eat(",") {
                waiting.names.pop();
                waiting.places.pop();
                if line.setting_name()? != "accept" || accept.replace(line).is_some() {
                    return None;
                }
                scanner.skip_to_line_end();
                continue;
            }
            self.read_symbol(scanner)?;
            (scanner.eat("->") || scanner.eat("→")).then_some(())?;
            self.read_state(scanner, &mut waiting)?;
            scanner.is_at_line_end().then_some(())?;
            if waiting.names.len() >= BATCH {
                self.number(&mut waiting, &mut ends)?;
            }
        }
        self.number(&mut waiting, &mut ends)?;
        self.ends = ends;
        accept
    }

    #[inline]
    fn read_symbol(&mut self, scanner: &mut Scanner<'s>) -> Option<()> {
        let (spelling, place) = scanner.symbol()?;
        let number = self.spellings.intern(spelling);
        if number as usize == self.meanings.len() {
            let meaning = self.understand(self.file.span(place))?;
            self.meanings.push(meaning);
        }
        self.move_spellings.push(number);
        Some(())
    }

    /// What a new spelling reads, by the ordinary lexer and checks.
    #[cold]
    fn understand(&mut self, place: Span) -> Option<Read> {
        let line = Lines::new(self.file, place.range(), Some(self.kind)).next()?;
        if !matches!(&line.tokens[..], [only] if only.span == place && only.is_value()) {
            return None;
        }
        match self.symbols.reads(&line.tokens, &shape(self.kind), &mut self.findings)?[..] {
            [(read @ (Read::Symbol(_) | Read::Epsilon), _)] => Some(read),
            _ => None,
        }
    }

    fn moves(&self, places: &[Symbol]) -> impl Iterator<Item = (StateId, Option<Symbol>, StateId)> {
        let symbol = |read: &Read| {
            if let Read::Symbol(symbol) = read { Some(places[symbol.0 as usize]) } else { None }
        };
        let symbols: Vec<_> = self.meanings.iter().map(symbol).collect();
        let moves = self.ends.as_chunks().0.iter().zip(&self.move_spellings);
        moves.map(move |(&[from, to], &spelling)| (StateId(from), symbols[spelling as usize], StateId(to)))
    }

    fn dfa(&self, alphabet: Alphabet, places: &[Symbol], start: StateId, accepting: StateSet) -> Option<Dfa> {
        let size = self.names.len();
        let mut table = empty_table(size, &alphabet, self.budget).ok()?;
        for (from, symbol, to) in self.moves(places) {
            let earlier =
                std::mem::replace(&mut table[from.index() * alphabet.len() + symbol?.index()], to.0);
            if earlier != Dfa::NO_MOVE && earlier != to.0 {
                return None;
            }
        }
        Some(Dfa::from_table(alphabet, size, table, start, accepting, StateNames::numbered()))
    }

    fn nfa(
        &self,
        alphabet: Alphabet,
        places: &[Symbol],
        starts: &[StateId],
        accepting: &StateSet,
    ) -> Option<Nfa> {
        let mut nfa = NfaBuilder::new(alphabet, self.names.len());
        nfa.reserve_moves(self.move_spellings.len(), self.budget).ok()?;
        starts.iter().for_each(|&state| nfa.add_start(state));
        accepting.iter().for_each(|state| nfa.add_accepting(state));
        self.moves(places).for_each(|(from, symbol, to)| nfa.add_move(from, symbol, to));
        Some(nfa.build(StateNames::numbered()))
    }

    /// Warns of the other states, and gives up the names.
    fn warn_unreached(&mut self, reached: &StateSet) -> StateNames {
        let states =
            States::from_parts(std::mem::take(&mut self.names), std::mem::take(&mut self.first_mentions));
        states.warn_unreached(reached, &StateSet::default(), &mut self.findings);
        states.into_names()
    }
}
