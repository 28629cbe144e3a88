//! Reading a submission's answers, each in a session that shares no name with the exercise.

use std::collections::BTreeSet;
use std::path::Path;

use super::exercise::Exercise;
use super::feedback::nondeterminism;
use super::files::{File, Files};
use super::marks::Remark;
use super::names::{Flat, last_part};
use super::steps::{Role, Runner, Silence, Steps};
use super::strays::{self, Stray};
use crate::check::answers::{Answer as Found, Making};
use crate::check::scope::{Environment, Place};
use crate::check::{CheckOptions, Checked, Checker};
use crate::diagnostic::{self, Code, Diagnostic, Style, wording};
use crate::fault;
use crate::interpret::{EventContext, Permissions};
use crate::ir::{Program, Slot, Wanted};
use crate::source::{Sources, Span};
use crate::syntax::lookalikes::meant_sign;
use crate::theory::alphabet::is_one_character;
use crate::theory::budget::Budget;
use crate::types::Type;
use crate::value::Value;
use crate::value::regular::Regular;

/// How many errors, and how many warnings, of one answer are passed on.
const MOST_REMARKS: usize = 5;

/// How many files are tried for one answer.
const MOST_CANDIDATES: usize = 20;

#[derive(Default)]
pub struct Answers {
    /// For each `given` in order, its answer, or why there is none.
    pub each: Vec<Result<Answer, String>>,
    pub remarks: Vec<Remark>,
    /// What was marked where there was a choice, and how it was made.
    pub notes: Vec<String>,
}

pub struct Answer {
    pub value: Value,
    pub stray: Option<Stray>,
}

impl Answers {
    pub fn read(files: &Files, exercise: &Exercise, budget: &Budget) -> Self {
        let mut answers = Self::default();
        for given in exercise.givens() {
            let answer = answers.choose(files, &given.wanted, exercise, budget);
            answers.each.push(answer);
        }
        let is_unsaid = |refusal: &&String| !answers.each.iter().any(|it| it.as_ref().err() == Some(refusal));
        answers
            .notes
            .extend(files.refusals.iter().take(MOST_REMARKS).filter(is_unsaid).cloned().collect::<Vec<_>>());
        answers
    }

    /// The first candidate that can be read as what is asked for. How it does in the tests plays no part.
    fn choose(
        &mut self,
        files: &Files,
        wanted: &Wanted,
        exercise: &Exercise,
        budget: &Budget,
    ) -> Result<Answer, String> {
        let candidates = files.candidates(&wanted.name, exercise.names.len() == 1);
        let mut best: Option<(&File, Reading)> = None;
        for &file in candidates.files.iter().take(MOST_CANDIDATES) {
            let budget = &budget.with_steps(exercise.steps_of_a_test);
            let Some(reading) = Reading::of(file, wanted, candidates.by_name, exercise, budget) else {
                continue;
            };
            let is_usable = reading.answer.is_ok();
            if is_usable || best.is_none() {
                best = Some((file, reading));
            }
            if is_usable {
                break;
            }
        }
        let (file, reading) = best.ok_or_else(|| files.lack(&wanted.name, &exercise.names))?;
        let name = &wanted.name;
        let others: Vec<_> =
            candidates.files.iter().filter(|it| it.path != file.path).map(|it| last_part(&it.path)).collect();
        if reading.chosen.is_some() || !others.is_empty() {
            let chosen = reading.chosen.map_or(String::new(), |chosen| format!("{chosen} of "));
            let others = match others.is_empty() || candidates.by_name {
                true => String::new(),
                false => format!(", and not {}", wording::list(others, "or")),
            };
            self.notes.push(format!("as `{name}`, {chosen}`{}` was marked{others}", last_part(&file.path)));
        }
        if reading.is_computed && reading.answer.is_ok() {
            self.notes.push(format!("`{name}` was computed, and not written out"));
        }
        for remark in reading.remarks {
            if !self.remarks.iter().any(|known| known.line == remark.line) {
                self.remarks.push(remark);
            }
        }
        reading.answer
    }
}

/// One file, read for one `given`.
struct Reading {
    answer: Result<Answer, String>,
    remarks: Vec<Remark>,
    /// The definition that was taken, if there were several.
    chosen: Option<String>,
    is_computed: bool,
}

impl Reading {
    /// Without `by_name` the file is one answer, and any mistake in it loses that answer. With it, an answer is
    /// lost only to a mistake in what it needs, and there is no reading of a sound file that does not define it.
    fn of(file: &File, wanted: &Wanted, by_name: bool, exercise: &Exercise, budget: &Budget) -> Option<Self> {
        let (mut sources, mut environment) = (Sources::default(), Environment::default());
        let options = CheckOptions { confined_to: Some(file.root.clone()), ..CheckOptions::default() };
        let mut checker = Checker::new(&mut sources, &mut environment, &options, budget);
        let found = checker.submission(&file.path, wanted, by_name);
        let Checked { program, diagnostics, .. } = checker.finish();
        let diagnostics = diagnostics.into_sorted().into_iter().map(for_a_student).collect();
        let mut script = Script { sources: &sources, diagnostics, budget };

        let answer = match &found {
            // Only a line that could not be parsed can have hidden the definition.
            None if by_name => {
                let mentions_it =
                    sources.iter().any(|it| it.path.is_some() && it.text.contains(&wanted.name));
                Err(script.first_error(|error| {
                    mentions_it && [Code::Syntax, Code::Unclosed].contains(&error.code)
                        || error.span().is_none()
                })?)
            }
            None => Err(script.first_error(|_| true).unwrap_or_default()),
            Some(found) => script
                .evaluate(program, found, by_name, exercise.permissions.max_steps)
                .and_then(|value| script.admit(value, found, wanted)),
        };
        // The other answers of the file were read under an alphabet that may not be theirs.
        let own = found.as_ref().and_then(|found| found.statement).filter(|_| by_name);
        let concerns_it = |diagnostic: &&Diagnostic| {
            let is_cause =
                || answer.as_ref().is_err_and(|cause| cause.contains(&one_line(diagnostic, &sources)));
            let is_inside = own
                .zip(diagnostic.span())
                .is_some_and(|(own, at)| own.file == at.file && own.range().contains(&at.start()));
            (!by_name || is_inside || is_cause()) && !is_stray(diagnostic)
        };
        let (errors, warnings): (Vec<_>, Vec<_>) =
            script.diagnostics.iter().filter(concerns_it).partition(|it| it.is_error());
        let shown = errors.into_iter().take(MOST_REMARKS).chain(warnings.into_iter().take(MOST_REMARKS));
        let remarks = shown.map(|diagnostic| Remark {
            is_error: diagnostic.is_error(),
            line: one_line(diagnostic, &sources),
            framed: diagnostic::render(diagnostic, &sources, Style::Plain, false).trim_end().to_owned(),
        });
        let chosen = found.as_ref().filter(|found| found.has_rivals).map(|found| {
            let span = found.binding.span;
            format!("`{}` on line {}", sources.text(span), sources.get(span.file).position(span.start()).line)
        });
        let is_computed = found.is_some_and(|found| found.making == Making::Computed);
        Some(Self { remarks: remarks.collect(), answer, chosen, is_computed })
    }
}

/// A checked file of a submission.
struct Script<'a> {
    sources: &'a Sources,
    diagnostics: Vec<Diagnostic>,
    budget: &'a Budget,
}

impl Script<'_> {
    fn first_error(&self, counts: impl Fn(&Diagnostic) -> bool) -> Option<String> {
        self.diagnostics
            .iter()
            .find(|it| it.is_error() && counts(it))
            .map(|error| one_line(error, self.sources))
    }

    /// Runs the definitions that the answer needs.
    fn evaluate(
        &mut self,
        program: Program,
        found: &Found,
        by_name: bool,
        max_steps: u64,
    ) -> Result<Value, String> {
        // A declaration's own error is the first from its name on.
        let own = self
            .first_error(|error| by_name && error.span().is_some_and(|at| at >= found.binding.span.before()));
        let mistake = own.or_else(|| self.first_error(|_| true));
        let slot = match (&found.binding.place, &mistake) {
            (_, Some(mistake)) if !by_name => return Err(mistake.clone()),
            (Place::Slot(Slot::Global(slot)), _) => *slot,
            (Place::Constant(value), _) if !matches!(value, Value::Nothing) => return Ok(value.clone()),
            _ => return Err(mistake.unwrap_or_default()),
        };
        let steps = Steps::new(program, false);
        let mut needed = BTreeSet::from([slot]);
        let mut definitions = Vec::new();
        for step in steps.steps.iter().rev() {
            if matches!(step.role, Role::Definition(slot) if !by_name || needed.contains(&slot)) {
                needed.extend(&step.dependencies.reads);
                definitions.push(step);
            }
        }
        let permissions = Permissions { max_steps, may_write_files: false };
        let mut runner =
            Runner::new(&steps, EventContext { sources: self.sources, budget: self.budget }, permissions);
        for step in definitions.into_iter().rev() {
            // A function with a syntax error may have lost a statement, and shows no sign of it.
            if let Some(mistake) = mistake
                .as_ref()
                .filter(|_| step.dependencies.hole.is_some() || step.dependencies.calls_functions)
            {
                return Err(mistake.clone());
            }
            if let Err(fault) = runner.run(step, &mut Silence) {
                let error = for_a_student(fault.into_diagnostic("the submission"));
                let line = one_line(&error, self.sources);
                self.diagnostics.push(error);
                return Err(line);
            }
        }
        runner.memory.global(slot).cloned().ok_or(mistake.unwrap_or_default())
    }

    /// Holds a value to what the `given` asks for.
    fn admit(&self, value: Value, found: &Found, wanted: &Wanted) -> Result<Answer, String> {
        let stopped = |stop| format!("error[limit]: {}", fault::stopped(&stop, "reading the answer").message);
        let value = value.explicit(self.budget).map_err(stopped)?;
        let ty = value.model().map_or(found.binding.ty, |model| model.ty());
        if let Some(refusal) = wanted.refusal(ty, found.making, Some(&value), self.budget) {
            let why = match &value {
                Value::Regular(Regular::Nfa(nfa)) if wanted.ty == Type::DFA => nondeterminism(nfa),
                _ => None,
            };
            return Err(format!(
                "error[type-mismatch]: {refusal}{}",
                why.map_or(String::new(), |why| format!(" ({why})"))
            ));
        }
        if matches!(value, Value::None) {
            return Err(format!("error[type-mismatch]: `{}` must be a word, but is `none`", wanted.name));
        }
        let Some(alphabet) = wanted.widening() else { return Ok(Answer { value, stray: None }) };
        let mut stray = Stray::used_by(&value, alphabet, self.budget).map_err(stopped)?;
        if let Some(stray) = &mut stray {
            let warnings = self
                .diagnostics
                .iter()
                .filter(|it| is_stray(it) && it.message.starts_with(&format!("`{}`", stray.symbol)));
            let spans: Vec<Span> = warnings.filter_map(Diagnostic::span).collect();
            let own = spans.iter().find(|&&span| span >= found.binding.span.before()).or(spans.first());
            // A warning of a misreading, as of `empty`, has taken the place of those of its symbols.
            let misread = self
                .diagnostics
                .iter()
                .filter(|it| matches!(it.code, Code::MaybeEpsilon | Code::LikelyMisread));
            let covering = misread
                .filter_map(Diagnostic::span)
                .find(|&span| self.sources.text(span).contains(&stray.symbol));
            if let Some(text) = covering.map(|span| self.sources.text(span))
                && own.is_none()
                && meant_sign(text) == Some("ε")
            {
                stray.symbol = text.to_owned();
            }
            stray.place = own.copied().or(covering).map(|span| place(span, self.sources));
        }
        let value = if stray.is_some() {
            value
        } else {
            strays::narrowed(&value, alphabet, self.budget).map_err(stopped)?
        };
        // A symbol of several characters would put spaces into every word, and so change what the exercise's mean.
        let is_own = !matches!(&value, Value::Recognizable(crate::value::recognizable::Recognizable::Tm(it)) if it.has_inferred_alphabet());
        let glued = value.model().and_then(|model| model.alphabet().texts().find(|it| !is_one_character(it)));
        match glued.filter(|_| is_own && !alphabet.has_long_symbol()) {
            Some(symbol) => {
                let place = stray
                    .and_then(|it| it.place.filter(|_| it.symbol == symbol))
                    .map_or(String::new(), |it| format!("{it}: "));
                Err(format!(
                    "{place}`{}` has the symbol `{symbol}`, but each symbol of this exercise is one character",
                    wanted.name
                ))
            }
            None => Ok(Answer { value, stray }),
        }
    }
}

/// Such a warning is passed on only where the symbol matters, as part of a test's feedback.
fn is_stray(diagnostic: &Diagnostic) -> bool {
    diagnostic.code == Code::UnknownSymbol && !diagnostic.is_error()
}

/// A student can neither raise a limit nor pass `--import`, and is not told to.
fn for_a_student(diagnostic: Diagnostic) -> Diagnostic {
    if ![Code::Limit, Code::MissingGiven].contains(&diagnostic.code) {
        return diagnostic;
    }
    let plain = Diagnostic::error(diagnostic.code, &diagnostic.message);
    diagnostic.labels.iter().fold(plain, |plain, label| plain.at(label.span, &label.message))
}

/// `a.auto:3:5: error[code]: message (help)`
fn one_line(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let place = diagnostic.span().map_or(String::new(), |span| format!("{}: ", place(span, sources)));
    let help = diagnostic.helps.first().map_or(String::new(), |help| format!(" ({help})"));
    format!("{place}{}[{}]: {}{help}", diagnostic.severity.name(), diagnostic.code.name(), diagnostic.message)
}

fn place(span: Span, sources: &Sources) -> String {
    let file = sources.get(span.file);
    let (path, at) = (Path::new(&file.name), file.position(span.start()));
    format!("{}:{}:{}", Flat::of(path).map_or(last_part(path), |flat| flat.original), at.line, at.column)
}
