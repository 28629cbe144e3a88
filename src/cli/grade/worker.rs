//! A process that grades one submission after another. It is sent the paths of each as a line of JSON, and
//! answers in lines of JSON.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::cli::setup::Setup;
use crate::fault::Outcome;
use crate::grade::submissions::Submission;
use crate::grade::{Exercise, Finding, STEPS_IN_A_SECOND};
use crate::session::Status;
use crate::theory::budget::Budget;

/// A worker says `Ready` once. Then, for each submission, it sends what it finds.
#[derive(Deserialize, Serialize)]
pub enum Message {
    Ready,
    Found(Finding),
}

pub fn serve(exercise: &Path, setup: &Setup) -> Outcome<Status> {
    // The command has already seen this end within the limits, and has shown its warnings.
    let (Some(mut exercise), ..) =
        Exercise::prepare(setup.session(), &Vec::from_iter(setup.imports()), exercise, &Budget::default())
    else {
        return Ok(Status::Refused);
    };
    let limit = setup.options.timeout.unwrap_or(super::DEFAULT_TIMEOUT);
    exercise.steps_of_a_test = (limit.as_secs_f64() * STEPS_IN_A_SECOND as f64) as u64;
    send(&Message::Ready, &mut io::stdout())?;
    for line in io::stdin().lines() {
        let (first, more): (OsString, Vec<OsString>) =
            serde_json::from_str(&line?).map_err(io::Error::from)?;
        let submission =
            Submission { more_paths: more.into_iter().map(PathBuf::from).collect(), ..Submission::at(first) };
        let mut hand_over = |finding| Ok(send(&Message::Found(finding), &mut io::stdout())?);
        exercise.grade_stepwise(&submission, &budget(setup, limit), &mut hand_over)?;
    }
    Ok(Status::Success)
}

/// A budget whose time passes only while this process runs, however busy the machine is with others.
pub fn budget(setup: &Setup, limit: Duration) -> Budget {
    let budget = setup.budget();
    #[cfg(unix)]
    let budget = budget.with_clock(|| {
        let used = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
        Duration::try_from(used).unwrap_or_default()
    });
    budget.with_timeout(limit)
}

pub fn send(message: &impl Serialize, to: &mut impl Write) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    to.write_all(&line)?;
    to.flush()
}
