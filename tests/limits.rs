//! Input that is endless, enormous or deep ends in a message, and large ordinary input works.
//!
//! On Unix each run is under the system's caps on memory and processor time, so an operation that
//! ignores its budget is killed, and fails its test.

mod common;

use std::process::Command;

use common::{AUTO, Ran, Scratch};

const CAPS: &str = "ulimit -t 120; ulimit -v 2000000 2>/dev/null; exec \"$@\"";

fn capped(program: &str, options: &[&str]) -> Ran {
    let folder = Scratch::new();
    let file = folder.write("program.auto", program);
    let mut command = Command::new(if cfg!(unix) { "sh" } else { AUTO });
    if cfg!(unix) {
        command.args(["-c", CAPS, "sh", AUTO]);
    }
    let output = command.arg(file).args(options).output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Ran { status: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
}

fn assert_prints(program: &str, expected: &str) {
    let ran = capped(program, &[]);
    assert_eq!((ran.status, ran.out.trim_end(), ran.err.as_str()), (0, expected, ""));
}

#[test]
fn what_needs_too_much_memory_names_the_operation_and_the_option() {
    for (program, operation) in [
        ("dfa(/[ab]*a[ab]{40}/)", "`dfa`"),
        ("size(minimize(/((a{9999}){9999}){9999}/))", "`minimize`"),
        ("\"ab\"^99999999999", "`^`"),
        ("words(/[ab]*/, 60)", "`words`"),
        ("nfa(/a/)^4000000000", "`^`"),
        ("0..10^18", "this expression"),
        ("[i for i in 0..10^18]", "this expression"),
        ("fn f(w: string) -> string { f(w + w) }; f(\"a\")", "`+`"),
        ("fn f(r: regex) -> regex { f(/{r}{r}/) }; f(/a/)", "this expression"),
        ("let a = [\"x\"^10000 for i in 0..999]; let b = [a for i in 0..999]; str([b, b])", "`str`"),
    ] {
        let ran = capped(program, &["--max-memory", "30M"]);
        assert_eq!(ran.status, 3, "{program}: {}", ran.err);
        assert!(
            ran.err.starts_with(&format!("error[limit]: {operation} needs"))
                && ran.err.contains("--max-memory"),
            "{program}: {}",
            ran.err
        );
    }
}

#[test]
fn a_program_too_large_for_the_memory_is_refused_before_the_run() {
    let ran = capped(&"1;".repeat(100_000), &["--max-memory", "30M"]);
    assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains("--max-memory"), "{}", ran.err);
}

#[test]
#[cfg(target_os = "linux")]
fn the_default_limit_on_memory_stays_under_the_systems_cap() {
    let ran = capped("\"a\"^3000000000", &[]);
    assert!(ran.status == 3 && ran.err.contains("memory limit of 976.6M"), "{}", ran.err);
}

#[test]
fn what_takes_too_long_stops_at_the_timeout() {
    for program in [
        "for i in 0..10^30 { }",
        "fn f(n: int) -> int { if n == 0 { 1 } else { f(n - 1) + f(n - 1) } }; f(200)",
        "fn any_word(w: string) -> bool { true }; counterexample(/[ab]*/, any_word, 200)",
        "size(minimize(/[ab]*a[ab]{40}/))",
        "count(/[ab]*a[ab]{3}/, 10^7)",
        "let a = 0..9999; let b = [a for i in a]; let c = [b for i in a]; c == c",
        "test \"slow\" { for i in 0..10^30 { } }; test \"next\" { }",
    ] {
        let ran = capped(program, &["--timeout", "0.2"]);
        assert_eq!(ran.status, 3, "{program}: {}", ran.err);
        assert!(
            ran.err.contains("time limit of 0.2 s") && ran.err.contains("--timeout"),
            "{program}: {}",
            ran.err
        );
    }
}

#[test]
fn a_tower_of_powers_is_refused() {
    let ran = capped("9^9^9^9", &[]);
    assert!(ran.status == 3 && ran.err.starts_with("error[limit]") && ran.err.contains("`^`"), "{}", ran.err);
    assert_prints("print(1^(10^30), (-1)^(10^30 + 1), 0^(10^30), [ε^(10^30)])", "1 -1 0 [ε]");
}

#[test]
fn nesting_past_the_stated_depth_is_refused_before_the_run() {
    let nested = |open: &str, inside: &str, close: &str| {
        format!("{}{inside}{}", open.repeat(30_000), close.repeat(30_000))
    };
    for program in [
        nested("-", "1", ""),
        nested("[", "1", "]"),
        nested("str(", "1", ")"),
        nested("if true {", "", "}"),
        nested("2^", "1", ""),
    ] {
        let ran = capped(&program, &[]);
        assert!(
            ran.status == 2 && ran.err.starts_with("error[limit]") && ran.err.len() < 2000,
            "{}",
            ran.err
        );
    }
    assert_prints(&nested("(", "1", ")"), "1");
    assert_prints(&format!("shortest(/{}/)", nested("(a", "b", ")?")), "ε");
    assert_prints(&format!("0{}", " + 1".repeat(30_000)), "30000");
    assert_prints(
        "fn depth(n: int) -> int { if n == 0 { 0 } else { depth(n - 1) + 1 } }; depth(50000)",
        "50000",
    );
}

#[test]
fn thousands_of_mistakes_or_one_enormous_line_give_a_short_report() {
    let many: String = (0..20_000).map(|index| format!("nope{index}\n")).collect();
    let ran = capped(&many, &[]);
    assert!(
        ran.status == 2 && ran.err.lines().count() < 1000 && ran.err.contains("19,900 more problems"),
        "{}",
        ran.err
    );
    let long = format!("let xs = [{}nope, {}]", "1, ".repeat(50_000), "2, ".repeat(50_000));
    for program in
        [long, "x".repeat(1_000_000), "(".repeat(50_000), "{".repeat(50_000), "\u{7}\u{1b}[2J".repeat(20_000)]
    {
        for style in ["plain", "rich", "json"] {
            let ran = capped(&program, &["--diagnostics", style]);
            let longest = ran.err.lines().map(|line| line.chars().count()).max().unwrap();
            assert!(
                ran.status == 2 && longest < 1500 && ran.err.len() < 100_000 && !ran.err.contains('\u{1b}'),
                "{style}: {}",
                ran.err
            );
        }
    }
}

#[test]
fn a_long_regex_and_a_long_chain_go_through_every_operation() {
    const LENGTH: usize = 200_000;
    let rules: String = (0..LENGTH).map(|index| format!("q{index}, a -> q{}\n", index + 1)).collect();
    let questions = [
        "\"a\"^n in C and len(shortest(C)) == n and is_finite(C) and count(C, n) == 1",
        "size(minimize(C)) == n + 2 and size(trim(complete(C))) == n + 1 and size(~C) == n + 2",
        "C == R and C <= R and regex(C) == R and reverse(C) == C and (C & R) - R == ∅",
        "size(without_epsilon(star(C))) == n + 2 and ε in prefixes(C) and len(str(C)) > n",
    ];
    let assertions = questions.map(|question| format!("assert {question}\n")).concat();
    let chain = format!("dfa C {{\nmissing: reject; start: q0; accept: q{LENGTH}\n{rules}}}");
    assert_prints(
        &format!("let n = {LENGTH}\nregex R = /{}/\n{chain}\n{assertions}", "a".repeat(LENGTH)),
        "",
    );
}

#[test]
fn two_labels_near_the_start_of_a_long_line_are_shown() {
    let ran = capped(&format!("let s = \"a\"\ns[0..1][0..1][0..1] // {}", "x".repeat(300)), &[]);
    assert!(ran.status == 3 && ran.err.contains("s[0..1][0..1]"), "{}", ran.err);
}
