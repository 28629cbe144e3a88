//! Which files and folders are submissions, and which file of a submission holds which answer.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::slice;

use super::exercise::Exercise;
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::formats::{self, Format};
use crate::source;
use crate::world::{self, Entry, World};

/// How far into a submission's folders its answers are looked for. Unpacking an archive adds a level or two.
const DEEPEST_FOLDER: usize = 4;

/// A file or a folder that one student handed in.
pub struct Submission {
    pub name: String,
    pub path: PathBuf,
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
        let (mut found, mut warnings) = (Vec::new(), Vec::new());
        for path in paths {
            let unreadable = |error| formats::unreadable(world, path, &error);
            if !world.is_link(path) {
                world.entry(path).map_err(unreadable)?;
            }
            if !world.is_folder(path) {
                found.push(path.clone());
                continue;
            }
            let (mut entries, mut strays) = (Vec::new(), Vec::new());
            for entry in world::walk(world, path, 1, is_shown) {
                let entry = entry.map_err(unreadable)?;
                if !is_among(world, &entry, &exercise.files) {
                    (if world.is_folder(&entry) || is_readable(&entry) { &mut entries } else { &mut strays })
                        .push(entry);
                }
            }
            let is_one_students = is_one_submission(world, &entries, &exercise.names)
                // Gradescope's name for the folder of whatever one student uploaded.
                || (only_one && path.ends_with("submission"))
                || (only_one && entries.iter().any(|entry| is_an_answer(world, entry, &exercise.names)))
                // Where a student's folder is expected, nothing readable in it is no mistake of the teacher's.
                || (entries.is_empty() && (only_one || paths.len() > 1));
            if is_one_students {
                found.push(path.clone());
            } else {
                found.append(&mut entries);
                warnings.extend(strays.iter().map(|stray| not_graded(stray)));
            }
        }
        // A pattern such as `*.auto` takes in the exercise too.
        let own_file = exercise.files.last().cloned();
        let mut seen = HashSet::new();
        found.retain(|path| !is_among(world, path, own_file.as_slice()) && seen.insert(path.clone()));
        match found.len() {
            0 => Err(no_submission(&paths[0])),
            2.. if only_one => Err(too_many(found.len())),
            _ => Ok(Self { submissions: named(found), warnings }),
        }
    }
}

/// A student's folder has mostly files that are named after `given`s. One student who names a file so
/// must not turn the folder of a whole class into one submission.
fn is_one_submission(world: &dyn World, entries: &[PathBuf], names: &[String]) -> bool {
    let (answers, others): (Vec<_>, Vec<_>) =
        entries.iter().partition(|entry| is_an_answer(world, entry, names));
    let could_be_whole =
        others.iter().filter(|other| names.len() == 1 || world.is_folder(other) || is_script(other)).count();
    !answers.is_empty() && answers.len() >= could_be_whole
}

/// Each is called by the last part of its path, or by all of it where that would be two's name.
fn named(paths: Vec<PathBuf>) -> Vec<Submission> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for path in &paths {
        *counts.entry(last_part(path)).or_default() += 1;
    }
    let name = |path: &Path| {
        if counts[&last_part(path)] == 1 { last_part(path) } else { path.display().to_string() }
    };
    paths.into_iter().map(|path| Submission { name: name(&path), path }).collect()
}

/// The file that should hold each of the answers that are named, or why there is none.
pub fn files_of(world: &dyn World, submission: &Path, exercise: &Exercise) -> Vec<Result<PathBuf, String>> {
    let names = &exercise.names;
    let refused = |cause: &str| vec![Err(cause.to_owned()); names.len()];
    // Without a final `/`, with which the system would look through a link.
    let submission: PathBuf = submission.components().collect();
    if world.is_link(&submission) {
        return refused("the submission is a link, and links out of a submission are not followed");
    }
    if world.is_folder(&submission) {
        let files = files_in(world, &submission, exercise);
        return names.iter().map(|name| file_of(world, name, &files, names)).collect();
    }
    match world.entry(&submission) {
        Ok(Entry::Stream) => refused("the submission is neither a file nor a folder"),
        Ok(Entry::File { size: 0 }) => refused("the file is empty"),
        _ if names.len() == 1 || is_script(&submission) => vec![Ok(submission); names.len()],
        _ if is_an_answer(world, &submission, names) => {
            names.iter().map(|name| file_of(world, name, slice::from_ref(&submission), names)).collect()
        }
        _ => refused(&format!(
            "the exercise asks for {}: hand in a `.auto` file that declares them, or a folder of files so named",
            wording::list(names, "and")
        )),
    }
}

fn files_in(world: &dyn World, folder: &Path, exercise: &Exercise) -> Vec<PathBuf> {
    let paths = world::walk(world, folder, DEEPEST_FOLDER, is_shown).into_iter().flatten();
    paths
        .filter(|path| is_readable(path) && !world.is_folder(path) && !is_among(world, path, &exercise.files))
        .collect()
}

fn file_of(world: &dyn World, name: &str, files: &[PathBuf], names: &[String]) -> Result<PathBuf, String> {
    let matching = |test: &dyn Fn(&Path) -> bool| files.iter().filter(|file| test(file)).collect::<Vec<_>>();
    let choices = [
        matching(&|file| stem(file) == name),
        matching(&|file| is_named(file, name) && !names.contains(&stem(file))),
        matching(&|file| names.len() == 1 || (is_script(file) && !is_an_answer(world, file, names))),
        matching(&|file| files.len() == 1 && is_script(file)),
    ];
    let mut chosen = choices.into_iter().find(|choice| !choice.is_empty()).unwrap_or_default();
    // What lies deeper is there to be imported.
    let least_depth = chosen.iter().map(|file| file.components().count()).min();
    chosen.retain(|file| Some(file.components().count()) == least_depth);
    match &chosen[..] {
        [only] => Ok((*only).clone()),
        several @ [_, ..] => {
            let listed = wording::list(several.iter().map(|file| last_part(file)), "or");
            Err(format!(
                "`{name}` could be in {listed}: hand in one file for it, named `{name}` with its extension"
            ))
        }
        [] if names.len() == 1 => Err("there is no file of a known format in the submission".to_owned()),
        [] => Err(format!(
            "`{name}` is missing: declare it in a `.auto` file, or hand in a file such as `{name}.jff`"
        )),
    }
}

pub fn last_part(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn stem(file: &Path) -> String {
    source::normalize(file.file_stem().unwrap_or_default().to_string_lossy().into_owned())
}

/// Whether a file has this name, in any letter case and with any extension.
pub fn is_named(file: &Path, name: &str) -> bool {
    stem(file).to_lowercase() == name.to_lowercase()
}

fn is_an_answer(world: &dyn World, path: &Path, names: &[String]) -> bool {
    !world.is_folder(path) && names.iter().any(|name| is_named(path, name))
}

fn is_script(path: &Path) -> bool {
    Format::of(path).is_ok_and(|format| format == Format::Auto)
}

fn is_readable(path: &Path) -> bool {
    Format::of(path).is_ok_and(|format| !format.is_picture())
}

/// Whether it is not something that a file manager or an archiver leaves behind.
fn is_shown(name: &str) -> bool {
    !name.starts_with('.') && !["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&name)
}

/// A link to one of the files is not among them: it is a submission, and is told that it is a link.
fn is_among(world: &dyn World, path: &Path, files: &[PathBuf]) -> bool {
    !world.is_link(path) && world.canonical(path).is_ok_and(|path| files.contains(&path))
}

fn not_graded(path: &Path) -> Diagnostic {
    let message =
        format!("`{}` is not graded: its extension names no format that can be read", path.display());
    Diagnostic::warning(Code::UnknownFormat, message).about_file(path.display().to_string())
}

fn no_submission(path: &Path) -> Diagnostic {
    Diagnostic::error(Code::UnreadableFile, format!("there is no submission in `{}`", path.display()))
        .about_file(path.display().to_string())
        .note("a submission is a file of a known format, or a folder of them, other than the exercise")
}

fn too_many(count: usize) -> Diagnostic {
    let message = format!("`--format gradescope` is for one submission, and there are {count}");
    Diagnostic::error(Code::InvalidArgument, message).help("name one, or use `--format json` for a class")
}
