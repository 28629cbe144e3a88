//! An exercise that came in a link, and the marks for the answer in the editor.

use serde_json::{Value as Json, json};

use super::Answer;
use super::results::word_in;
use crate::grade::Exercise;
use crate::grade::submissions::Submission;
use crate::ir::Wanted;
use crate::kinds::{Kind, Rules};
use crate::print::spelling;
use crate::theory::budget::Budget;
use crate::types::Type;
use crate::world::MemoryWorld;

const EXERCISE: &str = "exercise.auto";
const ANSWER: &str = "answer.auto";

fn load(source: &str, world: &MemoryWorld, budget: &Budget) -> Result<Exercise, String> {
    world.insert(EXERCISE, source);
    Exercise::load(EXERCISE.as_ref(), budget)
}

/// What the student is told, which is the comments at the top, and a text to start from.
pub fn describe(source: &str, world: &MemoryWorld, budget: &Budget) -> Answer {
    let exercise = load(source, world, budget)?;
    let task = source.trim_start().lines().map_while(|line| line.trim_start().strip_prefix("//"));
    let task = Vec::from_iter(task.map(|line| line.trim_start_matches('/').trim())).join("\n");
    let alphabet = exercise.givens().find_map(|given| given.wanted.widening()).map(spelling::symbols);
    let mut starter = alphabet.map_or(String::new(), |symbols| format!("alphabet {{ {symbols} }}\n\n"));
    for given in exercise.givens() {
        let Wanted { name, kind, ty, .. } = &given.wanted;
        let Some(kind) = *kind else {
            let blank = match *ty {
                Type::STRING => "ε",
                Type::INT => "0",
                Type::BOOL => "false",
                _ => "[]",
            };
            starter += &format!("let {name}: {ty} = {blank}\n");
            continue;
        };
        starter += &match kind.rules() {
            Rules::None => format!("regex {name} = /ε/\n"),
            Rules::Productions { .. } => format!("{kind} {name} {{\n  S -> ε\n}}\n"),
            _ if kind == Kind::Moore => format!("{kind} {name} {{\n  start: q0\n  output: q0, ε\n}}\n"),
            _ => format!("{kind} {name} {{\n  start: q0\n  accept: ∅\n}}\n"),
        };
    }
    Ok(json!({ "task": task, "starter": starter }))
}

pub fn grade(source: &str, answer: &str, world: &MemoryWorld, budget: &Budget) -> Answer {
    let exercise = load(source, world, budget)?;
    world.insert(ANSWER, answer);
    let submission = Submission::at(ANSWER);
    let (grade, rubric) = (exercise.grade(&submission, budget), exercise.rubric());
    let marks = grade.by_test(&rubric).map(|(test, mark)| {
        let feedback = if test.is_hidden { "" } else { &mark.feedback };
        json!({
            "test": test.name,
            "passed": mark.passed,
            "score": mark.score(test),
            "points": test.points,
            "feedback": feedback,
            "word": word_in(feedback).filter(|_| !mark.passed),
        })
    });
    Ok(json!({ "score": grade.score(&rubric), "total": rubric.total(), "marks": Json::from_iter(marks) }))
}
