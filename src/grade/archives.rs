//! A world in which each zip file is a folder. Nothing is unpacked to a disk, and a file only when it is read.

use std::collections::BTreeMap;
use std::io::{self, BufReader, Cursor, Read};
use std::ops::Deref;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use zip::ZipArchive;

use super::names::last_part;
use crate::diagnostic::wording;
use crate::source;
use crate::world::{Contents, Entry, OpenFile, World};

/// What one student's archive may unpack to, and any one file of any archive.
const MOST_BYTES: u64 = 64 << 20;
const MOST_FILES_OF_A_STUDENT: usize = 2_000;
const MOST_FILES_OF_A_CLASS: usize = 200_000;
/// The class's, a student's in that, and one that the student has packed again.
const DEEPEST_ARCHIVE: usize = 3;
const DEEPEST_PATH: usize = 20;

/// Each open archive holds a file of the system's, or its own bytes.
const MOST_OPEN: usize = DEEPEST_ARCHIVE + 1;

/// The archives that were used last, the latest at the end.
#[derive(Default)]
pub struct Archives(Mutex<Vec<(PathBuf, Arc<Archive>)>>);

impl Archives {
    /// For when the files may have changed.
    pub fn close_all(&self) {
        locked(&self.0).clear();
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
pub struct Archive {
    canonical: PathBuf,
    /// How many archives it is, with those round it.
    depth: usize,
    zip: Option<Mutex<ZipArchive<Box<dyn OpenFile>>>>,
    /// Each file and folder, with its number in the archive.
    entries: BTreeMap<PathBuf, (Entry, usize)>,
    /// Why nothing in it can be read.
    pub damage: Option<String>,
    /// The entries that are left out, each with its fault.
    pub left_out: Vec<String>,
}

impl Archive {
    fn read(&mut self, file: io::Result<Box<dyn OpenFile>>) -> Result<(), String> {
        if self.depth > DEEPEST_ARCHIVE {
            return Err(format!("archives lie more than {DEEPEST_ARCHIVE} deep in each other"));
        }
        let file: Box<dyn OpenFile> =
            Box::new(BufReader::new(file.map_err(|error| crate::fault::cause(&error))?));
        let zip = ZipArchive::new(file).map_err(|_| "it is damaged, or is not a zip file")?;
        if zip.len() > MOST_FILES_OF_A_CLASS {
            return Err(too_many(MOST_FILES_OF_A_CLASS));
        }
        for number in 0..zip.len() {
            let entry = zip.by_index_data(number).map_err(|_| "it is damaged")?;
            // macOS writes UTF-8 and does not say so.
            let name =
                str::from_utf8(entry.name_raw()).map(str::to_owned).or_else(|_| entry.name().map(Into::into));
            let name = source::normalize(name.map_err(|_| "it is damaged")?).replace('\\', "/");
            let path: PathBuf = name.split('/').filter(|part| !["", "."].contains(part)).collect();
            let is_inside = path.components().all(|part| matches!(part, Component::Normal(_)));
            let shown = wording::clip(&name, 80);
            if !is_inside || name.starts_with('/') || name.get(1..3) == Some(":/") {
                self.left_out.push(format!("the path `{shown}` leads out of it"));
            } else if entry.is_symlink() {
                self.left_out.push(format!("`{shown}` is a link"));
            } else if path.iter().count() > DEEPEST_PATH {
                self.left_out.push(format!("`{shown}` lies more than {DEEPEST_PATH} folders deep"));
            } else {
                self.entries
                    .extend(path.ancestors().skip(1).map(|folder| (folder.to_owned(), (Entry::Folder, 0))));
                let kind =
                    if name.ends_with('/') { Entry::Folder } else { Entry::File { size: entry.size() } };
                self.entries.insert(path, (kind, number));
            }
        }
        self.zip = Some(Mutex::new(zip));
        Ok(())
    }

    /// Why it is not opened as one student's, if it is not.
    pub fn refusal(&self) -> Option<String> {
        let sizes = self
            .entries
            .values()
            .filter_map(|(entry, _)| if let Entry::File { size } = entry { Some(*size) } else { None });
        (self.damage.clone().or(self.left_out.first().cloned()))
            .or_else(|| {
                (sizes.clone().count() > MOST_FILES_OF_A_STUDENT).then(|| too_many(MOST_FILES_OF_A_STUDENT))
            })
            .or_else(|| (sizes.fold(0, u64::saturating_add) > MOST_BYTES).then(too_large))
    }

    fn entry(&self, path: &Path) -> io::Result<(Entry, usize)> {
        self.entries.get(path).copied().ok_or(io::ErrorKind::NotFound.into())
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn OpenFile>> {
        let ((Entry::File { size }, number), Some(zip)) = (self.entry(path)?, &self.zip) else {
            return Err(io::ErrorKind::IsADirectory.into());
        };
        if size > MOST_BYTES {
            return Err(io::Error::other(too_large()));
        }
        // The size is only what the archive claims.
        let mut bytes = Vec::new();
        locked(zip).by_index(number)?.take(size + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 != size {
            return Err(io::Error::other("its size is not what the archive says"));
        }
        Ok(Box::new(Cursor::new(bytes)))
    }
}

fn too_large() -> String {
    format!("it unpacks to more than {} MB", MOST_BYTES >> 20)
}

fn too_many(most: usize) -> String {
    format!("it has more than {}", wording::count(most, "file"))
}

pub fn is_zip(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"))
}

/// The sentence for an archive that is not read.
pub fn refused(path: &Path, cause: &str) -> String {
    format!("the archive `{}` is refused: {cause}", last_part(path))
}

pub struct Unpacked<W> {
    pub outer: W,
    pub archives: Arc<Archives>,
}

/// An archive and a path in it, or `None` for a path of the outer world.
type Place = Option<(Arc<Archive>, PathBuf)>;

impl<'w, W: Deref<Target = dyn World + 'w>> Unpacked<W> {
    /// The archive at a path, if that is a zip file.
    pub fn archive(&self, path: &Path) -> Option<Arc<Archive>> {
        let (archive, inside) = is_zip(path).then(|| self.place(path, true))??;
        inside.as_os_str().is_empty().then_some(archive)
    }

    /// Without `enters_last`, a zip file at the very end of the path is not opened.
    fn place(&self, path: &Path, enters_last: bool) -> Place {
        let (mut place, mut so_far): (Place, _) = (None, PathBuf::new());
        let mut parts = path.components().peekable();
        while let Some(part) = parts.next() {
            so_far.push(part);
            if let Some((_, inside)) = &mut place {
                // A `..` that would leave the archive stays, and so names nothing.
                let steps_up = part == Component::ParentDir && inside.file_name().is_some();
                if steps_up { _ = inside.pop() } else { inside.push(part) }
            }
            if is_zip(&so_far)
                && (enters_last || parts.peek().is_some())
                && matches!(self.entry_at(&place, &so_far), Ok(Entry::File { .. }))
            {
                place = Some((self.opened(&place, &so_far), PathBuf::new()));
            }
        }
        place
    }

    fn opened(&self, place: &Place, path: &Path) -> Arc<Archive> {
        let mut open = locked(&self.archives.0);
        let known = open.iter().position(|(known, _)| known == path).map(|index| open.remove(index).1);
        let archive = known.unwrap_or_else(|| {
            let mut archive = Archive {
                canonical: self.canonical_at(place, path).unwrap_or_else(|_| path.to_owned()),
                depth: place.as_ref().map_or(1, |(outer, _)| outer.depth + 1),
                entries: BTreeMap::from([(PathBuf::new(), (Entry::Folder, 0))]),
                ..Archive::default()
            };
            archive.damage = archive.read(self.open_at(place, path)).err();
            Arc::new(archive)
        });
        if open.len() == MOST_OPEN {
            open.remove(0);
        }
        open.push((path.to_owned(), archive.clone()));
        archive
    }

    fn entry_at(&self, place: &Place, path: &Path) -> io::Result<Entry> {
        place
            .as_ref()
            .map_or_else(|| self.outer.entry(path), |(archive, inside)| Ok(archive.entry(inside)?.0))
    }

    fn open_at(&self, place: &Place, path: &Path) -> io::Result<Box<dyn OpenFile>> {
        place.as_ref().map_or_else(|| self.outer.open(path), |(archive, inside)| archive.open(inside))
    }

    fn canonical_at(&self, place: &Place, path: &Path) -> io::Result<PathBuf> {
        let Some((archive, inside)) = place else { return self.outer.canonical(path) };
        archive.entry(inside).map(|_| archive.canonical.join(inside))
    }
}

impl<'w, W: Deref<Target = dyn World + 'w> + Send + Sync> World for Unpacked<W> {
    fn now(&self) -> Duration {
        self.outer.now()
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn OpenFile>> {
        self.open_at(&self.place(path, false), path)
    }

    fn entry(&self, path: &Path) -> io::Result<Entry> {
        Ok(match self.entry_at(&self.place(path, false), path)? {
            Entry::File { .. } if is_zip(path) => Entry::Folder,
            entry => entry,
        })
    }

    fn is_link(&self, path: &Path) -> bool {
        self.place(path, false).is_none() && self.outer.is_link(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let Some((archive, inside)) = self.place(folder, true) else { return self.outer.list(folder) };
        let below =
            archive.entries.range(inside.clone()..).map_while(|(path, _)| path.strip_prefix(&inside).ok());
        Ok(below.filter(|rest| rest.iter().count() == 1).map(|name| folder.join(name)).collect())
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.canonical_at(&self.place(path, false), path)
    }

    fn replace(&self, path: &Path, contents: Contents<'_>) -> io::Result<()> {
        self.outer.replace(path, contents)
    }
}
