//! Running a command, and measuring its time and memory.

use std::fmt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Fallible;

/// A run is given up after this many seconds, where the `timeout` command exists.
const TIMEOUT: &str = "300";
const TIMED_OUT: i32 = 124;
/// A command that takes this many seconds is not repeated.
const SLOW: f64 = 5.0;

pub struct Measurement {
    pub seconds: f64,
    /// The peak resident memory of the largest process, where GNU `time` is installed.
    pub megabytes: Option<f64>,
    pub output: String,
}

impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.*} s", if self.seconds < 1.0 { 3 } else { 2 }, self.seconds)?;
        self.megabytes.map_or(Ok(()), |megabytes| write!(f, ", {megabytes:.0} MB"))
    }
}

pub struct Runner<'a> {
    folder: &'a Path,
    runs: usize,
    has_gnu_tools: bool,
}

impl<'a> Runner<'a> {
    pub fn new(folder: &'a Path, runs: usize) -> Self {
        let probe = Command::new("time").args(["-f", "%M", "timeout", "1", "true"]).output();
        Self { folder, runs: runs.max(1), has_gnu_tools: probe.is_ok_and(|probe| probe.status.success()) }
    }

    pub fn can_start(&self, program: &str, option: &str) -> bool {
        Command::new(program).arg(option).stdin(Stdio::null()).output().is_ok()
    }

    /// The quickest of the runs, or `None` if the command does not finish in time.
    pub fn best<S: AsRef<str>>(&self, command: &[S]) -> Fallible<Option<Measurement>> {
        let wrapper: &[&str] =
            if self.has_gnu_tools { &["time", "-f", "%M", "timeout", TIMEOUT] } else { &[] };
        let command: Vec<&str> = wrapper.iter().copied().chain(command.iter().map(AsRef::as_ref)).collect();
        let mut best: Option<Measurement> = None;
        for _ in 0..self.runs {
            let Some(run) = self.run(&command)? else { return Ok(None) };
            let is_slow = run.seconds > SLOW;
            best = best.filter(|best| best.seconds <= run.seconds).or(Some(run));
            if is_slow {
                break;
            }
        }
        Ok(best)
    }

    /// For a command that is too short to time once, or under a wrapper.
    pub fn median_seconds(&self, command: &[&str]) -> Fallible<f64> {
        let mut times = Vec::new();
        for _ in 0..201 {
            times.extend(self.run(command)?.map(|run| run.seconds));
        }
        times.sort_by(f64::total_cmp);
        Ok(times[times.len() / 2])
    }

    fn run(&self, command: &[&str]) -> Fallible<Option<Measurement>> {
        let begun = Instant::now();
        let done = Command::new(command[0])
            .args(&command[1..])
            .current_dir(self.folder)
            .stdin(Stdio::null())
            .output()?;
        let seconds = begun.elapsed().as_secs_f64();
        let errors = String::from_utf8_lossy(&done.stderr);
        match done.status.code() {
            Some(0) => {}
            Some(TIMED_OUT) => return Ok(None),
            _ => return Err(format!("{} failed: {errors}", command.join(" ")).into()),
        }
        let kilobytes = errors.lines().last().and_then(|line| line.parse::<f64>().ok());
        let output = String::from_utf8_lossy(&done.stdout).into_owned();
        Ok(Some(Measurement { seconds, megabytes: kilobytes.map(|kilobytes| kilobytes / 1024.0), output }))
    }
}
