//! Worker processes, and the limits that are enforced on them from outside.
//!
//! A worker keeps to its own budget, and so can say which operation was too much. If it overruns all
//! the same, or crashes, it is replaced, and its submission loses only the tests that it had not passed.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use sysinfo::{Pid, ProcessRefreshKind, ProcessesToUpdate, System};

use super::Limits;
use super::worker::{self, Message};
use crate::cli::arguments::Options;
use crate::diagnostic::{Code, Diagnostic};
use crate::fault;
use crate::grade::marks::{Grade, Mark, Rubric};
use crate::grade::submissions::Submission;
use crate::theory::budget::Stop;

/// How often a busy worker's memory and time are looked at.
const WATCH_EVERY: Duration = Duration::from_millis(50);

/// What a worker gets beyond the limits: time to notice them, and memory for its code and its stack.
const TIME_OF_GRACE: Duration = Duration::from_secs(1);
const MEMORY_OF_GRACE: u64 = 128 << 20;

/// What is the same for every submission.
pub struct Job<'a> {
    pub exercise: &'a Path,
    pub options: &'a Options,
    pub program: &'a [OsString],
    pub limits: Limits,
    pub rubric: &'a Rubric,
}

impl Job<'_> {
    /// The grades, in the order of the submissions.
    pub fn grade<'a>(
        &self,
        submissions: &'a [Submission],
        workers: usize,
        progress: &ProgressBar,
    ) -> Result<Vec<Grade<'a>>, Diagnostic> {
        let next = AtomicUsize::new(0);
        let take_turns = || -> io::Result<Vec<(usize, Grade<'a>)>> {
            let (mut grades, mut idle) = (Vec::new(), None);
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(submission) = submissions.get(index) else { return Ok(grades) };
                let mut worker = idle.take().map_or_else(|| Worker::start(self), Ok)?;
                let mut grade = Grade::new(submission);
                match worker.fill(&mut grade, self) {
                    Ok(()) => idle = Some(worker),
                    Err(cause) => grade.marks.resize(self.rubric.0.len(), Mark::failed(cause)),
                }
                grades.push((index, grade));
                progress.inc(1);
            }
        };
        let shares: io::Result<Vec<_>> = thread::scope(|scope| {
            let threads: Vec<_> =
                (0..workers.min(submissions.len())).map(|_| scope.spawn(take_turns)).collect();
            threads
                .into_iter()
                .map(|thread| thread.join().expect("dealing out work does not panic"))
                .collect()
        });
        let shares = shares.map_err(|error| {
            Diagnostic::error(
                Code::UnreadableFile,
                format!("cannot start a process to grade in: {}", fault::cause(&error)),
            )
        })?;
        let mut grades: Vec<_> = shares.into_iter().flatten().collect();
        grades.sort_by_key(|&(index, _)| index);
        Ok(grades.into_iter().map(|(_, grade)| grade).collect())
    }

    fn command(&self) -> io::Result<Command> {
        let mut command = match self.program.first() {
            Some(program) => Command::new(program),
            None => Command::new(std::env::current_exe()?),
        };
        command.args(self.program.iter().skip(1));
        command.args(["grade", "--worker"]);
        command.arg(format!("--timeout={}", self.limits.time.as_secs_f64()));
        command.arg(format!("--max-memory={}", self.limits.memory));
        command.arg(format!("--max-steps={}", self.options.max_steps));
        for (name, path) in &self.options.imports {
            let mut import = OsString::from(format!("--import={name}="));
            import.push(path);
            command.arg(import);
        }
        command.arg("--").arg(self.exercise);
        Ok(command)
    }
}

struct Worker {
    process: Child,
    requests: ChildStdin,
    messages: Receiver<Message>,
}

impl Worker {
    fn start(job: &Job<'_>) -> io::Result<Self> {
        // What a crash writes could quote the exercise.
        let mut process =
            job.command()?.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let (requests, output) = process.stdin.take().zip(process.stdout.take()).expect("both are piped");
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            let lines = BufReader::new(output).lines().map_while(Result::ok);
            lines
                .map_while(|line| serde_json::from_str(&line).ok())
                .try_for_each(|message| sender.send(message).ok())
        });
        let worker = Self { process, requests, messages };
        match worker.messages.recv() {
            Ok(Message::Ready) => Ok(worker),
            _ => Err(io::Error::other(
                "it could not read the exercise, which must be a file that stays as it is",
            )),
        }
    }

    /// Has the submission graded. The error is for the student, and after it the worker is of no use.
    fn fill(&mut self, grade: &mut Grade<'_>, job: &Job<'_>) -> Result<(), String> {
        let crashed = || "grading crashed on this submission, as it can when memory runs out".to_owned();
        let stopped = |stop| format!("error[limit]: {}", fault::stopped(&stop, "the submission").message);
        let Limits { time, memory } = job.limits;
        let Submission { path, more_paths, .. } = grade.submission;
        let request = (path.as_os_str(), Vec::from_iter(more_paths.iter().map(|path| path.as_os_str())));
        worker::send(&request, &mut self.requests).map_err(|_| crashed())?;
        let allowed = time.saturating_add(TIME_OF_GRACE);
        // The processor time that it had used when it was first looked at, and when it last used more.
        let (mut first, mut last) = (None, (Duration::ZERO, Instant::now()));
        while grade.marks.len() < job.rubric.0.len() {
            match self.messages.recv_timeout(WATCH_EVERY) {
                Ok(Message::Found(finding)) => grade.add(finding),
                Ok(Message::Ready) | Err(RecvTimeoutError::Disconnected) => return Err(crashed()),
                Err(RecvTimeoutError::Timeout) => {
                    let (bytes, used) = self.usage().unwrap_or((0, last.0));
                    if used > last.0 {
                        last = (used, Instant::now());
                    }
                    if used.saturating_sub(*first.get_or_insert(used)) > allowed || last.1.elapsed() > allowed
                    {
                        return Err(stopped(Stop::Time(time)));
                    }
                    if bytes.saturating_sub(MEMORY_OF_GRACE) > memory as u64 {
                        return Err(stopped(Stop::Memory(memory)));
                    }
                }
            }
        }
        Ok(())
    }

    /// The bytes that it has in the machine's memory, and the processor time that it has used, where the system tells.
    fn usage(&self) -> Option<(u64, Duration)> {
        let (mut system, id) = (System::new().ok()?, Pid::from_u32(self.process.id()));
        let wanted = ProcessRefreshKind::nothing().with_memory().with_cpu();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), false, wanted);
        let process = system.process(id)?;
        Some((process.memory(), Duration::from_millis(process.accumulated_cpu_time())))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // It may be gone already.
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
