//! `auto lsp`, over the real protocol.

#[path = "lsp/client.rs"]
mod client;
mod common;

use client::{Editor, position, uri};
use serde_json::{Value, json};

const ODD: &str = "dfa Odd {\n  start: even\n  accept: odd\n  even, 1 -> odd\n  odd, 1 -> even\n}\n";

fn labels(editor: &mut Editor) -> Vec<String> {
    let items = editor.ask("completion", json!({})).unwrap();
    items.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect()
}

fn hover(editor: &mut Editor) -> String {
    editor.ask("hover", json!({})).unwrap()["contents"]["value"].as_str().unwrap().to_owned()
}

fn renamed(editor: &mut Editor, name: &str) -> Result<String, String> {
    editor.ask("rename", json!({"newName": name})).map(|edit| editor.edited(&edit))
}

#[test]
fn a_session_ends_as_the_protocol_says() {
    let mut editor = Editor::start(&["--stdio"]);
    assert_eq!(editor.capabilities["hoverProvider"], true);
    assert_eq!(editor.request("textDocument/nonsense", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.request("textDocument/hover", json!({"position": 3}))["error"]["code"], -32602);
    editor.notify("textDocument/didChange", json!("nonsense"));
    editor.cursor = json!({"line": 0, "character": 0});
    assert_eq!(editor.ask("hover", json!({})), Ok(Value::Null));
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.hang_up(), Some(0));
    assert_eq!(Editor::start(&[]).hang_up(), Some(1));
}

#[test]
fn diagnostics_follow_the_typing() {
    let mut editor = Editor::with("let word = \"😀\"; wrod\n");
    assert_eq!((editor.codes(), &editor.diagnostics[0]["severity"]), (vec!["unknown-name"], &json!(1)));
    assert!(editor.diagnostics[0]["message"].as_str().unwrap().contains("help: did you mean `word`?"));

    let (range, document) =
        (editor.diagnostics[0]["range"].clone(), json!({"uri": editor.uri, "version": 2}));
    let change = |changes| json!({"textDocument": document, "contentChanges": changes});
    editor.notify("textDocument/didChange", change(json!([{"range": range, "text": "word"}])));
    assert_eq!(editor.await_diagnostics()["version"], 2);
    assert!(editor.codes().is_empty());

    editor.notify("textDocument/didChange", change(json!([{"text": "dfa M { start: p; p, a -> p }"}])));
    editor.await_diagnostics();
    assert_eq!((editor.codes(), &editor.diagnostics[0]["severity"]), (vec!["no-accepting-state"], &json!(2)));

    editor.notify("textDocument/didClose", json!({"textDocument": document}));
    editor.await_diagnostics();
    assert!(editor.codes().is_empty());
}

#[test]
fn positions_are_right_however_the_text_is_written() {
    let mut editor = Editor::start(&[]);
    for before in
        ["\"𝒜😀\"; ", "\"0\u{307}e\u{301}\u{958}\"; ", "1\r\n\"a\u{307}\"\r\n\r\n\"𝒜\"; ", "\u{feff}"]
    {
        editor.open(&format!("{before}let e\u{301}𝒜 = 1; ‸é𝒜 + oops\r\n"));
        let range = editor.diagnostics[0]["range"].clone();
        assert_eq!(editor.marked(&range), format!("{before}let e\u{301}𝒜 = 1; é𝒜 + «oops»\r\n"));
        assert_eq!(renamed(&mut editor, "n").unwrap(), format!("{before}let n = 1; n + oops\r\n"));
    }
}

#[test]
fn the_program_is_never_run() {
    let mut editor = Editor::start(&[]);
    let saved = editor.folder.path().join("saved.auto");
    editor.open(&format!("given dfa A\nsave(/a/, {saved:?})\nprint(1)\nassert false\n9^9^9^9"));
    assert!(editor.codes().is_empty() && !saved.exists());
}

#[test]
fn checking_is_held_to_the_limits() {
    let mut editor = Editor::start(&["--timeout", "0.05"]);
    editor.open("grammar G { S -> a..z a..z a..z a..z a..z }\nlet ‸n = 1");
    assert_eq!(editor.codes(), ["limit"]);
    assert!(hover(&mut editor).contains("n: int"));
}

#[test]
fn a_quick_fix_is_the_suggestion() {
    let mut editor = Editor::with("\"𝒜\"; minimise(/a/)\r\ngrammar G { S -> aS | e }\r\n");
    let mut fixes = |line: usize| {
        let at = json!({"line": line, "character": 8});
        let params = json!({"range": {"start": at, "end": at}, "context": {"diagnostics": []}});
        let actions = editor.ask("codeAction", params).unwrap();
        let shown = |it: &Value| {
            format!(
                "{}: {}",
                it["title"].as_str().unwrap(),
                editor.edited(&it["edit"]).lines().nth(line).unwrap()
            )
        };
        actions.as_array().unwrap().iter().map(shown).collect::<Vec<_>>()
    };
    assert_eq!(fixes(0), ["Change `minimise` to `minimize`: \"𝒜\"; minimize(/a/)"]);
    assert_eq!(
        fixes(1),
        ["Change `e` to `ε`: grammar G { S -> aS | ε }", "Change `e` to `'e'`: grammar G { S -> aS | 'e' }"]
    );
}

#[test]
fn completion_offers_the_values_in_scope() {
    let mut editor = Editor::start(&[]);
    for (text, wanted) in [
        ("let v1 = 1\nv‸\nlet v2 = 2", "v1"),
        ("let v1 = 1; let v2 = v‸", "v1"),
        (
            "fn f(v1: int) { let v2 = 1 }\nfn g(v3: int) {\n let v4 = 1\n for v5 in [1] { 1 + ‸ } }",
            "v3 v4 v5",
        ),
        ("for v1 in [1] {}\n[v2 for v2 in [1]]\n[len(v‸) for v3 in [\"\"]]", "v3"),
        ("regex v1 = /a/\n/a{v‸}/", "v1"),
    ] {
        let mut found = labels(editor.open(text));
        found.retain(|label| label.len() == 2 && label.starts_with('v'));
        assert_eq!(found.join(" "), wanted, "{text}");
    }
    let found = labels(editor.open("fn mine() {}\nmi‸"));
    assert!(["mine", "minimize", "assert", "dfa"].iter().all(|word| found.contains(&(*word).to_owned())));
    assert!(labels(editor.open("let x: ‸")).contains(&"string".to_owned()));
    for text in ["// mi‸", "\"mi‸\"", "let mi‸", "/ab‸/", "dfa M { // ‸\n}"] {
        assert!(labels(editor.open(text)).is_empty(), "{text}");
    }
}

#[test]
fn completion_in_a_body_offers_its_own_names() {
    let mut editor = Editor::start(&[]);
    let open = format!("dfa Other {{ start: elsewhere }}\n{}", ODD.trim_end_matches("}\n"));
    for (rest, wanted) in [
        ("odd, 0 -> e‸\n}", "even odd 1 0"),
        ("odd, 0 -> ‸", "even odd 1"),
        ("odd, ‸\n}", "1 any other even odd"),
        ("missing: ‸\n}", "reject"),
        ("st‸\n}", "even odd start accept alphabet states layout table missing 1"),
    ] {
        let found = labels(editor.open(&format!("{open}{rest}"))).join(" ");
        assert!(
            found.starts_with(wanted) && !found.contains("minimize") && !found.contains("elsewhere"),
            "{found}"
        );
    }
    assert_eq!(
        labels(editor.open("alphabet { a..c, '|' }\nnfa N { start: `p q`; table: ‸ }")),
        ["a", "b", "c", "'|'"]
    );

    let items = editor.open("grammar G { S -> (Te‸\nTerm -> x }").ask("completion", json!({})).unwrap();
    let term = items.as_array().unwrap().iter().find(|item| item["label"] == "Term").unwrap();
    assert_eq!(editor.edited(&json!([term["textEdit"]])), "grammar G { S -> (Term\nTerm -> x }");
}

#[test]
fn hover_shows_the_type_and_the_documentation() {
    let mut editor = Editor::start(&[]);
    let shown = hover(editor.open(&format!("// Not this.\n\n// As 1(11)*.\n{ODD}size(O‸dd)")));
    assert!(
        shown.contains("Odd: dfa") && shown.contains("2 states") && shown.ends_with("\n\nAs 1(11)\\*."),
        "{shown}"
    );
    assert!(hover(editor.open("mini‸mize(/a/)")).contains("minimal"));
    assert_eq!(
        hover(editor.open("// Twice.\nfn f(n: int) -> int { 2 * n }\nf‸(1)")),
        "```auto\nfn f(n: int) -> int\n```\n\nTwice."
    );
    assert_eq!(hover(editor.open("// Twice.\nfn f(n: int) -> int { 2 * ‸n }")), "```auto\nn: int\n```");
    assert!(hover(editor.open("grammar G { S -> a‸Sb | ε }")).ends_with("a nonterminal of the grammar `G`"));
    assert!(hover(editor.open("pda P { bot‸tom: Z }")).contains("the stack starts with"));
}

#[test]
fn definitions_are_found() {
    let mut editor = Editor::start(&[]);
    for wanted in [
        "let x = 1; let «x» = x + 1; ‸x",
        "let «x» = 1; let x = ‸x + 1",
        "‸f(); let f = 1; fn «f»() {}",
        "regex «R» = /a/; /b{R‸}/",
        "dfa M { start: p; accept: q; p, a -> ‸q; «q», a -> p }",
        "dfa M { table: a; -> p ‸q; *«q» p }",
        "tm M { states: p, «q»; start: p; p, a -> ‸q, R; q, a -> p, R }",
        "grammar G { S -> a‸Tb; «T» -> c }; grammar H { T -> d }",
    ] {
        let location = editor.open(&wanted.replace(['«', '»'], "")).ask("definition", json!({})).unwrap();
        assert_eq!(editor.marked(&location["range"]), wanted.replace('‸', ""));
    }
    editor.open("let x = 1; ‸x + x");
    let mut count = |with| {
        editor
            .ask("references", json!({"context": {"includeDeclaration": with}}))
            .unwrap()
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!((count(true), count(false)), (3, 2));
}

#[test]
fn imports_are_read_from_beside_the_document() {
    let mut editor = Editor::start(&[]);
    let library = editor.folder.write("lib/a b.auto", "\r\n\"e\u{301}\"; let shared = 1\r\n");
    editor.folder.write("fine.auto", "");
    editor.open("import \"fine.auto\"\nimport \"lib/a b.auto\"\n‸shared");
    let location = editor.ask("definition", json!({})).unwrap();
    assert_eq!(
        (&location["uri"], &location["range"]["start"]),
        (&json!(uri(&library)), &json!({"line": 1, "character": 10}))
    );
    assert!(labels(&mut editor).contains(&"shared".to_owned()));
    assert!(renamed(&mut editor, "mine").unwrap_err().contains("another file"));

    editor.folder.write("lib/a b.auto", "let shared = oops");
    editor.notify("textDocument/didSave", json!({"textDocument": {"uri": uri(&library)}}));
    editor.await_diagnostics();
    let shown = &editor.diagnostics[0];
    assert!(editor.marked(&shown["range"]).contains("«\"lib/a b.auto\"»"));
    assert!(shown["message"].as_str().unwrap().starts_with("in `a b.auto`, line 1: nothing is named `oops`"));
    assert_eq!(shown["relatedInformation"][0]["location"]["uri"], uri(&library));

    editor.folder.write("two.auto", "regex A = /a/\nregex B = /b/");
    assert!(renamed(editor.open("import \"two.auto\" as ‸A"), "C").unwrap_err().contains("which machine"));
}

#[test]
fn renaming_changes_one_thing_everywhere() {
    let mut editor = Editor::start(&[]);
    for (text, name, wanted) in [
        ("let ‸x = /a/; let x = /{x}x/; x // x", "y", "let y = /a/; let x = /{y}x/; x // x"),
        ("fn ‸f(f: int) -> int { f(f) }", "g", "fn g(f: int) -> int { g(f) }"),
        (
            "dfa A { table: p; ->*‸p p }; dfa B { start: p }",
            "s",
            "dfa A { table: p; ->*s s }; dfa B { start: p }",
        ),
        (
            "nfa A { start: ‸p; p, a -> {p, q} }",
            "{x,y}",
            "nfa A { start: `{x,y}`; `{x,y}`, a -> {`{x,y}`, q} }",
        ),
        ("pda P { start: ‸p; p, p, ε -> p, p }", "s", "pda P { start: s; s, p, ε -> s, p }"),
        (
            "moore M { start: ‸p; output: p, p; p, a -> p }",
            "s",
            "moore M { start: s; output: s, p; s, a -> s }",
        ),
        ("grammar G { ‸S -> aSb | SS | ε }", "T", "grammar G { T -> aTb | TT | ε }"),
        ("grammar G { ‸S -> aSb | SS | (S) | ε }", "Ex", "grammar G { Ex -> a Ex b | Ex Ex | (Ex) | ε }"),
        ("unrestricted G { S -> a‸B; aB -> ab }", "C", "unrestricted G { S -> aC; aC -> ab }"),
        ("unrestricted G { S -> a‸B; aB -> ab }", "Cx", "unrestricted G { S -> a`Cx`; a`Cx` -> ab }"),
    ] {
        assert_eq!(renamed(editor.open(text), name).as_deref(), Ok(wanted));
    }
}

#[test]
fn a_renaming_that_would_change_the_meaning_is_refused() {
    let mut editor = Editor::start(&[]);
    for (text, name, reason) in [
        ("let a = 1; let ‸b = 2; a + b", "a", "is taken"),
        ("fn ‸f() {}; len(\"\")", "len", "is taken"),
        ("dfa M { start: ‸p; p, a -> q }", "q", "is taken"),
        ("grammar G { ‸S -> aS | b }", "a", "is taken"),
        ("dfa M { states: p..r; start: ‸q }", "x", "read differently"),
        ("let ‸a = 1", "for", "cannot name a value"),
        ("let ‸a = 1", "b c", "cannot name a value"),
        ("‸len(\"\")", "n", "built-in"),
        ("let ‸a = 1\nlet b = a + * 2", "n", "line 2"),
        ("dfa M { start: ‸p\np a q\n}", "n", "line 2"),
    ] {
        let refusal = renamed(editor.open(text), name).unwrap_err();
        assert!(refusal.contains(reason), "{text}: {refusal}");
    }
}

#[test]
fn the_outline_lists_definitions_and_their_states() {
    fn shown(symbols: &Value) -> Vec<String> {
        let line =
            |it: &Value| format!("{} {} {}", it["name"], it["detail"], shown(&it["children"]).join(","));
        symbols
            .as_array()
            .into_iter()
            .flatten()
            .map(|it| line(it).replace('"', "").replace(" null ", ""))
            .collect()
    }
    let mut editor =
        Editor::with(&format!("{ODD}let n = 1\nn\nfn f() {{}}\ntest \"t\" {{}}\nlet broken = ="));
    let outline = editor.ask("documentSymbol", json!({})).unwrap();
    assert_eq!(shown(&outline), ["Odd dfa even,odd", "n int ", "f fn f() ", "t test ", "broken"]);
    assert!(editor.marked(&outline[0]["range"]).starts_with(&format!("«{}»", ODD.trim_end())));
}

#[test]
fn formatting_keeps_the_line_ends() {
    let options = json!({"options": {"tabSize": 8, "insertSpaces": false}});
    let mut editor = Editor::with("if true{\r\n\"𝒜\"}");
    let edits = editor.ask("formatting", options.clone()).unwrap();
    assert_eq!(editor.edited(&edits), "if true {\r\n  \"𝒜\"\r\n}\r\n");
    assert_eq!(editor.open("1\n").ask("formatting", options.clone()), Ok(json!([])));
    assert_eq!(editor.open("(1  +").ask("formatting", options), Ok(Value::Null));
}

/// `ask` fails on any error but a refusal.
#[test]
fn every_request_is_answered_while_a_script_is_typed() {
    let script = include_str!("fmt/untidy.auto").replace('\r', "");
    let (mut editor, mut random) = (Editor::start(&[]), fastrand::Rng::with_seed(3));
    for _ in 0..60 {
        let start = script.floor_char_boundary(random.usize(..script.len()));
        let end = script.floor_char_boundary(start + random.choice([1, 5, 40, 5000]).unwrap());
        editor.open(&format!("{}{}", &script[..start], &script[end..]));
        editor.cursor = position(&script, start);
        let params = json!({
            "newName": "fresh",
            "range": {"start": position("", 0), "end": {"line": 999, "character": 999}},
            "context": {"diagnostics": [], "includeDeclaration": true, "triggerKind": 1},
            "options": {"tabSize": 2, "insertSpaces": true},
        });
        for method in
            ["completion", "hover", "definition", "references", "documentSymbol", "codeAction", "formatting"]
        {
            editor.ask(method, params.clone()).unwrap();
        }
        _ = editor.ask("rename", params);
    }
}

#[test]
fn an_editor_is_sent_only_what_it_says_it_can_take() {
    let text = "// `\\` or a*b\ndfa ‸M { start: p; start: p; accept: p; p, a -> p }";
    let mut plain = Editor::able_to(json!({"textDocument": {}}), &[]);
    assert_eq!(plain.capabilities["renameProvider"], true);
    assert!(plain.capabilities["codeActionProvider"].is_null());
    assert!(plain.open(text).diagnostics[0]["relatedInformation"].is_null());
    let shown = hover(&mut plain);
    assert!(shown.starts_with("M: dfa\n") && shown.ends_with("\n`\\` or a*b"), "{shown}");
    let outline = plain.ask("documentSymbol", json!({})).unwrap();
    assert!(outline[1]["containerName"] == "M" && outline[1]["kind"] == 13, "{outline}");
    assert!(plain.open("‸").ask("completion", json!({})).unwrap()[0]["documentation"].is_string());

    let abilities = json!({
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "rename": {"prepareSupport": true},
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
        "publishDiagnostics": {"relatedInformation": true},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": true, "symbolKind": {"valueSet": [5, 22]}},
    });
    let mut rich = Editor::able_to(json!({"textDocument": abilities}), &[]);
    assert_eq!(rich.capabilities["renameProvider"]["prepareProvider"], true);
    assert!(rich.capabilities["codeActionProvider"].is_object());
    assert!(rich.open(text).diagnostics[0]["relatedInformation"].is_array());
    assert!(hover(&mut rich).starts_with("```auto\nM: dfa\n```"));
    assert_eq!(rich.ask("documentSymbol", json!({})).unwrap()[0]["children"][0]["kind"], 22);
}
