//! A submission can harm neither the exercise, the machine nor the rest of the class.

use super::{ENDS_IN_AB, Marks, RIGHT, course};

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
