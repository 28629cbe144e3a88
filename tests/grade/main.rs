//! `auto grade`, as a teacher runs it.

mod classes;
#[path = "../common/mod.rs"]
mod common;
mod course;
mod kinds;

use common::{Ran, Scratch, auto_in, project};
use serde_json::{Value, json};

const ENDS_IN_AB: &str = r#"alphabet { a, b }
given dfa Answer
regex Solution = /(a|b)*ab/
test "language" 3 { assert Answer == Solution }
test "size" { assert size(Answer) <= 3 }
"#;

const RIGHT: &str = "dfa M = minimize(/(a|b)*ab/)\n";

/// A folder that holds `exercise.auto`, and the submissions in `class`.
fn course(exercise: &str, submissions: &[(&str, &str)]) -> Scratch {
    let folder = Scratch::new();
    folder.write("exercise.auto", exercise);
    for (name, text) in submissions {
        folder.write(&format!("class/{name}"), text);
    }
    folder
}

fn grade(folder: &Scratch, more: &[&str]) -> Ran {
    folder.auto(&[&["grade", "exercise.auto"], more].concat())
}

/// What `--format json` says of each submission.
struct Marks(Vec<Value>);

impl Marks {
    fn of(folder: &Scratch, more: &[&str]) -> Self {
        let ran = grade(folder, &[&["--format", "json"], more].concat());
        assert_eq!((ran.status, ran.err.as_str()), (0, ""));
        Self(serde_json::from_str(&ran.out).unwrap())
    }

    fn entry(&self, name: &str) -> &Value {
        let found = self.0.iter().find(|entry| entry["name"] == name);
        found.unwrap_or_else(|| panic!("no {name} in {:#?}", self.0))
    }

    fn score(&self, name: &str) -> u64 {
        self.entry(name)["score"].as_u64().unwrap()
    }

    fn feedback(&self, name: &str) -> Vec<&str> {
        let tests = self.entry(name)["tests"].as_array().unwrap();
        tests.iter().map(|test| test["feedback"].as_str().unwrap()).collect()
    }

    fn notes(&self, name: &str) -> Vec<&str> {
        self.entry(name)["notes"].as_array().unwrap().iter().map(|note| note.as_str().unwrap()).collect()
    }

    /// Each row's name and score.
    fn rows(&self) -> Vec<(&str, f64)> {
        self.0
            .iter()
            .map(|entry| (entry["name"].as_str().unwrap(), entry["score"].as_f64().unwrap()))
            .collect()
    }

    #[track_caller]
    fn assert_lost(&self, name: &str, cause: &str) {
        assert_eq!(self.score(name), 0, "{name}");
        assert!(self.feedback(name)[0].contains(cause), "{name}: {:?}", self.feedback(name));
    }
}

/// Makes each statement a test, and checks what one answer is told about it.
#[track_caller]
fn assert_feedback(preamble: &str, answer: &str, cases: &[(&str, &str)]) {
    let tests: String = cases.iter().map(|(body, _)| format!("test \"t\" {{ {body} }}\n")).collect();
    let folder = course(&format!("{preamble}\n{tests}"), &[("a.auto", answer)]);
    let marks = Marks::of(&folder, &["class/a.auto", "--max-steps", "5000"]);
    let told: Vec<_> = cases.iter().map(|(body, _)| *body).zip(marks.feedback("a.auto")).collect();
    assert_eq!(told, cases);
}

#[test]
fn the_sample_class_gets_its_marks() {
    let ran = auto_in(
        &project().join("samples/grading"),
        &["grade", "exercise.auto", "submissions", "--format=csv"],
        b"",
    );
    let rows = csv_rows(&ran.out);
    assert_eq!(rows[0], ["submission", "examples", "language", "fewest states", "total", "feedback"]);
    let totals: Vec<_> = rows[1..].iter().map(|row| (&*row[0], &*row[4])).collect();
    let expected = [
        ("accepts-too-little.auto", "0"),
        ("accepts-too-much.auto", "2"),
        ("malformed.auto", "0"),
        ("right-from-jflap.jff", "10"),
        ("right.auto", "10"),
        ("spare-state.auto", "8"),
        ("wrong-kind.auto", "0"),
    ];
    assert_eq!(totals, expected);
}

fn csv_rows(text: &str) -> Vec<Vec<String>> {
    let reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    reader.into_deserialize().map(Result::unwrap).collect()
}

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
fn a_bad_submission_loses_only_its_own_points() {
    let lost = [
        ("empty.auto", "", "the file is empty"),
        ("comment.auto", "// later", "error[no-machine]"),
        ("syntax.auto", "dfa M {\n  start: p", "syntax.auto:1:7: error[unclosed]"),
        ("binary.auto", "\0\u{1}\0\0\0\u{2}\0", "not a text file"),
        ("cut-short.jff", "<structure><type>fa</type>", "error[malformed-file]"),
        ("choice.att", "0 0 a\n0 1 a\n1\n", "an `nfa` was handed in (`0` has a choice of moves on `a`)"),
        ("epsilon.auto", "nfa N { start: p; accept: q; p, ε -> q }", "(`p` has an ε-move)"),
        ("regex.auto", "regex R = /(a|b)*ab/", "must be a `dfa`, but a `regex` was handed in"),
        (
            "endless.auto",
            "fn f() -> dfa { for i in 0..10^30 { let x = i }; dfa(/a/) }\nlet M = f()",
            "time limit of 2 s",
        ),
        ("huge.auto", "let x = \"a\"^(10^10)\ndfa M = /a/", "memory limit of 64M"),
        ("recursive.auto", "fn f() -> dfa { f() }\nlet M = f()", "error[limit]"),
        ("glued.auto", "dfa M = minimize(/(a|b)*ab|'ba'/)", "has the symbol `ba`"),
    ];
    let folder = course(ENDS_IN_AB, &lost.map(|(name, text, _)| (name, text)));
    folder.write("class/z.auto", RIGHT);
    let marks = Marks::of(&folder, &["class", "--timeout", "2", "--max-memory", "64M"]);
    for (name, _, cause) in lost {
        marks.assert_lost(name, cause);
        assert!(!marks.entry(name).to_string().contains("`--"), "a student is told of no option");
    }
    assert_eq!(marks.score("z.auto"), 4);
}

/// Opening a named pipe blocks where no budget is looked at.
#[cfg(unix)]
#[test]
fn a_worker_that_hangs_is_replaced() {
    let folder = course(ENDS_IN_AB, &[("z.auto", RIGHT)]);
    let names = ["a", "b"];
    for name in names {
        folder.write(&format!("class/{name}/Answer.auto"), "import \"pipe.auto\"");
        let pipe = folder.path().join(format!("class/{name}/pipe.auto"));
        assert!(std::process::Command::new("mkfifo").arg(pipe).status().unwrap().success());
    }
    let marks = Marks::of(&folder, &["class", "--timeout", "1"]);
    names.iter().for_each(|name| marks.assert_lost(name, "the submission passed the time limit of 1 s"));
    assert_eq!(marks.score("z.auto"), 4);
}

#[test]
fn only_definitions_run_and_none_writes_a_file() {
    let statements = format!(
        "{RIGHT}save(M, \"out.auto\")\nprint(1)\nassert false\nfor i in 0..10^30 {{ i }}\ntest \"mine\" 9 {{}}"
    );
    let saving = "fn f() -> dfa { save(/a/, \"out.auto\"); minimize(/(a|b)*ab/) }\nlet M = f()";
    let folder = course(ENDS_IN_AB, &[("statements.auto", &statements), ("saving.auto", saving)]);
    let marks = Marks::of(&folder, &["class"]);
    assert_eq!(marks.score("statements.auto"), 4);
    marks.assert_lost("saving.auto", "error[forbidden]: a submission writes no file");
    assert!(!folder.path().join("class/out.auto").exists() && !folder.path().join("out.auto").exists());
}

#[test]
fn a_submission_shares_no_name_with_the_exercise() {
    let hiding = "regex Solution = /a/\nfn size(M: dfa) -> int { 0 }\ndfa Answer = /aaaa/";
    let folder = course(ENDS_IN_AB, &[("hiding.auto", hiding), ("using.auto", "dfa Answer = Solution")]);
    let marks = Marks::of(&folder, &["class"]);
    marks.assert_lost("hiding.auto", r#"wrongly rejects "ab""#);
    marks.assert_lost("using.auto", "error[unknown-name]");
}

#[test]
fn a_submission_reads_nothing_outside_itself() {
    let folder = course(
        ENDS_IN_AB,
        &[
            ("right.auto", RIGHT),
            ("parent.auto", "import \"../solution.auto\" as Answer"),
            ("sibling.auto", "import \"right.auto\" as Answer"),
            ("missing.auto", "import \"../nothing.auto\" as Answer"),
            ("folder/Answer.auto", "import \"../right.auto\" as Answer"),
            ("own/main.auto", "import \"lib/part.auto\" as Answer"),
            ("own/lib/part.auto", RIGHT),
        ],
    );
    let solution = folder.write("solution.auto", RIGHT);
    folder.write("class/absolute.auto", format!("import {:?} as Answer", solution.to_str().unwrap()));
    let marks = Marks::of(&folder, &["class"]);
    for name in ["parent.auto", "sibling.auto", "missing.auto", "folder", "absolute.auto"] {
        marks.assert_lost(name, "is not a file of this submission");
    }
    assert_eq!(marks.score("own"), 4);
}

#[cfg(unix)]
#[test]
fn links_lead_nowhere_outside_a_submission() {
    let through = "import \"up/solution.auto\" as Answer";
    let folder = course(ENDS_IN_AB, &[("inside/notes.txt", ""), ("through/Answer.auto", through)]);
    folder.write("solution.auto", RIGHT);
    folder.write("key/Answer.auto", RIGHT);
    let links = [
        ("../solution.auto", "file.auto"),
        ("../key", "folder"),
        ("../../solution.auto", "inside/Answer.auto"),
        ("../..", "through/up"),
    ];
    for (target, link) in links {
        std::os::unix::fs::symlink(target, folder.path().join("class").join(link)).unwrap();
    }
    for arguments in
        [&["class"][..], &["class/file.auto", "class/folder/", "class/inside/", "class/through/"]]
    {
        let marks = Marks::of(&folder, arguments);
        marks.assert_lost("file.auto", "is a link");
        marks.assert_lost("folder", "is a link");
        marks.assert_lost("inside", "error[forbidden]");
        marks.assert_lost("through", "error[forbidden]");
    }
}

#[test]
fn each_of_several_answers_stands_alone() {
    let exercise = r#"alphabet { a, b }
        given dfa D
        given regex R
        test "D" 1 { assert D == /a*b/ }
        test "R" 2 { assert R == /a*b/ }
        test "agree" 4 { assert D == R }"#;
    let folder = course(
        exercise,
        &[
            ("both.auto", "regex R = /a*b/\ndfa D = R"),
            ("wrong.auto", "dfa D = /a*b/\nregex R = /ab/"),
            ("missing.auto", "dfa D = /a*b/"),
            ("malformed.auto", "dfa D { p, a -> p }\nregex R = /a*b/"),
            ("unnamed.att", "0 0 a\n0 1 b\n1\n"),
            ("files/D.att", "0 0 a\n0 1 b\n1\n"),
            ("files/r.AUTO", "regex Any = /a*b/"),
            ("one-file/D.auto", "dfa Any = /a*b/"),
            ("unpacked/homework/all.auto", "regex R = /a*b/\ndfa D = R"),
        ],
    );
    let marks = Marks::of(&folder, &["class"]);
    let scores =
        ["both.auto", "files", "unpacked", "wrong.auto", "missing.auto", "one-file", "malformed.auto"];
    assert_eq!(scores.map(|name| marks.score(name)), [7, 7, 7, 1, 1, 1, 2]);
    assert_eq!(
        marks.feedback("wrong.auto"),
        ["", r#"`R` wrongly rejects "b""#, r#"on "b", `D` accepts and `R` rejects"#]
    );
    assert!(marks.feedback("missing.auto")[1].starts_with("`R` is missing"));
    marks.assert_lost("unnamed.att", "the exercise asks for `D` and `R`");
    assert_eq!(Marks::of(&folder, &["class/files"]).score("files"), 7);
}

#[test]
fn no_csv_cell_is_a_formula() {
    let exercise = "given regex R\ntest \"=test\" { assert R == /∅/, \"+reason\" }";
    let names = ["+1.auto", "-1.auto", "=1+1.auto", "@SUM(1,2).auto", "a;=1.auto"];
    let folder = course(exercise, &names.map(|name| (name, "regex R = /';'=/")));
    let rows = csv_rows(&grade(&folder, &["class", "--format", "csv"]).out);
    assert_eq!(rows.len(), 1 + names.len());
    assert_eq!((&*rows[0][1], &*rows[3][0]), ("'=test", "'=1+1.auto"));
    assert_eq!(rows[1][3], r#"'+reason: wrongly accepts ";'=""#);
    for part in rows.iter().flatten().flat_map(|cell| cell.split(';')) {
        assert!(!part.trim_start().starts_with(['=', '+', '-', '@']), "{part}");
    }
}

#[test]
fn gradescope_gets_the_results_of_one_submission() {
    let folder = course(ENDS_IN_AB, &[("a.auto", "dfa M = minimize(/(a|b)*b/)"), ("b.auto", RIGHT)]);
    let results =
        |path| serde_json::from_str::<Value>(&grade(&folder, &[path, "--format", "gradescope"]).out).unwrap();
    let test = |name, score, max_score, status, output| {
        json!({
            "name": name, "score": score, "max_score": max_score, "status": status, "output": output, "output_format": "text"
        })
    };
    let tests =
        [test("language", 0, 3, "failed", r#"wrongly accepts "b""#), test("size", 1, 1, "passed", "")];
    assert_eq!(
        results("class/a.auto"),
        json!({ "score": 1, "output": "`Answer` was computed, and not written out", "output_format": "text", "tests": tests })
    );

    let ran = grade(&folder, &["class", "--format", "gradescope"]);
    assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains("is for one submission"), "{ran:?}");

    folder.write("submission/first.auto", RIGHT);
    assert_eq!(results("submission")["score"], 4);
    folder.write("submission/second.auto", RIGHT);
    assert!(
        results("submission")["output"]
            .as_str()
            .unwrap()
            .contains("`first.auto` was marked, and not `second.auto`")
    );
}

#[test]
fn a_class_is_found_among_other_files() {
    let folder = course(
        ENDS_IN_AB,
        &[("a/hw.auto", RIGHT), ("b/hw.auto", RIGHT), (".hidden.auto", ""), ("list.pdf", "")],
    );
    let names = |more: &[&str]| {
        let ran = grade(&folder, &[more, &["--format", "csv"]].concat());
        (csv_rows(&ran.out)[1..].iter().map(|row| row[0].clone()).collect::<Vec<_>>(), ran.err)
    };
    let (class, warnings) = names(&["class"]);
    assert_eq!((class.join(" "), warnings), ("a b list.pdf".to_owned(), String::new()));
    assert_eq!(
        names(&["class/a/hw.auto", "exercise.auto", "class/b/hw.auto"]).0,
        ["class/a/hw.auto", "class/b/hw.auto"]
    );
}

#[test]
fn the_solution_may_come_from_the_command_line() {
    let folder = course(
        &ENDS_IN_AB.replace("regex Solution = /(a|b)*ab/", "given dfa Solution"),
        &[("a.auto", RIGHT)],
    );
    folder.write("class/key.auto", RIGHT);
    let marks = Marks::of(&folder, &["class", "--import", "Solution=class/key.auto"]);
    assert_eq!((marks.0.len(), marks.score("a.auto")), (1, 4));
}

#[test]
fn a_faulty_exercise_grades_nobody() {
    let cases = [
        ("test \"t\" { assert true }", "has no `given`"),
        ("given dfa A\nassert A == /a/", "has no `test`"),
        ("given dfa A\ntest \"t\" { assert B == /a/ }", "error[unknown-name]"),
        ("given dfa A\nassert \"b\" in /a/\ntest \"t\" { assert A == /a/ }", "depends on no submission"),
    ];
    for (exercise, cause) in cases {
        let ran = grade(&course(exercise, &[("a.auto", RIGHT)]), &["class"]);
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(cause), "{ran:?}");
    }
    let ran = grade(&course(ENDS_IN_AB, &[]), &["class"]);
    assert!(ran.status == 2 && ran.err.contains("cannot read `class`"), "{ran:?}");
}

#[test]
fn an_exercise_that_lets_the_answer_choose_the_words_is_warned() {
    let exercise = "given dfa A\nfn f(w: string) -> bool { true }\ntest \"t\" { assert counterexample(A, f, 3) == none }";
    let ran = grade(&course(exercise, &[("a.auto", RIGHT)]), &["class"]);
    assert!(ran.status == 0 && ran.err.contains("warning[inferred-alphabet]"), "{ran:?}");
}
