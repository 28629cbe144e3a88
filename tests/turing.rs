//! Turing machines through the command: other tools' files, limits, and long runs.

mod common;

use common::{Ran, Scratch, eval};

/// It halts after 47,176,870 steps, so nothing can prove that it does not.
const CHAMPION: &str = "tm(\"1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA\")";
const COUNTER: &str = "tm(\"1RB1LA_0LA0RB\")";

/// Runs code in which `T` is the machine in a file.
fn with_file(name: &str, contents: impl AsRef<[u8]>, code: &str) -> Ran {
    let folder = Scratch::new();
    folder.write(name, contents);
    folder.auto(&["eval", "--import", &format!("T={name}"), code])
}

#[track_caller]
fn assert_clean(ran: Ran) {
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
}

#[track_caller]
fn assert_stops(code: &str, options: &[&str], advice: &str) {
    let ran = Scratch::new().auto(&[&["eval", code], options].concat());
    assert!(
        ran.status == 3 && ran.err.contains("error[limit]") && ran.err.contains(advice),
        "{code}: {ran:?}"
    );
}

const SWAP: &str = "\
# Swaps 0 and 1, and accepts at a comma.
input: '0011'
blank: ' '
start state: swap
synonyms:
  finish: {L: Accept}
table:
  swap:
    0: {write: 1, R}
    1: {write: 0, R: swap}
    [_, é]: R
    'x,y': {write: ' ', R}
    ',': finish
  Accept:
";

#[test]
fn a_yaml_machine_reads_alike_however_it_is_saved() {
    let nested: String = SWAP.lines().map(|line| format!("  {line}\n")).collect();
    let utf16 = format!("\u{feff}{SWAP}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for contents in [
        SWAP.into(),
        SWAP.replace(' ', "\u{a0}").into_bytes(),
        format!("\u{feff}{}", SWAP.replace('\n', "\r\n")).into_bytes(),
        utf16,
        format!("name: swap\nsource code: |\n{nested}positions:\n  swap: {{x: 1, y: 2}}\n").into_bytes(),
    ] {
        let code = r#"let r = run(T, "01é_0,"); assert verdict(r) == "accept" and output(r) == "10é_1,"
            assert "01" not in T and output(run(T, "0xy1")) == "1__0" and steps(run(T, "0 0")) == 1"#;
        assert_clean(with_file("swap.yaml", contents, code));
    }
}

#[test]
fn yaml_without_an_accepting_name_accepts_by_halting_and_follows_aliases() {
    let machine = "blank: 0\nstart state: a\ntable:\n  a: &row\n    0: {write: 1, R: b}\n    1: {R: end}\n  \
                   b:\n    <<: *row\n    0: {write: 2, L: a}\n  end:\n";
    let code =
        r#"assert str(run(T, ε)) == "accept after 3 steps, with output \"12\"" and steps(run(T, "01")) == 2"#;
    assert_clean(with_file("m.yaml", machine, code));
}

#[test]
fn yaml_aliases_that_multiply_end_at_a_limit() {
    let doubling: String = (0..70).map(|n| format!("x{}: &a{} [*a{n}, *a{n}]\n", n + 1, n + 1)).collect();
    let header = "blank: ' '\nstart state: q0\n";
    let row: String = ('一'..).take(2000).map(|symbol| format!("    {symbol}: R\n")).collect();
    let copies: String = (1..2000).map(|n| format!("  q{n}: *row\n")).collect();
    let merges: String =
        (0..2000).map(|n| format!("  q{}: &m{} {{<<: *m{n}, a: R}}\n", n + 1, n + 1)).collect();
    for bomb in [
        format!("x0: &a0 [a, b]\n{doubling}{header}table:\n  q0:\n    *a70 : R\n"),
        format!("{header}table:\n  q0: &row\n{row}{copies}"),
        format!("{header}table:\n  q0: &m0 {{a: R}}\n{merges}"),
    ] {
        let ran = with_file("bomb.yaml", bomb, "size(T)");
        assert!(ran.status == 2 && ran.err.starts_with("error[limit]: the aliases"), "{ran:?}");
    }
}

#[test]
fn deeply_nested_yaml_is_refused() {
    for nesting in ["[".repeat(100_000), "- ".repeat(100_000), "{a: ".repeat(100_000)] {
        let ran = with_file("deep.yaml", nesting, "size(T)");
        assert!(ran.status == 2 && ran.err.contains("deep.yaml"), "{ran:?}");
    }
}

#[test]
fn morphett_rules_are_chosen_from_the_most_to_the_least_specific() {
    let machine = "\
        ; Each rule writes its rank.\r\n\
        * * 4 * HALT\r\n\
        * a 3 r * ! ; a breakpoint\r\n\
        0 * 2 R next\r\n\
        0 b 1 r 0\r\n\
        next c * l halt-Reject\r\n";
    let code = r#"assert output(run(T, "baaz")) == "1234" and "baaz" in T and "zc" not in T"#;
    assert_clean(with_file("ranks.tm", machine, code));
}

#[test]
fn every_model_says_how_far_it_got_at_the_step_limit() {
    for code in [
        format!("ε in {CHAMPION}"),
        format!("ε in mpda({COUNTER})"),
        format!("words({CHAMPION}, 1)"),
        format!("counterexample({CHAMPION}, /1/, 1)"),
        "unrestricted G { S -> aS | ε }; explain \"a\"^6000 in G".to_owned(),
    ] {
        assert_stops(&code, &["--max-steps", "50"], "--max-steps");
    }
    let code = "unrestricted G { S -> aS | ε }; explain \"a\"^60 in G";
    let shown = Scratch::new().auto(&["eval", code, "--max-steps", "50"]).out;
    assert!(shown.starts_with("Derivable") && shown.ends_with("true\n"), "{shown}");
}

#[test]
fn a_bounded_machine_and_a_grammar_that_never_shortens_ignore_the_step_limit() {
    let code = r#"
        lba Wrap {
          alphabet: 0; start: up; accept: ∅
          up, 1 -> up, 0, R; up, 0 -> home, 1, L; up, > -> home, L
          home, 0 -> home, L; home, < -> up, R
        }
        unrestricted G { S -> aS | b }
        assert verdict(run(Wrap, "0"^12)) == "loop" and "a"^30 + "b" in G and "a"^30 not in G"#;
    assert_clean(Scratch::new().auto(&["eval", code, "--max-steps", "10"]));
}

#[test]
fn textbook_grammars_that_erase_their_markers_are_decided() {
    assert_clean(eval(
        r#"unrestricted Sorted {
          S -> ABCS | T; CA -> AC; BA -> AB; CB -> BC
          CT -> Tc | Uc; BU -> Ub | Vb; AV -> Va; V -> ε
        }
        unrestricted Powers {
          S -> ACaB; Ca -> aaC; CB -> DB | E; aD -> Da; AD -> AC; aE -> Ea; AE -> ε
        }
        assert words(Sorted, 4) == ["abc"] and "aabbcc" in Sorted and "aabbc" not in Sorted
        assert [len(w) for w in words(Powers, 20)] == [2, 4, 8, 16]"#,
    ));
}

const GUESSER: &str = "ntm N { alphabet: a; start: p; accept: ∅; p, any -> p, a, R | p, b, R }";
const SWOLLEN: &str = "unrestricted G { S -> SS | a | b }";

/// A machine that copies each of many symbols to each of many tapes.
fn wide_machine() -> String {
    let (tapes, any) = (40, "any ".repeat(39));
    let moves = "R ".repeat(tapes);
    format!(
        "tm W {{ alphabet: 一..鿿; tapes: {tapes}; start: p; accept: f; p, other {any} -> p, {moves}; p, _ {any} -> f, {moves} }}"
    )
}

#[test]
fn whatever_runs_long_stops_at_the_timeout() {
    for code in [
        format!("run({COUNTER}, ε, 10^18)"),
        format!("trace({COUNTER}, ε)"),
        format!("run(mpda({COUNTER}), ε)"),
        format!("{GUESSER}; ε in N"),
        format!("{SWOLLEN}; words(G, 60)"),
        format!("{}; single_tape(W)", wide_machine()),
        "count(tm(/(a|b)*/), 60)".to_owned(),
    ] {
        assert_stops(&code, &["--timeout", "0.3", "--max-steps", "1000000000000000"], "--timeout");
    }
}

#[test]
fn whatever_grows_stops_at_the_memory_limit() {
    for code in [
        format!("{GUESSER}; ε in N"),
        format!("{GUESSER}; trace(mpda(N), ε)"),
        format!("{SWOLLEN}; words(G, 60)"),
        format!("{}; mpda(W)", wide_machine()),
        "tm T { start: p; accept: p }; output(run(T, \"a\"^4000000))".to_owned(),
        "count(tm(/a*/), 10^15)".to_owned(),
    ] {
        assert_stops(&code, &["--max-memory", "12M"], "--max-memory");
    }
}

#[test]
fn a_long_run_without_choices_needs_little_memory() {
    let code = format!("assert steps(run(mpda({COUNTER}), ε, 300000)) == 300000");
    assert_clean(Scratch::new().auto(&["eval", &code, "--max-memory", "12M"]));
}

#[test]
fn a_long_trace_keeps_its_two_ends() {
    let ran = eval("trace(tm(/a*/), \"a\"^100000)");
    assert_eq!(ran.out.matches('⊢').count(), 198);
    assert!(
        ran.out.contains("99,802 steps, is left out") && ran.out.contains("Accepted after 100,001 steps"),
        "{}",
        ran.out
    );
}

#[cfg(unix)]
#[test]
fn a_long_run_shows_its_steps_and_ctrl_c_stops_it() {
    let mut command = std::process::Command::new(common::AUTO);
    command.args(["eval", &format!("run({COUNTER}, ε, 10^18)")]).env("TERM", "xterm");
    let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    terminal.exp_regex(r"\d steps").unwrap();
    terminal.send_control('c').unwrap();
    terminal.exp_eof().unwrap();
}

#[test]
fn long_words_of_textbook_grammars_are_accepted_and_rejected() {
    assert_clean(eval(
        r#"unrestricted Twice {
             S -> aAS | bBS | T; T -> ε; AT -> Ta; BT -> Tb
             Aa -> aA; Ab -> bA; Ba -> aB; Bb -> bB
           }
           let w = "abbabaabbbabab"
           assert w + w in Twice and w + reverse(w) not in Twice
           unrestricted Blocks { S -> aSBC | aBC; CB -> BC; aB -> ab; bB -> bb; bC -> bc; cC -> cc }
           assert "a"^30 + "c"^30 + "b"^30 not in Blocks
           assert words(Blocks, 45) == ["a"^n + "b"^n + "c"^n for n in 1..15]"#,
    ));
}
