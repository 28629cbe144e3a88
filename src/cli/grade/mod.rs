//! `auto grade`.
//!
//! The command deals the submissions out to a [`pool`] of [`worker`] processes, which mark them with
//! [`crate::grade`], and writes the [`report`].

mod pool;
mod report;
mod worker;

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use self::report::Format;
use super::console::Console;
use super::setup::{Setup, default_memory_limit};
use crate::fault::Outcome;
use crate::grade::Exercise;
use crate::grade::submissions::Class;
use crate::session::Status;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(crate::grade::DEFAULT_SECONDS);

/// A machine with many cores and little memory gets fewer workers, so that each has this much.
const LEAST_DEFAULT_MEMORY: usize = 512 << 20;

#[derive(clap::Args)]
pub struct Arguments {
    /// A script with `given`s and `test`s
    exercise: PathBuf,
    /// Files, folders or zip files, each of one student or of a class
    #[arg(value_name = "SUBMISSION", required_unless_present = "worker")]
    submissions: Vec<PathBuf>,
    /// How the marks are written
    #[arg(long, value_name = "FORMAT", default_value = "table", ignore_case = true)]
    format: Format,
    /// Grade what standard input names, for another `auto grade`
    #[arg(long, hide = true)]
    worker: bool,
}

/// What one submission may use.
#[derive(Clone, Copy)]
struct Limits {
    time: Duration,
    memory: usize,
}

pub fn run(arguments: &Arguments, setup: &Setup, console: &mut Console) -> Outcome<Status> {
    if arguments.worker {
        return worker::serve(&arguments.exercise, setup);
    }
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    let workers = match setup.options.max_memory {
        Some(_) => cores,
        None => (default_memory_limit() / LEAST_DEFAULT_MEMORY).clamp(1, cores),
    };
    let limits = Limits {
        time: setup.options.timeout.unwrap_or(DEFAULT_TIMEOUT),
        memory: setup.options.max_memory.unwrap_or(default_memory_limit() / workers),
    };
    let budget = worker::budget(setup, limits.time);
    let (exercise, diagnostics, sources) =
        Exercise::prepare(setup.session(), &Vec::from_iter(setup.imports()), &arguments.exercise, &budget);
    for diagnostic in &diagnostics {
        console.report(diagnostic, &sources)?;
    }
    let Some(exercise) = exercise else { return Ok(Status::Refused) };
    let class = match Class::find(
        budget.world(),
        &arguments.submissions,
        &exercise,
        arguments.format == Format::Gradescope,
    ) {
        Ok(class) => class,
        Err(error) => return console.refuse(&error),
    };
    for warning in &class.warnings {
        console.complain(warning)?;
    }
    console.clear_progress();

    let rubric = exercise.rubric();
    drop(exercise);
    let progress = progress_bar(class.submissions.len(), setup);
    let job = pool::Job {
        exercise: &arguments.exercise,
        options: &setup.options,
        program: &setup.program,
        limits,
        rubric: &rubric,
    };
    let grades = job.grade(&class.submissions, workers, &progress);
    progress.finish_and_clear();
    report::write(arguments.format, &rubric, &grades?, console)?;
    Ok(Status::Success)
}

fn progress_bar(submissions: usize, setup: &Setup) -> ProgressBar {
    if setup.progress.is_none() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("grading {bar:30} {human_pos}/{human_len}, {elapsed}");
    let bar = ProgressBar::new(submissions as u64).with_style(style.expect("the template is well formed"));
    bar.enable_steady_tick(Duration::from_millis(200));
    bar
}
