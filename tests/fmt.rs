//! `auto fmt`, as it is called.

mod common;

use common::{Scratch, auto_in, project};

const UNTIDY: &str = "// déjà l'état de départ\ndfa M{\nstart:p\naccept:p\np,a->p\n}\n";
const TIDY: &str = "// déjà l'état de départ\ndfa M {\n  start: p\n  accept: p\n  p, a -> p\n}\n";

#[test]
fn the_layout() {
    let ran = auto_in(project(), &["fmt", "-"], include_bytes!("fmt/untidy.auto"));
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
    assert_eq!(ran.out.replace('\r', ""), include_str!("fmt/tidy.auto").replace('\r', ""));
}

/// A submission that shows a syntax error is reported on standard error, and not listed.
#[test]
fn the_samples_are_formatted() {
    let ran = auto_in(project(), &["fmt", "--check", "samples"], b"");
    assert_eq!(ran.out, "", "run `auto fmt samples`");
    assert!(ran.status == 0 || ran.err.contains("is left as it is"), "{ran:?}");
}

#[test]
fn check_lists_the_files_that_formatting_changes() {
    let scratch = Scratch::new();
    scratch.write("course/a.auto", TIDY);
    scratch.write("course/b.auto", UNTIDY);
    scratch.write("course/notes.txt", UNTIDY);
    let ran = scratch.auto(&["fmt", "--check", "course"]);
    assert_eq!((ran.status, ran.out.replace('\\', "/").as_str()), (1, "course/b.auto:2: not formatted\n"));
    assert_eq!(scratch.read("course/b.auto"), UNTIDY);

    assert_eq!(scratch.auto(&["fmt", "course"]).status, 0);
    assert_eq!([scratch.read("course/b.auto"), scratch.read("course/notes.txt")], [TIDY, UNTIDY]);
    assert_eq!(std::fs::read_dir(scratch.path().join("course")).unwrap().count(), 3);
    assert_eq!(scratch.auto(&["fmt", "--check", "course"]).status, 0);
}

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    let ways: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| {
            format!("\u{feff}{text}")
                .replace('\n', "\r\n")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|character| character as u8).collect(),
    ];
    for saved in ways {
        let scratch = Scratch::new();
        let path = scratch.write("m.auto", saved(UNTIDY));
        assert_eq!(scratch.auto(&["fmt", "m.auto"]).status, 0);
        assert_eq!(std::fs::read(path).unwrap(), saved(TIDY));
        assert_eq!(scratch.auto(&["fmt", "--check", "m.auto"]).status, 0);
    }
}

#[test]
fn a_file_with_a_syntax_error_is_left_alone_and_the_others_are_formatted() {
    for (broken, code) in [
        ("let  x = (1", "unclosed"),
        ("let  = 1", "syntax"),
        ("dfa  M { start: p; p, 'a -> p\n}", "unclosed"),
        ("dfa  M { start: p; p, a p }", "malformed-rule"),
    ] {
        let scratch = Scratch::new();
        scratch.write("a.auto", broken);
        scratch.write("b.auto", UNTIDY);
        let ran = scratch.auto(&["fmt", "a.auto", "b.auto"]);
        assert_eq!(ran.status, 2);
        assert!(ran.err.contains(code) && ran.err.contains("`a.auto` is left as it is"), "{}", ran.err);
        assert_eq!([scratch.read("a.auto"), scratch.read("b.auto")], [broken, TIDY]);
    }
}

#[test]
fn what_is_not_a_script_is_refused() {
    let scratch = Scratch::new();
    scratch.write("m.att", "0  1  a\n");
    for (file, code) in [("m.att", "unknown-format"), ("missing.auto", "unreadable-file")] {
        let ran = scratch.auto(&["fmt", file]);
        assert!(ran.status == 2 && ran.err.contains(code), "{ran:?}");
    }
}

#[test]
fn a_read_only_file_is_reported() {
    let scratch = Scratch::new();
    let path = scratch.write("m.auto", UNTIDY);
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    let ran = scratch.auto(&["fmt", "m.auto"]);
    assert!(ran.status == 3 && ran.err.contains("unwritable-file"), "{ran:?}");
    assert_eq!(scratch.read("m.auto"), UNTIDY);
}
