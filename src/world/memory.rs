//! Files that are held in memory, for a browser or a test.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Cursor};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{Contents, Entry, OpenFile, RealWorld, World};

type Files = BTreeMap<PathBuf, Arc<[u8]>>;

/// The current folder is the root, and a folder exists if a file is in it.
#[derive(Default)]
pub struct MemoryWorld {
    files: Mutex<Files>,
    clock: Option<fn() -> Duration>,
}

impl MemoryWorld {
    /// The default has the clock of [`RealWorld`], so a time limit in a browser needs this.
    pub fn with_clock(clock: fn() -> Duration) -> Self {
        Self { clock: Some(clock), ..Self::default() }
    }

    pub fn insert(&self, path: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        self.files().insert(from_root(path.as_ref()), contents.as_ref().into());
    }

    pub fn get(&self, path: impl AsRef<Path>) -> Option<Arc<[u8]>> {
        self.files().get(&from_root(path.as_ref())).cloned()
    }

    fn files(&self) -> MutexGuard<'_, Files> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn from_root(path: &Path) -> PathBuf {
    super::without_dots(&Path::new(&Component::RootDir).join(path))
}

fn missing() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "no such file or directory")
}

impl World for MemoryWorld {
    fn now(&self) -> Duration {
        self.clock.map_or_else(|| RealWorld.now(), |clock| clock())
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn OpenFile>> {
        self.entry(path)?;
        Ok(Box::new(Cursor::new(self.get(path).ok_or(io::ErrorKind::IsADirectory)?)))
    }

    fn entry(&self, path: &Path) -> io::Result<Entry> {
        match self.get(path) {
            Some(file) => Ok(Entry::File { size: file.len() as u64 }),
            None => self.list(path).map(|_| Entry::Folder),
        }
    }

    fn is_link(&self, _: &Path) -> bool {
        false
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let (files, root) = (self.files(), from_root(folder));
        let names: BTreeSet<_> =
            files.keys().filter_map(|path| path.strip_prefix(&root).ok()?.iter().next()).collect();
        if names.is_empty() {
            Err(missing())
        } else {
            Ok(names.iter().map(|name| folder.join(name)).collect())
        }
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.entry(path).map(|_| from_root(path))
    }

    fn replace(&self, path: &Path, contents: Contents<'_>) -> io::Result<()> {
        let mut bytes = Vec::new();
        contents(&mut bytes).map(|()| self.insert(path, bytes))
    }
}
