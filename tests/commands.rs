//! The commands, their options and their exit statuses.

mod common;

use std::io::Read;
use std::process::{Command, Stdio};

use common::{AUTO, Ran, Scratch};

const PARITY: &str = "dfa Odd {\n  table: 0 1\n  -> e e o\n  * o o e\n}\n";

fn outcome(ran: &Ran) -> (i32, &str) {
    (ran.status, &ran.out)
}

#[test]
fn each_kind_of_ending_has_its_status() {
    let folder = Scratch::new();
    for (code, status, out) in [
        ("-1 + 2; /a+b/", 0, "1\n/a|b/\n"),
        ("1; assert false; 2", 1, "1\n"),
        ("test \"t\" { assert false }; 2", 1, "2\n"),
        ("1; nope", 2, ""),
        ("1; div(1, 0); 2", 3, "1\n"),
    ] {
        assert_eq!(outcome(&folder.auto(&["eval", code])), (status, out), "{code}");
    }
    for call in [
        &["run"][..],
        &["--nope"],
        &["missing.auto"],
        &["eval", "1", "--max-memory", "lots"],
        &["eval", "1", "--import", "x"],
    ] {
        assert_eq!(outcome(&folder.auto(call)), (2, ""), "{call:?}");
    }
    assert!(folder.auto(&["chek"]).err.contains("did you mean `auto check`?"));
}

#[test]
fn a_file_gives_the_same_result_however_it_was_saved() {
    let folder = Scratch::new();
    let text = "nfa N {\n start: é; accept: q\n é, ȧ → q\n q, ε → é\n}\nstates(N); words(N, 1)\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let pasted = text
        .replace(' ', "\u{a0}")
        .replace('→', "⟶")
        .replace('ε', "ϵ")
        .replace('é', "e\u{301}")
        .replace('ȧ', "‘a\u{307}’");
    for bytes in [
        text.as_bytes().to_vec(),
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16(text, u16::to_le_bytes),
        utf16(&text.replace('\n', "\r\n"), u16::to_be_bytes),
        pasted.into_bytes(),
        text.replace('ε', "𝜖").into_bytes(),
    ] {
        folder.write("N.AUTO", &bytes);
        for ran in [folder.auto(&["N.AUTO"]), folder.auto_with_input(&[], &bytes)] {
            assert_eq!((ran.out.as_str(), ran.err.as_str()), ("[\"é\", \"q\"]\n[\"ȧ\"]\n", ""));
        }
    }
    folder.write("old.auto", b"// d\xe9j\xe0 r\xe9solu\nprint(\x93\xe9t\xe9\x94)");
    let ran = folder.auto(&["old.auto"]);
    assert_eq!(outcome(&ran), (0, "été\n"));
    assert!(
        ran.err.starts_with("warning[legacy-encoding]") && ran.err.contains("windows-1252"),
        "{}",
        ran.err
    );
}

#[test]
fn the_four_styles_give_one_place() {
    let folder = Scratch::new();
    folder.write("f.auto", "let A = /a/\nprint(\"σ0̇😀\", sise(A))\n");
    let shown = |style| folder.auto(&["check", "f.auto", "--diagnostics", style]).err;
    assert_eq!(shown("short"), "f.auto:2:14: error[unknown-name]: there is no function `sise`\n");
    insta::assert_snapshot!("styles", ["rich", "plain", "json"].map(shown).concat());
    let colored =
        |arguments: &[&str]| folder.auto(&[&["check", "f.auto"], arguments].concat()).err.contains('\x1b');
    assert!(colored(&["--color", "always"]) && colored(&["--color", "always", "--diagnostics", "rich"]));
    assert!(
        !colored(&[])
            && !colored(&["--diagnostics", "rich"])
            && !colored(&["--color=always", "--diagnostics=json"])
    );
}

#[test]
fn imports_are_relative_run_once_and_bring_only_definitions() {
    let folder = Scratch::new();
    folder.write(
        "lib/base.auto",
        "alphabet { a }\nfn loud() -> int { print(\"once\"); 1 }\nlet one = loud()\nprint(\"never\")",
    );
    folder
        .write("lib/more.auto", format!("import \"base.auto\"\nlet two = one + 1\nregex R = /x/\n{PARITY}"));
    folder.write("main.auto", "import \"lib/base.auto\"\nimport \"lib/more.auto\"\nimport \"lib/more.auto\" as R\nimport \"lib/more.auto\" as Last\nprint(two, /b/, R, size(Last))");
    assert_eq!(outcome(&folder.auto(&["main.auto"])), (0, "once\n2 /b/ /x/ 2\n"));
    let times = folder.auto(&["main.auto", "--time"]).err;
    let lines: Vec<&str> = times.lines().map(|line| line.split(' ').nth(1).unwrap()).collect();
    assert_eq!(lines, ["1", "2", "3", "4", "5"]);
}

#[test]
fn a_given_is_widened_and_never_converted() {
    let folder = Scratch::new();
    folder.write("odd.auto", PARITY);
    folder.write("regex.auto", "/1/");
    folder.write("ex.auto", "alphabet { 0..2 }\ngiven dfa Answer\nsymbols(Answer)");
    assert_eq!(
        outcome(&folder.auto(&["ex.auto", "--import", "Answer=odd.auto"])),
        (0, "[\"0\", \"1\", \"2\"]\n")
    );
    assert!(folder.auto(&["ex.auto", "--import", "Answer=regex.auto"]).err.contains("must be a `dfa`"));
    assert_eq!((folder.auto(&["ex.auto"]).status, folder.auto(&["check", "ex.auto"]).status), (2, 0));
}

#[test]
fn test_lists_each_test_and_a_total() {
    let folder = Scratch::new();
    folder.write("hw/a.auto", "test \"right\" 2 { assert true }\ntest \"wrong\" { assert false }\nprint(1)");
    folder.write("hw/deep/b.auto", "assert true");
    folder.write("hw/notes.txt", "not a script");
    let ran = folder.auto(&["test", "hw"]);
    let listing = "hw/a.auto\n  pass  right (2 points)\n  FAIL  wrong\nhw/deep/b.auto\n  pass  the file ran to its end\n2 passed, 1 failed\n";
    assert_eq!((ran.status, ran.out.replace('\\', "/")), (1, listing.to_owned()));
    folder.write("hw/c.auto", "nope");
    assert_eq!(folder.auto(&["test", "hw"]).status, 2);
}

#[test]
fn accepts_answers_each_word() {
    let folder = Scratch::new();
    folder.write("odd.auto", PARITY);
    assert_eq!(
        outcome(&folder.auto(&["accepts", "odd.auto", "1", "", "11", "2"])),
        (0, "accept\nreject\nreject\nreject\n")
    );
    let utf16: Vec<u8> = "\u{feff}1\r\n\r\n0 1\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for words in [&b"1\n\n0 1"[..], b"\xef\xbb\xbf1\r\n\r\n0 1\r\n", &utf16] {
        assert_eq!(folder.auto_with_input(&["accepts", "odd.auto"], words).out, "accept\nreject\naccept\n");
    }
    assert_eq!(folder.auto(&["accepts", "odd.auto", "1", "--acceptance", "empty"]).status, 2);
}

#[test]
fn diff_decides_where_it_can_and_says_where_it_cannot() {
    let folder = Scratch::new();
    folder.write("odd.auto", PARITY);
    folder.write("same.auto", "regex R = /0*1(0|10*1)*/");
    folder.write("near.auto", "regex R = /0*10*/");
    folder.write("g.auto", "grammar G { S -> 0S | S0 | 1 }");
    assert_eq!(outcome(&folder.auto(&["diff", "odd.auto", "same.auto"])), (0, "same language\n"));
    let different = (1, "different: \"111\" is in odd.auto but not in near.auto\n");
    assert_eq!(outcome(&folder.auto(&["diff", "near.auto", "odd.auto"])), different);
    assert_eq!(folder.auto(&["diff", "g.auto", "odd.auto"]).out, different.1.replace("near", "g"));
    let bounded = folder.auto(&["diff", "g.auto", "odd.auto", "--length", "2"]);
    assert!(bounded.status == 0 && bounded.out.starts_with("no difference up to length 2;"), "{bounded:?}");
    folder.write("h.auto", "grammar H { S -> Z1Z; Z -> ZZ | 0 | ε }");
    assert_eq!(outcome(&folder.auto(&["diff", "g.auto", "h.auto"])), (0, "same language\n"));
    folder.write("far.auto", "grammar H { S -> 0S | S0 | 1 | 000000000000 }");
    assert_eq!(folder.auto(&["diff", "g.auto", "far.auto"]).status, 1);
}

#[test]
fn convert_keeps_the_language_and_a_refusal_keeps_the_old_file() {
    let folder = Scratch::new();
    folder.write("odd.auto", PARITY);
    for (from, to) in [("odd.auto", "a.att"), ("a.att", "b.mata"), ("b.mata", "c.auto")] {
        assert_eq!(folder.auto(&["convert", from, to]).status, 0);
        assert_eq!(folder.auto(&["diff", "odd.auto", to]).out, "same language\n");
    }
    assert_eq!(folder.auto(&["convert", "odd.auto", "-", "--to", "att"]).out, folder.read("a.att"));
    assert_eq!(folder.auto(&["convert", "odd.auto", "-"]).status, 2);
    let before = folder.read("a.att");
    folder.write("g.auto", "grammar G { S -> aSb | ε }");
    assert_eq!(folder.auto(&["convert", "g.auto", "a.att"]).status, 2);
    assert_eq!(folder.auto(&["eval", "save(/((a{9999}){9999}){9999}/, \"a.att\")"]).status, 3);
    assert_eq!(folder.read("a.att"), before);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 5, "no temporary file is left");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut command = Command::new(AUTO);
    command.args(["eval", "for i in 0..10^30 { print(i) }"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn a_closed_pipe_changes_no_exit_status_and_loses_no_file() {
    let folder = Scratch::new();
    let unread = |arguments: &[&str]| {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(AUTO);
        command.args(arguments).args(["--timeout", "60"]).current_dir(folder.path());
        command.stdout(writer).stderr(Stdio::null()).status().unwrap().code().unwrap()
    };
    folder.write("a.auto", "regex R =   /a/\nprint(1)\nprint(2)\ntest \"t\" { assert false }\n");
    folder.write("b.auto", "regex R = /b/\n");
    assert_eq!(unread(&["test", "a.auto"]), 1);
    assert_eq!(unread(&["run", "a.auto"]), 1);
    assert_eq!(unread(&["diff", "a.auto", "b.auto"]), 1);
    assert_eq!(unread(&["fmt", "--check", "a.auto"]), 1);
    assert_eq!(unread(&["convert", "a.auto", "-", "--to", "dot"]), 0);
    assert_eq!(unread(&["eval", "1; 2; save(/c/, \"c.auto\")"]), 0);
    assert!(folder.read("c.auto").contains("/c/"));
    assert_eq!(unread(&["eval", "fn f() { assert false }; 1; 2; f()"]), 1);
    assert_eq!(unread(&["eval", "test \"t\" { assert false }; for i in 0..10^30 { print(i) }"]), 1);
    folder.write("prints.auto", "print(1)\nprint(2)\nprint(123 * 1001)\n");
    assert_eq!(unread(&["run", "prints.auto", "--report", "out.html"]), 0);
    assert!(folder.read("out.html").contains("123123"));
}

#[test]
fn doc_and_completions_print_what_is_asked() {
    let folder = Scratch::new();
    assert!(folder.auto(&["doc"]).out.contains("minimize"));
    assert!(folder.auto(&["doc", "product"]).out.starts_with("product("));
    assert!(folder.auto(&["doc", "missing-moves"]).out.contains("missing: reject"));
    let unknown = folder.auto(&["doc", "minimise"]);
    assert!(unknown.status == 2 && unknown.err.contains("`minimize`"));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(folder.auto(&["completions", shell]).out.contains("max-steps"), "{shell}");
    }
}

#[test]
fn a_file_that_ends_in_a_let_says_which_machine_was_taken() {
    let folder = Scratch::new();
    let text = "nfa N { start: p; accept: q; p, a -> q }\nlet Answer = star(N)\n";
    folder.write("m.auto", text);
    let ran = folder.auto(&["accepts", "m.auto", "aa"]);
    assert!(ran.out == "reject\n" && ran.err.contains("is `N`, and not `Answer`"), "{}", ran.err);
    assert!(ran.err.contains("`nfa Answer = …`"), "{}", ran.err);
    folder.write("m.auto", text.replace("let", "nfa"));
    let ran = folder.auto(&["accepts", "m.auto", "aa"]);
    assert_eq!((ran.out.as_str(), ran.err.as_str()), ("accept\n", ""));
}
