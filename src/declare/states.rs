//! The states of a machine, numbered as they are first resolved.

use std::convert::Infallible;

use smallvec::SmallVec;

use super::compound::Compound;
use super::settings::{Setting, Settings};
use super::shape::Shape;
use super::{Declaration, Findings, Role};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::document::places::{self, Place};
use crate::kinds::Kind;
use crate::print::spelling;
use crate::source::Span;
use crate::syntax::body::{Quoting, Term, Word};
use crate::theory::graph;
use crate::theory::states::{NameTable, StateId, StateNames, StateSet};

#[derive(Default)]
pub struct States {
    pub compound: Compound,
    /// The states inside an arrow that reads a regex.
    pub unwritten: StateSet,
    names: NameTable,
    first_mentions: Vec<Span>,
    /// Where all the states are listed, if they are, and what to say of that place.
    closed_by: Option<(Span, &'static str)>,
    /// From `layout:`, for the states up to the last that it names.
    pub places: Vec<Option<Place>>,
}

impl States {
    pub fn new(declaration: &Declaration<'_>, settings: &Settings<'_>, findings: &mut Findings) -> Self {
        let mut states = Self { compound: Compound::of(declaration), ..Self::default() };
        if let Some(setting) = settings.get("states") {
            let errors_before = findings.diagnostics.error_count();
            states.resolve_all(setting, findings);
            if findings.diagnostics.error_count() == errors_before {
                states.close(setting.span, "the states are listed here");
            }
        }
        states
    }

    /// Makes any state that has not been resolved so far an error.
    pub fn close(&mut self, list: Span, label: &'static str) {
        self.closed_by.get_or_insert((list, label));
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn name(&self, state: StateId) -> &str {
        self.names.get(state.0)
    }

    #[inline]
    pub fn resolve(&mut self, word: &Word<'_>, findings: &mut Findings) -> Option<StateId> {
        if word.quoting == Quoting::Quoted || word.is("∅") {
            findings.push(not_a_state(word));
            return None;
        }
        findings.mention(Role::State, &word.text, word.span);
        let number = match self.closed_by {
            None => self.names.intern(&word.text),
            Some(list) => self.names.find(&word.text).or_else(|| {
                let unknown = self.unknown(word, list, findings);
                findings.push(unknown);
                None
            })?,
        };
        match self.first_mentions.get_mut(number as usize) {
            Some(first) => *first = word.span.min(*first),
            None => self.first_mentions.push(word.span),
        }
        Some(StateId(number))
    }

    #[cold]
    fn unknown(&self, word: &Word<'_>, (list, label): (Span, &str), findings: &Findings) -> Diagnostic {
        let error = Diagnostic::error(Code::UnknownState, format!("there is no state `{}`", word.text));
        let error = error.at(word.span, "unknown state").at(list, label);
        match findings.nearest(&word.text, self.names.iter()) {
            Some(near) => error.suggest(word.span, Some(spelling::state(near))),
            None => error.note(format!("the states are {}", wording::list(self.names.iter(), "and"))),
        }
    }

    /// A new state that the body does not name, called after one that it does.
    pub fn add_unwritten(&mut self, stem: &str, cause: Span) -> StateId {
        let state = StateId(self.names.fresh(&format!("{stem}_{}", self.names.len())));
        self.first_mentions.push(cause);
        self.unwritten.insert(state);
        state
    }

    /// The values of a setting, with each set or pair that is a state as one word.
    pub fn names_in<'s>(&self, setting: &Setting<'s>, findings: &mut Findings) -> Vec<Word<'s>> {
        let listed =
            self.compound.listed(&setting.terms, setting.name != "start").iter().flat_map(Term::parts);
        let names = listed.map(|term| self.compound.state(term).or_else(|| term.word().cloned()));
        let is_compound =
            self.compound != Compound::default() && setting.stray.is_none() && !setting.terms.is_empty();
        is_compound.then(|| names.collect()).flatten().unwrap_or_else(|| setting.values(findings))
    }

    /// The states that a setting lists, each with its place.
    pub fn resolve_all(&mut self, setting: &Setting<'_>, findings: &mut Findings) -> Vec<(StateId, Span)> {
        let values = self.names_in(setting, findings);
        let values = values.iter().flat_map(|value| match value.range() {
            Some(characters) => characters.map(|it| Word::name(it.to_string(), value.span)).collect(),
            None => SmallVec::from_buf([value.clone()]),
        });
        values.filter_map(|value| Some((self.resolve(&value, findings)?, value.span))).collect()
    }

    /// The states that a setting such as `accept:` lists, if it is given.
    pub fn set(&mut self, settings: &Settings<'_>, name: &str, findings: &mut Findings) -> StateSet {
        let listed = settings.get(name).map(|setting| self.resolve_all(setting, findings));
        listed.into_iter().flatten().map(|(state, _)| state).collect()
    }

    /// The states in `p`, `p|q`, `{p, q}` or `∅`.
    #[inline]
    pub fn in_field(
        &mut self,
        field: &Term<'_>,
        shape: Shape,
        findings: &mut Findings,
    ) -> Option<SmallVec<[StateId; 2]>> {
        match field {
            _ if let Some(name) = self.compound.state(field) => {
                return Some(smallvec::smallvec![self.resolve(&name, findings)?]);
            }
            Term::Word(word) if word.is("∅") => return Some(SmallVec::new()),
            Term::Word(word) => return Some(smallvec::smallvec![self.resolve(word, findings)?]),
            Term::Tuple(_, span) if shape.kind.fields().1.is_empty() => {
                let error = Diagnostic::error(
                    if shape.kind == Kind::Nfa { Code::MalformedRule } else { Code::Nondeterministic },
                    "this move leads to a pair, and no move leaves one",
                );
                let help = "several targets, in an `nfa`, are written `{p, q}`; a pair is a state if it has rules of its own";
                findings.push(error.at(*span, "not one state").help(help));
                return None;
            }
            _ if field.choices().iter().any(|choice| self.compound.state(choice).is_some()) => {
                let states = field.choices().iter().map(|choice| self.in_field(choice, shape, findings));
                return Some(states.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect());
            }
            _ => {}
        }
        let choices = shape.choices(field, "state", findings)?;
        let states: SmallVec<_> =
            choices.iter().filter_map(|choice| self.resolve(choice, findings)).collect();
        (states.len() == choices.len()).then_some(states)
    }

    /// Warns of each state, those in `exempt` aside, that no path of `edges` leads to from a start.
    pub fn warn_unreachable(
        &self,
        starts: impl IntoIterator<Item = StateId>,
        edges: impl IntoIterator<Item = (StateId, StateId)>,
        exempt: &StateSet,
        findings: &mut Findings,
    ) {
        let mut edges: Vec<(StateId, StateId)> = edges.into_iter().collect();
        edges.sort_unstable();
        let mut first_edges = vec![edges.len(); self.len()];
        for (position, (from, _)) in edges.iter().enumerate().rev() {
            first_edges[from.index()] = position;
        }
        let leaving = |state: StateId| {
            edges[first_edges[state.index()]..]
                .iter()
                .take_while(move |&&(from, _)| from == state)
                .map(|&(_, to)| to)
        };
        let Ok(reached) = graph::reachable(self.len(), starts, leaving, |_| Ok::<_, Infallible>(()));
        let unreached = reached.complement(self.len());
        let unreached = unreached.iter().filter(|&state| !exempt.contains(state));
        let (name, place) =
            (|state| self.name(state).to_owned(), |state: StateId| self.first_mentions[state.index()]);
        warn_unreached(unreached, &reached, name, place, findings);
    }

    /// A place for every state, if any has one. A state with none goes near the one mentioned before it.
    pub fn positions(&self) -> Option<Vec<Place>> {
        self.places.iter().flatten().next()?;
        let given = (0..self.len()).map(|state| *self.places.get(state)?).collect();
        places::filled(given, (1..self.len()).map(|state| (state - 1, state)))
    }

    pub fn into_names(self) -> StateNames {
        match self.positions() {
            Some(positions) => StateNames::from(self.names).with_positions(positions),
            None => self.names.into(),
        }
    }
}

/// Warns of each of these states at its first mention, and offers a reached one of a similar name.
pub fn warn_unreached(
    unreached: impl Iterator<Item = StateId>,
    reached: &StateSet,
    name: impl Fn(StateId) -> String,
    first_mention: impl Fn(StateId) -> Span,
    findings: &mut Findings,
) {
    // Numbered states are all one edit apart, and that is no sign of a slip.
    fn stem(name: &str) -> &str {
        name.trim_end_matches(|last: char| last.is_ascii_digit())
    }
    let others: Vec<String> = reached.iter().take(200).map(&name).collect();
    for state in unreached {
        if findings.diagnostics.count_warning_if_full() {
            continue;
        }
        let (name, span) = (name(state), first_mention(state));
        let warning =
            Diagnostic::warning(Code::UnreachableState, format!("the state `{name}` is never reached"))
                .at(span, "no path of rules leads here from the start");
        let others = others.iter().map(String::as_str).filter(|&other| stem(other) != stem(&name));
        let near = findings.nearest(&name, others);
        findings.push(warning.suggest(span, near.map(spelling::state)));
    }
}

#[cold]
fn not_a_state(word: &Word<'_>) -> Diagnostic {
    let error = Diagnostic::error(Code::MalformedRule, "expected a state");
    match word.quoting {
        Quoting::Quoted => {
            let name = spelling::state(&word.text);
            error
                .at(word.span, "quotes make a symbol")
                .help(format!("write the state as {name}"))
                .fix(word.span, name)
        }
        _ => error
            .at(word.span, format!("found `{}`", word.text))
            .help("backticks make a state's name of any text"),
    }
}

/// Reports a body with no `start:`, unless a line that was reported already is an attempt at one.
pub fn require_start(
    declaration: &Declaration<'_>,
    settings: &Settings<'_>,
    states: &States,
    findings: &mut Findings,
) {
    if settings.get("start").is_some() || findings.start_was_meant {
        return;
    }
    let example = states.names.iter().next().unwrap_or("q0");
    let error =
        Diagnostic::error(Code::MissingStart, format!("`{}` has no start state", declaration.name.text))
            .at(declaration.name.span, "no `start:` in its body");
    findings.push(match settings.get("table") {
        Some(_) => error.help("mark the row of the start with `->`"),
        _ => error.help(format!("add a line such as `start: {}`", spelling::state(example))),
    });
}

/// The warning for a machine that accepts by its states, and has no `accept:`.
pub fn no_accepting_state(declaration: &Declaration<'_>) -> Diagnostic {
    Diagnostic::warning(Code::NoAcceptingState, format!("`{}` accepts no word", declaration.name.text))
        .at(declaration.name.span, "it has no accepting state")
        .help("list the accepting states in `accept:`, or write `accept: ∅` if there is none")
}
