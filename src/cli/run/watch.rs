//! `--watch`: runs again on each save.
//!
//! The few files are polled. Unlike the system's notifications, that works alike for editors that
//! replace a file, for files that do not exist yet, and on network and WSL drives.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, SystemTime};

use crate::cli::console::Console;
use crate::cli::setup::Setup;
use crate::diagnostic::Style;
use crate::fault::Outcome;
use crate::session::{Session, Status};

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
    once: impl Fn(&mut Session, &mut Console) -> Outcome<Status>,
) -> Outcome<Status> {
    let tell = |console: &mut Console, news: String| match setup.style {
        Style::Json => console.flush(),
        _ => console.write_error(&format!("[{news}]\n")),
    };
    loop {
        let mut session = setup.session();
        let before = stamp(script);
        let status = until_saved(script, before, setup, || once(&mut session, console))?;

        // Imports are stamped after the run, for a script may save to a file that it imports.
        let mut files = vec![(script.to_owned(), before)];
        files.extend(session.files_read.iter().map(|path| (path.clone(), stamp(path))));
        let ending = if status == Status::Success { "done" } else { "failed" };
        tell(console, format!("{ending}; waiting for a save, or Ctrl-C"))?;
        let changed = wait_for_change(&files);
        tell(console, format!("{} was saved; running again", changed.display()))?;
    }
}

/// Interrupts the work if the script is saved meanwhile, as it will be when it runs too long.
fn until_saved<T>(script: &Path, before: Stamp, setup: &Setup, work: impl FnOnce() -> T) -> T {
    let (working, ended) = mpsc::channel::<()>();
    let interrupt = &setup.interrupt;
    interrupt.store(false, Ordering::Relaxed);
    thread::scope(|scope| {
        scope.spawn(move || {
            while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                if stamp(script) != before {
                    return interrupt.store(true, Ordering::Relaxed);
                }
            }
        });
        let result = work();
        drop(working);
        result
    })
}

/// The first file to change, once the editor has finished writing it.
fn wait_for_change(files: &[(PathBuf, Stamp)]) -> &Path {
    loop {
        let changed =
            files.iter().map(|(path, old)| (path, *old, stamp(path))).find(|(_, old, new)| old != new);
        thread::sleep(POLL);
        if let Some((path, _, new)) = changed
            && stamp(path) == new
        {
            return path;
        }
    }
}
