//! What a file's name tells: whose it is, which answer it holds, or that it is no student's.

use std::path::Path;

use crate::source;

/// The stems of what a learning system, or a teacher, keeps beside the submissions.
const RECORDS: [&str; 6] = ["grades", "gradebook", "metadata", "manifest", "roster", "submission_metadata"];

pub fn last_part(path: &Path) -> String {
    source::normalize(path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned())
}

/// Whether it is not something that a file manager, an editor or an archiver leaves behind.
pub fn is_shown(name: &str) -> bool {
    !name.starts_with('.')
        && !name.starts_with("~$")
        && !name.ends_with('~')
        && !["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&name)
}

/// Whether it is a learning system's own file, or a note to the whole class.
pub fn is_record(path: &Path) -> bool {
    let name = last_part(path).to_lowercase();
    let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
    match extension {
        "csv" | "tsv" | "xls" | "xlsx" | "ods" => Flat::of(path).is_none(),
        "html" | "htm" => stem == "index",
        "yml" | "yaml" | "json" | "xml" => RECORDS.contains(&stem) || stem == "imsmanifest",
        "txt" | "md" | "" => RECORDS.contains(&stem) || stem == "readme",
        _ => false,
    }
}

/// The name that a learning system gives to one of the files of a class that it puts in one folder.
pub struct Flat {
    pub student: String,
    /// It tells namesakes apart.
    pub id: String,
    /// Of one student's uploads, a later one has a greater serial.
    pub serial: u64,
    /// What the student called the file. It is empty for a receipt, or a folder.
    pub original: String,
    /// Only its numbers mark it as such a name.
    pub may_be_chance: bool,
}

impl Flat {
    pub fn of(path: &Path) -> Option<Self> {
        let name = last_part(path);
        Self::of_moodle(&name)
            .or_else(|| Self::of_blackboard(&name))
            .or_else(|| Self::of_brightspace(&name))
            .or_else(|| Self::of_canvas(&name))
    }

    fn new(student: &str, id: &str, serial: &str, original: &str) -> Option<Self> {
        let serial = serial.replace(|it: char| !it.is_ascii_digit(), "").parse().unwrap_or(0);
        (!student.is_empty()).then(|| Self {
            student: student.to_owned(),
            id: id.to_owned(),
            serial,
            may_be_chance: false,
            original: original.to_owned(),
        })
    }

    /// `student_1234_5678_Q1.jff`, `student_LATE_1234_5679_Q2-1.jff`, `student_1234_text.html`
    fn of_canvas(name: &str) -> Option<Self> {
        let parts: Vec<&str> = name.split('_').collect();
        let (at, serial, original) = (1..parts.len()).find_map(|at| match parts[at..] {
            [id, serial, _, ..] if is_number(id) && is_number(serial) => {
                Some((at, serial, parts[at + 2..].join("_")))
            }
            [id, entry @ ("text.html" | "link.html")] if is_number(id) => Some((at, "", entry.to_owned())),
            _ => None,
        })?;
        let is_late = at > 1 && parts[at - 1].eq_ignore_ascii_case("late");
        Self::new(&parts[..at - usize::from(is_late)].join("_"), parts[at], serial, &original)
            .map(|flat| Self { may_be_chance: true, ..flat })
    }

    /// `First Last_1234_assignsubmission_file_Q1.jff`
    fn of_moodle(name: &str) -> Option<Self> {
        let (whose, rest) = name.split_once("_assignsubmission_")?;
        let (student, id) = whose.rsplit_once('_')?;
        Self::new(student, id, "", rest.split_once('_').map_or("", |(_, original)| original))
    }

    /// `Homework 3_student_attempt_2024-09-05-10-30-00_Q1.jff`
    fn of_blackboard(name: &str) -> Option<Self> {
        let (whose, rest) = name.split_once("_attempt_")?;
        let (time, original) = rest.split_once('_').unwrap_or((rest.trim_end_matches(".txt"), ""));
        let student = whose.rsplit_once('_')?.1;
        (time.split('-').filter(|part| is_number(part)).count() == 6)
            .then(|| Self::new(student, whose, time, original))?
    }

    /// `1234-5678 - First Last - Sep 5, 2024 1030 AM - Q1.jff`
    fn of_brightspace(name: &str) -> Option<Self> {
        let [ids, student, _, ref original @ ..] = name.split(" - ").collect::<Vec<_>>()[..] else {
            return None;
        };
        ids.split_once('-').filter(|(user, folder)| is_number(user) && is_number(folder))?;
        Self::new(student, ids, "", &original.join(" - "))
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A file's name without its extensions, and apart from what a second download adds: `Q1 (2).jff.txt`.
pub struct Stem {
    pub text: String,
    pub copy: u32,
}

impl Stem {
    pub fn of(name: &str) -> Self {
        let mut text = name;
        let is_extension =
            |it: &str| it.starts_with(|first: char| first.is_ascii_alphabetic()) && it.len() <= 5;
        // In `alice.q1.jff` the middle part is none.
        for known_only in [false, true] {
            let split = text.rsplit_once('.').filter(|(_, last)| is_extension(last));
            let is_known = crate::formats::Format::of(Path::new(text)).is_ok() || text.ends_with(".txt");
            text = split.filter(|_| is_known || !known_only).map_or(text, |(stem, _)| stem);
        }
        let numbered = text.strip_suffix(')').and_then(|it| it.rsplit_once('('));
        let numbered = numbered.and_then(|(stem, copy)| Some((stem.trim_end(), copy.parse().ok()?)));
        let copied = [" - Copy", " copy"].iter().find_map(|it| Some((text.strip_suffix(it)?, 1)));
        let (text, copy) = numbered.or(copied).unwrap_or((text, 0));
        Self { text: text.to_owned(), copy }
    }

    /// Whether it is this name and no more, in any letter case.
    pub fn is(&self, name: &str) -> bool {
        self.text.to_lowercase() == name.to_lowercase()
    }

    /// The names that it mentions, as `hw3_q1` does `Q1`, and the words that are left.
    pub fn mentions<'n>(&self, names: &'n [String]) -> (Vec<&'n str>, Vec<String>) {
        if let Some(exact) = names.iter().find(|name| **name == self.text) {
            return (vec![exact], Vec::new());
        }
        let (mut rest, mut mentioned) = (words(&self.text), Vec::new());
        // `Q1a` is no mention of `Q1` where it is a name itself.
        let mut longest_first: Vec<(&String, Vec<String>)> =
            names.iter().map(|name| (name, words(name))).collect();
        longest_first.sort_by_key(|(_, words)| std::cmp::Reverse(words.len()));
        for (name, words) in longest_first.into_iter().filter(|(_, words)| !words.is_empty()) {
            if let Some(at) = rest.windows(words.len()).rposition(|window| window == words) {
                rest.drain(at..at + words.len());
                mentioned.push(name.as_str());
            }
        }
        (mentioned, rest)
    }
}

/// The runs of letters and of digits, in one spelling: `Question 01` has the words of `Q1`.
fn words(text: &str) -> Vec<String> {
    let characters: Vec<char> = text.to_lowercase().chars().collect();
    let class = |it: &char| (it.is_alphanumeric(), it.is_ascii_digit());
    let runs = characters.chunk_by(|a, b| class(a) == class(b)).filter(|run| run[0].is_alphanumeric());
    let plain = |run: String| match &*run {
        "question" => "q".to_owned(),
        "problem" | "prob" => "p".to_owned(),
        "exercise" => "ex".to_owned(),
        _ => run.parse::<u64>().map_or(run, |number| number.to_string()),
    };
    runs.map(|run| plain(run.iter().collect())).collect()
}
