//! `cargo bench --bench turing`: `run` beside a plain table-driven loop. It fails if a goal is missed,
//! or if the two disagree on the steps or the tape.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

use autolang::{Budget, Session};

/// Each time is the least of this many runs, taken in turns.
const RUNS: usize = 7;
const STEP_LIMIT: u64 = 100_000_000;
/// The cells on each side of the start, which no machine here runs out of.
const ROOM: usize = 1 << 17;

/// What it is, the machine, and how many times as fast as the plain loop it is to run.
const MACHINES: &[(&str, &str, Option<f64>)] = &[
    ("five-state champion", "1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA", Some(10.0)),
    ("binary counter", "1RB1LA_0LA0RB", Some(1.0)),
    ("four-symbol champion", "1RB2LA1RA1RA_1LB1LA3RB1RZ", None),
    ("six-state Antihydra", "1RB1RA_0LC1LE_1LD1LC_1LA0LB_1LF1RE_---0RA", None),
    ("Skelet's machine 17", "1RB---_0LC1RE_0LD1LC_1RA1LB_0RB0RA", None),
];

#[derive(Clone, Copy)]
struct Entry {
    write: u8,
    offset: i8,
    /// The index of the first entry of the next state.
    row: u16,
}

/// The peer: one table look-up and one write for each step. Returns what [`ours`] prints.
fn plain(notation: &str) -> String {
    let rows: Vec<&str> = notation.split('_').collect();
    let width = rows[0].len() / 3;
    let entry = |text: &[u8]| {
        (text[0] != b'-').then(|| Entry {
            write: text[0] - b'0',
            offset: if text[1] == b'R' { 1 } else { -1 },
            row: u16::from(text[2] - b'A') * width as u16,
        })
    };
    let mut table = [None; 256];
    for (slot, text) in table.iter_mut().zip(rows.concat().as_bytes().chunks(3)) {
        *slot = entry(text);
    }
    let mut tape = vec![0u8; 2 * ROOM];
    let (mut head, mut row, mut steps) = (ROOM, 0, 0);
    while steps < STEP_LIMIT
        && let Some(entry) = table[row + usize::from(tape[head])]
    {
        tape[head] = entry.write;
        head = head.wrapping_add_signed(entry.offset.into());
        row = entry.row.into();
        steps += 1;
    }
    let start = tape.iter().position(|&cell| cell != 0).unwrap_or(0);
    let end = tape.iter().rposition(|&cell| cell != 0).map_or(0, |last| last + 1);
    let output: String =
        tape[start..end].iter().map(|&cell| if cell == 0 { '_' } else { char::from(b'0' + cell) }).collect();
    format!("{steps} {output}\n")
}

/// The whole way from source text, loop proofs included.
fn ours(notation: &str) -> String {
    let program = format!("let r = run(tm(\"{notation}\"), ε, {STEP_LIMIT}); print(steps(r), output(r))");
    Session::new()
        .run(&program, &Budget::default())
        .map_or_else(|error| error.to_string(), |output| output.text)
}

fn timed(runner: fn(&str) -> String, notation: &str, least: &mut f64) -> String {
    let start = Instant::now();
    let result = runner(black_box(notation));
    *least = least.min(start.elapsed().as_secs_f64());
    result
}

fn main() -> ExitCode {
    // `cargo test --all-targets` runs this too, unoptimized, and passes no `--bench`.
    if !std::env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let mut status = ExitCode::SUCCESS;
    println!("| machine | steps | auto | plain loop | ratio | goal |\n| --- | --- | --- | --- | --- | --- |");
    for &(name, notation, goal) in MACHINES {
        let (mut our_time, mut plain_time, mut result) = (f64::INFINITY, f64::INFINITY, String::new());
        for _ in 0..RUNS {
            result = timed(plain, notation, &mut plain_time);
            if timed(ours, notation, &mut our_time) != result {
                eprintln!("the two disagree on the {name}, {notation}");
                return ExitCode::FAILURE;
            }
        }
        let ratio = plain_time / our_time;
        let verdict = match goal {
            None => "none".to_owned(),
            Some(goal) if ratio >= goal => format!("{goal}: met"),
            Some(goal) => {
                status = ExitCode::FAILURE;
                format!("{goal}: MISSED")
            }
        };
        let steps = result.split(' ').next().unwrap_or_default();
        println!(
            "| {name} | {steps} | {:.1} ms | {:.1} ms | {ratio:.1} | {verdict} |",
            our_time * 1e3,
            plain_time * 1e3
        );
    }
    status
}
