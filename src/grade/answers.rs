//! Reading a submission, in a session that shares no name with the exercise.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::exercise::Exercise;
use super::marks::Remark;
use super::steps::{Role, Runner, Silence, Steps};
use super::submissions::{files_of, is_named, last_part};
use crate::check::scope::{Binding, Place};
use crate::diagnostic::{self, Code, Diagnostic, Style};
use crate::interpret::{EventContext, Permissions};
use crate::ir::Slot;
use crate::session::{Input, Session};
use crate::source::Sources;
use crate::theory::budget::Budget;
use crate::value::Value;

/// How many errors, and how many warnings, of one file are passed on.
const MOST_REMARKS: usize = 5;

#[derive(Default)]
pub struct Answers {
    /// The machine for each `given`'s name, or why there is none.
    pub values: BTreeMap<String, Result<Value, String>>,
    pub remarks: Vec<Remark>,
}

impl Answers {
    pub fn read(submission: &Path, exercise: &Exercise, budget: &Budget) -> Self {
        let mut answers = Self::default();
        let mut names_by_file: BTreeMap<PathBuf, Vec<&str>> = BTreeMap::new();
        for (name, file) in exercise.names.iter().zip(files_of(budget.world(), submission, exercise)) {
            match file {
                Ok(file) => names_by_file.entry(file).or_default().push(name),
                Err(cause) => drop(answers.values.insert(name.clone(), Err(cause))),
            }
        }
        for (file, names) in names_by_file {
            let mut session = Session::default();
            session.max_steps = exercise.permissions.max_steps;
            session.options.confined_to = Some(submission.to_owned());
            let is_whole = exercise.names.len() == 1 || matches!(names[..], [name] if is_named(&file, name));
            answers.read_file(&file, &names, is_whole, session, budget);
        }
        answers
    }

    /// With `is_whole`, the file is one answer: any mistake in it loses that answer, and its machine may have
    /// any name. Otherwise each answer goes by its name, and is lost only to a mistake in what it needs.
    fn read_file(
        &mut self,
        path: &Path,
        names: &[&str],
        is_whole: bool,
        mut session: Session,
        budget: &Budget,
    ) {
        let inputs: Vec<Input<'_>> = names.iter().map(|name| Input::Import { name, path }).collect();
        let (program, diagnostics) = session.check(&inputs, budget);
        let sources = &session.sources;
        let mut diagnostics: Vec<Diagnostic> =
            diagnostics.into_sorted().into_iter().map(for_a_student).collect();
        let first_error = |diagnostics: &[Diagnostic]| {
            diagnostics.iter().find(|diagnostic| diagnostic.is_error()).map(|error| one_line(error, sources))
        };
        let mistake = first_error(&diagnostics);

        let steps = Steps::new(program, false);
        let permissions = Permissions { max_steps: session.max_steps, may_write_files: false };
        let mut runner = Runner::new(&steps, EventContext { sources, budget }, permissions);
        for step in &steps.steps {
            let Role::Definition(slot) = step.role else { continue };
            // A function with a syntax error may have lost a statement, and shows no sign of it.
            let is_unsound =
                is_whole || step.dependencies.hole.is_some() || step.dependencies.calls_functions;
            let cause =
                mistake.clone().filter(|_| is_unsound).or_else(|| runner.obstacle(step)).or_else(|| {
                    let error = for_a_student(
                        runner.run(step, &mut Silence).err()?.into_diagnostic("the submission"),
                    );
                    let line = one_line(&error, sources);
                    diagnostics.push(error);
                    Some(line)
                });
            runner.lost.extend(cause.map(|cause| (slot, cause)));
        }

        let mistake = first_error(&diagnostics);
        for &name in names {
            let binding = &session.environment.supplied[name];
            let is_declared =
                binding.ty.is_model() && (sources.text(binding.span) == name || is_named(path, name));
            let value = match &mistake {
                Some(mistake) if is_whole || !is_declared => Err(mistake.clone()),
                None if !is_whole && !is_declared => Err(format!(
                    "`{name}` is missing: `{}` declares no machine, grammar or regex of that name",
                    last_part(path)
                )),
                _ => value_of(binding, &runner, &diagnostics),
            };
            self.values.insert(name.to_owned(), value);
        }
        let (errors, warnings): (Vec<_>, Vec<_>) =
            diagnostics.iter().partition(|diagnostic| diagnostic.is_error());
        let shown = errors.into_iter().take(MOST_REMARKS).chain(warnings.into_iter().take(MOST_REMARKS));
        self.remarks.extend(shown.map(|diagnostic| Remark {
            is_error: diagnostic.is_error(),
            line: one_line(diagnostic, sources),
            framed: diagnostic::render(diagnostic, sources, Style::Plain, false).trim_end().to_owned(),
        }));
    }
}

fn value_of(binding: &Binding, runner: &Runner<'_>, diagnostics: &[Diagnostic]) -> Result<Value, String> {
    let value = match &binding.place {
        Place::Constant(value) => Some(value),
        Place::Slot(Slot::Global(slot)) if let Some(cause) = runner.lost.get(slot) => {
            return Err(cause.clone());
        }
        Place::Slot(Slot::Global(slot)) => runner.memory.global(*slot),
        Place::Slot(Slot::Local(_)) => None,
    };
    let explicit =
        value.filter(|value| value.model().is_some()).map(|value| value.explicit(runner.context.budget));
    let stopped =
        |stop| one_line(&crate::fault::stopped(&stop, "building the answer"), runner.context.sources);
    explicit.transpose().map_err(stopped)?.ok_or_else(|| {
        // A declaration's own error is the first from its name on.
        let mut errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let own = errors.clone().find(|error| error.span().is_some_and(|span| span >= binding.span.before()));
        own.or(errors.next()).map(|error| one_line(error, runner.context.sources)).unwrap_or_default()
    })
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
    let place = diagnostic.span().map_or(String::new(), |span| {
        let file = sources.get(span.file);
        let at = file.position(span.start());
        format!("{}:{}:{}: ", last_part(Path::new(&file.name)), at.line, at.column)
    });
    let help = diagnostic.helps.first().map_or(String::new(), |help| format!(" ({help})"));
    format!("{place}{}[{}]: {}{help}", diagnostic.severity.name(), diagnostic.code.name(), diagnostic.message)
}
