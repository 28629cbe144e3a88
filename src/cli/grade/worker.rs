//! A process that grades one submission after another. It is sent each path as a line of JSON, and
//! answers in lines of JSON.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::cli::setup::Setup;
use crate::fault::Outcome;
use crate::grade::{Exercise, Finding};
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
    let (Some(exercise), ..) =
        Exercise::prepare(setup.session(), &Vec::from_iter(setup.imports()), exercise, &Budget::default())
    else {
        return Ok(Status::Refused);
    };
    send(&Message::Ready, &mut io::stdout())?;
    for line in io::stdin().lines() {
        let submission: OsString = serde_json::from_str(&line?).map_err(io::Error::from)?;
        let mut hand_over = |finding| Ok(send(&Message::Found(finding), &mut io::stdout())?);
        exercise.grade_stepwise(Path::new(&submission), &setup.budget(), &mut hand_over)?;
    }
    Ok(Status::Success)
}

pub fn send(message: &impl Serialize, to: &mut impl Write) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    to.write_all(&line)?;
    to.flush()
}
