//! `cargo bench --bench halting`: the share of the four-state, two-symbol machines that never halt which
//! `prove` shows never to halt. It fails if the goal is missed, or on any false verdict.
//!
//! With `-- --sample N`, it takes about one machine in N, by a fixed seed.

use std::process::ExitCode;
use std::time::Instant;

use autolang::{Budget, Session};

const STATES: usize = 4;

/// No such machine halts after more steps (Brady, 1983), so a short run tells the truth.
const LONGEST_RUN: usize = 107;
const GOAL: f64 = 0.999;

/// The symbol written, whether the head goes right, and the next state.
type Table = [Option<(u8, bool, usize)>; 2 * STATES];

/// The entry at which a machine halts on a blank tape, if it does.
fn halting_entry(table: &Table) -> Option<usize> {
    let (mut tape, mut head, mut state) = ([0u8; 2 * LONGEST_RUN + 3], LONGEST_RUN + 1, 0);
    for _ in 0..=LONGEST_RUN {
        let entry = 2 * state + usize::from(tape[head]);
        let Some((write, is_right, next)) = table[entry] else { return Some(entry) };
        tape[head] = write;
        (head, state) = (if is_right { head + 1 } else { head - 1 }, next);
    }
    None
}

/// Tree normal form: an entry is filled in only when a run reaches it, the first move is to the
/// right, states are met in order, and one entry stays empty. Each machine comes with whether it halts.
fn enumerate(table: Table, machines: &mut Vec<(Table, bool)>) {
    let (entry, filled) = (halting_entry(&table), table.iter().flatten().count());
    machines.push((table, entry.is_some()));
    let Some(entry) = entry.filter(|_| filled + 1 < table.len()) else { return };
    let highest = table.iter().flatten().map(|&(.., next)| next).max().unwrap_or(0);
    for next in 0..STATES.min(highest + 2) {
        for (write, is_right) in [(0, true), (1, true), (0, false), (1, false)] {
            let mut child = table;
            child[entry] = Some((write, is_right, next));
            if is_right || filled > 0 {
                enumerate(child, machines);
            }
        }
    }
}

fn notation(table: &Table) -> String {
    let entry = |entry: &Option<(u8, bool, usize)>| match *entry {
        Some((write, is_right, next)) => {
            format!("{write}{}{}", if is_right { 'R' } else { 'L' }, char::from(b'A' + next as u8))
        }
        None => "---".to_owned(),
    };
    table.chunks(2).map(|row| row.iter().map(entry).collect::<String>()).collect::<Vec<_>>().join("_")
}

/// For each machine, a line with the verdicts of `run` and of `prove`.
fn verdicts(machines: &[(Table, bool)]) -> String {
    let texts: Vec<String> = machines.iter().map(|(table, _)| format!("{:?}", notation(table))).collect();
    let program = format!(
        "for text in [{}] {{ let T = tm(text); print(verdict(run(T, ε, 4096)), verdict(prove(halts(T, ε)))) }}",
        texts.join(", ")
    );
    Session::new().run(&program, &Budget::default()).expect("the program is sound").text
}

fn main() -> ExitCode {
    // `cargo test --all-targets` runs this too, unoptimized, and passes no `--bench`.
    if !std::env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let sample = std::env::args().skip_while(|argument| argument != "--sample").nth(1);
    let one_in: u32 = sample.map_or(1, |number| number.parse().expect("`--sample` takes a number"));
    let (mut machines, mut random) = (Vec::new(), fastrand::Rng::with_seed(1));
    enumerate([None; 2 * STATES], &mut machines);
    machines.retain(|_| random.u32(..one_in) == 0);
    let (start, mut repeating, mut proved, mut wrong) = (Instant::now(), 0, 0, 0);
    for batch in machines.chunks(1000) {
        for ((table, halts), line) in batch.iter().zip(verdicts(batch).lines()) {
            match (halts, line.split_once(' ').expect("there are two verdicts")) {
                (true, (_, "proved")) => {}
                (false, (run, "refuted")) => {
                    (repeating, proved) = (repeating + u32::from(run == "loop"), proved + 1)
                }
                (false, (_, "unknown")) => println!("unknown: {}", notation(table)),
                _ => {
                    wrong += 1;
                    println!("WRONG: {} got {line}", notation(table));
                }
            }
        }
    }
    let endless = machines.iter().filter(|(_, halts)| !halts).count();
    let share = |count: u32| f64::from(count) / endless as f64;
    println!(
        "{} machines halt and {endless} never do; {wrong} false verdicts; {:.1?}",
        machines.len() - endless,
        start.elapsed()
    );
    println!("`run` finds a loop within 4,096 steps: {repeating} ({:.3}%)", 100.0 * share(repeating));
    println!("`prove` shows that it never halts: {proved} ({:.4}%)", 100.0 * share(proved));
    if wrong == 0 && share(proved) >= GOAL { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
