//! How answers of each kind are read, and what they are told.

use super::{Marks, assert_feedback, course, grade};

/// Checks the score of each answer, and that its first test's feedback has a text.
#[track_caller]
fn assert_marks(exercise: &str, answers: &[(&str, f64, &str)]) {
    let folder = course(exercise, &[]);
    for (index, (answer, ..)) in answers.iter().enumerate() {
        folder.write(&format!("class/{index}.txt"), answer);
    }
    let marks = Marks::of(&folder, &["class"]);
    for (index, (answer, score, told)) in answers.iter().enumerate() {
        let name = format!("{index}.txt");
        let (found, said) = (marks.entry(&name)["score"].as_f64().unwrap(), marks.feedback(&name)[0]);
        assert!(found == *score && said.contains(told), "{answer}: {found}, {said}");
    }
}

#[test]
fn an_answer_is_read_under_the_exercises_alphabet() {
    assert_marks(
        "alphabet { a, b }\ngiven nfa N\ntest \"t\" { assert ~N == ~/aΣ*/ }",
        &[
            ("nfa N { start: p; accept: q; p, a -> q; q, any -> q }", 1.0, ""),
            ("start: p\naccept: q\np, a -> q\nq, any -> q\np, c -> dead", 1.0, ""),
            (
                "nfa N { alphabet: a; start: p; accept: q; p, a -> q; q, any -> q }",
                0.0,
                r#"wrongly rejects "ab""#,
            ),
            (
                "nfa N { start: p; accept: q; p, a|A -> q; q, any -> q }",
                0.0,
                "is not in the alphabet; did you mean `a`?",
            ),
        ],
    );
    assert_marks(
        "alphabet { id, + }\ngiven grammar G\ngrammar Key { E -> E + id | id }\ntest \"t\" { assert counterexample(G, Key, 5) == none }",
        &[
            ("grammar G { E -> id+E | id }", 1.0, "up to length 5"),
            ("E -> id", 0.0, r#"wrongly rejects "id + id""#),
        ],
    );
}

#[test]
fn a_bare_answer_is_told_its_slip_at_its_place() {
    assert_marks(
        "alphabet { a, b }\ngiven grammar G\ntest \"t\" { assert ε in G }",
        &[
            ("S --> aSb | ε", 0.0, "`-->` is not the arrow"),
            ("1) S -> aSb\n2) S -> ε", 0.0, "`1)` is read as a part of the rule"),
            ("S -> aSb | empty", 0.0, "2.txt:1:12, is not in the alphabet; the empty word is written `ε`"),
            ("S -> aSb | null", 0.0, "3.txt:1:12, is not in the alphabet; the empty word is written `ε`"),
        ],
    );
    assert_marks(
        "alphabet { 0, 1 }\ngiven regex R\ntest \"t\" { assert R == /0*/ }",
        &[
            ("Answer: 0*", 0.0, "0.txt:1:1,"),
            ("\n  R = 0(1", 0.0, "1.txt:2:8"),
            ("R = /0(1/", 0.0, "2.txt:1:7"),
            ("0 ∩ 1", 0.0, "3.txt:1:3"),
            ("/0*/", 1.0, ""),
        ],
    );
}

#[test]
fn a_function_is_asked_about_no_word_outside_the_alphabet() {
    let key = "alphabet { a, b }\nfn even(w: string) -> bool { assert w in /Σ*/\nlen(w) % 2 == 0 }";
    let grammars = [
        ("S -> XXS | ε\nX -> a | b\nT -> c", 1.0, ""),
        ("S -> XXS | ε | cccccc\nX -> a | b", 0.0, r#"wrongly accepts "cccccc"; `c`, at 1.txt:1:16,"#),
    ];
    assert_marks(
        &format!("{key}\ngiven grammar G\ntest \"t\" {{ assert counterexample(G, even, 4) == none }}"),
        &grammars,
    );
    assert_marks(
        &format!("{key}\ngiven grammar G\ntest \"t\" {{ for w in words(G, 6) {{ assert even(w) }} }}"),
        &grammars,
    );
    assert_marks(
        &format!("{key}\ngiven tm T\ntest \"t\" {{ assert counterexample(T, even, 4) == none }}"),
        &[("alphabet: a, b, X\nstart: p\naccept: y\np, a|b -> q, R\nq, a|b -> p, R\np, _ -> y, S", 1.0, "")],
    );
}

#[test]
fn a_given_takes_only_its_kind() {
    let body = "{ start: p; accept: y; p, a -> p, R; p, _ -> y, S }";
    let (tm, ntm) = (format!("tm T {body}"), format!("ntm T {body}"));
    let test = "test \"t\" { assert \"a\" in T }";
    let nfa = |label| format!("nfa T {{ start: p; accept: q; p, {label} -> q }}");
    assert_marks(
        &format!("given nfa T as written\n{test}"),
        &[(&nfa("a"), 1.0, ""), (&nfa("/a*/"), 0.0, "written out")],
    );
    let lba = "lba T { start: p; accept: y; p, a|< -> p, R; p, > -> y, S }";
    assert_marks(
        &format!("given lba T\n{test}"),
        &[(lba, 1.0, ""), (&tm, 0.0, "must be an `lba`, but a `tm`")],
    );
    assert_marks(&format!("given tm T\n{test}"), &[(&ntm, 1.0, ""), ("tm T = /a/", 1.0, "")]);
    assert_marks(
        &format!("given tm T as written\n{test}"),
        &[(&tm, 1.0, ""), (&ntm, 0.0, "but an `ntm` was"), ("tm T = /a/", 0.0, "must be written out")],
    );
    assert_marks(
        &format!("given regex T as written\n{test}"),
        &[
            ("regex X = /a/\nregex T = /{X}{1,2}/", 1.0, ""),
            ("/a/", 1.0, ""),
            ("T = a", 1.0, ""),
            ("dfa X = /a/\nregex T = /{X}/", 0.0, "computed"),
        ],
    );
}

#[test]
fn auto_test_reads_an_answer_as_the_grader_does() {
    let exercise = "alphabet { a, b }\ngiven regex R as written\ngiven [int] Ns\ntest \"t\" 2 hidden { assert R == /(a|b)*/; credit(sum(Ns), 3) }";
    let folder = course(
        exercise,
        &[("all.auto", "regex R = /Σ*/"), ("made.auto", "regex R = ~/∅/"), ("3.txt", "1, 2"), ("2.txt", "2")],
    );
    let test = |regex: &str, numbers: &str| {
        folder.auto(&[
            "test",
            "exercise.auto",
            &format!("--import=R=class/{regex}"),
            &format!("--import=Ns=class/{numbers}"),
        ])
    };
    assert_eq!(test("all.auto", "3.txt").status, 0);
    let (partly, computed) = (test("all.auto", "2.txt"), test("made.auto", "3.txt"));
    assert!(partly.status == 1 && partly.err.contains("only part of the credit: 2 of 3"), "{partly:?}");
    assert!(computed.status == 2 && computed.err.contains("must be written out"), "{computed:?}");
}

#[test]
fn plain_answers_are_read_as_people_write_them() {
    assert_marks(
        "given int N\ntest \"t\" { assert N == 12 }",
        &[
            ("12\n", 1.0, ""),
            ("N = 12", 1.0, ""),
            ("let N = 3 * 4", 1.0, ""),
            ("twelve", 0.0, "a whole number"),
            ("let N = \"12\"", 0.0, "must be an `int`"),
        ],
    );
    assert_marks(
        "given bool B\ntest \"t\" { assert B }",
        &[("Yes.", 1.0, ""), ("false", 0.0, "`B` is false")],
    );
    assert_marks(
        "given string W\ntest \"t\" { assert W == ε }",
        &[("\u{feff}λ\r\n", 1.0, ""), ("\"\"", 1.0, ""), ("\n", 0.0, "empty"), ("a\nb", 0.0, "on one line")],
    );
    let lists =
        ["ε\nab\n", "[\"\", \"ab\"]", "{ε, ab}", "eps, ab", "ε => ab", "ε\n⇒ ab"].map(|list| (list, 1.0, ""));
    assert_marks("given [string] Ws\ntest \"t\" { assert Ws == [ε, \"ab\"] }", &lists);
}

#[test]
fn a_plain_answer_is_never_told_the_solution() {
    assert_feedback(
        "given int N",
        "let N = 4",
        &[
            ("assert N == 77", "`N` is 4, which is not right"),
            ("assert N - 77 == 0", "`N` is 4, which is not right"),
            ("assert N >= 77", "4 is too small"),
            ("assert N < 3", "4 is too large"),
            ("assert N in [77]", "`N` is 4, which is not right"),
            ("assert [77][N] == 0", "`N` is 4, on which the test cannot be run: error[out-of-range]"),
        ],
    );
    assert_feedback(
        "given [string] Ws",
        r#"let Ws = ["a", "b"]"#,
        &[
            (r#"assert Ws == ["a", "key"]"#, r#"in `Ws`, item 2, "b", is wrong"#),
            (r#"assert Ws == ["a", "b", "key"]"#, "in `Ws`, item 3 is missing"),
            ("assert language(Ws) == /key/", r#"`Ws` is ["a", "b"], which is not right"#),
            ("for w in Ws { assert w in /a|key/ }", r#""b" is not in the language that it should be in"#),
        ],
    );
}

#[test]
fn credit_is_a_share_to_two_decimals() {
    assert_marks(
        "given [int] Ns\ntest \"t\" 2 { credit(Ns[0], Ns[1]); assert false }",
        &[
            ("1, 3", 0.67, "1 of 3"),
            ("3, 3", 2.0, ""),
            ("4, 3", 2.0, ""),
            ("0, 0", 0.0, "0 of 0"),
            ("-1, 3", 0.0, ""),
            ("9999, 10000", 1.99, ""),
        ],
    );
    assert_marks(
        "given [string] Ws\ntest \"t\" 4 { credit(len([w for w in Ws if w in /(ab)*/]), len(Ws)) }",
        &[("ab, ba, abab, ε", 3.0, r#"3 of 4: "ba" is not in the language"#)],
    );
}

#[test]
fn a_hidden_test_counts_and_only_the_teacher_reads_its_feedback() {
    let folder = course(
        "given regex R\ntest \"t\" 2 hidden { assert \"ba\" in R }\ntest \"u\" hidden { assert \"a\" in R }",
        &[("a.txt", "a")],
    );
    let shown = |format| grade(&folder, &["class/a.txt", "--format", format]).out;
    assert!(
        shown("csv").ends_with("a.txt,0,1,1,t: the feedback is hidden\n")
            && !shown("table").contains("wrongly")
    );
    assert!(
        shown("gradescope").contains(r#""visibility": "hidden""#)
            && shown("json").contains("wrongly rejects")
    );
}

#[test]
fn a_failure_is_followed_to_its_cause() {
    assert_feedback(
        "alphabet { a, b }\ngiven dfa D\nfn fine(M: dfa) -> bool { size(M) < 9 and \"b\" in M }",
        "dfa D { start: p; accept: q, r; p, a -> q; q|r, a -> r; missing: reject }",
        &[
            ("assert fine(D)", r#"wrongly rejects "b""#),
            (
                r#"assert "b" in D or size(D) == 1"#,
                r#"wrongly rejects "b", or the number of states is 3, and should be 1"#,
            ),
            ("assert is_minimal(D)", "`is_minimal` is false: no word tells `q` from `r`"),
            (
                r#"assert accepting_states(D) == ["q"]"#,
                r#"`accepting_states` gives ["q", "r"], which is not what line 7 of the exercise asks for"#,
            ),
            (
                "assert is_finite(D & /a*/)",
                "for `D` (a dfa with 3 states over 2 symbols), `is_finite` is false on line 8 of the exercise",
            ),
            ("assert same_machine(minimize(/a/), D)", "there should be no state `p`"),
            (
                "assert is_isomorphic(D, trim(minimize(/aa⁺/)))",
                "there are too many accepting states like `q`",
            ),
        ],
    );
    assert_feedback(
        "given grammar G",
        "grammar G { S -> aS | Sb | a }",
        &[
            ("assert is_ll1(G)", "`is_ll1` is false: on `a`, both `S -> a S` and `S -> S b` apply"),
            (
                "assert is_right_linear(G)",
                "`is_right_linear` is false: the rule `S -> S b` has a nonterminal that is not its last symbol",
            ),
            (
                "assert is_left_linear(G)",
                "`is_left_linear` is false: the rule `S -> a S` has a nonterminal that is not its first symbol",
            ),
        ],
    );
}

#[test]
fn a_test_is_stopped_by_its_steps_and_the_next_one_runs() {
    let exercise = "given int N\nlet numbers = 1..10000\ntest \"slow\" { for i in 0..N { let sorted = sort(numbers) } }\ntest \"quick\" { assert N > 0 }";
    let marks = Marks::of(&course(exercise, &[("a.txt", "1000000000")]), &["class", "--timeout", "2"]);
    assert!(
        marks.score("a.txt") == 1 && marks.feedback("a.txt")[0].contains("too many steps"),
        "{:?}",
        marks.0
    );
}

#[test]
fn a_claim_is_told_its_proof_or_its_word() {
    assert_feedback(
        "alphabet { a, b }\ngiven grammar G\ngrammar Key { S -> aSb | ε }",
        "grammar G { S -> aSb | ab | ε | ba }",
        &[
            ("assert unrefuted(G <= /Σ*/)", "proved for all words"),
            ("assert unrefuted(G == Key)", r#"wrongly accepts "ba""#),
            ("assert unrefuted(Key == G)", r#"wrongly accepts "ba""#),
            (r#"assert verdict(prove(G <= Key)) == "proved""#, r#"wrongly accepts "ba""#),
            ("assert unrefuted(is_universal(G))", r#"wrongly rejects "a""#),
            ("assert unrefuted(is_unambiguous(G))", r#""ab" has two parse trees"#),
        ],
    );
}
