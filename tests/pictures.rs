//! Pictures, reports and `--watch`, through the command. `tests/browser` drives a report's script.

mod common;

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use common::{AUTO, Scratch, files, project};

/// The texts of the picture that `save` makes of `M`, in order: the arrows', then the states'.
fn drawn(program: &str) -> Vec<String> {
    let scratch = Scratch::new();
    let ran = scratch.auto(&["eval", &format!("{program}\nsave(M, \"m.svg\")")]);
    assert_eq!(ran.status, 0, "{}", ran.err);
    let svg = scratch.read("m.svg");
    let xml = roxmltree::Document::parse(&svg).unwrap();
    let texts = xml.descendants().filter(|node| node.has_tag_name("text"));
    let whole = |node: roxmltree::Node<'_, '_>| {
        node.descendants().filter(|part| part.is_text()).filter_map(|part| part.text()).collect()
    };
    texts.map(whole).collect()
}

#[test]
fn every_kind_of_machine_is_drawn_with_its_own_labels() {
    let cases: [(&str, &[&str]); 9] = [
        ("nfa M { start: p; accept: q; p, a..f|x|ε -> q }", &["a..f, x, ε", "p", "q"]),
        ("regex M = /a/", &["a", "q0", "q1"]),
        ("pda M { start: p; accept: p; bottom: Z; top: right; p, a, Z -> p, ZA }", &["a, Z → ZA", "p"]),
        ("mpda M { start: p; accept: p; p, a, ε, ε -> p, XY, ε }", &["a, ε → XY; ε → ε", "p"]),
        (
            "tm M { start: p; accept: q; p, 0|1 -> p, R; p, x -> p, x, R; p, _ -> q, 1, S }",
            &["0, 1, x → R", "⊔ → 1, S", "p", "q"],
        ),
        ("tm M { tapes: 2; start: p; accept: q; p, a _ -> q, same a, R L }", &["a ⊔ → a a, R L", "p", "q"]),
        ("mealy M { start: p; p, a|c -> p, 01; p, b -> p, ε }", &["a, c / 01", "b / ε", "p"]),
        ("moore M { start: p; output: p, x; p, a -> p }", &["a", "p / x"]),
        ("grammar G { S -> aSb | ε }\nlet M = parse(G, \"ab\")", &["S", "a", "S", "ε", "b"]),
    ];
    for (program, texts) in cases {
        assert_eq!(drawn(program), texts, "{program}");
    }
}

#[test]
fn a_jflap_arrow_that_reads_a_string_is_one_arrow() {
    let scratch = Scratch::new();
    for (kind, stack, label) in [("fa", "", "abb"), ("pda", "<pop>Z</pop><push>AZ</push>", "abb, Z → AZ")] {
        let file = format!(
            r#"<structure><type>{kind}</type><automaton><state id="0" name="p"><initial/></state>
            <state id="1" name="q"><final/></state>
            <transition><from>0</from><to>1</to><read>abb</read>{stack}</transition></automaton></structure>"#
        );
        scratch.write("m.jff", file);
        assert_eq!(drawn(&format!("import {:?} as M", scratch.path().join("m.jff"))), [label, "p", "q"]);
    }
    // A state that only has such a name stays, if a word can end or turn there.
    assert_eq!(drawn("nfa M { start: p; accept: q, p.1; p, a -> p.1; p.1, b -> q }").len(), 5);
}

#[test]
fn an_index_is_lowered_and_hebrew_keeps_its_place() {
    let scratch = Scratch::new();
    scratch.write("m.auto", "tm M { start: q0; accept: h; q0, א -> h, ב, R }");
    let picture =
        |format| scratch.auto(&["convert", "m.auto", "-", "--to", format]).out.replace('\u{200e}', "!");
    assert!(picture("svg").contains(r#">q<tspan dy="3" font-size="12">0</tspan></text>"#));
    assert!(picture("svg").contains(">!א! → !ב!, R</text>"));
    assert!(picture("dot").contains(r#""q₀""#) && picture("dot").contains(r#""!א! → !ב!, R""#));
    assert!(picture("tex").contains("{$q_{0}$}"));
}

#[test]
fn every_kind_of_machine_gives_up_its_layout() {
    let rules = [
        ("dfa", "p, a -> p"),
        ("nfa", "p, a -> p"),
        ("pda", "p, a, ε -> p, ε"),
        ("dpda", "p, a, ε -> p, ε"),
        ("mpda", "p, a, ε, ε -> p, ε, ε"),
        ("tm", "p, a -> p, R"),
        ("mealy", "p, a -> p, x"),
        ("moore", "p, a -> p; output: p, x"),
    ];
    for (kind, rule) in rules {
        let declaration = format!("{kind} M {{ start: p; {rule}; layout: p 80 60 }}");
        let printed = |value: &str| {
            let scratch = Scratch::new();
            scratch.auto(&["eval", &format!("{declaration}\nsave({value}, \"m.auto\")")]);
            scratch.read("m.auto")
        };
        let (placed, unplaced) = (printed("M"), printed("without_layout(M)"));
        assert!(
            placed.contains("layout:") && unplaced.starts_with(kind) && !unplaced.contains("layout:"),
            "{kind}"
        );
    }
}

#[test]
fn a_typeset_graph_reads_back() {
    let scratch = Scratch::new();
    scratch.write("m.auto", "nfa M { start: q0; accept: q1; q0, a -> q0.2; q0.2, b -> q1; q0, א|ב -> q1; states: q0, q1, start, q0.2 }");
    assert_eq!(scratch.auto(&["convert", "m.auto", "m.dot"]).status, 0);
    assert!(scratch.read("m.dot").contains(r#""ab""#) || scratch.read("m.dot").contains(r"\nab"));
    assert_eq!(scratch.auto(&["diff", "m.auto", "m.dot"]).out, "same language\n");
    let program = r#"import "m.dot" as M; states(M)"#;
    assert_eq!(scratch.auto(&["eval", program]).out, "[\"q0\", \"q1\", \"start\", \"q0.3\"]\n");
}

#[test]
fn convert_leaves_out_the_dead_state_and_the_layout_on_request() {
    let scratch = Scratch::new();
    scratch.write("m.auto", "dfa M { start: p; accept: p; p, a -> d; d, a -> d; layout: p 9 9, d 99 9 }");
    let kept = |options: &[&str]| {
        let text = scratch.auto(&[&["convert", "m.auto", "-", "--to", "auto"], options].concat()).out;
        (text.starts_with("dfa"), text.contains(" d"), text.contains("layout:"))
    };
    assert_eq!(kept(&[]), (true, true, true));
    assert_eq!(kept(&["--hide-dead"]), (true, false, true));
    assert_eq!(kept(&["--new-layout"]), (true, true, false));
    scratch.write("g.auto", "grammar G { S -> a }");
    assert_eq!(scratch.auto(&["convert", "g.auto", "g.jff", "--hide-dead"]).status, 2);
}

#[test]
fn what_cannot_be_drawn_is_refused_and_writes_nothing() {
    let scratch = Scratch::new();
    let large = scratch.auto(&["eval", r#"save(minimize(/a^{300}/), "m.svg")"#]);
    assert!(large.err.contains("too large to draw") && large.err.contains("302 states"), "{}", large.err);
    let huge = scratch.auto(&["eval", r#"save(minimize(/a^{10000}/), "m.svg")"#]);
    assert!(large.err.contains("`.dot`") && huge.err.contains("too large") && !huge.err.contains("`.dot`"));
    let grammar = scratch.auto(&["eval", "grammar G { S -> a }\nsave(G, \"m.svg\")"]);
    assert!(grammar.err.contains("`parse(G, w)`"), "{}", grammar.err);
    assert!(large.status > 1 && grammar.status > 1);
    assert_eq!(scratch.path().read_dir().unwrap().count(), 0);
    assert_eq!(scratch.auto(&["eval", r#"save(minimize(/a^{300}/), "m.dot")"#]).status, 0);
}

#[test]
fn the_manuals_pictures_are_current() {
    let scratch = Scratch::new();
    scratch.write("pictures.auto", std::fs::read(project().join("docs/images/pictures.auto")).unwrap());
    assert_eq!(scratch.auto(&["run", "pictures.auto"]).status, 0);
    for path in files("docs/images", ".svg") {
        let kept = std::fs::read_to_string(&path).unwrap().replace('\r', "");
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(kept == scratch.read(name), "{name} is stale: auto run docs/images/pictures.auto");
    }
}

/// The exit status and the report.
fn reported(program: &str, name: &str) -> (i32, String) {
    let scratch = Scratch::new();
    scratch.write("sheet.auto", program);
    let ran = scratch.auto(&["run", "sheet.auto", "--report", name]);
    let plain = scratch.auto(&["run", "sheet.auto"]);
    assert_eq!((ran.status, ran.out, ran.err), (plain.status, plain.out, plain.err));
    (ran.status, scratch.read(name))
}

const SHEET: &str = include_str!("browser/report.auto");

#[test]
fn a_page_has_every_part_and_no_markup_from_the_script() {
    let (status, page) = reported(SHEET, "out.html");
    assert_eq!(status, 1);
    assert!(page.contains("<p>Exercise 1. Names such as &lt;script&gt; and a&amp;b stay text.</p>"));
    assert!(page.contains("1 of 2 tests passed, for 2 of 3 points."));
    for (part, count) in [("<script", 1), ("<svg", 17), ("class=\"stepper\"", 8), ("problem error", 1)] {
        assert_eq!(page.matches(part).count(), count, "{part}");
    }
    assert!(!page.contains("http:") && !page.contains("https:"));
}

#[test]
fn a_sheet_has_the_pictures_and_no_command_from_the_script() {
    let (_, sheet) = reported(SHEET, "out.tex");
    assert_eq!(sheet.matches(r"\node[state, initial").count(), 8);
    assert!(sheet.contains(r"$\backslash$input$\{$x$\}$") && !sheet.contains(r"\input"));
}

#[test]
fn a_run_that_fails_is_still_reported() {
    let (status, page) = reported("assert 1 < 2\nassert 2 < 1\nprint(\"later\")", "out.html");
    assert_eq!((status, page.matches("✓ holds").count()), (1, 1));
    assert!(page.contains("problem error") && page.contains("was not run") && !page.contains("later"));
    let (status, page) = reported("let x = nope", "out.html");
    assert!(status == 2 && page.contains("nope"));
}

#[test]
fn a_working_shows_the_picture_of_its_result_once() {
    for working in ["determinize(nfa(/a/))", "pda(G)"] {
        let (_, page) = reported(&format!("grammar G {{ S -> a }}\nexplain {working}"), "out.html");
        assert_eq!(page.matches("<svg").count(), 1, "{working}");
    }
}

/// Needs only what Debian's `texlive-latex-base` and `texlive-pictures` install.
#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_compiles_pictures_and_sheets() {
    let scratch = Scratch::new();
    scratch.write("sheet.auto", format!("{SHEET}\n{}", include_str!("pictures/latex.auto")));
    assert_eq!(scratch.auto(&["run", "sheet.auto", "--report", "sheet.tex"]).status, 1);
    for name in ["sheet", "names", "signs", "tapes", "tree"] {
        let mut pdflatex = Command::new("pdflatex");
        pdflatex.args(["-interaction=nonstopmode", "-halt-on-error", name]).current_dir(scratch.path());
        let ran = pdflatex.output().expect("pdflatex is installed");
        let log = std::fs::read(scratch.path().join(format!("{name}.log"))).unwrap();
        let log = String::from_utf8_lossy(&log);
        assert!(ran.status.success(), "{name}: {log}");
        assert!(!log.contains("Missing character") && !log.contains("Overfull"), "{name}: {log}");
        assert!(name == "sheet" || log.contains("(1 page,"), "{name}: {log}");
    }
}

#[test]
fn a_long_loop_is_cut() {
    let (_, page) = reported("for i in 1..5000 { print(i) }", "out.html");
    assert!(page.contains("\n1000</pre>") && page.contains("000 more results"));
    let (_, page) = reported("let T = tm(/a^{2000}/)", "out.html");
    assert!(page.contains("states, which is too large to list") && !page.contains("start:"));
}

#[test]
fn a_bad_call_is_refused_before_the_run() {
    let scratch = Scratch::new();
    scratch.write("a.auto", "print(1)");
    for call in [&["a.auto", "--report", "a.pdf"][..], &["b.auto", "--report", "b.html"], &["-", "--watch"]] {
        let ran = scratch.auto(&[&["run"], call].concat());
        assert_eq!((ran.status, ran.out.as_str()), (2, ""), "{call:?}");
    }
    assert_eq!(scratch.path().read_dir().unwrap().count(), 1);
}

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

#[test]
fn watching_runs_again_when_the_script_or_an_import_is_saved() {
    let scratch = Scratch::new();
    scratch.write("lib.auto", "let n = 1");
    scratch.write("main.auto", "import \"lib.auto\"\nprint(\"n is\", n)");
    let (reader, writer) = std::io::pipe().unwrap();
    let mut command = Command::new(AUTO);
    command
        .args(["run", "main.auto", "--watch", "--report", "out.html"])
        .current_dir(scratch.path())
        .stdin(Stdio::null());
    let _running = Running(command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap());
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(reader).lines().try_for_each(|line| sender.send(line.ok()?).ok())
    });
    // Returns all that was printed up to there.
    let expect = |text: &str| {
        let mut printed = String::new();
        while !printed.contains(text) {
            printed += &lines.recv_timeout(Duration::from_secs(60)).expect(text);
        }
        printed
    };

    expect("n is 1");
    expect("waiting");
    scratch.write("lib.auto", "let n = 22");
    expect("n is 22");
    expect("waiting");

    // Some editors rename a new file over the old, and others first move the old one away.
    let rename = |from: &str, to: &str| std::fs::rename(scratch.path().join(from), scratch.path().join(to));
    scratch.write("lib.new", "let n = 333");
    rename("lib.new", "lib.auto").unwrap();
    expect("n is 333");
    expect("waiting");
    rename("main.auto", "main.old").unwrap();
    std::thread::sleep(Duration::from_millis(400));
    scratch.write("main.auto", "import \"lib.auto\"\nprint(\"to\", n)\nfor i in 1..n^7 { let j = i }");
    assert!(!expect("to 333").contains("error"));

    // That run is endless, and a save of either file ends it.
    scratch.write("lib.auto", "let n = 4444");
    expect("to 4444");
    scratch.write("kept.auto", "dfa M { start: p; accept: p }");
    scratch.write("main.auto", "import \"kept.auto\"\nsave(M, \"kept.auto\")\nprint(\"kept\")");
    expect("kept");

    // What the script saves itself does not set it off again.
    expect("waiting");
    std::thread::sleep(Duration::from_millis(400));
    scratch.write("main.auto", "print(\"mended\")");
    assert!(!expect("mended").contains("kept"));
    expect("waiting");
    assert!(scratch.read("out.html").contains("mended"));
}
