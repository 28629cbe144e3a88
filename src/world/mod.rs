//! The one way by which files and time reach the core. Work finds its world in its `Budget`.

mod memory;
mod real;

use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

pub use memory::MemoryWorld;
pub use real::RealWorld;

pub trait World: Send + Sync {
    /// The time since some fixed moment. It never goes back.
    fn now(&self) -> Duration;

    fn open(&self, path: &Path) -> io::Result<Box<dyn OpenFile>>;

    /// What is at a path, after any links.
    fn entry(&self, path: &Path) -> io::Result<Entry>;

    fn is_link(&self, path: &Path) -> bool;

    /// The paths of what a folder holds, in any order.
    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>>;

    /// The one true path of something that exists.
    fn canonical(&self, path: &Path) -> io::Result<PathBuf>;

    /// Gives a file what `contents` writes. If that fails, the file stays as it was.
    fn replace(&self, path: &Path, contents: Contents<'_>) -> io::Result<()>;

    fn is_folder(&self, path: &Path) -> bool {
        matches!(self.entry(path), Ok(Entry::Folder))
    }

    fn is_file(&self, path: &Path) -> bool {
        matches!(self.entry(path), Ok(Entry::File { .. }))
    }
}

pub type Contents<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

pub trait OpenFile: Read + Seek + Send {}

impl<T: Read + Seek + Send> OpenFile for T {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    File {
        size: u64,
    },
    Folder,
    /// A pipe or a device, which has no size and can be read only once.
    Stream,
}

/// The folder that a file is in.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// What is in a folder, to a depth and by name, with an error for each folder that cannot be read.
/// It follows no link, and does not look into what `is_shown` leaves out.
pub fn walk(
    world: &dyn World,
    folder: &Path,
    deepest: usize,
    is_shown: fn(&str) -> bool,
) -> Vec<io::Result<PathBuf>> {
    let (mut found, mut waiting) = (Vec::new(), vec![(folder.to_owned(), 0)]);
    while let Some((path, depth)) = waiting.pop() {
        if depth == 0 || (depth < deepest && world.is_folder(&path) && !world.is_link(&path)) {
            let mut inside = world.list(&path).map_err(|error| found.push(Err(error))).unwrap_or_default();
            inside.retain(|path| is_shown(&path.file_name().unwrap_or_default().to_string_lossy()));
            inside.sort();
            waiting.extend(inside.into_iter().rev().map(|path| (path, depth + 1)));
        }
        found.extend((depth > 0).then_some(Ok(path)));
    }
    found
}

/// An absolute path with each `.` and `..` worked out, as if there were no links.
pub fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        if part == std::path::Component::ParentDir { _ = plain.pop() } else { plain.push(part) }
    }
    plain
}
