//! `auto diff`. It asks as a script would, and so decides exactly what the type checker says can be decided.

use std::io::Write;
use std::path::Path;

use super::console::Console;
use super::machines::load;
use super::setup::Setup;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault::{Evidence, Outcome};
use crate::interpret::{Event, EventContext};
use crate::print;
use crate::session::{Input, Session, Status};
use crate::theory::budget::Budget;
use crate::value::Value;
use crate::value::proof::Verdict;

/// The words up to this length at least are tried, unless another is given.
const USUAL_LENGTH: usize = 10;

const EXACTLY: &str = "test \"same\" { assert A == B }";

enum Comparison {
    Same,
    Different(Option<Evidence>),
    AlikeUpTo(usize),
}

pub fn run(
    paths: [&Path; 2],
    length: Option<usize>,
    setup: &Setup,
    console: &mut Console,
) -> Outcome<Status> {
    let budget = setup.budget();
    let (mut session, values) = match load(paths, setup, &budget, console)? {
        Ok(loaded) => loaded,
        Err(status) => return Ok(status),
    };
    session.define("A", values[0].clone());
    session.define("B", values[1].clone());
    let can_ask = |text| !session.clone().check(&input(text), &budget).1.has_errors();
    let is_decidable = can_ask(EXACTLY);
    if !is_decidable && !can_ask("counterexample(A, B, 0)") {
        let [first, second] = values.each_ref().map(print::describe);
        let error = Diagnostic::error(Code::TypeMismatch, format!("cannot compare {first} with {second}"));
        return console.refuse(&error.about_file(paths[1].display().to_string()));
    }
    let mut asker = Asker { session, budget: &budget, console, failure: None };
    let found = if is_decidable { asker.decide() } else { asker.search(length) };
    let Some(found) = found? else { return Ok(Status::Stopped) };
    let line = match &found {
        Comparison::Same if matches!(values[0], Value::Transducer(_)) => "same translation".to_owned(),
        Comparison::Same => "same language".to_owned(),
        Comparison::Different(Some(Evidence::OnlyIn { has, word })) => {
            let [has, lacks] = [paths[*has], paths[1 - has]].map(Path::display);
            format!("different: {} is in {has} but not in {lacks}", print::string(word))
        }
        Comparison::Different(Some(Evidence::Note(note))) => format!("different: {note}"),
        Comparison::Different(None) => "different".to_owned(),
        Comparison::AlikeUpTo(length) => format!(
            "no difference up to length {}; longer words were not checked, for equality cannot be decided here (see --length)",
            wording::grouped(*length as u64)
        ),
    };
    writeln!(console, "{line}")?;
    Ok(if matches!(found, Comparison::Different(_)) { Status::Failed } else { Status::Success })
}

fn input(text: &str) -> [Input<'_>; 1] {
    [Input::Text { name: "<diff>", text }]
}

/// Runs programs about `A` and `B`. Where one is stopped, the error is shown, and there is no comparison.
struct Asker<'a> {
    session: Session,
    budget: &'a Budget,
    console: &'a mut Console,
    /// What a failed test has found.
    failure: Option<Comparison>,
}

impl Asker<'_> {
    /// Whether the program ran to its end.
    fn ask(&mut self, text: &str) -> Outcome<bool> {
        let mut host = |event: Event<'_>, _: EventContext<'_>| {
            match event {
                Event::Test(test) => {
                    self.failure =
                        test.assertion.as_ref().map(|it| Comparison::Different(it.finding.evidence.clone()))
                }
                // The program is ours, and a place in it would mean nothing to the user.
                Event::Diagnostic(diagnostic) if diagnostic.code != Code::AssertionFailed => {
                    self.console.complain(&diagnostic.clone().without_places())?;
                }
                _ => {}
            }
            Ok(())
        };
        Ok(matches!(
            self.session.run(&input(text), self.budget, &mut host)?,
            Status::Success | Status::Failed
        ))
    }

    fn decide(&mut self) -> Outcome<Option<Comparison>> {
        Ok(self.ask(EXACTLY)?.then(|| self.failure.take().unwrap_or(Comparison::Same)))
    }

    /// Seeks a proof first, unless a length is given.
    fn search(&mut self, length: Option<usize>) -> Outcome<Option<Comparison>> {
        let only_in = |has, word| Comparison::Different(Some(Evidence::OnlyIn { has, word }));
        if length.is_none() {
            if !self.ask("let p = prove(A == B)")? {
                return Ok(None);
            }
            match self.session.value("p").map(|proof| proof.as_proof().verdict.clone()) {
                Some(Verdict::Proved) => return Ok(Some(Comparison::Same)),
                Some(Verdict::Refuted { word, has }) => return Ok(Some(only_in(has, word))),
                Some(Verdict::Unknown { up_to: Some(far @ USUAL_LENGTH..) }) => {
                    return Ok(Some(Comparison::AlikeUpTo(far)));
                }
                _ => {}
            }
        }
        let length = length.unwrap_or(USUAL_LENGTH);
        let program = format!(
            "let w = counterexample(A, B, {length})\nlet first = if w != none {{ w in A }} else {{ false }}"
        );
        Ok(self.ask(&program)?.then(|| match (self.session.value("w"), self.session.value("first")) {
            (Some(Value::String(word)), Some(first)) => {
                only_in(usize::from(!first.as_bool()), word.to_string())
            }
            _ => Comparison::AlikeUpTo(length),
        }))
    }
}
