//! `--watch`: runs again on each save.
//!
//! The few files are polled. Unlike the system's notifications, that works alike for editors that
//! replace a file, for files that do not exist yet, and on network and WSL drives.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, SystemTime};

use crate::cli::console::Console;
use crate::cli::setup::Setup;
use crate::diagnostic::Style;
use crate::fault::Outcome;
use crate::interpret::{Event, EventContext, Host};
use crate::session::{Session, Status};
use crate::source::Span;
use crate::value::Value;

const POLL: Duration = Duration::from_millis(100);

/// When a file was last written and how long it is, if it exists.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// Ends only when the output is closed, or with the process.
pub fn watch(
    script: &Path,
    setup: &Setup,
    console: &mut Console,
    once: impl Fn(&mut Session, &mut dyn Host) -> Outcome<Status>,
) -> Outcome<Status> {
    let tell = |console: &mut Console, news: String| match setup.style {
        Style::Json => console.flush(),
        _ => console.write_error(&format!("[{news}]\n")),
    };
    let mut imports = Vec::new();
    loop {
        let mut files = Files::new(imports.into_iter().chain([script.to_owned()]));
        let mut session = setup.session();
        let status =
            until_saved(&files, setup, || once(&mut session, &mut Watcher { console, files: &files }))?;
        imports = session.files_read;
        files.add_after_run(&imports);

        let ending = if status == Status::Success { "done" } else { "failed" };
        tell(console, format!("{ending}; waiting for a save, or Ctrl-C"))?;
        if console.is_closed {
            return Ok(status);
        }
        let saved = loop {
            match files.saved() {
                Some(path) => break path,
                None => thread::sleep(POLL),
            }
        };
        tell(console, format!("{} was saved; running again", saved.display()))?;
    }
}

/// Interrupts the work if a file is saved meanwhile, as it will be when the run takes too long.
fn until_saved<T>(files: &Files, setup: &Setup, work: impl FnOnce() -> T) -> T {
    let (working, ended) = mpsc::channel::<()>();
    let interrupt = &setup.interrupt;
    interrupt.store(false, Ordering::Relaxed);
    thread::scope(|scope| {
        scope.spawn(move || {
            while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                if files.saved().is_some() {
                    return interrupt.store(true, Ordering::Relaxed);
                }
            }
        });
        let result = work();
        drop(working);
        result
    })
}

/// The files of one run, as they were when it began.
struct Files {
    began: SystemTime,
    stamps: BTreeMap<PathBuf, Stamp>,
    /// The last parts of the paths that the run has given to `save`. A script may save to a file
    /// that it imports, and that is no reason to run again.
    own_saves: Mutex<BTreeSet<OsString>>,
}

impl Files {
    fn new(paths: impl Iterator<Item = PathBuf>) -> Self {
        let stamps = paths.map(|path| (path.clone(), stamp(&path))).collect();
        Self { began: SystemTime::now(), stamps, own_saves: Mutex::default() }
    }

    fn own_saves(&self) -> MutexGuard<'_, BTreeSet<OsString>> {
        self.own_saves.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_own_save(&self, path: &Path) -> bool {
        path.file_name().is_some_and(|name| self.own_saves().contains(name))
    }

    /// Watches these too. One that was written during the run, but not by it, counts as saved.
    fn add_after_run(&mut self, read: &[PathBuf]) {
        let during_run = self.began..=SystemTime::now();
        for path in read {
            let now = stamp(path);
            if self.is_own_save(path) {
                self.stamps.insert(path.clone(), now);
            } else {
                self.stamps.entry(path.clone()).or_insert(now.filter(|(time, _)| !during_run.contains(time)));
            }
        }
        self.own_saves().clear();
    }

    /// A file that has changed, once the editor has finished writing it. One that is gone does not
    /// count, for some editors move the old file away before they write the new.
    fn saved(&self) -> Option<&Path> {
        let mut now = self.stamps.iter().map(|(path, &old)| (path, old, stamp(path)));
        let (path, _, new) =
            now.find(|&(path, old, new)| new.is_some() && new != old && !self.is_own_save(path))?;
        thread::sleep(POLL);
        (stamp(path) == new && !self.is_own_save(path)).then_some(path)
    }
}

/// Shows a run on the console, and notes what it saves.
struct Watcher<'a> {
    console: &'a mut Console,
    files: &'a Files,
}

impl Host for Watcher<'_> {
    fn handle(&mut self, event: Event<'_>, context: EventContext<'_>) -> Outcome<()> {
        self.console.handle(event, context)
    }

    fn observe(&mut self, builtin: &'static str, _site: Span, arguments: &[Value], _result: &Value) {
        if let ("save", [_, Value::String(path)]) = (builtin, arguments) {
            self.files.own_saves().extend(Path::new(&**path).file_name().map(OsString::from));
        }
    }
}
