//! Which files and folders are a class, and which of them are one student's.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::archives::{self, Unpacked, is_zip};
use super::exercise::Exercise;
use super::names::{Flat, Stem, is_record, is_shown, last_part};
use crate::check::bare::is_document;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::{self, Format};
use crate::world::{self, World};

/// How many folders that hold nothing but the class are seen through.
const MOST_WRAPPERS: usize = 3;

/// What one student handed in.
pub struct Submission {
    pub name: String,
    /// Its file or folder, or the first of them.
    pub path: PathBuf,
    /// The others, where a student's files lie among those of the whole class.
    pub more_paths: Vec<PathBuf>,
}

impl Submission {
    /// A file or a folder, called by its own name.
    pub fn at(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { name: last_part(&path), path, more_paths: Vec::new() }
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        std::iter::once(&self.path).chain(&self.more_paths)
    }
}

pub struct Class {
    /// In the order of the arguments, and within a folder by name.
    pub submissions: Vec<Submission>,
    pub warnings: Vec<Diagnostic>,
}

impl Class {
    pub fn find(
        world: &dyn World,
        paths: &[PathBuf],
        exercise: &Exercise,
        only_one: bool,
    ) -> Result<Self, Diagnostic> {
        exercise.archives.close_all();
        let world = Unpacked { outer: world, archives: exercise.archives.clone() };
        let mut search =
            Search { world, exercise, only_one, is_one_of_several: paths.len() > 1, warnings: Vec::new() };
        let mut found = Vec::new();
        for path in paths {
            found.append(&mut search.submissions_at(path)?);
        }
        // A pattern such as `*.auto` takes in the exercise too.
        let own_file = exercise.files.last().cloned();
        let mut seen = HashSet::new();
        found.retain(|path| !is_among(&search.world, path, own_file.as_slice()) && seen.insert(path.clone()));
        let submissions = by_student(found, &exercise.names);
        match submissions.len() {
            0 => Err(no_submission(&paths[0])),
            count @ 2.. if only_one => Err(too_many(count)),
            _ => Ok(Self { submissions, warnings: search.warnings }),
        }
    }
}

struct Search<'a> {
    world: Unpacked<&'a dyn World>,
    exercise: &'a Exercise,
    only_one: bool,
    /// Several paths were named, as a shell's pattern names each student's.
    is_one_of_several: bool,
    warnings: Vec<Diagnostic>,
}

impl Search<'_> {
    /// The path itself if it is one student's, or else what it holds.
    fn submissions_at(&mut self, path: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
        if !self.world.is_link(path) {
            self.world.entry(path).map_err(|error| formats::unreadable(&self.world, path, &error))?;
        }
        if !self.world.is_folder(path) {
            return Ok(Vec::from_iter(
                (!self.is_one_of_several || !is_record(path)).then(|| path.to_owned()),
            ));
        }
        // Gradescope's name for the folder of whatever one student uploaded.
        if self.only_one && path.ends_with("submission") || Flat::of(path).is_some() && self.is_one_of_several
        {
            return Ok(vec![path.to_owned()]);
        }
        let expects_a_student = self.only_one || self.is_one_of_several;
        if let Some(damage) =
            self.world.archive(path).and_then(|it| it.damage.clone()).filter(|_| !expects_a_student)
        {
            let error = Diagnostic::error(Code::UnreadableFile, archives::refused(path, &damage));
            return Err(error.about_file(path.display().to_string()));
        }
        let (folder, entries) = self.unwrapped(path)?;
        let answers = || entries.iter().filter(|entry| !is_document(entry));
        let has_one_file = answers().count() <= 1 && answers().all(|entry| !self.world.is_folder(entry));
        let is_one_students = self.is_one_submission(&entries)
            || self.only_one && entries.iter().any(|entry| self.is_an_answer(entry))
            // Where a student's folder is expected, nothing readable in it is no mistake of the teacher's.
            || expects_a_student && has_one_file && (is_zip(path) || entries.len() != 1 || answers().count() == 0)
            || is_zip(path) && self.is_one_of_several && (entries.len() <= 2 || !self.is_a_class(&entries));
        if is_one_students {
            return Ok(vec![path.to_owned()]);
        }
        for archive in folder.ancestors().take_while(|it| it.starts_with(path)) {
            for fault in self.world.archive(archive).iter().flat_map(|it| &it.left_out) {
                let message = format!("a file of `{}` is not graded: {fault}", archive.display());
                self.warnings.push(
                    Diagnostic::warning(Code::Forbidden, message).about_file(archive.display().to_string()),
                );
            }
        }
        Ok(entries)
    }

    /// What a folder holds that may be a student's.
    fn entries(&self, folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
        let entries =
            world::walk(&self.world, folder, 1, is_shown).into_iter().collect::<Result<Vec<_>, _>>();
        let mut entries = entries.map_err(|error| formats::unreadable(&self.world, folder, &error))?;
        entries.retain(|entry| {
            !is_among(&self.world, entry, &self.exercise.files)
                && (!is_record(entry) || self.world.is_folder(entry))
        });
        Ok(entries)
    }

    /// The folder and its entries, or those of the class that is all it holds.
    fn unwrapped(&self, folder: &Path) -> Result<(PathBuf, Vec<PathBuf>), Diagnostic> {
        let outermost = self.entries(folder)?;
        let mut entries = outermost.clone();
        for depth in 0..MOST_WRAPPERS {
            let [only] = &entries[..] else { break };
            let Some(inner) = Some(only)
                .filter(|it| self.world.is_folder(it) && !self.world.is_link(it) && Flat::of(it).is_none())
                .cloned()
            else {
                break;
            };
            let Ok(inside) = self.entries(&inner) else { break };
            entries = inside;
            // Packing a folder puts it round the class, so in an archive even files alone are one.
            let is_packed = depth == 0 && is_zip(folder) && !self.is_one_of_several && entries.len() > 1;
            if !self.only_one && (self.is_a_class(&entries) || is_packed && !self.is_one_submission(&entries))
            {
                return Ok((inner, entries));
            }
        }
        Ok((folder.to_owned(), outermost))
    }

    /// Whether the entries of a folder can hardly be one student's.
    fn is_a_class(&self, entries: &[PathBuf]) -> bool {
        let folders = entries.iter().filter(|entry| self.world.is_folder(entry)).count();
        let files = entries.iter().filter(|entry| !is_document(entry)).count();
        entries.iter().any(|entry| Flat::of(entry).is_some())
            || !self.is_one_submission(entries)
                && (folders > 1 || folders == 0 && files > 1 && !self.is_one_of_several)
    }

    /// A student's folder has mostly files that are named after `given`s. One student who names a file so
    /// must not turn the folder of a whole class into one submission.
    fn is_one_submission(&self, entries: &[PathBuf]) -> bool {
        let names = &self.exercise.names;
        let sets = by_student(entries.to_vec(), names);
        let own_set = match &sets.iter().filter(|it| !it.more_paths.is_empty()).collect::<Vec<_>>()[..] {
            [only] if Flat::of(&only.path).is_none() => only.paths().collect(),
            _ => HashSet::new(),
        };
        let (answers, others): (Vec<_>, Vec<_>) =
            entries.iter().partition(|it| own_set.contains(it) || self.is_an_answer(it));
        let could_be_whole = |other: &&&PathBuf| {
            self.world.is_folder(other)
                || Format::of(other)
                    .is_ok_and(|format| names.len() == 1 && format.is_readable() || format == Format::Auto)
                || !Stem::of(&last_part(other)).mentions(names).0.is_empty() && !own_set.is_empty()
        };
        !answers.is_empty() && answers.len() >= others.iter().filter(could_be_whole).count()
    }

    fn is_an_answer(&self, path: &Path) -> bool {
        let stem = Stem::of(&last_part(path));
        self.exercise.names.iter().any(|name| stem.is(name)) && !self.world.is_folder(path)
    }
}

/// Gathers the files that a learning system has named for one student, and sets such as `ann_q1` and `ann_q2`.
fn by_student(paths: Vec<PathBuf>, names: &[String]) -> Vec<Submission> {
    let mut groups: Vec<(Owner, Vec<PathBuf>)> = Vec::new();
    let mut places = HashMap::new();
    for path in paths {
        let owner = Owner::of(&path, names);
        let place =
            *places.entry((world::folder_of(&path).to_owned(), owner.clone())).or_insert(groups.len());
        if place == groups.len() {
            groups.push((owner, Vec::new()));
        }
        groups[place].1.push(path);
    }
    let has_enrolled = groups.iter().any(|(owner, paths)| {
        matches!(owner, Owner::Enrolled { .. }) && owner.names(paths, names, false).is_some()
    });
    // Each with the longer name that it takes if another has its name.
    let mut named: Vec<(Submission, String)> = Vec::new();
    for (owner, mut paths) in groups {
        match owner.names(&paths, names, has_enrolled) {
            Some((name, longer)) => {
                named.push((Submission { name, path: paths.remove(0), more_paths: paths }, longer))
            }
            None => named
                .extend(paths.into_iter().map(|path| (Submission::at(&path), path.display().to_string()))),
        }
    }
    let mut counts: HashMap<String, usize> = HashMap::new();
    named.iter().for_each(|(submission, _)| *counts.entry(submission.name.clone()).or_default() += 1);
    let distinct = |(it, longer): (Submission, String)| {
        if counts[&it.name] == 1 { it } else { Submission { name: longer, ..it } }
    };
    named.into_iter().map(distinct).collect()
}

/// What a path has in common with the same student's others.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Owner {
    Enrolled {
        student: String,
        id: String,
    },
    /// The words of its name besides the `given` that it mentions.
    Prefix(Vec<String>),
    Alone(PathBuf),
}

impl Owner {
    fn of(path: &Path, names: &[String]) -> Self {
        if let Some(Flat { student, id, .. }) = Flat::of(path) {
            return Owner::Enrolled { student, id };
        }
        match Stem::of(&last_part(path)).mentions(names) {
            (mentioned, rest) if names.len() > 1 && !mentioned.is_empty() => Owner::Prefix(rest),
            _ => Owner::Alone(path.to_owned()),
        }
    }

    /// A short and a longer name for these paths, if they are indeed one student's.
    /// With `has_enrolled`, other names have shown that a learning system made the class.
    fn names(&self, paths: &[PathBuf], names: &[String], has_enrolled: bool) -> Option<(String, String)> {
        let mentioned = |name: &str| Stem::of(name).mentions(names).0;
        match self {
            Owner::Enrolled { student, id } => {
                // `cs_301_2024_ann.jff` and `hw_3_1_bo.jff` only look like a learning system's names.
                let flats: Vec<Flat> = paths.iter().filter_map(|path| Flat::of(path)).collect();
                let serials: HashSet<u64> = flats.iter().map(|flat| flat.serial).collect();
                let is_unlikely = flats.iter().all(|flat| flat.may_be_chance)
                    && (id.len() < 3 && !has_enrolled || serials.len() < flats.len());
                let is_sure = !is_unlikely
                    || flats.iter().any(|flat| names.len() > 1 && !mentioned(&flat.original).is_empty());
                is_sure.then(|| (student.clone(), format!("{student}_{id}")))
            }
            Owner::Prefix(words) => {
                let answered: HashSet<&str> =
                    paths.iter().flat_map(|path| mentioned(&last_part(path))).collect();
                let folder = world::folder_of(&paths[0]);
                let name = if words.is_empty() { last_part(folder) } else { words.join("_") };
                (paths.len() > 1 && answered.len() > 1)
                    .then(|| (name.clone(), folder.join(name).display().to_string()))
            }
            Owner::Alone(_) => None,
        }
    }
}

/// A link to one of the files is not among them: it is a submission, and is told that it is a link.
pub(super) fn is_among(world: &dyn World, path: &Path, files: &[PathBuf]) -> bool {
    // Asking the system costs more than all else that is done for a small file.
    files.iter().any(|file| file.file_name() == path.file_name())
        && !world.is_link(path)
        && world.canonical(path).is_ok_and(|path| files.contains(&path))
}

fn no_submission(path: &Path) -> Diagnostic {
    Diagnostic::error(Code::UnreadableFile, format!("there is no submission in `{}`", path.display()))
        .about_file(path.display().to_string())
        .note("a submission is a file, a folder or a zip file, other than the exercise")
}

fn too_many(count: usize) -> Diagnostic {
    let message = format!("`--format gradescope` is for one submission, and there are {count}");
    Diagnostic::error(Code::InvalidArgument, message).help("name one, or use `--format json` for a class")
}
