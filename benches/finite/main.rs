//! Times the `auto` command as a whole process, beside foma and OpenFst where they are installed.
//!
//! `cargo bench --bench finite [-- NAME…]` prints Markdown tables. A name selects the tables and rows
//! whose titles contain it. `SEED`, `SCALE` (1 is about a million states) and `RUNS` in the environment
//! vary the work. It fails if two tools give different answers.

mod everyday;
mod measure;
mod workloads;

use std::error::Error;
use std::path::Path;
use std::str::FromStr;
use std::{env, fs};

use measure::{Measurement, Runner};
use workloads::Workloads;

type Fallible<T = ()> = Result<T, Box<dyn Error>>;

/// One question, as each tool is asked it. The files are `A` and `B`.
struct Job {
    name: &'static str,
    files: &'static [&'static str],
    auto: &'static str,
    foma: &'static [&'static str],
    /// The pipeline that follows `fstcompile` of the first file.
    openfst: &'static str,
}

const fn determinize(name: &'static str, files: &'static [&'static str]) -> Job {
    Job {
        name,
        files,
        auto: "size(trim(dfa(A)))",
        foma: &["determinize net"],
        openfst: "fstdeterminize | fstconnect",
    }
}

const fn minimize(name: &'static str, files: &'static [&'static str]) -> Job {
    Job { name, files, auto: "size(trim(minimize(A)))", foma: &["minimize net"], openfst: "fstminimize" }
}

const fn determinize_and_minimize(name: &'static str, files: &'static [&'static str]) -> Job {
    Job { openfst: "fstdeterminize | fstminimize", ..minimize(name, files) }
}

const JOBS: [Job; 6] = [
    Job {
        name: "product",
        files: &["left.att", "right.att"],
        auto: "size(trim(minimize(product(A, B, and))))",
        foma: &["intersect net", "minimize net"],
        openfst: "fstarcsort | fstintersect - <(fstcompile right.att | fstarcsort) | fstminimize",
    },
    determinize("determinize-kth", &["kth.att"]),
    determinize("determinize-random", &["nfa.att"]),
    minimize("minimize-random", &["random.att"]),
    minimize("minimize-wide", &["wide.att"]),
    minimize("minimize-fibonacci", &["fibonacci.att"]),
];

/// The kinds of machine that suit the algorithms, or a flat table, least.
const AWKWARD_JOBS: [Job; 5] = [
    minimize("minimize-deep", &["deep.att"]),
    determinize_and_minimize("minimize-subsets", &["nfa.att"]),
    determinize_and_minimize("minimize-word-list", &["word-list.att"]),
    minimize("minimize-trie-26", &["trie-26.att"]),
    minimize("minimize-trie-1000", &["trie-1000.att"]),
];

struct Bench<'a> {
    folder: &'a Path,
    runner: Runner<'a>,
    workloads: Workloads<'a>,
    filters: Vec<String>,
    has_foma: bool,
    has_openfst: bool,
}

fn main() -> Fallible {
    // `cargo test --all-targets` runs this too, unoptimized, and passes no `--bench`.
    if !env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    let runner = Runner::new(folder, setting("RUNS", 3)?);
    let bench = Bench {
        folder,
        workloads: Workloads { folder, seed: setting("SEED", 1)?, scale: setting("SCALE", 1.0)? },
        filters: env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect(),
        has_foma: runner.can_start("foma", "-v"),
        has_openfst: runner.can_start("fstcompile", "--help") && runner.can_start("bash", "--version"),
        runner,
    };
    bench.everyday()?;
    bench.constructions("Constructions", &JOBS)?;
    bench.constructions("Awkward machines", &AWKWARD_JOBS)?;
    bench.growth()?;
    bench.inclusion()?;
    bench.files()?;
    bench.membership()?;
    bench.start_up()
}

fn setting<T: FromStr>(name: &str, default: T) -> Fallible<T> {
    match env::var(name) {
        Ok(text) => text.parse().map_err(|_| format!("{name} must be a number, not {text:?}").into()),
        Err(_) => Ok(default),
    }
}

fn print_heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n");
    print_row(columns);
    print_row(&vec!["---"; columns.len()]);
}

fn print_row<S: AsRef<str>>(cells: &[S]) {
    println!("| {} |", cells.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(" | "));
}

fn cell(measurement: Option<&Measurement>) -> String {
    measurement.map_or("–".to_owned(), Measurement::to_string)
}

fn ratio(value: Option<f64>) -> String {
    value.map_or("–".to_owned(), |value| format!("{value:.*}×", if value < 1.0 { 2 } else { 1 }))
}

/// The last number in the text that is followed by `suffix`.
fn number_before<'t>(text: &'t str, suffix: &str) -> &'t str {
    let head = text.rfind(suffix).map_or("", |end| &text[..end]);
    &head[head.trim_end_matches(|c: char| c.is_ascii_digit()).len()..]
}

fn agree(row: &str, tool: &str, answer: &str, expected: &str) -> Fallible {
    if answer == expected {
        Ok(())
    } else {
        Err(format!("{row}: {tool} gave {answer:?}, not {expected:?}").into())
    }
}

impl Bench<'_> {
    fn wants(&self, table: &str, row: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|name| table.contains(name) || row.contains(name))
    }

    fn auto(&self, files: &[&str], code: &str) -> Fallible<Measurement> {
        let mut command = vec![env!("CARGO_BIN_EXE_auto").to_owned(), "eval".to_owned()];
        for (name, file) in ["A", "B"].iter().zip(files) {
            self.workloads.write(file)?;
            command.extend(["--import".to_owned(), format!("{name}={file}")]);
        }
        command.push(code.to_owned());
        self.runner.best(&command)?.ok_or_else(|| format!("`{code}` did not finish in time").into())
    }

    fn foma(&self, files: &[&str], script: &[&str]) -> Fallible<Option<Measurement>> {
        if !self.has_foma {
            return Ok(None);
        }
        let reads = files.iter().map(|file| format!("read att {file}"));
        let steps = ["set minimal OFF".to_owned()]
            .into_iter()
            .chain(reads)
            .chain(script.iter().map(|&step| step.to_owned()));
        let options = steps.flat_map(|step| ["-e".to_owned(), step]);
        self.runner.best(
            &["foma".to_owned()].into_iter().chain(options).chain(["-s".to_owned()]).collect::<Vec<_>>(),
        )
    }

    fn openfst(&self, file: &str, pipeline: &str) -> Fallible<Option<Measurement>> {
        let summary = "fstinfo --info_type=long --test_properties=false";
        let script = format!("set -o pipefail; fstcompile {file} | {pipeline} | {summary}");
        if self.has_openfst { self.runner.best(&["bash", "-c", &script]) } else { Ok(None) }
    }

    fn constructions(&self, title: &str, jobs: &[Job]) -> Fallible {
        let jobs: Vec<&Job> = jobs.iter().filter(|job| self.wants(&title.to_lowercase(), job.name)).collect();
        if jobs.is_empty() {
            return Ok(());
        }
        print_heading(title, &["job", "states out", "auto", "foma", "OpenFst", "speed", "memory"]);
        let mut speeds = Vec::new();
        for job in jobs {
            let ours = self.auto(job.files, job.auto)?;
            let (foma, openfst) = (self.foma(job.files, job.foma)?, self.openfst(job.files[0], job.openfst)?);
            let states = ours.output.trim();
            // foma keeps the states that cannot be reached, and only this machine has any.
            if let Some(foma) = foma.as_ref().filter(|_| job.name != "minimize-random") {
                agree(job.name, "foma", number_before(&foma.output, " state"), states)?;
            }
            if let Some(openfst) = &openfst {
                let count = openfst.output.lines().find_map(|line| line.strip_prefix("# of states"));
                agree(job.name, "OpenFst", count.unwrap_or("").trim(), states)?;
            }
            let peers = || foma.iter().chain(&openfst);
            let speed = peers().map(|peer| peer.seconds / ours.seconds).reduce(f64::min);
            let memory = peers().filter_map(|peer| Some(ours.megabytes? / peer.megabytes?)).reduce(f64::max);
            speeds.extend(speed);
            let (foma, openfst) = (cell(foma.as_ref()), cell(openfst.as_ref()));
            print_row(&[job.name, states, &ours.to_string(), &foma, &openfst, &ratio(speed), &ratio(memory)]);
        }
        if !speeds.is_empty() {
            let mean = (speeds.iter().map(|speed| speed.ln()).sum::<f64>() / speeds.len() as f64).exp();
            print_row(&["geometric mean", "", "", "", "", &ratio(Some(mean)), ""]);
        }
        Ok(())
    }

    /// The number of subsets of a random NFA cannot be chosen, so that job is left out.
    fn growth(&self) -> Fallible {
        let jobs = JOBS.iter().filter(|job| job.files != ["nfa.att"] && self.wants("growth", ""));
        let folder = tempfile::tempdir()?;
        let folder = folder.path();
        let larger = Bench {
            folder,
            runner: Runner::new(folder, setting("RUNS", 3)?),
            workloads: Workloads { folder, scale: 10.0 * self.workloads.scale, ..self.workloads },
            filters: Vec::new(),
            ..*self
        };
        for (position, job) in jobs.enumerate() {
            if position == 0 {
                print_heading(
                    "Growth",
                    &["job", "states out", "auto", "states grow", "time grows", "memory grows"],
                );
            }
            let (small, large) = (self.auto(job.files, job.auto)?, larger.auto(job.files, job.auto)?);
            job.files.iter().try_for_each(|file| fs::remove_file(folder.join(file)))?;
            let states = large.output.trim().parse::<f64>()? / small.output.trim().parse::<f64>()?;
            let memory = large.megabytes.zip(small.megabytes).map(|(large, small)| large / small);
            let [states, time, memory] =
                [Some(states), Some(large.seconds / small.seconds), memory].map(ratio);
            print_row(&[job.name, large.output.trim(), &large.to_string(), &states, &time, &memory]);
        }
        Ok(())
    }

    /// Neither peer has a test of inclusion, so foma is asked whether the difference is empty.
    fn inclusion(&self) -> Fallible {
        let pairs = [
            ("an NFA, in a copy with one more move", ["nfa.att", "nfa-edited.att"]),
            ("that copy, in the NFA", ["nfa-edited.att", "nfa.att"]),
            ("an NFA, in its minimal DFA", ["nfa.att", "nfa-minimized.att"]),
            ("two NFAs with exponential DFAs", ["kth-ending.att", "kth.att"]),
            ("a DFA, in its union with another", ["left.att", "left-or-right.att"]),
        ];
        if !self.wants("inclusion", "") {
            return Ok(());
        }
        self.auto(&["nfa.att"], "save(minimize(A), \"nfa-minimized.att\")")?;
        print_heading("Inclusion", &["A, in B", "`A <= B`", "auto", "foma", "speed"]);
        for (name, files) in pairs {
            let ours = self.auto(&files, "A <= B")?;
            let foma = self.foma(&files, &["define B", "define A", "regex A - B;", "test null"])?;
            if let Some(foma) = &foma {
                let is_empty = number_before(&foma.output, " (1 = TRUE") == "1";
                agree(name, "foma", &is_empty.to_string(), ours.output.trim())?;
            }
            let speed = foma.as_ref().map(|foma| foma.seconds / ours.seconds);
            print_row(&[name, ours.output.trim(), &ours.to_string(), &cell(foma.as_ref()), &ratio(speed)]);
        }
        Ok(())
    }

    fn files(&self) -> Fallible {
        if !self.wants("files", "") {
            return Ok(());
        }
        print_heading(
            "Files of a million rules",
            &["format", "size", "read", "against .att", "read .att and save", "against .att"],
        );
        let mut baseline = None;
        for format in ["att", "auto", "mata"] {
            let file = format!("million.{format}");
            let saved = self.auto(&["million-source.att"], &format!("save(A, \"{file}\")"))?;
            let read = self.auto(&[&file], "moves(A)")?;
            agree(&file, "auto", read.output.trim(), &self.workloads.million_moves().to_string())?;
            let (att_reading, att_saving) = *baseline.get_or_insert((read.seconds, saved.seconds));
            print_row(&[
                format!("`.{format}`"),
                format!("{:.0} MB", fs::metadata(self.folder.join(&file))?.len() as f64 / 1e6),
                read.to_string(),
                ratio(Some(read.seconds / att_reading)),
                saved.to_string(),
                ratio(Some(saved.seconds / att_saving)),
            ]);
        }
        Ok(())
    }

    /// Each language is that of the words that end in `abb`, an eighth of all.
    fn membership(&self) -> Fallible {
        if !self.wants("membership", "") {
            return Ok(());
        }
        print_heading("A million membership questions", &["language", "auto", "against the bare loop"]);
        let count = |definition: &str, question: &str| {
            let halves = "let halves = words(/(a|b)^{10}/, 10)";
            let count = format!("sum([len([y for y in halves if {question}]) for x in halves])");
            self.auto(&[], &format!("{halves}\n{definition}\n{count}"))
        };
        let bare = count("", "x + y == \"\"")?;
        print_row(&["none: the loop alone", &bare.to_string(), ""]);
        for (kind, definition) in [
            ("DFA", "let L = minimize(/(a|b)*abb/)"),
            ("NFA", "nfa L { start: p; accept: s; p, a|b -> p; p, a -> q; q, b -> r; r, b -> s }"),
            ("regex", "let L = /(a|b)*abb/"),
            ("grammar", "grammar L { S -> Xabb; X -> Xa | Xb | ε }"),
        ] {
            let ours = count(definition, "x + y in L")?;
            agree(kind, "auto", ours.output.trim(), &(1 << 17).to_string())?;
            print_row(&[kind, &ours.to_string(), &ratio(Some(ours.seconds / bare.seconds))]);
        }
        Ok(())
    }

    fn start_up(&self) -> Fallible {
        if !self.wants("start-up", "") {
            return Ok(());
        }
        print_heading("Start-up", &["`auto eval 1`", "`foma -e 'regex a;' -s`", "ratio"]);
        let ours = self.runner.median_seconds(&[env!("CARGO_BIN_EXE_auto"), "eval", "1"])?;
        let foma = self
            .has_foma
            .then(|| self.runner.median_seconds(&["foma", "-e", "regex a;", "-s"]))
            .transpose()?;
        let shown = |seconds: f64| format!("{:.2} ms", seconds * 1e3);
        print_row(&[shown(ours), foma.map_or("–".to_owned(), shown), ratio(foma.map(|foma| ours / foma))]);
        Ok(())
    }
}
