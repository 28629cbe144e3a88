//! The bodies of `dfa`, `nfa`, `mealy` and `moore`: machines whose every move reads one symbol.

mod build;
mod bulk;
mod regex_labels;
#[cfg(test)]
mod tests;
mod transducer;

use smallvec::SmallVec;

use super::settings::Settings;
use super::shape::{Shape, span_of_fields};
use super::states;
use super::symbols::{Read, Symbols};
use super::transitions::{self, Machine, Rule};
use super::{Body, Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::Kind;
use crate::source::Span;
use crate::syntax::body::{Term, Transition};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{NameTable, StateId};
use crate::value::Value;

/// A move as it was written, before `any` and `other` are spelled out.
#[derive(Clone, Copy)]
struct Move {
    from: StateId,
    read: Read,
    /// `None` for `∅`, which gives the symbol a rule of its own and no target.
    to: Option<StateId>,
    /// In a Mealy machine, its number among the outputs.
    output: u32,
    /// The rule or the cell, or the regex that it reads.
    span: Span,
}

struct Draft {
    kind: Kind,
    symbols: Symbols,
    outputs: NameTable,
    moves: Vec<Move>,
}

/// A body of this many bytes was probably written by a program.
const LONG_BODY: usize = 1 << 14;

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    if let Body::Written(_, span) = declaration.body
        && span.range().len() >= LONG_BODY
    {
        if findings.mentions.is_none()
            && matches!(declaration.kind, Kind::Dfa | Kind::Nfa)
            && let Some(value) = bulk::check(declaration, findings)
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

fn check_in_full(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let kind = declaration.kind;
    let settings = Settings::read(declaration, findings);
    let symbols = Symbols::of(declaration, &settings, findings);
    let mut draft = Draft { kind, symbols, outputs: NameTable::default(), moves: Vec::new() };
    let missing_moves_reject = settings.option("missing", findings).is_some();
    let mut control = transitions::read(&mut draft, declaration, &settings, findings)?;
    draft.spell_out_regexes(&mut control.states, declaration, findings)?;
    if matches!(kind, Kind::Mealy | Kind::Moore) {
        // Any machine may list accepting states. They have no bearing on a transducer's output.
        return transducer::build(&draft, control, declaration, &settings, findings);
    }
    if !control.names_accepting(&settings) {
        findings.push(states::no_accepting_state(declaration));
    }
    build::automaton(&draft, control, declaration, missing_moves_reject, findings)
}

impl Machine for Draft {
    type Reads = SmallVec<[(Read, Span); 2]>;
    type Effect = u32;

    fn shape(&self) -> Shape {
        Shape::of(self.kind)
    }

    fn reads(&mut self, fields: &[Term<'_>], findings: &mut Findings) -> Option<Self::Reads> {
        if let Some(regex) = fields[0]
            .word()
            .filter(|it| it.is_regex() && self.kind == Kind::Nfa && !self.symbols.is_declared(&it.text))
        {
            return Some(smallvec::smallvec![(Read::Regex, regex.span)]);
        }
        self.symbols.reads(&fields[0], Shape::of(self.kind), findings)
    }

    fn effect(&mut self, result: &[Term<'_>], _: &Transition<'_>, findings: &mut Findings) -> Option<u32> {
        findings.push(match (self.kind, result) {
            (Kind::Mealy, [_, Term::Word(output)]) => {
                return Some(self.outputs.intern(transducer::text(output)));
            }
            (Kind::Dfa | Kind::Nfa | Kind::Moore, [_]) => return Some(0),
            (Kind::Mealy | Kind::Moore, _) => transducer::malformed_result(self.shape(), result),
            _ => self
                .shape()
                .error("expected one state after the arrow", span_of_fields(result), "found a list")
                .help("several targets are written `p | q` or `{p, q}`"),
        });
        None
    }

    fn add(&mut self, rule: Rule<'_, Self>, budget: &Budget, findings: &mut Findings) -> Result<(), Stop> {
        if let Some(error) = self.nondeterminism(&rule) {
            findings.push(error);
            return Ok(());
        }
        let Rule { sources, reads, results, span, .. } = rule;
        budget.grow(
            &mut self.moves,
            sources.len().saturating_mul(reads.len()).saturating_mul(results.len().max(1)),
        )?;
        for (&from, &(read, label)) in
            sources.iter().flat_map(|from| reads.iter().map(move |read| (from, read)))
        {
            let span = if read == Read::Regex { label } else { span };
            let targets = results.iter().map(|&(to, output)| (Some(to), output));
            let targets = targets.chain(results.is_empty().then_some((None, 0)));
            self.moves.extend(targets.map(|(to, output)| Move { from, read, to, output, span }));
        }
        Ok(())
    }
}

impl Draft {
    /// The choice that one rule leaves by itself, in a kind that allows none.
    fn nondeterminism(&self, rule: &Rule<'_, Self>) -> Option<Diagnostic> {
        let &(first, _) = rule.results.first().filter(|_| self.kind != Kind::Nfa)?;
        if let Some(&(_, place)) = rule.reads.iter().find(|(read, _)| *read == Read::Epsilon) {
            let error = match self.kind {
                Kind::Dfa => nondeterministic("a dfa has no ε-moves"),
                kind => Diagnostic::error(Code::Nondeterministic, format!("a {kind} machine has no ε-moves"))
                    .note("it reads one symbol at each step, so that a word has one output"),
            };
            return Some(error.at(place, "this reads no symbol"));
        }
        let &(rival, _) = rule.results.iter().find(|&&(to, _)| to != first && self.kind == Kind::Dfa)?;
        let both =
            format!("this goes to both `{}` and `{}`", rule.states.name(first), rule.states.name(rival));
        Some(nondeterministic("a move of a dfa has one target").at(rule.span, both))
    }
}

fn nondeterministic(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::Nondeterministic, message)
        .help("if that is meant, declare the machine as an `nfa`")
}
