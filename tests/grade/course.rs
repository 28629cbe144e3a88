//! The course in `samples/grading/course`.

use super::{Marks, Scratch, auto_in, project};

/// For each exercise, answers that take no understanding.
const LAZY: [&[&str]; 12] = [
    &[
        "let Answer = minimize(/b*(ab*ab*ab*)*/)",
        "dfa Answer { start: p; accept: p; p, any -> p }",
        "start: p\naccept: ∅\np, any -> p",
    ],
    &["Σ*", "0*", "∅", "regex Answer = ~/Σ*11Σ*/", "let K = ~/Σ*11Σ*/\nregex Answer = /{K}/"],
    &["dfa Answer = /Σ*ab/", "start: {p}\naccept: ∅\n{p}, any -> {p}"],
    &["let Classes: [[string]] = []", "{A, B, C, D, E, F}", "A\nB\nC\nD\nE\nF"],
    &["ε", "ccc", "let Word = shortest(~/a*b*a*/)"],
    &["a\na\na\na", "let Words: [string] = []", "a\naa\nab\nc"],
    &["S -> ε", "S -> ∅", "S -> aS | bS | ε", "S -> ε | a | aa | ab | aaa | aab | aaaa | aaab | aabb"],
    &["S -> aSb | ab", "S -> a", "grammar G { S -> aSb | ab }\ngrammar Answer = cnf(G)"],
    &["E", "a+a*a", "E\na+a*a", "let Steps: [string] = []"],
    &["{S}", "let Table: [[[string]]] = []"],
    &[
        "start: p\naccept: p\np, any, ε -> p, ε",
        "grammar G { S -> aSa | bSb | ε }\npda Answer = G",
        "start: p\naccept: ∅",
    ],
    &["start: p\naccept: p", "start: p\naccept: h\np, any -> p, R\np, _ -> p, R"],
];

fn exercises() -> Vec<std::path::PathBuf> {
    let folders = std::fs::read_dir(project().join("samples/grading/course")).unwrap();
    let mut folders: Vec<_> = folders.map(|entry| entry.unwrap().path()).collect();
    folders.sort();
    assert_eq!(folders.len(), LAZY.len());
    folders
}

#[test]
fn one_answer_to_each_is_right_and_two_are_told_their_mistake() {
    let mut tables = String::new();
    for folder in exercises() {
        let ran = auto_in(&folder, &["grade", "exercise.auto", "submissions"], b"");
        assert_eq!((ran.status, ran.err.as_str()), (0, ""));
        assert!(ran.out.contains("3 submissions, 1 with full marks"), "{}", ran.out);
        assert!(
            ran.out.lines().any(|line| line.starts_with("right.") && line.contains("10/10")),
            "{}",
            ran.out
        );
        tables += &format!("== {}\n{}\n", folder.file_name().unwrap().display(), ran.out);
    }
    insta::assert_snapshot!(tables);
}

#[test]
fn an_empty_a_junk_and_a_lazy_answer_get_nothing() {
    for (exercise, lazy) in exercises().iter().zip(LAZY) {
        let folder = Scratch::new();
        folder.write("exercise.auto", std::fs::read(exercise.join("exercise.auto")).unwrap());
        let answers = [&["", " \n", "I do not know.", "?!\n}{\n->"], lazy].concat();
        for (index, answer) in answers.iter().enumerate() {
            folder.write(&format!("class/{index}.txt"), answer);
        }
        let marks = Marks::of(&folder, &["class"]);
        for (index, answer) in answers.iter().enumerate() {
            let name = format!("{index}.txt");
            assert_eq!(marks.entry(&name)["score"], 0, "{answer} in {}", exercise.display());
            assert!(marks.feedback(&name).iter().all(|said| !said.is_empty()), "{answer}");
        }
    }
}
