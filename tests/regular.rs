//! Large regular languages whose shapes make a careless algorithm quadratic.
//!
//! Nothing is timed: work that grows with the square of these sizes passes the limit on memory.

mod common;

use common::Scratch;

const LENGTH: usize = 20_000;

fn assert_holds(declarations: &str, claims: &[&str]) {
    let assertions: String = claims.iter().map(|claim| format!("assert {claim}\n")).collect();
    let ran =
        Scratch::new().auto_with_input(&["--max-memory", "200M"], format!("{declarations}\n{assertions}"));
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
}

#[test]
fn a_long_path_of_epsilon_moves() {
    let rules: String = (0..LENGTH).map(|state| format!("q{state}, ε -> q{}\n", state + 1)).collect();
    assert_holds(
        &format!("nfa N {{ start: q0; accept: q{LENGTH}; q{LENGTH}, a -> q{LENGTH}\n{rules} }}"),
        &[
            "N & N == /a*/",
            "quotient(N, N) == /a*/",
            "without_epsilon(N) == /a*/",
            r#"str(regex(N)) == "/a*/""#,
        ],
    );
}

#[test]
fn a_union_of_many_alternatives() {
    assert_holds(
        &format!("regex R = /{}/", ["a|b"; LENGTH / 2].join("|")),
        &["R & R == /a|b/", "quotient(R, R) == /ε/", "shuffle(R, R) == /[ab]{2}/", "size(minimize(R)) == 3"],
    );
}

#[test]
fn two_long_lists_of_words() {
    assert_holds(
        "let Twos = language([str(2 * n) for n in 0..<15000])
         let Threes = language([str(3 * n) for n in 0..<10000])",
        &["len(words(Twos & Threes, 5)) == 5000"],
    );
}
