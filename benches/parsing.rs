//! `cargo bench --bench parsing`: the `auto` command beside Lark's Earley parser, and how its time
//! and memory grow with the word. It fails if a goal is missed.
//!
//! Lark comes from `pip install lark`; `PYTHON` names the interpreter if that is not `python3`.
//! Memory is measured only where the system reports a process's peak under `/proc`.

use std::error::Error;
use std::io::Read;
use std::process::{Command, ExitCode, Stdio};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Each of our times is the least of this many runs.
const RUNS: usize = 7;
const LEAST_SPEEDUP: f64 = 100.0;
/// For ten times the word: "about twelve", with room for a cache that the larger run outgrows.
const MOST_LINEAR_GROWTH: f64 = 13.0;
/// For twice the word, with the same room above 2³.
const MOST_CUBIC_GROWTH: f64 = 10.5;
const INSTANT_SECONDS: f64 = 0.1;
/// Two peaks closer than this cannot be told apart.
const NOISE_KILOBYTES: f64 = 1024.0;

const EXPRESSIONS: &str = "grammar G { E -> E+T | T; T -> T*F | F; F -> (E) | a }";
const BRACKETS: &str = "grammar G { S -> SS | (S) | () }";

/// A word, as pieces that are each repeated some number of times.
struct Word(Vec<(&'static str, usize)>);

impl Word {
    fn expression(length: usize) -> Self {
        Word(vec![("(a+a)*a+", length / 8), ("a", 1)])
    }

    fn nested(length: usize) -> Self {
        Word(vec![("(", length / 2), (")", length / 2)])
    }

    fn pairs(length: usize) -> Self {
        Word(vec![("()", length / 2)])
    }

    fn letters(length: usize) -> Self {
        Word(vec![("a", length)])
    }

    /// As an expression of a language in which `repeat` is the operator that repeats a string.
    fn source(&self, repeat: &str) -> String {
        let pieces: Vec<String> =
            self.0.iter().map(|(piece, times)| format!("\"{piece}\"{repeat}{times}")).collect();
        pieces.join(" + ")
    }
}

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    peak_kilobytes: Option<f64>,
}

/// The cost of one statement, which may use the declarations and `w`.
fn measure(declarations: &str, word: &Word, statement: &str) -> Outcome<Cost> {
    // The last line overfills the pipe, which keeps the process alive while its peak is read.
    let script = format!("{declarations}; let w = {}\n{statement}\nprint(\".\"^200000)", word.source("^"));
    let mut least = run(&script)?;
    for _ in 1..RUNS {
        least.seconds = least.seconds.min(run(&script)?.seconds);
    }
    Ok(least)
}

fn run(script: &str) -> Outcome<Cost> {
    let mut child = Command::new(env!("CARGO_BIN_EXE_auto"))
        .args(["eval", "--time", script])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    // The first byte comes once the statement is done. If none comes, the exit status says why.
    let _ = child.stdout.as_mut().ok_or("no output")?.read_exact(&mut [0]);
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse().ok());
    let output = child.wait_with_output()?;
    let messages = String::from_utf8_lossy(&output.stderr);
    match messages.lines().find_map(|line| line.strip_prefix("time: 2 ")) {
        Some(seconds) if output.status.success() => {
            Ok(Cost { seconds: seconds.parse()?, peak_kilobytes: peak })
        }
        _ => Err(format!("auto failed on\n{script}\n{messages}").into()),
    }
}

/// The seconds that Lark takes to parse, without starting Python or building its parser.
fn lark(grammar: &str, word: &Word) -> Outcome<f64> {
    let program = format!(
        "import sys, time, lark\n\
         parser = lark.Lark(sys.argv[1], parser='earley', lexer='basic', ambiguity='forest')\n\
         word = {}\n\
         start = time.perf_counter()\n\
         forest = parser.parse(word)\n\
         print(time.perf_counter() - start)",
        word.source("*")
    );
    let python = std::env::var("PYTHON").unwrap_or_else(|_| "python3".to_owned());
    let output = Command::new(&python).args(["-c", &program, grammar]).output();
    let output = output.map_err(|error| format!("cannot run {python}: {error}"))?;
    if !output.status.success() {
        let messages = String::from_utf8_lossy(&output.stderr);
        return Err(format!("Lark did not run (`pip install lark` installs it):\n{messages}").into());
    }
    Ok(String::from_utf8(output.stdout)?.trim().parse()?)
}

#[derive(Default)]
struct Goals {
    missed: usize,
}

impl Goals {
    fn verdict(&mut self, is_met: bool) -> &'static str {
        self.missed += usize::from(!is_met);
        if is_met { "met" } else { "MISSED" }
    }

    fn beside_lark(&mut self) -> Outcome<()> {
        println!("Membership beside Lark, which stops at its forest (goal: {LEAST_SPEEDUP} times as fast)\n");
        println!("| grammar | auto | Lark | ratio | goal |\n| --- | --- | --- | --- | --- |");
        let expressions = "start: start \"+\" t | t\nt: t \"*\" f | f\nf: \"(\" start \")\" | \"a\"";
        let brackets = "start: start start | \"(\" start \")\" | \"(\" \")\"";
        for (name, ours, theirs, word) in [
            ("expressions, 40,000 symbols", EXPRESSIONS, expressions, Word::expression(40_000)),
            ("ambiguous brackets, 300 symbols", BRACKETS, brackets, Word::pairs(300)),
        ] {
            let (ours, theirs) = (measure(ours, &word, "assert w in G")?.seconds, lark(theirs, &word)?);
            let verdict = self.verdict(theirs / ours >= LEAST_SPEEDUP);
            println!(
                "| {name} | {:.1} ms | {:.0} ms | {:.0} | {verdict} |",
                ours * 1e3,
                theirs * 1e3,
                theirs / ours
            );
        }
        Ok(())
    }

    fn linear_growth(&mut self) -> Outcome<()> {
        println!(
            "\nFrom 100,000 symbols to a million (goal: at most {MOST_LINEAR_GROWTH} times the time and memory)\n"
        );
        println!(
            "| grammar | a million | time grows | memory grows | goal |\n| --- | --- | --- | --- | --- |"
        );
        let dpda = "dpda G { start: p; acceptance: empty; p, (, ε -> p, A; p, ), A -> p, ε }";
        for (name, declaration, word) in [
            ("expressions", EXPRESSIONS, Word::expression as fn(usize) -> Word),
            ("left-recursive", "grammar G { S -> Sa | a }", Word::letters),
            ("right-recursive", "grammar G { S -> aS | a }", Word::letters),
            ("right-recursive, LR(2)", "grammar G { S -> Aaa; A -> aA | a }", Word::letters),
            (
                "right-recursive, with a tail of ε",
                "grammar G { S -> Aa; A -> aAE | a; E -> ε }",
                Word::letters,
            ),
            ("deeply nested", "grammar G { S -> (S)S | ε }", Word::nested),
            ("deeply nested, as a dpda", dpda, Word::nested),
        ] {
            let cost = |length| measure(declaration, &word(length), "assert w in G");
            let (idle, small, large) = (cost(8)?, cost(100_000)?, cost(1_000_000)?);
            let time = large.seconds / small.seconds;
            // What the process needs for a tiny word is not counted, for it would flatter the ratio.
            let above_idle =
                |cost: Cost| Some((cost.peak_kilobytes? - idle.peak_kilobytes?).max(NOISE_KILOBYTES));
            let memory = above_idle(large).zip(above_idle(small)).map(|(large, small)| large / small);
            let verdict = self.verdict(time.max(memory.unwrap_or(0.0)) <= MOST_LINEAR_GROWTH);
            let memory = memory.map_or("not measured".to_owned(), |ratio| format!("{ratio:.1}"));
            println!("| {name} | {:.0} ms | {time:.1} | {memory} | {verdict} |", large.seconds * 1e3);
        }
        Ok(())
    }

    fn cubic_growth(&mut self) -> Outcome<()> {
        let seconds =
            |length| measure(BRACKETS, &Word::pairs(length), "assert w in G").map(|cost| cost.seconds);
        let growth = seconds(1200)? / seconds(600)?;
        let verdict = self.verdict(growth <= MOST_CUBIC_GROWTH);
        println!(
            "\nAmbiguous brackets, from 600 symbols to 1,200: {growth:.1} times the time (goal: cubic): {verdict}"
        );
        Ok(())
    }

    fn comparisons(&mut self) -> Outcome<()> {
        println!("\nTwo grammars compared up to length 14 (goal: {INSTANT_SECONDS} s)\n");
        println!("| language | time | goal |\n| --- | --- | --- |");
        let halves = "A -> XAX | a; B -> XBX | b; X -> a | b";
        for (name, first, second) in [
            ("as many a as b", "S -> SS | aSb | bSa | ε".to_owned(), "S -> aSbS | bSaS | ε".to_owned()),
            (
                "not of the form ww",
                format!("S -> A | B | AB | BA; {halves}"),
                format!("S -> O | AB | BA; O -> XXO | X; {halves}"),
            ),
        ] {
            let declarations = format!("grammar G {{ {first} }}; grammar H {{ {second} }}");
            let seconds =
                measure(&declarations, &Word::letters(0), "assert counterexample(G, H, 14) == none")?.seconds;
            println!("| {name} | {:.1} ms | {} |", seconds * 1e3, self.verdict(seconds <= INSTANT_SECONDS));
        }
        Ok(())
    }
}

fn main() -> ExitCode {
    // `cargo test --all-targets` runs this too, unoptimized, and passes no `--bench`.
    if !std::env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let mut goals = Goals::default();
    for part in [Goals::beside_lark, Goals::linear_growth, Goals::cubic_growth, Goals::comparisons] {
        if let Err(error) = part(&mut goals) {
            eprintln!("{error}");
            goals.missed += 1;
        }
    }
    if goals.missed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
