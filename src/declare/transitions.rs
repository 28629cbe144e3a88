//! Reads the states and transitions of any kind of machine, from its rules and its table alike.
//!
//! A kind supplies only the meaning of the fields that are not states.

use smallvec::SmallVec;

use super::for_all::Instances;
use super::settings::Settings;
use super::shape::Shape;
use super::states::{self, States};
use super::table::Table;
use super::{Declaration, Findings, mistakes};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::kinds::Kind;
use crate::source::Span;
use crate::syntax::body::{Form, Term, Transition, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateSet};

/// A machine, as far as its body has been read. Where a method gives `None`, it has reported a mistake.
pub trait Machine {
    /// What a transition reads.
    type Reads;
    /// What it does beside changing the state.
    type Effect: Clone;

    fn shape(&self) -> Shape;

    /// `fields` are those after the source, and there are as many as the shape says.
    fn reads(&mut self, fields: &[Term<'_>], findings: &mut Findings) -> Option<Self::Reads>;

    /// `result` is the target and the fields after it, however many, of one result of `rule`.
    fn effect(
        &mut self,
        result: &[Term<'_>],
        rule: &Transition<'_>,
        findings: &mut Findings,
    ) -> Option<Self::Effect>;

    fn add(&mut self, rule: Rule<'_, Self>, budget: &Budget, findings: &mut Findings) -> Result<(), Stop>;

    /// The rule with the fields that the shape asks for, if it has them in another usual grouping.
    fn regrouped<'s>(&self, _rule: &Transition<'s>) -> Option<Transition<'s>> {
        None
    }

    /// The report of a whole rule in another notation, which field by field would get one beside the point.
    fn slip_of_notation(&self, _rule: &Transition<'_>) -> Option<Diagnostic> {
        None
    }
}

/// A rule or a cell, with its choices yet to be multiplied out.
pub struct Rule<'a, M: Machine + ?Sized> {
    pub sources: &'a [StateId],
    pub reads: &'a M::Reads,
    /// There is none in `p, a -> ∅`.
    pub results: &'a [(StateId, M::Effect)],
    pub states: &'a States,
    pub span: Span,
}

/// The finite control that every machine has.
pub struct Control {
    pub states: States,
    pub starts: Vec<(StateId, Span)>,
    pub accepting: StateSet,
    /// What a Moore machine's table says that its states write.
    pub outputs: Vec<(StateId, Word<'static>)>,
}

impl Control {
    /// The start of a machine that has one.
    pub fn start(&self) -> Option<StateId> {
        self.starts.first().map(|&(state, _)| state)
    }

    /// Whether the body says which states accept, if only that none does.
    pub fn names_accepting(&self, settings: &Settings<'_>) -> bool {
        settings.get("accept").is_some() || !self.accepting.is_empty()
    }
}

/// Hands every transition of a body to the machine. `None` if nothing more can be said of the body.
pub fn read<M: Machine>(
    machine: &mut M,
    declaration: &Declaration<'_>,
    settings: &Settings<'_>,
    findings: &mut Findings,
) -> Option<Control> {
    let (shape, budget) = (machine.shape(), declaration.budget);
    let states = States::new(declaration, settings, findings);
    let mut control =
        Control { states, starts: Vec::new(), accepting: StateSet::default(), outputs: Vec::new() };
    // The states are numbered in this order: rows, starts, rules, cells, `accept:`.
    let table = match settings.get("table") {
        Some(heading) => Some(Table::read(heading, declaration, machine, &mut control, findings)?),
        None => None,
    };
    match settings.get("start") {
        Some(start) if matches!(shape.kind, Kind::Dfa | Kind::Nfa) || control.states.compound.pairs => {
            control.starts.extend(control.states.resolve_all(start, findings))
        }
        Some(start) => control.starts.extend(
            start
                .single(findings)
                .and_then(|word| Some((control.states.resolve(&word, findings)?, word.span))),
        ),
        None => {}
    }
    for line in declaration.lines().take_while(|_| table.as_ref().is_none_or(|table| table.has_rules)) {
        declaration.within_limits(budget.spend(8 + line.span.range().len()), findings)?;
        match &line.form {
            Form::Transition(rule) if !rule.for_all.is_empty() => {
                if let Some(instances) = Instances::of(rule, shape, declaration, settings, findings) {
                    let added =
                        read_instances(machine, &instances, line.span, &mut control.states, budget, findings);
                    declaration.within_limits(added, findings)?;
                }
            }
            Form::Transition(rule) => {
                let added = read_rule(machine, rule, line.span, &mut control.states, budget, findings);
                declaration.within_limits(added.unwrap_or(Ok(())), findings)?;
            }
            Form::Broken(broken) if !broken.is_in_table => {
                mistakes::report(broken, line.span, shape, findings)
            }
            _ => {}
        }
    }
    if let Some(table) = table {
        declaration.within_limits(table.read_cells(machine, &mut control, budget, findings), findings)?;
    }
    for state in control.states.set(settings, "accept", findings).iter() {
        control.accepting.insert(state);
    }
    super::layout::read(settings, &mut control.states, findings);
    if control.starts.is_empty() {
        states::require_start(declaration, settings, &control.states, findings);
    }
    if shape.kind != Kind::Nfa {
        require_one_start(&control, shape.kind, settings, findings);
    }
    Some(control)
}

/// Reads a rule with `∀` for each value, up to its first mistake.
fn read_instances<M: Machine>(
    machine: &mut M,
    instances: &Instances<'_, '_>,
    span: Span,
    states: &mut States,
    budget: &Budget,
    findings: &mut Findings,
) -> Result<(), Stop> {
    for number in 0..instances.count() {
        budget.spend(64 + span.range().len())?;
        let ((rule, filled), mentioned) =
            (instances.nth(number), findings.mentions.as_ref().map_or(0, Vec::len));
        let Some(added) = read_rule(machine, &rule, span, states, budget, findings) else { break };
        added?;
        // An editor is told once of what is written in the rule, and not of what was put into it.
        if let Some(mentions) = &mut findings.mentions {
            let own = mentions.split_off(mentioned);
            mentions.extend(own.into_iter().filter(|(.., place)| number == 0 && !filled.contains(place)));
        }
    }
    Ok(())
}

/// `None` if the rule has a mistake, which has been reported.
fn read_rule<M: Machine>(
    machine: &mut M,
    rule: &Transition<'_>,
    span: Span,
    states: &mut States,
    budget: &Budget,
    findings: &mut Findings,
) -> Option<Result<(), Stop>> {
    let (shape, regrouped) = (machine.shape(), machine.regrouped(rule));
    let rule = regrouped.as_ref().unwrap_or(rule);
    let is_miscounted = rule.left.len() != shape.left_fields();
    let miscounted =
        || is_miscounted.then(|| shape.miscounted(&rule.left, shape.left_fields(), "before the arrow"));
    if let Some(error) = mistakes::writes_before_arrow(rule, span, shape)
        .or_else(|| machine.slip_of_notation(rule))
        .or_else(miscounted)
    {
        findings.push(error);
        return None;
    }
    let sources = states.in_field(&rule.left[0], shape, findings);
    let reads = machine.reads(&rule.left[1..], findings);
    // What went wrong before the arrow tends to go wrong after it, and one report is enough.
    let (sources, reads) = (sources?, reads?);
    let results = results(machine, rule, states, findings)?;
    Some(machine.add(
        Rule { sources: &sources, reads: &reads, results: &results, states, span },
        budget,
        findings,
    ))
}

type Results<M> = SmallVec<[(StateId, <M as Machine>::Effect); 2]>;

/// Each target of a rule, with what is done on the way there.
pub fn results<M: Machine>(
    machine: &mut M,
    rule: &Transition<'_>,
    states: &mut States,
    findings: &mut Findings,
) -> Option<Results<M>> {
    let mut results = SmallVec::new();
    for result in &rule.results {
        let effect = machine.effect(result, rule, findings)?;
        let targets = states.in_field(&result[0], machine.shape(), findings)?;
        results.extend(targets.into_iter().map(|target| (target, effect.clone())));
    }
    Some(results)
}

fn require_one_start(control: &Control, kind: Kind, settings: &Settings<'_>, findings: &mut Findings) {
    let machine = wording::a(kind);
    let Some(&(first, first_place)) = control.starts.iter().min_by_key(|(_, span)| span) else {
        if let Some(start) = settings.get("start").filter(|_| !findings.has_errors()) {
            let error = Diagnostic::error(Code::MissingStart, format!("{machine} needs a start state"));
            findings.push(error.at(start.span, "no state here"));
        }
        return;
    };
    if let Some(&(_, place)) = control.starts.iter().find(|&&(state, _)| state != first) {
        let error = Diagnostic::error(Code::Nondeterministic, format!("{machine} has one start state"));
        let error = error.at(place, "a second start").at(first_place, "the first");
        findings.push(match kind {
            Kind::Dfa => error.help("if that is meant, declare the machine as an `nfa`"),
            _ => error,
        });
    }
}
