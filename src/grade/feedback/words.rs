//! Feedback that names a word, and what the student's answer wrongly does with it.

use std::collections::HashSet;

use unicode_segmentation::UnicodeSegmentation;

use super::Feedback;
use super::observed::Call;
use crate::fault::{Evidence, Finding};
use crate::grade::origins::{Polarity, Probe, Subject};
use crate::grade::steps::Silence;
use crate::print::brief;
use crate::session::{Input, Session};
use crate::value::proof::{Claim, Proof, Verdict};
use crate::value::{Answer, Value};

impl Feedback<'_> {
    /// The word against a claim.
    pub(super) fn refutation(&self, probe: &Probe) -> Option<String> {
        let Proof { claim, verdict: Verdict::Refuted { word, has }, .. } =
            self.calls.proofs.get(&probe.site)?
        else {
            return None;
        };
        let word = Value::from(word.as_str());
        Some(match (claim, &probe.subjects[..]) {
            (Claim::Unambiguous, _) => format!("{} has two parse trees", brief(&word)),
            (Claim::Equal | Claim::Included, subjects) => {
                let answers = [0, 1].map(|side| Some(Answer::from(side == *has)));
                self.difference(&word, subjects, &answers).unwrap_or_else(|| fails_on(&word))
            }
            (Claim::Universal, [subject]) => self.wrong_on(&word, false, subject),
            (Claim::Disjoint | Claim::Empty, [subject]) => self.wrong_on(&word, true, subject),
            _ => fails_on(&word),
        })
    }

    pub(super) fn about_a_word(&self, probe: &Probe, call: &Call, finding: &Finding) -> Option<String> {
        let word = call.word()?;
        match &probe.subjects[..] {
            [subject] if call.builtin == "in" && subject.position == 1 => {
                Some(self.wrong_on(word, matches!(call.result, Value::Bool(true)), subject))
            }
            _ => Some(match self.comparison(finding).filter(|it| *it != fails_on(word)) {
                Some(comparison) => format!("on {}, {comparison}", brief(word)),
                None => fails_on(word),
            }),
        }
    }

    /// The word that a comparison, or a search, found and should not have.
    pub(super) fn word_sought(&self, probe: &Probe, call: &Call, finding: &Finding) -> Option<String> {
        let sides = &call.arguments[..call.arguments.len().min(2)];
        let word = match (call.builtin, &call.result, &finding.evidence) {
            ("ambiguity", word @ Value::String(_), _) => {
                return Some(format!("{} has two parse trees", brief(word)));
            }
            (_, word @ Value::String(_), _) if is_any_word_wrong(finding) => word.clone(),
            (_, word @ Value::String(_), _) => return Some(fails_on(word)),
            (_, Value::Bool(false) | Value::Int(_), Some(Evidence::OnlyIn { word, .. })) => {
                word.as_str().into()
            }
            ("==", Value::Bool(false), _) => self.ask("counterexample(A, B)", sides)?,
            ("<=" | "<", Value::Bool(false), _) => self.ask("shortest(A - B)", sides)?,
            ("is_empty", Value::Bool(false), _) => self.ask("shortest(A)", sides)?,
            ("is_universal", Value::Bool(false), _) => self.ask("shortest(~A)", sides)?,
            _ => return None,
        };
        let answers: Vec<Option<Answer>> = sides.iter().map(|side| self.answer(side, &word, sides)).collect();
        Some(self.difference(&word, &probe.subjects, &answers).unwrap_or_else(|| fails_on(&word)))
    }

    /// `answers` are those of the sides that were compared, which differ on the word.
    fn difference(&self, word: &Value, subjects: &[Subject], answers: &[Option<Answer>]) -> Option<String> {
        let shown = brief(word);
        let deed = |answer: &Answer| match answer {
            Answer::Output(output) => format!("writes {}", brief(&output.as_str().into())),
            Answer::Accept => "accepts".to_owned(),
            _ => "rejects".to_owned(),
        };
        match subjects {
            [subject] => {
                let (own, other) =
                    (answers.get(subject.position)?, answers.iter().rev().nth(subject.position)?);
                let name = self.prefix(subject);
                Some(match (own.as_ref()?, other) {
                    (Answer::Loop, _) if subject.polarity == Polarity::Same => {
                        format!("{name}wrongly rejects {shown}, on which it never halts")
                    }
                    (own @ Answer::Output(_), Some(other @ Answer::Output(_))) => {
                        format!("on {shown}, {name}{}, where a right answer {}", deed(own), deed(other))
                    }
                    (own, _) => {
                        self.wrong_on(word, matches!(own, Answer::Accept | Answer::Output(_)), subject)
                    }
                })
            }
            [first, second] if first.polarity == Polarity::Same && second.polarity == Polarity::Same => {
                let (names, [Some(left), Some(right)]) = ((self.name(first)?, self.name(second)?), answers)
                else {
                    return None;
                };
                (names.0 != names.1).then(|| {
                    format!("on {shown}, `{}` {} and `{}` {}", names.0, deed(left), names.1, deed(right))
                })
            }
            _ => None,
        }
    }

    /// `has` is whether the subject's language has the word.
    fn wrong_on(&self, word: &Value, has: bool, subject: &Subject) -> String {
        let accepts = match subject.polarity {
            Polarity::Same => has,
            Polarity::Opposite => !has,
            Polarity::Unknown => return fails_on(word),
        };
        format!(
            "{}wrongly {} {}",
            self.prefix(subject),
            if accepts { "accepts" } else { "rejects" },
            brief(word)
        )
    }

    fn name(&self, subject: &Subject) -> Option<&str> {
        self.exercise.name_in(*subject.givens.first().filter(|_| subject.givens.len() == 1)?)
    }

    /// The answer's name and a space, where there are several answers.
    fn prefix(&self, subject: &Subject) -> String {
        self.name(subject)
            .filter(|_| self.exercise.names.len() > 1)
            .map_or(String::new(), |name| format!("`{name}` "))
    }

    /// What one side makes of a word that is spelled over the symbols of all.
    fn answer(&self, side: &Value, word: &Value, sides: &[Value]) -> Option<Answer> {
        let mut side = side.clone();
        for other in sides.iter().filter_map(Value::model) {
            side = side.model()?.over(other.alphabet(), self.budget).ok()?;
        }
        let answer = side.model()?.answer(word.as_text(), self.exercise.permissions.max_steps, self.budget);
        answer.ok().filter(|answer| *answer != Answer::Limit)
    }

    /// The word that an expression of the language gives for the sides `A` and `B`, if it gives one.
    fn ask(&self, question: &str, sides: &[Value]) -> Option<Value> {
        let mut session = Session::default();
        for (name, side) in ["A", "B"].into_iter().zip(sides) {
            session.define(name, side.clone());
        }
        let text = format!("let word = {question}");
        session.run(&[Input::Text { name: "<grader>", text: &text }], self.budget, &mut Silence).ok()?;
        session.value("word").filter(|word| matches!(word, Value::String(_))).cloned()
    }
}

/// Whether a search was meant to find no word, and not some other word than it did.
fn is_any_word_wrong(finding: &Finding) -> bool {
    let values = || finding.operands.iter().map(|operand| &operand.value);
    values().any(|value| matches!(value, Value::None))
        || !values().any(|value| matches!(value, Value::String(_)))
}

pub(super) fn fails_on(word: &Value) -> String {
    format!("the test fails on the word {}", brief(word))
}

/// The shortest word that only one of the student's list and the teacher's has.
pub(super) fn word_lists(own: &[Value], wanted: &[Value]) -> Option<String> {
    fn texts(list: &[Value]) -> HashSet<&str> {
        list.iter()
            .filter_map(|word| if let Value::String(text) = word { Some(&**text) } else { None })
            .collect()
    }
    let (own, wanted) = (texts(own), texts(wanted));
    let word =
        *own.symmetric_difference(&wanted).min_by_key(|word| (word.graphemes(true).count(), **word))?;
    Some(format!(
        "wrongly {} {}",
        if own.contains(word) { "accepts" } else { "rejects" },
        brief(&word.into())
    ))
}
