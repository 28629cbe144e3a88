//! The machine's own disk and clock.

#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "these calls belong here")]

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use super::{Contents, Entry, OpenFile, World, folder_of};

/// In a browser it has no file, and its clock stands still.
pub struct RealWorld;

impl World for RealWorld {
    fn now(&self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        if cfg!(all(target_family = "wasm", target_os = "unknown")) {
            Duration::ZERO
        } else {
            START.elapsed()
        }
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn OpenFile>> {
        Ok(Box::new(File::open(path)?))
    }

    fn entry(&self, path: &Path) -> io::Result<Entry> {
        Ok(match path.metadata()? {
            found if found.is_file() => Entry::File { size: found.len() },
            found if found.is_dir() => Entry::Folder,
            _ => Entry::Stream,
        })
    }

    fn is_link(&self, path: &Path) -> bool {
        path.is_symlink()
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect()
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        path.canonicalize()
    }

    /// Writes a new file beside the old one, and only then puts it in the old one's place.
    fn replace(&self, path: &Path, contents: Contents<'_>) -> io::Result<()> {
        // A pipe or a device has no contents to keep, and must not give way to a file.
        if self.entry(path).is_ok_and(|entry| entry == Entry::Stream) {
            let mut out = BufWriter::new(File::options().write(true).open(path)?);
            return contents(&mut out).and_then(|()| out.flush());
        }
        // A link stays a link, to the new contents.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let old = path.metadata().ok();
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        // Opened the ordinary way, the file gets the permissions that the user's new files get.
        let file = tempfile::Builder::new()
            .prefix(".auto-")
            .make_in(folder_of(&path), |path| File::create_new(path))?;
        let mut out = BufWriter::with_capacity(1 << 16, file.as_file());
        contents(&mut out)?;
        out.flush()?;
        drop(out);
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.persist(&path).map(drop).map_err(|error| error.error)
    }
}
