//! What a student is told about a test.
//!
//! An assertion's own diagnostic quotes the exercise, so none of it is used. Feedback is made of words,
//! numbers, facts about the student's machine, and the reasons that the teacher wrote to be shown.

mod form;
mod observed;
mod plain;
mod words;

pub use self::form::nondeterminism;
use self::observed::Call;
pub use self::observed::ObservedCalls;
use self::words::{fails_on, word_lists};
use super::exercise::Exercise;
use super::marks::{Mark, Points};
use super::origins::{Dependencies, Origin, Polarity, Probe};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::fault::{Credit, Evidence, FailedAssertion, Fault, Finding, Operand, Outcome};
use crate::interpret::Memory;
use crate::library::{self, Fact, position_of_length};
use crate::print::brief;
use crate::source::Span;
use crate::theory::budget::Budget;
use crate::value::Value;
use crate::value::proof::Verdict;

pub struct Feedback<'a> {
    pub exercise: &'a Exercise,
    /// Of the statement that has just run.
    pub dependencies: &'a Dependencies,
    pub calls: &'a ObservedCalls,
    pub memory: &'a Memory,
    pub budget: &'a Budget,
}

impl Feedback<'_> {
    /// `points` are what the statement is worth.
    pub fn mark(&self, outcome: Outcome<()>, points: u32) -> Mark {
        match outcome {
            Ok(()) => self.passed(),
            Err(Fault::Credit(credit)) if credit.is_full() => self.passed(),
            Err(Fault::Credit(credit)) => {
                Mark { partial: Points::share(points, &credit), ..Mark::failed(self.credit(&credit)) }
            }
            Err(Fault::Assertion(assertion)) => Mark::failed(self.assertion(&assertion)),
            Err(fault) => Mark::failed(self.error(&fault.into_diagnostic("the test"))),
        }
    }

    fn passed(&self) -> Mark {
        let sites = || self.dependencies.bounds.iter();
        let is_proved =
            || sites().filter_map(|site| self.calls.proofs.get(site)).any(|it| it.verdict == Verdict::Proved);
        let limit = self.bound(sites(), |_| true).or_else(|| self.open_claim(sites()));
        Mark::passed(
            limit.or_else(|| is_proved().then(|| "proved for all words".to_owned())).unwrap_or_default(),
        )
    }

    /// How far the claims at some places were checked, if one of them was not settled.
    fn open_claim<'s>(&self, sites: impl Iterator<Item = &'s Span>) -> Option<String> {
        let reach = sites.filter_map(|site| match self.calls.proofs.get(site)?.verdict {
            Verdict::Unknown { up_to } => Some(up_to),
            _ => None,
        });
        Some(match reach.min()? {
            Some(length) => format!("it holds on all words up to length {length}, but no proof was found"),
            None => "neither a proof nor a word against it was found".to_owned(),
        })
    }

    /// The least of the lengths at which the calls at some places stopped.
    fn bound<'s>(
        &self,
        sites: impl Iterator<Item = &'s Span>,
        counts: impl Fn(&Call) -> bool,
    ) -> Option<String> {
        let calls = sites.filter_map(|site| self.calls.last.get(site)).filter(|call| counts(call));
        let lengths = calls.filter_map(|call| call.arguments.get(position_of_length(call.builtin)?));
        let least = lengths.min_by_key(|length| length.as_int())?;
        Some(format!("checked only on words up to length {}", brief(least)))
    }

    fn credit(&self, credit: &Credit) -> String {
        let share =
            format!("{} of {}", brief(&credit.part.clone().into()), brief(&credit.whole.clone().into()));
        match credit.shortfall.as_ref().and_then(|finding| self.finding(finding)) {
            Some(found) => format!("{share}: {found}"),
            None => format!("the test counts {share}"),
        }
    }

    /// An error in the exercise's code may quote the teacher's machines, unless it is about the student's.
    fn error(&self, error: &Diagnostic) -> String {
        let origin = error.span().and_then(|span| self.dependencies.students_around(span));
        let is_about_the_answer = origin.is_some_and(|origin| !origin.secret);
        // Next to a plain answer, a word or a number of the exercise's may be the solution.
        if let Some((name, answer)) =
            origin.and_then(|origin| self.plain_answer(origin)).filter(|_| error.code != Code::Limit)
        {
            return format!(
                "`{name}` is {}, on which the test cannot be run: error[{}]",
                brief(answer),
                error.code.name()
            );
        }
        let message = match error.span() {
            _ if error.code == Code::Limit || is_about_the_answer => error.message.clone(),
            Some(span) => {
                let line = self.exercise.sources.get(span.file).position(span.start()).line;
                format!("line {line} of the exercise could not be run with this answer")
            }
            None => "the exercise could not be run with this answer".to_owned(),
        };
        let failed_call = origin.and_then(|origin| self.probed(origin)).map(|(_, call)| call);
        let word =
            failed_call.filter(|call| matches!(call.result, Value::Nothing)).and_then(Call::word).map(brief);
        let prefix =
            word.filter(|word| !message.contains(word)).map_or(String::new(), |word| format!("on {word}, "));
        format!("{prefix}error[{}]: {message}", error.code.name())
    }

    fn assertion(&self, FailedAssertion { reason, finding, .. }: &FailedAssertion) -> String {
        let told = match (reason, self.finding(finding)) {
            (Some(reason), Some(found)) => format!("{reason}: {found}"),
            (Some(reason), None) => reason.clone(),
            (None, Some(found)) => found,
            (None, None) => self.last_resort(finding),
        };
        // A word that was found is wrong whatever the bound is. That none was found may be the bound's doing.
        let sites = self.dependencies.origin(finding.span).into_iter().flat_map(|origin| &origin.bounds);
        match self
            .bound(sites.clone(), |call| matches!(call.result, Value::None))
            .or_else(|| self.open_claim(sites))
        {
            Some(bound) => format!("{told} ({bound})"),
            None => told,
        }
    }

    fn finding(&self, finding: &Finding) -> Option<String> {
        let origin = self.dependencies.origin(finding.span).filter(|origin| origin.is_students())?;
        if let Some(found) = self.own_explanation(finding) {
            return Some(found);
        }
        if let Some((name, answer)) = self.plain_answer(origin) {
            return self.causes(finding).or_else(|| Some(self.about_a_plain_answer(finding, name, answer)));
        }
        let found = match self.probed(origin) {
            Some((probe, _)) if let Some(found) = self.refutation(probe) => Some(found),
            Some((probe, call)) if library::facts(call.builtin).contains(&Fact::AsksAboutAWord) => {
                self.about_a_word(probe, call, finding)
            }
            Some((probe, call)) => {
                self.comparison(finding).or_else(|| self.word_sought(probe, call, finding))
            }
            None => self.comparison(finding).or_else(|| self.property(finding, origin)),
        };
        found.or_else(|| self.causes(finding))
    }

    /// What a built-in says itself, if it is known to give nothing away.
    fn own_explanation(&self, finding: &Finding) -> Option<String> {
        let facts = library::facts(finding.question);
        match (&finding.evidence, &finding.operands[..]) {
            (Some(Evidence::Note(note)), _) if facts.contains(&Fact::ExplainsItself) => Some(note.clone()),
            (Some(_), [first, second]) if facts.contains(&Fact::ComparesForms) => {
                let (own, key) = if self.is_own(first) { (first, second) } else { (second, first) };
                // What is made of the answer and the teacher's machines may bear their names.
                self.is_own(own).then(|| {
                    library::why_unlike(finding.question, &own.value, &key.value, self.budget).ok()
                })??
            }
            _ => None,
        }
    }

    /// Whether an operand is made of the student's answers alone.
    fn is_own(&self, operand: &Operand) -> bool {
        self.dependencies.origin(operand.span).is_some_and(|origin| origin.is_students() && !origin.secret)
    }

    fn causes(&self, finding: &Finding) -> Option<String> {
        let mut causes: Vec<String> = finding.causes.iter().filter_map(|cause| self.finding(cause)).collect();
        causes.dedup();
        (!causes.is_empty()).then(|| causes.join(", or "))
    }

    /// What was asked, and of what, where no word, state or rule is to blame.
    fn last_resort(&self, finding: &Finding) -> String {
        if let [only] = &finding.causes[..] {
            return self.last_resort(only);
        }
        let line = self.exercise.sources.get(finding.span.file).position(finding.span.start()).line;
        let made = |operand: &Operand| {
            let maker = self.dependencies.origin(operand.span)?.maker?;
            (self.is_own(operand) && operand.value.model().is_none())
                .then(|| format!("`{maker}` gives {}", brief(&operand.value)))
        };
        if let Some(made) = finding.operands.iter().find_map(made) {
            return format!("{made}, which is not what line {line} of the exercise asks for");
        }
        let asked = match (finding.question, finding.answer) {
            ("", _) => format!("the condition on line {line} of the exercise does not hold"),
            ("==", true) => {
                format!("two things that line {line} of the exercise expects to differ are equal")
            }
            (question, answer) => format!("`{question}` is {answer} on line {line} of the exercise"),
        };
        let answers = self.dependencies.givens.iter().filter_map(|&slot| {
            Some(format!("`{}` ({})", self.exercise.name_in(slot)?, brief(self.memory.global(slot)?)))
        });
        match wording::plain_list(answers, "and") {
            answers if answers.is_empty() => asked,
            answers => format!("for {answers}, {asked}"),
        }
    }

    fn probed<'a>(&'a self, origin: &'a Origin) -> Option<(&'a Probe, &'a Call)> {
        origin.probe.as_ref().and_then(|probe| Some((probe, self.calls.last.get(&probe.site)?)))
    }

    /// A plain value of the student's against the one that was wanted.
    fn comparison(&self, finding: &Finding) -> Option<String> {
        let [left, right] = &finding.operands[..] else { return None };
        let origins = (self.dependencies.origin(left.span)?, self.dependencies.origin(right.span)?);
        let own_is_left = origins.0.is_students();
        let (own, wanted, origin) =
            if own_is_left { (left, right, origins.0) } else { (right, left, origins.1) };
        let relation = relation(finding, own_is_left)?;
        let subject = match (origin.maker, &own.value, &wanted.value) {
            (Some("words"), Value::List(own), Value::List(wanted)) if origin.polarity == Polarity::Same => {
                return word_lists(own, wanted);
            }
            (Some("words"), Value::String(_), _) => return Some(fails_on(&own.value)),
            (Some("output" | "translate"), Value::String(_) | Value::None, _) => "the output",
            (Some("verdict"), Value::String(_), _) => "the verdict",
            (Some("shortest"), Value::String(_) | Value::None, Value::String(_)) => "the shortest word",
            (Some("size"), Value::Int(_), _) => "the number of states",
            (Some("moves"), Value::Int(_), _) => "the number of moves",
            (Some("steps"), Value::Int(_), _) => "the number of steps",
            (Some("similarity"), Value::Int(_), _) => "the similarity",
            (Some("count"), Value::Int(_), _) => "the count",
            (Some("count_trees"), Value::Int(_), _) => "the number of parse trees",
            (_, Value::Int(_), _) => "the number that the test computes",
            // Any other text or list may spell out the solution.
            _ => return None,
        };
        let (own, wanted) = (brief(&own.value), brief(&wanted.value));
        Some(match relation {
            "not be" => format!("{subject} should not be {own}"),
            _ => format!("{subject} is {own}, and should {relation} {wanted}"),
        })
    }

    /// A question such as `is_minimal`, asked of the student's machine alone.
    fn property(&self, finding: &Finding, origin: &Origin) -> Option<String> {
        if let [Operand { span, value: word @ Value::String(_) }] = &finding.operands[..]
            && self.dependencies.origin(*span).is_some_and(|origin| origin.maker == Some("words"))
        {
            return Some(fails_on(word));
        }
        if origin.secret || !finding.question.starts_with("is_") {
            return None;
        }
        let verdict = format!("`{}` is {}", finding.question, finding.answer);
        let machine = finding.operands.first().filter(|_| !finding.answer);
        let culprit =
            machine.and_then(|machine| form::culprit(finding.question, &machine.value, self.budget));
        Some(match (&culprit, &finding.evidence) {
            (Some(note), _) | (_, Some(Evidence::Note(note))) => format!("{verdict}: {note}"),
            _ => verdict,
        })
    }
}

/// What the student's side of a comparison should have done, after "should".
fn relation(finding: &Finding, own_is_left: bool) -> Option<&'static str> {
    Some(match (finding.question, finding.answer, own_is_left) {
        ("==", false, _) => "be",
        ("==", true, _) => "not be",
        ("in", false, true) => "be one of",
        ("<", false, true) | ("<=", true, false) => "be less than",
        ("<", false, false) | ("<=", true, true) => "be more than",
        ("<=", false, true) | ("<", true, false) => "be at most",
        ("<=", false, false) | ("<", true, true) => "be at least",
        _ => return None,
    })
}
