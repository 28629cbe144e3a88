//! `auto grade`, as a teacher runs it.

mod classes;
#[path = "../common/mod.rs"]
mod common;
mod course;
mod feedback;
mod isolation;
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
