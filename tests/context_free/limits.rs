//! What is endless or enormous ends in a message, and what is merely long takes proportional time.

use crate::common::{Ran, Scratch};

const PRELUDE: &str = "
grammar Any { S -> SS | a | b | ε }
grammar Mirror { S -> aSa | bSb | aa | bb | a | b | S }
dpda Counter { start: p; accept: p; p, a, ε -> p, A; p, b, A -> p, ε }
fn doubled(G: grammar, n: int) -> grammar { if n == 0 { G } else { doubled(G | G, n - 1) } }
fn anything(w: string) -> bool { true }
";

/// Each of these needs far more time and memory than the tests allow.
const ENORMOUS: [&str; 12] = [
    "words(Any, 60)",
    "count(Mirror | Mirror, 200)",
    "counterexample(Mirror, Mirror, 200)",
    "doubled(Any, 60)",
    "Any & /(a{3000})*/",
    "Any <= /(a{3000})*/",
    "trees(Any, \"ab\", 10^12)",
    "count_trees(without_epsilon(Any), \"a\"^100000)",
    "leftmost(parse(grammar(Counter), \"a\"^100000))",
    "trace(pda(Any), \"a\"^100000)",
    "[pda(Any ^ i, \"sipser\") for i in 0..10^6]",
    "[by_final_state(accepting(Counter, \"empty\")) for i in 0..10^6]",
];

fn run(program: &str, options: &[&str]) -> Ran {
    let folder = Scratch::new();
    folder.write("program.auto", format!("{PRELUDE}{program}"));
    folder.auto(&[&["run", "program.auto"], options].concat())
}

fn assert_stopped(program: &str, options: &[&str]) {
    let ran = run(program, options);
    assert!(
        ran.status == 3 && ran.err.starts_with("error[limit]") && ran.err.contains(options[0]),
        "{program}: {ran:?}"
    );
}

#[test]
fn the_memory_limit_holds() {
    let at_once = ["shortest((Any & /a/) ^ (10^15))", "grammar(pda(Any ^ (10^15), \"sipser\"), \"pairs\")"];
    for program in ENORMOUS.iter().chain(&at_once) {
        assert_stopped(program, &["--max-memory", "4M"]);
    }
}

#[test]
fn the_time_limit_holds() {
    let in_little_room = [
        "\"a\"^100000 in Any",
        "counterexample(Any, anything, 200)",
        "ambiguity(without_units(Mirror), 200)",
        "let Large = doubled(Any, 7); for i in 0..10^9 { assert not is_finite(Large) }",
    ];
    for program in ENORMOUS[1..].iter().chain(&in_little_room) {
        assert_stopped(program, &["--timeout", "0.1"]);
    }
}

/// A step that took quadratic time or room would need hundreds of times as much as is allowed here.
fn assert_modest(program: &str) {
    let ran = run(program, &["--max-memory", "500M", "--timeout", "600"]);
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
}

#[test]
fn a_tree_200_000_deep_is_built_counted_pumped_and_printed() {
    assert_modest(
        r#"grammar G { S -> aS | b }
        let w = "a"^200000 + "b"
        assert count_trees(G, w) == 1 and pump(G, w)[1] == "a"
        assert count(str(parse(G, w)), "a") > 200000"#,
    );
}

#[test]
fn a_long_chain_goes_through_the_conversions() {
    assert_modest(
        r#"let w = "a"^10000
        let Chain = trim(minimize(/a{10000}/))
        let G = grammar(Chain)
        assert nfa(G) == Chain and nfa(reverse(G)) == Chain and is_lalr1(G)
        for H in [cnf(G), gnf(reverse(G)), G & Chain, grammar(pda(G, "sipser"))] { assert shortest(H) == w }
        assert w not in ~dpda(Chain) and w in by_empty_stack(dpda(Chain))"#,
    );
}
