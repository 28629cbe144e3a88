//! The states of a machine, numbered as they are first resolved.

use super::settings::{Setting, Settings};
use super::{Declaration, Findings};
use crate::check::mentions::Role;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::print::spelling;
use crate::source::Span;
use crate::syntax::ast::Kind;
use crate::syntax::body::{Token, TokenKind};
use crate::theory::states::{NameTable, StateId, StateNames, StateSet};

/// To number the states in the language's order, resolve the starts, then the rules, then `accept:`.
#[derive(Default)]
pub struct States {
    names: NameTable,
    first_mentions: Vec<Span>,
    /// Where all the states are listed, if they are, and what to say of that place.
    closed_by: Option<(Span, &'static str)>,
}

impl States {
    pub fn new(settings: &Settings<'_>, findings: &mut Findings) -> Self {
        let mut states = Self::default();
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
    pub fn resolve(&mut self, token: &Token<'_>, findings: &mut Findings) -> Option<StateId> {
        if !matches!(token.kind, TokenKind::Item | TokenKind::Backticked) || token.is_item("∅") {
            findings.push(not_a_state(token));
            return None;
        }
        findings.mention(Role::State, &token.text, token.span);
        let number = match self.closed_by {
            None => self.names.intern(&token.text),
            Some(list) => self.names.find(&token.text).or_else(|| {
                let unknown = self.unknown(token, list, findings);
                findings.push(unknown);
                None
            })?,
        };
        match self.first_mentions.get_mut(number as usize) {
            Some(first) => *first = token.span.min(*first),
            None => self.first_mentions.push(token.span),
        }
        Some(StateId(number))
    }

    #[cold]
    fn unknown(&self, token: &Token<'_>, (list, label): (Span, &str), findings: &Findings) -> Diagnostic {
        let error = Diagnostic::error(Code::UnknownState, format!("there is no state `{}`", token.text));
        let error = error.at(token.span, "unknown state").at(list, label);
        match findings.nearest(token, self.names.iter()) {
            Some(near) => error.suggest(token.span, Some(spelling::state(near))),
            None => error.note(format!("the states are {}", wording::list(self.names.iter(), "and"))),
        }
    }

    /// The states that a setting lists, each with its place.
    pub fn resolve_all(&mut self, setting: &Setting<'_>, findings: &mut Findings) -> Vec<(StateId, Span)> {
        let values = setting.values(findings);
        let values = values.iter().flat_map(|value| match super::symbols::range(value) {
            Some(characters) => {
                characters.map(|it| Token::new(TokenKind::Backticked, it.to_string(), value.span)).collect()
            }
            None => smallvec::SmallVec::from_buf([value.clone()]),
        });
        values.filter_map(|value| Some((self.resolve(&value, findings)?, value.span))).collect()
    }

    /// The states that a setting such as `accept:` lists, if it is given.
    pub fn set(&mut self, settings: &Settings<'_>, name: &str, findings: &mut Findings) -> StateSet {
        let listed = settings.get(name).map(|setting| self.resolve_all(setting, findings));
        listed.into_iter().flatten().map(|(state, _)| state).collect()
    }

    /// The start of a machine that has exactly one. Call [`require_start`] once the rules are read.
    pub fn start(&mut self, settings: &Settings<'_>, findings: &mut Findings) -> Option<StateId> {
        let token = settings.get("start")?.single(findings)?;
        self.resolve(&token, findings)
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
        let mut reached = StateSet::default();
        let mut pending: Vec<StateId> = starts.into_iter().filter(|&start| reached.insert(start)).collect();
        while let Some(state) = pending.pop() {
            let leaving = edges[first_edges[state.index()]..].iter().take_while(|&&(from, _)| from == state);
            pending.extend(leaving.map(|&(_, to)| to).filter(|&to| reached.insert(to)));
        }
        let unreached = reached.complement(self.len());
        let unreached = unreached.iter().filter(|&state| !exempt.contains(state));
        let (name, place) =
            (|state| self.name(state).to_owned(), |state: StateId| self.first_mentions[state.index()]);
        warn_unreached(unreached, &reached, name, place, findings);
    }

    pub fn into_names(self) -> StateNames {
        self.names.into()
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
        let near = findings.nearest(&Token::new(TokenKind::Item, &*name, span), others);
        findings.push(warning.suggest(span, near.map(spelling::state)));
    }
}

#[cold]
fn not_a_state(token: &Token<'_>) -> Diagnostic {
    let error = Diagnostic::error(Code::MalformedRule, "expected a state");
    match token.kind {
        TokenKind::Quoted => {
            let name = spelling::state(&token.text);
            error
                .at(token.span, "quotes make a symbol")
                .help(format!("write the state as {name}"))
                .fix(token.span, name)
        }
        _ => error
            .at(token.span, format!("found `{}`", token.text))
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
        Some(_) if matches!(declaration.kind, Kind::Dfa | Kind::Nfa) => {
            error.help("mark the row of the start with `->`")
        }
        _ => error.help(format!("add a line such as `start: {}`", spelling::state(example))),
    });
}

/// The warning for a machine that accepts by its states, and has no `accept:`.
pub fn no_accepting_state(declaration: &Declaration<'_>) -> Diagnostic {
    Diagnostic::warning(Code::NoAcceptingState, format!("`{}` accepts no word", declaration.name.text))
        .at(declaration.name.span, "it has no accepting state")
        .help("list the accepting states in `accept:`, or write `accept: ∅` if there is none")
}
