//! A working for a regular language ends in what the plain call prints.

mod common;

use common::{Scratch, eval};

const OPERANDS: &str = "
dfa Partial { missing: reject; start: s; accept: t, u; s, a -> t; t, b -> u; u, b -> t; t, a -> s }
dfa Other { start: s; accept: dead; s, b|c -> dead; dead, b -> s; dead, c -> dead }
nfa Loops { start: p, `p,q`; accept: q; p, a|b -> p; p, a -> q; `p,q`, ε -> q; q, ε -> `p,q`; q, c -> p }
nfa Nothing { start: p; accept: ∅; p, a -> p }
regex Short = /(ab|c)*a?/
regex Empty = /∅/
nfa Wide = /[a-m]*'id'[c-z]/
// Too large for its workings to be shown whole.
regex Large = /(a|b)*a(a|b){6}/
";

const NAMES: [&str; 8] = ["Partial", "Other", "Loops", "Nothing", "Short", "Empty", "Wide", "Large"];

fn assert_workings_end_in_their_results(calls: &[String]) {
    let outputs = |keyword: &str| {
        let statements: String =
            calls.iter().map(|call| format!("{keyword}{call}\nprint(\"§\")\n")).collect();
        let ran = eval(&format!("{OPERANDS}{statements}"));
        assert_eq!((ran.status, ran.err.as_str()), (0, ""));
        ran.out.split_terminator("§\n").map(str::to_owned).collect::<Vec<_>>()
    };
    let (workings, results) = (outputs("explain "), outputs(""));
    assert_eq!((workings.len(), results.len()), (calls.len(), calls.len()));
    for ((call, working), result) in calls.iter().zip(workings).zip(results) {
        assert!(
            working.ends_with(&format!("\n{result}")),
            "{call} gives\n{result}but its working is\n{working}"
        );
    }
}

#[test]
fn operations_on_one_language() {
    let functions = "dfa determinize nfa regex minimize complete trim without_epsilon complement star reverse is_empty is_finite";
    let mut calls = Vec::new();
    for name in NAMES {
        calls.extend(functions.split(' ').map(|function| format!("{function}({name})")));
        calls.extend(["", "a", "abb", "abca", "x"].map(|word| format!("\"{word}\" in {name}")));
    }
    assert_workings_end_in_their_results(&calls);
}

#[test]
fn operations_by_a_named_method() {
    let mut calls = vec![r#"regex(Partial, ["u", "s"])"#.to_owned(), "simplify(Large)".to_owned()];
    for name in &NAMES[..6] {
        let forms =
            [r#"nfa(_, "sipser")"#, r#"nfa(_, "thompson")"#, r#"minimize(_, "partitions")"#, "simplify(_)"];
        calls.extend(forms.map(|form| form.replace('_', name)));
        calls.push(format!("myhill_nerode({name})"));
    }
    calls.extend(NAMES[..4].iter().map(|name| format!("dfa({name}, \"powerset\")")));
    assert_workings_end_in_their_results(&calls);
}

#[test]
fn the_myhill_nerode_classes_part_the_words_as_their_suffixes_do() {
    let checks = NAMES[..6].iter().map(|name| {
        format!(
            "let classes_of_{name} = myhill_nerode({name})
            for u in words({name} | ~{name}, 2) {{
                let found = [class for class in classes_of_{name} if u in class]
                assert len(found) == 1
                for v in words({name} | ~{name}, 2) {{
                    let alike = [(u + z in {name}) == (v + z in {name}) for z in words({name} | ~{name}, 3)]
                    assert (v in found[0]) == (false not in alike)
                }}
            }}\n"
        )
    });
    let ran = eval(&format!("{OPERANDS}{}", checks.collect::<String>()));
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
}

#[test]
fn operations_on_two_languages() {
    let mut calls = Vec::new();
    for left in NAMES {
        for right in ["Other", "Loops", "Short"] {
            calls.extend("| & - ∘ == != <= < >= >".split(' ').map(|sign| format!("{left} {sign} {right}")));
            calls.push(format!("product({left}, {right}, xor)"));
        }
    }
    assert_workings_end_in_their_results(&calls);
}

#[test]
fn pumping() {
    assert_workings_end_in_their_results(
        &[
            r#"pump(Partial, "abbb")"#,
            r#"pump(Large, "a"^9)"#,
            r#"unpumpable(Short, "abab", 1)"#,
            r#"unpumpable(Short, "abab", 2)"#,
            r#"unpumpable(Short, "abab", 1, "context-free")"#,
            // More splits than a table has rows.
            r#"unpumpable(/a{30}/, "a"^30, 30)"#,
        ]
        .map(str::to_owned),
    );
}

#[test]
fn comments_are_markdown_and_a_report_draws_pieces_and_parsers() {
    let scratch = Scratch::new();
    let handout = "// # Week 3\n// 2. Take a*b* and <b>x</b>, *please*.\n\
                   explain nfa(/ab/, \"sipser\")\ngrammar G { S -> a }\nexplain is_lr0(G)\n";
    scratch.write("week.auto", handout);
    let ran = scratch.auto(&["run", "week.auto", "--report", "week.html"]);
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
    let page = scratch.read("week.html");
    for part in [
        r#"<h2 class="title">Week 3</h2>"#,
        r#"<ol start="2">"#,
        "Take a*b* and &lt;b&gt;x&lt;/b&gt;, <em>please</em>.",
        "Piece 2: ",
        ">S → • a</text>",
    ] {
        assert!(page.contains(part), "{part} is not in\n{page}");
    }
}

#[test]
fn the_workings_of_moore_mealy_and_nfa_end_in_what_the_plain_call_gives() {
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let size = rng.usize(1..6);
        let (mut mealy, mut moore, mut grammar) = (String::new(), String::new(), String::new());
        for state in 0..size {
            moore += &format!("output: q{state}, {}\n", rng.u8(..3));
            for symbol in ["a", "b"] {
                let (to, word) = (rng.usize(..size), *rng.choice(&["", "a", "b", "ab", "bba"]).unwrap());
                mealy += &format!("q{state}, {symbol} -> q{to}, {}\n", rng.u8(..3));
                moore += &format!("q{state}, {symbol} -> q{to}\n");
                let [left, right] = [state, to].map(|number| &"SABCD"[number..=number]);
                grammar += &format!("{left} -> {word}{right} | {}\n", if rng.bool() { symbol } else { "ε" });
            }
        }
        let (mut session, budget) = (autolang::Session::new(), autolang::Budget::default());
        let declared = format!(
            "mealy E {{ start: q0\n{mealy}}}\nmoore O {{ start: q0\n{moore}}}\ngrammar G {{\n{grammar}}}"
        );
        session.run(&declared, &budget).unwrap();
        for call in ["moore(E)", "mealy(O)", "nfa(G)"] {
            let [plain, working] =
                ["", "explain "].map(|prefix| session.run(&format!("{prefix}{call}"), &budget).unwrap().text);
            assert!(
                working.len() > plain.len() && working.ends_with(&plain),
                "{declared}\n{working}\n{plain}"
            );
        }
    }
}
