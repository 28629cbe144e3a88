//! What a student is told, and what is kept from them.

use super::{ENDS_IN_AB, Marks, assert_feedback, course, grade};

/// The word and its side are worked out here by running each table on every short word.
#[test]
fn random_dfas_are_told_their_shortest_mistake() {
    let mut random = fastrand::Rng::with_seed(6);
    let folder = course(ENDS_IN_AB, &[]);
    let mut expected = Vec::new();
    for index in 0..60 {
        let mut table = [[1, 0], [1, 2], [1, 0], [1, 0]];
        for _ in 0..random.usize(1..4) {
            table[random.usize(..4)][random.usize(..2)] = random.usize(..4);
        }
        let rules: String =
            (0..4).map(|q| format!("q{q}, a -> q{}; q{q}, b -> q{}; ", table[q][0], table[q][1])).collect();
        folder.write(&format!("class/{index}.auto"), format!("dfa M {{ start: q0; accept: q2; {rules} }}"));
        let accepts =
            |word: &str| word.bytes().fold(0, |q, symbol| table[q][usize::from(symbol - b'a')]) == 2;
        let mut words = (1..256).map(|n| format!("{n:b}")[1..].replace('0', "a").replace('1', "b"));
        expected.push(
            words.find(|word| accepts(word) != word.ends_with("ab")).map_or(String::new(), |word| {
                format!("wrongly {} {word:?}", if accepts(&word) { "accepts" } else { "rejects" })
            }),
        );
    }
    let marks = Marks::of(&folder, &["class"]);
    for (index, expected) in expected.iter().enumerate() {
        let name = format!("{index}.auto");
        assert_eq!(
            (marks.feedback(&name)[0], marks.score(&name) == 3),
            (expected.as_str(), expected.is_empty())
        );
    }
    for kind in ["wrongly accepts", "wrongly rejects"] {
        assert!(expected.iter().any(|said| said.starts_with(kind)));
    }
    assert!(expected.contains(&String::new()));
}

#[test]
fn the_word_and_its_side_are_found_however_a_test_is_written() {
    let preamble = r#"alphabet { 0, 1 }
        given regex R
        let Even = /(0|10*1)*/
        fn even(w: string) -> bool { count(w, "1") % 2 == 0 }
        fn same(A: regex, B: regex) -> bool { A == B }
        fn check(A: regex) { assert Even == A }"#;
    let (rejects, accepts) = (r#"wrongly rejects "0""#, r#"wrongly accepts "1""#);
    assert_feedback(
        preamble,
        "regex R = /1*/",
        &[
            ("assert R == Even", rejects),
            ("assert Even == R", rejects),
            ("assert R <= Even", accepts),
            ("assert R >= Even", rejects),
            ("assert ~R == ~Even", rejects),
            ("assert minimize(R) == Even", rejects),
            ("assert is_empty(R - Even)", accepts),
            ("assert is_empty(Even - R)", rejects),
            ("assert shortest(R - Even) == none", accepts),
            ("assert same(Even, R)", rejects),
            ("check(R)", rejects),
            (r#"assert "1" not in R"#, accepts),
            (
                r#"let w = counterexample(Even, R); assert w == none, "try again""#,
                r#"try again: wrongly rejects "0""#,
            ),
            ("assert counterexample(R, even, 4) == none", rejects),
            ("assert words(R, 4) == words(Even, 4)", rejects),
            ("assert all([w in R for w in words(Even, 4)])", rejects),
            ("for w in words(/Σ*/, 4) { assert (w in R) == even(w) }", rejects),
            (r#"assert shortest(R) == "0""#, r#"the shortest word is ε, and should be "0""#),
            (r#"assert shortest(R) in ["0", "1"]"#, "the test fails on the word ε"),
        ],
    );
}

#[test]
fn grammars_and_pdas_are_told_what_was_only_checked_up_to_a_length() {
    let preamble = "alphabet { a, b }\ngiven grammar G\ngrammar Solution { S -> aSb | ε }";
    assert_feedback(
        preamble,
        "grammar G { S -> aSb | ab | aabb | ε }",
        &[
            ("assert counterexample(G, Solution, 6) == none", "checked only on words up to length 6"),
            ("assert G <= /a*b*/", ""),
            ("assert G <= /(ab)*/", r#"wrongly accepts "aabb""#),
            ("assert ambiguity(G, 5) == none", r#""ab" has two parse trees"#),
            (
                r#"let tree = parse(G, "ba")"#,
                r#"on "ba", error[not-in-language]: this word is not in the language"#,
            ),
        ],
    );
    let pda = "pda P { start: p; accept: q; p, a, ε -> p, A; p, ε, ε -> q, ε; q, b, A -> q, ε }";
    assert_feedback(
        &preamble.replace("grammar G", "pda P"),
        pda,
        &[("assert counterexample(Solution, P, 6) == none", r#"wrongly accepts "a""#)],
    );
}

#[test]
fn turing_machines_and_transducers_are_told_of_their_runs() {
    let preamble = "alphabet { a, b }\ngiven tm T";
    // Its own marks are no input, though it would accept them.
    let marking = "tm T { start: s; accept: ok; s, a|X -> s, X, R; s, _ -> ok, S; s, b -> s, S }";
    assert_feedback(
        preamble,
        marking,
        &[
            ("assert counterexample(T, /a*/, 4) == none", "checked only on words up to length 4"),
            (
                "assert counterexample(T, /a*|b/, 4) == none",
                r#"wrongly rejects "b", on which it never halts"#,
            ),
            (r#"assert output(run(T, "aa")) == "bb""#, r#"on "aa", the output is "XX", and should be "bb""#),
            (
                r#"assert steps(run(T, "aa")) < 3"#,
                r#"on "aa", the number of steps is 3, and should be less than 3"#,
            ),
        ],
    );
    // After its first step it is the five-state busy beaver, which halts, but far beyond the limit.
    let slow = "tm T { start: s; accept: Z; s, a -> A, _, S; A, _ -> B, 1, R; A, 1 -> C, 1, L; B, _ -> C, 1, R
        B, 1 -> B, 1, R; C, _ -> D, 1, R; C, 1 -> E, _, L; D, _ -> A, 1, L; D, 1 -> D, 1, L; E, _ -> Z, 1, R; E, 1 -> A, _, L }";
    assert_feedback(
        preamble,
        slow,
        &[
            (r#"assert "a" not in T"#, r#"error[limit]: no verdict on "a" after 5,000 steps"#),
            (r#"assert "b" not in T"#, ""),
        ],
    );
    let preamble = "given mealy M\nmealy Flip { start: q; q, 0 -> q, 1; q, 1 -> q, 0 }";
    assert_feedback(
        preamble,
        "mealy M { start: q; q, 0|1 -> q, 1 }",
        &[("assert M == Flip", r#"on "1", writes "1", where a right answer writes "0""#)],
    );
}

#[test]
fn no_format_shows_the_solution() {
    let exercise = r#"given dfa Answer
        dfa SECRET { start: SECRET0; accept: SECRET1; missing: reject; SECRET0, a -> SECRET1 }
        print(SECRET)
        explain minimize(SECRET | Answer)
        test "same" { assert Answer == SECRET }
        test "text" { assert str(Answer) == str(SECRET) }
        test "literal" { assert str(Answer) == "SECRET" }
        test "names" { assert states(Answer) == states(SECRET) }
        test "name" { assert states(SECRET)[0] in states(Answer) }
        test "form" { assert is_minimal(product(Answer, SECRET, or)) and is_complete(SECRET) }
        test "error" { assert int(str(SECRET) + str(Answer)) == 1 }
        test "state" { assert distinguisher(SECRET, states(Answer)[0], "SECRET0") == none }"#;
    let folder = course(exercise, &[("a.auto", "dfa M = /b/")]);
    assert_eq!(Marks::of(&folder, &["class"]).score("a.auto"), 0);
    for format in ["table", "csv", "json", "gradescope"] {
        let ran = grade(&folder, &["class", "--format", format]);
        assert!(ran.out.contains("wrongly rejects") && !format!("{ran:?}").contains("SECRET"), "{ran:#?}");
    }
}

#[test]
fn a_set_builder_is_a_key_for_a_grammar() {
    let preamble = r#"alphabet { a, b }
        given grammar G
        let Key = { a^n b^n | n ≥ 0 }
        fn even(w: string) -> bool { count(w, "a") == count(w, "b") }"#;
    let (proved, checked) = ("proved for all words", "checked only on words up to length 6");
    let accepts = r#"wrongly accepts "a""#;
    for (body, right, wrong) in [
        ("assert unrefuted(G == Key)", proved, accepts),
        ("assert counterexample(Key, G, 6) == none", checked, accepts),
        ("for w in words(G, 6) { assert w in Key }", checked, r#"the test fails on the word "a""#),
        ("assert counterexample(G, { w ∈ /a*b*/ | even(w) }, 6) == none", checked, accepts),
    ] {
        // The variable of the loop has the slot that a set-builder's then gets.
        let cases = |told| [("for w in words(G, 0) { }", ""), (body, told)];
        assert_feedback(preamble, "grammar G { S -> aSb | ε }", &cases(right));
        assert_feedback(preamble, "grammar G { S -> aSb | aS | ε }", &cases(wrong));
    }
}

#[test]
fn a_set_builder_is_a_key_for_a_turing_machine() {
    let exercise = "alphabet { a, b, c }\ngiven tm T
        test \"t\" { assert counterexample(T, { a^n b^n c^n | n ≥ 0 }, 6) == none }";
    let right = "tm T { start: s; accept: ok
        s, a -> p, X, R; s, Y -> e, R; s, _ -> ok, S
        p, a|Y -> p, R; p, b -> q, Y, R
        q, b|Z -> q, R; q, c -> r, Z, L
        r, a|b|Y|Z -> r, L; r, X -> s, R
        e, Y|Z -> e, R; e, _ -> ok, S }";
    let folder = course(
        exercise,
        &[
            ("right.auto", right),
            ("less.auto", &right.replace("; s, _ -> ok, S", "")),
            ("more.auto", &right.replace("e, Y|Z", "e, Y|Z|c")),
            ("described.auto", "let T = { a^n b^n c^n | n ≥ 0 }"),
        ],
    );
    let marks = Marks::of(&folder, &["class"]);
    assert_eq!(marks.score("right.auto"), 1);
    marks.assert_lost("less.auto", "wrongly rejects ε");
    marks.assert_lost("more.auto", r#"wrongly accepts "abcc""#);
    marks.assert_lost("described.auto", "must be a `tm`, but a `language` was handed in");
}
