//! The REPL, through a real pseudo-terminal.
#![cfg(unix)]

mod common;

use std::process::Command;

use common::{AUTO, Scratch};
use rexpect::session::{Options, PtySession, spawn_with_options};

/// It only keeps a broken test from hanging.
const PATIENCE_MS: u64 = 60_000;

struct Repl(PtySession);

impl Repl {
    fn start(folder: &Scratch, arguments: &[&str]) -> Self {
        let mut command = Command::new(AUTO);
        command.args(arguments).current_dir(folder.path());
        command
            .env("TERM", "xterm")
            .env("AUTO_HISTORY", folder.path().join("history"))
            .env_remove("NO_COLOR");
        let mut repl =
            Self(spawn_with_options(command, Options::new().timeout_ms(Some(PATIENCE_MS))).unwrap());
        repl.until("auto> ");
        repl
    }

    fn plain(folder: &Scratch) -> Self {
        Self::start(folder, &["--color", "never"])
    }

    fn keys(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// What comes before the text. The terminal is read byte by byte, so it is decoded here.
    fn until(&mut self, text: &str) -> String {
        let bytes: Vec<u8> = self.0.exp_string(text).unwrap().chars().map(|byte| byte as u8).collect();
        String::from_utf8_lossy(&bytes).replace('\r', "")
    }

    /// Types an input, and returns what it prints. The editor asks for bracketed paste while it
    /// reads, which marks where the echo ends and where the next prompt begins.
    fn enter(&mut self, input: &str) -> String {
        self.keys(&format!("{}\r", input.replace('\n', "\r")));
        self.answer()
    }

    fn answer(&mut self) -> String {
        loop {
            self.until("\x1b[?2004l");
            let printed = self.until("\x1b[?2004h");
            if self.0.exp_regex(r"auto> |  \.\.\. ").unwrap().1 == "auto> " {
                return printed.trim().to_owned();
            }
        }
    }
}

#[test]
fn a_machine_is_typed_over_several_lines_and_used() {
    let folder = Scratch::new();
    let mut repl = Repl::plain(&folder);
    assert_eq!(
        repl.enter("nfa A {\n start: p; accept: q\n p, a|b -> p\n p, a -> q\n}"),
        "A is an nfa with 2 states over {a, b}; its words start \"a\", \"aa\", \"ba\", \"aaa\", …"
    );
    assert!(
        repl.enter("regex B = /a(a|b)*/").starts_with("B is a regex over {a, b}; its words start \"a\",")
    );
    let table = repl.enter("minimize(product(A,\n B, and))");
    assert!(table.starts_with("dfa M {\n  table:  a   b\n  -> q0   q1  q2\n   * q1   q1  q3\n"), "{table}");
    assert_eq!(repl.enter(":type product(A, B, and)"), "dfa");
    assert_eq!(repl.enter(":list"), "A: nfa    an nfa with 2 states over 2 symbols\nB: regex  /a(a|b)*/");
    repl.keys(":quit\r");
    repl.0.exp_eof().unwrap();
}

#[test]
fn a_pasted_block_is_one_input() {
    let folder = Scratch::new();
    let mut repl = Repl::plain(&folder);
    let block = "dfa P {\r\ttable:\t0\t1\r->*e\te\to\ro\to\te\r}\r\rcount(P, 10)\r";
    assert!(repl.enter(&format!("\x1b[200~{block}\x1b[201~")).ends_with("…\n512"));
    // A terminal without bracketed paste just types it, tabs and all.
    repl.keys(&block.replace('P', "Q"));
    repl.until("512");
}

#[test]
fn an_input_that_fails_changes_nothing() {
    let folder = Scratch::new();
    let mut repl = Repl::plain(&folder);
    repl.enter("let x = 1");
    let error = repl.enter("let x = 2; let y = sise(x)");
    assert!(error.starts_with("error[unknown-name]") && error.contains("╭─[ <input 2>:1:20 ]"), "{error}");
    assert!(repl.enter("let x = 3; alphabet { a }; fn f() { }; div(1, 0)").contains("division by zero"));
    assert_eq!(repl.enter(":list"), "x: int  1");
    repl.enter(":reset");
    assert_eq!(repl.enter(":list"), "nothing is defined");
}

#[test]
fn ctrl_c_stops_a_computation_and_keeps_the_definitions() {
    let folder = Scratch::new();
    let mut repl = Repl::plain(&folder);
    repl.enter("let x = 42");
    repl.keys("let x = 0; for i in 0..10^30 { }\r");
    repl.until("Ctrl-C stops it");
    repl.keys("\x03");
    repl.until("error[interrupted]");
    repl.until("auto> ");
    repl.keys("dfa Abandoned {\r\x03");
    repl.answer();
    assert_eq!(repl.enter("x"), "42");
}

#[test]
fn a_limit_keeps_the_definitions() {
    let folder = Scratch::new();
    let mut repl = Repl::start(&folder, &["--color", "never", "--max-memory", "20M"]);
    repl.enter("regex R = /[ab]*a[ab]{40}/");
    assert!(repl.enter("minimize(R)").contains("`minimize` needs more than the memory limit of 20M"));
    assert_eq!(repl.enter("len(shortest(R))"), "41");
}

#[test]
fn a_large_value_is_summarized() {
    let folder = Scratch::new();
    let mut repl = Repl::plain(&folder);
    let machine = repl.enter("minimize(/[ab]*a[ab]{11}/)");
    assert!(machine.lines().count() < 20 && machine.contains("a dfa with 4,096 states"), "{machine}");
    let list = repl.enter("1..100000");
    assert!(list.len() < 1000 && list.contains("a list of 100,000 items"), "{list}");
}

#[test]
fn names_commands_and_paths_are_completed() {
    let folder = Scratch::new();
    folder.write("some folder/library.auto", "let answer_to_all = 42");
    let mut repl = Repl::plain(&folder);
    repl.enter(":loa\t so\tli\t");
    assert_eq!(repl.enter("answer_\t"), "42");
    assert_eq!(repl.enter("shorte\t(/aa/)"), "\"aa\"");
    assert_eq!(repl.enter("import \"some\t\t\""), "");
}

#[test]
fn the_input_is_coloured_and_a_call_shows_its_signature() {
    let folder = Scratch::new();
    let mut repl = Repl::start(&folder, &[]);
    repl.keys("let x = product(");
    repl.until("\x1b[35mlet\x1b[0m");
    repl.until("product(A: regular, B: regular, op: op) -> dfa");
}

#[test]
fn history_is_kept_between_runs() {
    let folder = Scratch::new();
    let mut first = Repl::plain(&folder);
    first.enter("sum([6,\n7]) * 100");
    first.keys("\x04");
    first.0.exp_eof().unwrap();
    assert_eq!(Repl::plain(&folder).enter("\x1b[A"), "1300");
}

#[test]
fn the_saved_definitions_run_and_mean_the_same() {
    let folder = Scratch::new();
    folder.write("lib/base.auto", "regex Base = /ab*/\nprint(\"loaded\")");
    folder.write("out/empty", "");
    let mut repl = Repl::plain(&folder);
    for input in [
        "import \"lib/base.auto\"",
        "fn f() -> int { 1 }",
        "let old = f() + len(\"a\")",
        "fn f() -> int { 10 }",
    ] {
        assert_eq!(repl.enter(input), "");
    }
    repl.enter("let broken = nope");
    repl.enter("let new = f(); print(new)");
    repl.enter("fn len(w: string) -> int { 0 }");
    assert_eq!(repl.enter(":save out/kept"), "saved the definitions in out/kept.auto");
    let ran = folder.auto(&["eval", "import \"out/kept.auto\"; print(old, new, f(), shortest(Base))"]);
    assert_eq!((ran.out.as_str(), ran.err.as_str()), ("2 10 10 a\n", ""));
    assert_eq!(folder.auto(&["out/kept.auto"]).out, "");
}

#[test]
fn help_explains_commands_built_ins_and_codes() {
    let folder = Scratch::new();
    let mut repl = Repl::plain(&folder);
    assert!(repl.enter(":help").contains(":load FILE"));
    assert!(repl.enter(":help minimize").starts_with("minimize("));
    assert!(repl.enter(":help ambiguous-dot").contains("Wrong"));
    assert!(repl.enter(":hlep").contains("did you mean `:help`?"));
}
