//! The work that people bring: questions about several regexes, word lists, real grammars and small programs.

use std::path::Path;
use std::{env, fs};

use crate::{Bench, Fallible, agree, cell, number_before, print_heading, print_row, ratio};

const AUTO: &str = env!("CARGO_BIN_EXE_auto");

struct Job {
    name: &'static str,
    script: String,
    peer: Peer,
}

enum Peer {
    Foma(String),
    Python(String),
    /// On this grammar, which is not LR(1).
    Bison(String),
    /// No other tool does the job, so the baseline is an easier question with the same answer.
    Auto(String),
}

const DEPTH_FIRST: &str = r#"
rules = [("S", "aSBC"), ("S", "aBC"), ("CB", "BC"), ("aB", "ab"), ("bB", "bb"), ("bC", "bc"), ("cC", "cc")]
goal, met, stack = "a" * 20 + "b" * 20 + "c" * 20, set(), ["S"]
while goal not in met:
    form = stack.pop()
    for old, new in rules:
        at = form.find(old)
        while at >= 0:
            result = form[:at] + new + form[at + len(old):]
            done = len(result) - len(result.lstrip("abc"))
            if len(result) <= len(goal) and result[:done] == goal[:done] and result not in met:
                met.add(result)
                stack.append(result)
            at = form.find(old, at + 1)
print("true")
"#;

fn joined(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().collect::<Vec<_>>().join(" & ")
}

fn regular_jobs() -> Vec<Job> {
    let letters = || "thequickbrow".chars();
    let rules = [".{8,64}", ".*[a-z]{3}.*", ".*[A-Z].*[A-Z].*", ".*[0-9]{2}.*", ".*[!$%].*", "[^ ]*"];
    let passwords = format!("shortest({})", joined(rules.map(|rule| format!("pattern({rule:?})"))));
    let reduced = format!("shortest({})", joined(rules.map(|rule| format!("minimize(pattern({rule:?}))"))));
    // Six NFAs with two states at each step of a chain. No last symbol suits them all.
    let chain = |number: usize| {
        let (length, last) = (30 + 4 * number, Vec::from_iter(('a'..='f').map(String::from)));
        let last = [&last[..number], &last[number + 1..]].concat().join("|");
        let steps = (0..length).map(|at| format!("p{at}|q{at}, a..f -> p{0}|q{0}|p0\n", at + 1));
        let steps: String = steps.collect();
        format!("nfa A{number} {{ start: p0, q0; accept: f\n{steps}p{length}|q{length}, {last} -> f }}\n")
    };
    let chains: String = (0..6).map(chain).collect();
    let meet = |form: fn(usize) -> String| format!("{chains}is_empty({})", joined((0..6).map(form)));
    let huge = "let A = /[ab]*a[ab]{30}/; let B = /[ab]*a[ab]{30}|b/\n";
    vec![
        Job {
            name: "every-letter",
            script: format!(
                "alphabet {{ a..z }}\nsize(minimize({}))",
                joined(letters().map(|it| format!("/Σ*{it}Σ*/")))
            ),
            peer: Peer::Foma(format!("regex {};", joined(letters().map(|it| format!("${it}"))))),
        },
        Job { name: "passwords", script: passwords, peer: Peer::Auto(reduced) },
        Job {
            name: "doubled-chains",
            script: meet(|number| format!("A{number}")),
            peer: Peer::Auto(meet(|number| format!("minimize(A{number})"))),
        },
        Job {
            name: "empty-difference",
            script: format!("{huge}is_empty(A - B)"),
            peer: Peer::Auto(format!("{huge}A <= B")),
        },
        Job {
            name: "unicode-class",
            script: r#"size(minimize(pattern("\\p{L}{1,255}", "unicode")))"#.into(),
            peer: Peer::Auto(r#"size(minimize(pattern("[a-z]{1,255}")))"#.into()),
        },
    ]
}

fn word_lists(folder: &Path, seed: u64) -> Fallible<Vec<Job>> {
    let mut random = fastrand::Rng::with_seed(seed);
    let word = |_| (0..random.usize(4..=10)).map(|_| random.char('\u{4e00}'..'\u{51e8}')).collect();
    let mut lists: Vec<(_, Vec<String>)> = vec![("wide-trie", (0..20_000).map(word).collect())];
    for (name, file) in [("english", "american-english"), ("ukrainian", "ukrainian")] {
        let Ok(text) = fs::read_to_string(Path::new("/usr/share/dict").join(file)) else { continue };
        let words = text.lines().filter(|word| word.chars().all(char::is_alphabetic));
        lists.push((name, words.take(400_000).map(String::from).collect()));
    }
    let job = |(name, words): (&'static str, Vec<String>)| {
        fs::write(folder.join(name), words.join("\n") + "\n")?;
        let script = format!("size(trim(minimize(language(lines({name:?})))))");
        Ok(Job { name, script, peer: Peer::Foma(format!("read text {name}")) })
    };
    lists.into_iter().map(job).collect()
}

fn programs() -> Vec<Job> {
    let jobs = [
        (
            "unrestricted",
            "unrestricted G { S -> aSBC | aBC; CB -> BC; aB -> ab; bB -> bb; bC -> bc; cC -> cc }\n\
             \"a\"^20 + \"b\"^20 + \"c\"^20 in G",
            DEPTH_FIRST,
        ),
        (
            "calls",
            "fn f(n: int) -> int { if n < 2 { n } else { f(n - 1) + f(n - 2) } }\nf(32)",
            "def f(n): return n if n < 2 else f(n - 1) + f(n - 2)\nprint(f(32))",
        ),
        ("loop", "sum([i * i % 7 for i in 0..<5000000])", "print(sum([i * i % 7 for i in range(5000000)]))"),
        (
            "append",
            "fn grow(n: int, xs: [int]) -> [int] { if n == 0 { xs } else { grow(n - 1, xs + [n]) } }\n\
             len(grow(20000, [0]))",
            "xs = [0]\nfor n in range(20000, 0, -1): xs = xs + [n]\nprint(len(xs))",
        ),
        (
            "key",
            "fn is_key(w: string) -> bool { count(w, \"0\") == count(w, \"1\") or w == reverse(w) }\n\
             let ws = words(/(0|1)*/, 12)\nlen([w for i in 1..200 for w in ws if is_key(w)])",
            "from itertools import product\ndef is_key(w): return w.count('0') == w.count('1') or w == w[::-1]\n\
             ws = [''.join(w) for n in range(13) for w in product('01', repeat=n)]\n\
             print(len([w for i in range(200) for w in ws if is_key(w)]))",
        ),
        (
            "positions",
            "fn is_key(w: string) -> bool { all([w[i] != \"1\" or w[i + 1] == \"0\" for i in 0..<len(w) - 1]) }\n\
             let ws = words(/(0|1)*/, 12)\nlen([w for i in 1..50 for w in ws if is_key(w)])",
            "from itertools import product\n\
             def is_key(w): return all([w[i] != '1' or w[i + 1] == '0' for i in range(len(w) - 1)])\n\
             ws = [''.join(w) for n in range(13) for w in product('01', repeat=n)]\n\
             print(len([w for i in range(50) for w in ws if is_key(w)]))",
        ),
    ];
    jobs.map(|(name, script, python)| Job { name, script: script.into(), peer: Peer::Python(python.into()) })
        .into()
}

impl Bench<'_> {
    pub fn everyday(&self) -> Fallible {
        let mut jobs = regular_jobs();
        jobs.extend(word_lists(self.folder, self.workloads.seed)?);
        if let Ok(file) = env::var("YACC") {
            let file = fs::canonicalize(file)?.display().to_string();
            jobs.push(Job {
                name: "large-grammar",
                script: format!("import {file:?} as G\nis_lr1(G)"),
                peer: Peer::Bison(file),
            });
        }
        jobs.extend(programs());
        jobs.retain(|job| self.wants("everyday", job.name));
        if !jobs.is_empty() {
            print_heading("Everyday work", &["job", "auto", "peer", "peer's time", "speed", "memory"]);
        }
        for Job { name, script, peer } in &jobs {
            let (tool, command) = match peer {
                Peer::Foma(command) => ("foma", vec!["foma", "-e", command, "-s"]),
                Peer::Python(program) => ("CPython", vec!["python3", "-c", program]),
                Peer::Bison(file) => {
                    ("Bison", vec!["bison", "-Dlr.type=ielr", "-Wnone", "-o", "parser.c", file])
                }
                Peer::Auto(script) => ("auto", vec![AUTO, "eval", script]),
            };
            let ours = self.auto(&[], script)?;
            let theirs =
                if self.runner.can_start(command[0], "--help") { self.runner.best(&command)? } else { None };
            if let Some(theirs) = &theirs {
                let answer = match peer {
                    Peer::Foma(_) => number_before(&theirs.output, " states"),
                    Peer::Bison(_) => "false",
                    Peer::Python(_) | Peer::Auto(_) => theirs.output.trim(),
                };
                agree(name, tool, answer, ours.output.trim())?;
            }
            let speed = ratio(theirs.as_ref().map(|theirs| theirs.seconds / ours.seconds));
            let memory = ratio(theirs.as_ref().and_then(|theirs| Some(ours.megabytes? / theirs.megabytes?)));
            print_row(&[*name, &cell(Some(&ours)), tool, &cell(theirs.as_ref()), &speed, &memory]);
        }
        Ok(())
    }
}
