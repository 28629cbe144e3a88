//! The bodies of `dfa` and `nfa`.

mod build;
mod listed;
mod listing;
mod scanner;
mod table;
#[cfg(test)]
mod tests;

use smallvec::SmallVec;

use super::rules::{Field, Shape, span_of_fields};
use super::settings::Settings;
use super::states::{self, States};
use super::symbols::{Read, Symbols};
use super::{Body, Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::Kind;
use crate::syntax::body::{Line, TokenKind};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateSet};
use crate::value::Value;

/// A move as it was written, before `any` and `other` are spelled out.
#[derive(Clone, Copy)]
struct Move {
    from: StateId,
    read: Read,
    /// `None` for `∅`, which gives the symbol a rule of its own and no target.
    to: Option<StateId>,
    /// The rule or the cell.
    span: Span,
}

/// A finite automaton, as far as its body has been read.
struct Draft<'a> {
    shape: Shape<'a>,
    states: States,
    symbols: Symbols,
    starts: Vec<(StateId, Span)>,
    accepting: StateSet,
    moves: Vec<Move>,
}

/// A body of this many bytes was probably written by a program.
const LONG_BODY: usize = 1 << 14;

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    if let Body::Written(_, span) = declaration.body
        && span.range().len() >= LONG_BODY
    {
        if findings.mentions.is_none()
            && let Some(value) = listing::check(declaration, findings)
        {
            return Some(value);
        }
        // The short cut may have met a limit, and tokens take several times the room of their text.
        let budget = declaration.budget;
        let fits = budget.check().and_then(|()| budget.reserve::<[u8; 2]>(span.range().len()));
        declaration.within_limits(fits, findings)?;
    }
    check_in_full(declaration, findings)
}

fn shape(kind: Kind) -> Shape<'static> {
    Shape { kind, form: "state, symbol -> state", example: "q0, a -> q1" }
}

fn check_in_full(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let kind = declaration.kind;
    let known = ["start", "accept", "alphabet", "states", "table", "missing"];
    let settings =
        Settings::read(declaration, if kind == Kind::Dfa { &known } else { &known[..5] }, findings);
    let mut draft = Draft {
        shape: shape(kind),
        states: States::new(&settings, findings),
        symbols: Symbols::of(declaration, &settings, findings),
        starts: Vec::new(),
        accepting: StateSet::default(),
        moves: Vec::new(),
    };
    let missing_moves_reject = settings.option("missing", &["reject"], findings).is_some();

    let table = match settings.get("table") {
        Some(heading) => Some(table::Table::read(heading, &settings, declaration, &mut draft, findings)?),
        None => None,
    };
    if let Some(start) = settings.get("start") {
        draft.starts.extend(draft.states.resolve_all(start, findings));
    }
    for line in declaration.rule_lines().filter(|line| !table.as_ref().is_some_and(|table| table.has(line))) {
        declaration.within_limits(declaration.budget.spend(line.tokens.len()), findings)?;
        declaration
            .within_limits(draft.read_rule(&line, declaration, findings).unwrap_or(Ok(())), findings)?;
    }
    if let Some(table) = table {
        table.read_cells(&mut draft, declaration, findings)?;
    }
    for state in draft.states.set(&settings, "accept", findings).iter() {
        draft.accepting.insert(state);
    }

    if draft.starts.is_empty() {
        states::require_start(declaration, &settings, &draft.states, findings);
    }
    if kind == Kind::Dfa {
        draft.require_one_start(&settings, findings);
    }
    if settings.get("accept").is_none() && draft.accepting.is_empty() {
        findings.push(states::no_accepting_state(declaration));
    }
    build::build(draft, declaration, missing_moves_reject, findings)
}

impl Draft<'_> {
    /// `None` if the rule has a mistake, which has been reported.
    fn read_rule(
        &mut self,
        line: &Line<'_>,
        declaration: &Declaration<'_>,
        findings: &mut Findings,
    ) -> Option<Result<(), Stop>> {
        let rule = self.shape.rule(line, 2, findings)?;
        if let ([first, ..], [.., last]) = (rule.left[0], rule.left[1])
            && (first.kind, last.kind) == (TokenKind::Item, TokenKind::Item)
            && first.text.contains('(')
            && !first.text.contains(')')
            && last.text.ends_with(')')
        {
            let place = first.span.to(last.span);
            let error =
                self.shape.error("a rule is written without parentheses", place, "in parentheses here");
            findings.push(error.help("leave them out; a state whose name has a `(` goes in backticks"));
            return None;
        }
        if let Some(result) = rule.results.iter().find(|result| result.len() != 1) {
            let error = self.shape.error(
                "expected one state after the arrow",
                span_of_fields(result),
                "found a list",
            );
            findings.push(error.help("several targets are written `p | q` or `{p, q}`"));
            return None;
        }
        let sources = self.states_in(rule.left[0], findings);
        let reads = self.symbols.reads(rule.left[1], &self.shape, findings);
        let mut targets = SmallVec::<[StateId; 2]>::new();
        for result in &rule.results {
            targets.extend(self.states_in(result[0], findings)?);
        }
        Some(self.add_moves(&sources?, &reads?, &targets, rule.span, declaration.budget, findings))
    }

    /// The states in `p`, `p|q`, `{p, q}` or `∅`.
    fn states_in(&mut self, field: Field<'_, '_>, findings: &mut Findings) -> Option<SmallVec<[StateId; 2]>> {
        if matches!(field, [only] if only.is_item("∅")) {
            return Some(SmallVec::new());
        }
        let choices = self.shape.choices(field, "state", findings)?;
        let states: SmallVec<_> =
            choices.iter().filter_map(|choice| self.states.resolve(choice, findings)).collect();
        (states.len() == choices.len()).then_some(states)
    }

    fn add_moves(
        &mut self,
        sources: &[StateId],
        reads: &[(Read, Span)],
        targets: &[StateId],
        span: Span,
        budget: &Budget,
        findings: &mut Findings,
    ) -> Result<(), Stop> {
        if self.shape.kind == Kind::Dfa {
            let epsilon =
                reads.iter().find(|(read, _)| *read == Read::Epsilon).filter(|_| !targets.is_empty());
            let rival = targets.iter().find(|&&target| target != targets[0]);
            if let Some(&(_, place)) = epsilon {
                findings.push(nondeterministic("a dfa has no ε-moves").at(place, "this reads no symbol"));
                return Ok(());
            } else if let Some(&rival) = rival {
                let (first, second) = (self.states.name(targets[0]), self.states.name(rival));
                findings.push(
                    nondeterministic("a move of a dfa has one target")
                        .at(span, format!("this goes to both `{first}` and `{second}`")),
                );
                return Ok(());
            }
        }
        budget.grow(
            &mut self.moves,
            sources.len().saturating_mul(reads.len()).saturating_mul(targets.len().max(1)),
        )?;
        for (&from, &(read, _)) in sources.iter().flat_map(|from| reads.iter().map(move |read| (from, read)))
        {
            let targets = targets.iter().copied().map(Some).chain(targets.is_empty().then_some(None));
            self.moves.extend(targets.map(|to| Move { from, read, to, span }));
        }
        Ok(())
    }

    fn require_one_start(&self, settings: &Settings<'_>, findings: &mut Findings) {
        let Some(&(first, first_place)) = self.starts.iter().min_by_key(|(_, span)| span) else {
            if let Some(start) = settings.get("start").filter(|_| !findings.has_errors()) {
                findings.push(
                    Diagnostic::error(Code::MissingStart, "a dfa needs a start state")
                        .at(start.span, "no state here"),
                );
            }
            return;
        };
        if let Some(&(_, place)) = self.starts.iter().find(|&&(state, _)| state != first) {
            findings.push(
                nondeterministic("a dfa has one start state")
                    .at(place, "a second start")
                    .at(first_place, "the first"),
            );
        }
    }
}

fn nondeterministic(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::Nondeterministic, message)
        .help("if that is meant, declare the machine as an `nfa`")
}
