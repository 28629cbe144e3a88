//! Running an exercise's tests on one submission's answers.

use std::collections::{BTreeMap, HashSet};

use super::answers::Answers;
use super::exercise::Exercise;
use super::feedback::{Feedback, ObservedCalls};
use super::marks::Mark;
use super::steps::{Given, Role, Runner, Step};
use crate::fault::{Fault, Outcome};
use crate::interpret::EventContext;
use crate::theory::alphabet::is_one_character;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::states::StateId;
use crate::types::Type;
use crate::value::Value;
use crate::value::regular::Regular;

/// Hands over the mark of each test as soon as it is known, so that a later crash cannot lose it.
pub fn mark(
    exercise: &Exercise,
    answers: &Answers,
    budget: &Budget,
    hand_over: &mut dyn FnMut(Mark) -> Outcome<()>,
) -> Outcome<()> {
    let runner = Runner {
        memory: exercise.memory.clone(),
        context: EventContext { sources: &exercise.sources, budget },
        permissions: exercise.permissions,
        lost: BTreeMap::new(),
    };
    let mut marking = Marking { exercise, runner, calls: exercise.calls.clone(), ending: None };
    let causes: Vec<Option<String>> = exercise.givens().map(|given| marking.supply(given, answers)).collect();
    let nothing_usable = causes.iter().all(Option::is_some).then(|| causes[0].clone()).flatten();
    for step in &exercise.steps.steps {
        match &step.role {
            Role::Given(_) => {}
            // It passed when the exercise was prepared, and its points go to whoever handed in an answer.
            Role::Test(_) if !step.dependencies.needs_answer => {
                let cause = nothing_usable.clone().or(marking.ending.clone());
                hand_over(Mark { passed: cause.is_none(), feedback: cause.unwrap_or_default() })?;
            }
            _ if !step.dependencies.needs_answer => {}
            Role::Test(_) => hand_over(marking.attempt(step))?,
            Role::Definition(slot) => {
                let mark = marking.attempt(step);
                if !mark.passed {
                    marking.runner.lost.insert(*slot, mark.feedback);
                }
            }
            Role::Other if marking.runner.obstacle(step).is_some() => {}
            Role::Other => {
                marking.ending =
                    Some(marking.attempt(step)).filter(|mark| !mark.passed).map(|mark| mark.feedback)
            }
        }
    }
    Ok(())
}

struct Marking<'a> {
    exercise: &'a Exercise,
    runner: Runner<'a>,
    calls: ObservedCalls,
    /// Why nothing more is run, once a statement outside the tests has failed.
    ending: Option<String>,
}

impl Marking<'_> {
    /// Returns why the answer cannot be used, if it cannot.
    fn supply(&mut self, given: &Given, answers: &Answers) -> Option<String> {
        let name = self.exercise.sources.text(given.span);
        let answer = answers.values[name].as_ref().map_err(String::clone);
        let cause = answer.and_then(|answer| self.admit(given, name, answer)).err()?;
        self.runner.lost.insert(given.slot, cause.clone());
        Some(cause)
    }

    fn admit(&mut self, given: &Given, name: &str, answer: &Value) -> Result<(), String> {
        let found = answer.model().unwrap_or_else(|| answer.mistyped()).ty();
        if !found.counts_as(given.ty) {
            let why = match answer {
                Value::Regular(Regular::Nfa(nfa)) if given.ty == Type::DFA => nondeterminism(nfa),
                _ => None,
            };
            let why = why.map_or(String::new(), |why| format!(" ({why})"));
            let (wanted, found) = (given.ty.described(), found.described());
            return Err(format!(
                "error[type-mismatch]: `{name}` must be {wanted}, but {found} was handed in{why}"
            ));
        }
        let failed = |fault: Fault| fault.into_diagnostic("reading the answer").message.clone();
        match glued_symbol(given, self.runner.supply(given, answer).map_err(failed)?) {
            Some(symbol) => Err(format!(
                "`{name}` has the symbol `{symbol}`, but each symbol of this exercise is one character"
            )),
            None => Ok(()),
        }
    }

    fn attempt(&mut self, step: &Step) -> Mark {
        let budget = self.runner.context.budget;
        if let Some(cause) = self.ending.clone().or_else(|| self.runner.obstacle(step)) {
            return Mark::failed(cause);
        }
        if let Err(Stop::Time(limit)) = budget.check() {
            return Mark::failed(format!("not run: the time limit of {} s had passed", limit.as_secs_f64()));
        }
        let outcome = self.runner.run(step, &mut self.calls);
        Feedback { exercise: self.exercise, dependencies: &step.dependencies, calls: &self.calls, budget }
            .mark(outcome)
    }
}

/// A JFLAP file does not say which kind it is, so its author may not know what makes it an NFA.
fn nondeterminism(nfa: &Nfa) -> Option<String> {
    StateId::all(nfa.size()).find_map(|state| {
        let mut seen = HashSet::new();
        let (symbol, _) =
            nfa.moves_from(state).find(|&(symbol, _)| symbol.is_none() || !seen.insert(symbol))?;
        let name = nfa.names().name(state);
        Some(match symbol {
            Some(symbol) => format!("`{name}` has a choice of moves on `{}`", nfa.alphabet().text(symbol)),
            None => format!("`{name}` has an ε-move"),
        })
    })
}

/// A symbol of several characters would put spaces into every word that the exercise's functions are
/// asked about, and so change what they mean.
fn glued_symbol<'a>(given: &Given, value: &'a Value) -> Option<&'a str> {
    given.alphabet.as_ref().filter(|alphabet| !alphabet.has_long_symbol())?;
    value.model()?.alphabet().texts().find(|symbol| !is_one_character(symbol))
}
