//! The files of one submission, and which of them may hold which answer.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use super::archives::{self, Unpacked};
use super::exercise::Exercise;
use super::names::{Flat, Stem, is_record, is_shown, last_part};
use super::submissions::{Submission, is_among};
use crate::check::bare::is_document;
use crate::diagnostic::wording;
use crate::formats::Format;
use crate::world::{Entry, World};

/// Whether a file may be the answer.
type FileTest<'a> = &'a dyn Fn(&File) -> bool;

/// How far into a submission's folders its answers are looked for, and among how many entries.
const DEEPEST_FOLDER: usize = 8;
const MOST_ENTRIES: usize = 10_000;

pub struct File {
    pub path: PathBuf,
    /// The part of the submission that it may import from.
    pub root: PathBuf,
    /// What its author called it.
    pub name: String,
    stem: Stem,
    mentions: Vec<String>,
    depth: usize,
    /// Of a learning system's upload.
    serial: u64,
}

#[derive(Default)]
pub struct Files {
    all: Vec<File>,
    /// What was not looked into, each as a sentence.
    pub refusals: Vec<String>,
}

/// The files to try for an answer, the likeliest first.
pub struct Candidates<'a> {
    pub files: Vec<&'a File>,
    /// They may hold other answers too, so only a definition of the `given`'s name counts.
    pub by_name: bool,
}

impl Files {
    pub fn of(submission: &Submission, exercise: &Exercise, world: &Unpacked<Arc<dyn World>>) -> Self {
        let (mut files, mut seen) = (Self::default(), 0);
        // Without a final `/`, with which the system would look through a link.
        let roots = submission.paths().map(|root| root.components().collect::<PathBuf>());
        let mut waiting: VecDeque<_> = roots.map(|root| (root.clone(), root, 0)).collect();
        while let Some((path, root, depth)) = waiting.pop_front() {
            let (flat, entry) = (Flat::of(&root), world.entry(&path));
            if world.is_link(&path) && (depth == 0 || matches!(entry, Ok(Entry::Folder))) {
                let what =
                    if depth == 0 { "the submission".to_owned() } else { format!("`{}`", last_part(&path)) };
                files
                    .refusals
                    .push(format!("{what} is a link, and links out of a submission are not followed"));
            } else if let Some(cause) = world.archive(&path).and_then(|archive| archive.refusal()) {
                files.refusals.push(archives::refused(&path, &cause));
            } else if matches!(entry, Ok(Entry::Folder)) {
                let mut inside = world.list(&path).unwrap_or_default();
                inside.retain(|it| is_shown(&last_part(it)) && !is_among(world, it, &exercise.files));
                inside.sort();
                seen += inside.len();
                if depth == DEEPEST_FOLDER || seen > MOST_ENTRIES {
                    let cause = if seen > MOST_ENTRIES {
                        "the submission has too many files"
                    } else {
                        "it lies too deep"
                    };
                    files.refusals.push(format!("`{}` is not looked into: {cause}", last_part(&path)));
                } else {
                    waiting.extend(inside.into_iter().map(|inner| (inner, root.clone(), depth + 1)));
                }
            } else if matches!(entry, Ok(Entry::Stream)) && depth == 0 {
                files.refusals.push("the submission is neither a file nor a folder".to_owned());
            } else if depth == 0 || !is_record(&path) {
                let serial = flat.as_ref().map_or(0, |flat| flat.serial);
                let name = flat.filter(|_| depth == 0).map_or(last_part(&path), |flat| flat.original);
                let stem = Stem::of(&name);
                let mentions = stem.mentions(&exercise.names).0.into_iter().map(str::to_owned).collect();
                // A receipt has no name of the student's.
                files.all.extend((!name.is_empty()).then_some(File {
                    path,
                    root,
                    name,
                    stem,
                    mentions,
                    depth,
                    serial,
                }));
            }
        }
        files
    }

    /// `is_only` is whether the exercise asks for nothing else.
    pub fn candidates(&self, name: &str, is_only: bool) -> Candidates<'_> {
        let is_text = |file: &File| !is_document(&file.path);
        let has_format = |file: &File| Format::of(&file.path).is_ok_and(Format::is_readable);
        let is_its_own = |file: &File| file.mentions == [name];
        let has_just_its_name = |file: &File| file.stem.is(name) && file.serial == 0;
        // The first of these that any file passes is taken, each with its `by_name`.
        let tiers: [(FileTest<'_>, bool); 6] = [
            (&|file| is_text(file) && is_its_own(file) && (!is_only || has_just_its_name(file)), false),
            // A lone answer may have any name: in a known format, in any text, or in what cannot be read.
            (&|file| is_only && (has_format(file) || is_text(file) && is_its_own(file)), false),
            (&|file| is_only && is_text(file), false),
            (&|_| is_only, false),
            // A script may declare several answers.
            (&|file| is_text(file) && !(has_format(file) && Format::is_foreign(&file.path)), true),
            // A document is taken last, to tell its student that it cannot be marked.
            (&is_its_own, false),
        ];
        let mut tiers = tiers.iter().map(|(fits, by_name)| Candidates {
            files: self.all.iter().filter(|file| fits(file)).collect(),
            by_name: *by_name,
        });
        let mut chosen = tiers
            .find(|tier| !tier.files.is_empty())
            .unwrap_or(Candidates { files: Vec::new(), by_name: true });
        // Of two uploads the later counts. What lies deeper is there to be imported.
        chosen.files.sort_by_key(|file| {
            let is_exact = file.stem.is(name) && file.stem.copy == 0;
            (
                Reverse(file.serial),
                file.depth,
                !is_exact,
                !is_its_own(file),
                !has_format(file),
                Reverse(file.stem.copy),
            )
        });
        if let Some(&&File { depth, serial, .. }) = chosen.files.first().filter(|_| !chosen.by_name) {
            chosen.files.retain(|file| file.depth == depth || file.serial != serial);
        }
        chosen
    }

    /// Why no file holds the answer.
    pub fn lack(&self, name: &str, names: &[String]) -> String {
        let is_unusable = self.all.iter().all(|file| is_document(&file.path));
        match &self.all[..] {
            _ if !self.refusals.is_empty() => self.refusals[0].clone(),
            [] => "there is no file in the submission".to_owned(),
            files if is_unusable => {
                let listed = wording::list(files.iter().map(|file| &file.name), "and");
                format!("only {listed} was handed in, and a document or a picture cannot be marked")
            }
            [only] if only.mentions.is_empty() && Format::is_foreign(&only.path) => {
                format!(
                    "the exercise asks for {}: hand in a `.auto` file that declares them, or a file for each, so named",
                    wording::list(names, "and")
                )
            }
            _ => format!(
                "`{name}` is missing: declare it in a `.auto` file, or hand in a file whose name has `{name}` in it"
            ),
        }
    }
}
