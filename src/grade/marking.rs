//! Running an exercise's tests on one submission's answers.

use std::collections::BTreeMap;

use super::answers::Answer;
use super::exercise::Exercise;
use super::feedback::{Feedback, ObservedCalls};
use super::marks::Mark;
use super::steps::{Given, Role, Runner, Step};
use super::strays::Stray;
use crate::fault::Outcome;
use crate::interpret::EventContext;
use crate::print::brief;
use crate::theory::budget::{Budget, Stop};

/// Hands over the mark of each test as soon as it is known, so that a later crash cannot lose it.
pub fn mark(
    exercise: &Exercise,
    answers: &[Result<Answer, String>],
    budget: &Budget,
    hand_over: &mut dyn FnMut(Mark) -> Outcome<()>,
) -> Outcome<()> {
    let runner = Runner {
        memory: exercise.memory.clone(),
        context: EventContext { sources: &exercise.sources, budget },
        permissions: exercise.permissions,
        lost: BTreeMap::new(),
    };
    let mut marking =
        Marking { exercise, runner, calls: exercise.calls.clone(), strays: Vec::new(), ending: None };
    let causes: Vec<Option<String>> =
        exercise.givens().zip(answers).map(|(given, answer)| marking.supply(given, answer)).collect();
    let nothing_usable = causes.iter().all(Option::is_some).then(|| causes[0].clone()).flatten();
    for step in &exercise.steps.steps {
        match &step.role {
            Role::Given(_) => {}
            // It passed when the exercise was prepared, and its points go to whoever handed in an answer.
            Role::Test(_) if !step.dependencies.needs_answer() => {
                let cause = nothing_usable.clone().or(marking.ending.clone());
                hand_over(cause.map_or(Mark::passed(""), Mark::failed))?;
            }
            _ if !step.dependencies.needs_answer() => {}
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
    /// The answers that have a word outside the alphabet.
    strays: Vec<(&'a Given, &'a Stray)>,
    /// Why nothing more is run, once a statement outside the tests has failed.
    ending: Option<String>,
}

impl<'a> Marking<'a> {
    /// Returns why the answer cannot be used, if it cannot.
    fn supply(&mut self, given: &'a Given, answer: &'a Result<Answer, String>) -> Option<String> {
        let supplied = answer.as_ref().map_err(String::clone).and_then(|Answer { value, stray }| {
            self.strays.extend(stray.as_ref().map(|stray| (given, stray)));
            self.runner
                .supply(given, value)
                .map_err(|fault| fault.into_diagnostic("reading the answer").message.clone())
        });
        let cause = supplied.err()?;
        self.runner.lost.insert(given.slot, cause.clone());
        Some(cause)
    }

    fn attempt(&mut self, step: &Step) -> Mark {
        if let Some(cause) = self.ending.clone().or_else(|| self.runner.obstacle(step)) {
            return Mark::failed(cause);
        }
        let (budget, dependencies) = (self.runner.context.budget, &step.dependencies);
        if let Err(Stop::Time(limit)) = budget.check() {
            return Mark::failed(format!("not run: the time limit of {} s had passed", limit.as_secs_f64()));
        }
        let stray = self.strays.iter().find(|(given, _)| dependencies.givens.contains(&given.slot)).copied();
        // The exercise's functions were written for words over its alphabet, and would misjudge any other.
        let asks_functions =
            dependencies.passes_function || dependencies.calls_functions && dependencies.lists_words;
        let mut mark = match stray {
            Some((_, stray)) if asks_functions => {
                Mark::failed(format!("wrongly accepts {}", brief(&stray.word.as_str().into())))
            }
            _ => self.run(step),
        };
        if let Some((Given { wanted, .. }, stray)) = stray.filter(|_| !mark.passed)
            && let Some(alphabet) = wanted.widening()
        {
            mark.feedback = format!("{}; {}", mark.feedback, stray.advice(wanted.ty, alphabet));
        }
        mark
    }

    fn run(&mut self, step: &Step) -> Mark {
        let (exercise, budget) = (self.exercise, self.runner.context.budget);
        let outcome =
            self.runner.run_within(step, &mut self.calls, &budget.with_steps(exercise.steps_of_a_test));
        let points = if let Role::Test(test) = &step.role { test.points } else { 0 };
        Feedback {
            exercise,
            dependencies: &step.dependencies,
            calls: &self.calls,
            memory: &self.runner.memory,
            budget,
        }
        .mark(outcome, points)
    }
}
