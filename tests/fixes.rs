//! Following a help leads to what was meant, and ordinary text gets none.

use std::fs;
use std::path::Path;

use autolang::ide::Analysis;
use autolang::ide::diagnostics::{self, Problem, QuickFix};
use autolang::{Budget, Session};

fn problems(text: &str, path: Option<&Path>) -> Vec<Problem> {
    diagnostics::all(&Analysis::of("", path, text, &Budget::default()))
}

fn fixed(text: &str, fix: &QuickFix) -> String {
    let mut text = text.to_owned();
    text.replace_range(fix.edit.range.clone(), &fix.edit.text);
    text
}

/// Whether a help gives the very text to put in place of what is there, and not a form to fill in.
fn offers_replacement(help: &str) -> bool {
    let Some((lead, _)) = help.trim_end_matches('?').strip_suffix('`').and_then(|it| it.split_once('`'))
    else {
        return false;
    };
    let is_offer = lead == "did you mean " || lead == "write " || lead.ends_with(", write ");
    // These ask for a new line or a new rule, whose place only the author knows.
    let is_advice = ["`other`", "`acceptance: halt`"].iter().any(|it| help.ends_with(it));
    is_offer && help.matches('`').count() == 2 && !help.contains('…') && !is_advice
}

/// What is wrong with the fixes of a program, and how many were tried.
fn faults_of(text: &str, path: Option<&Path>, faults: &mut Vec<String>) -> usize {
    let before = problems(text, path);
    let count = |all: &[Problem], like: &Problem| all.iter().filter(|it| it.message == like.message).count();
    for problem in &before {
        let line = text[..problem.range.start].lines().count();
        let place = format!("{}:{line}: {}", path.unwrap_or(Path::new(text)).display(), problem.message);
        let mut helps = problem.message.lines().filter_map(|line| line.strip_prefix("help: "));
        if problem.fixes.is_empty() && !problem.message.starts_with("in `") && helps.any(offers_replacement) {
            faults.push(format!("no fix for {place}"));
        }
        for fix in &problem.fixes {
            if count(&problems(&fixed(text, fix), path), problem) >= count(&before, problem) {
                faults.push(format!("\"{}\" does not end {place}", fix.title));
            }
        }
    }
    before.iter().map(|problem| problem.fixes.len()).sum()
}

#[test]
fn every_fix_ends_its_diagnostic() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (mut faults, mut tried) = (Vec::new(), 0);
    for entry in walkdir::WalkDir::new(project.join("tests/cases")).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        // Offsets count in normalized text, so the cases on encodings are left out.
        let text = fs::read_to_string(&path)
            .ok()
            .filter(|it| unicode_normalization::is_nfc(it) && !it.contains(['\r', '\u{feff}']));
        if let Some(text) = text.filter(|_| path.extension().is_some_and(|it| it == "auto")) {
            tried += faults_of(&text, Some(&path), &mut faults);
        }
    }
    for block in fs::read_to_string(project.join("docs/diagnostics.md")).unwrap().split("\n```auto ").skip(1)
    {
        tried += faults_of(block.split_once('\n').unwrap().1.split("```").next().unwrap(), None, &mut faults);
    }
    assert!(faults.is_empty() && tried > 100, "{tried} tried\n{}", faults.join("\n\n"));
}

/// Programs that are true as they were meant. Each gets diagnostics, whose first fixes lead there.
const MEANT: &[&str] = &[
    // Other spellings of ε and ∅.
    r#""b" in /(a ∪ e)b/"#,
    "/a + Λ/ == /a?/",
    "/(0|lambda)(1|null)/ == /0?1?/",
    "/a|%empty/ == /a?/",
    "/(p|∈)q/ == /p?q/",
    "/a eps b/ == /ab/",
    "/(a U e)b/ == /a?b/",
    "is_empty(/Ø/) and /φ*/ == /ε/",
    "/a/ & /b/ == Ø",
    "Λ in /a*/",
    "alphabet { a, b }; /(a|eps)b*/ == /a?b*/",
    // LaTeX.
    r"/(a \cup \varepsilon)^\ast \cdot b/ == /a*b/",
    r"/$\left(a \mid b\right)^{*}$/ == /(a|b)*/",
    r"/a/ \cup /b/ \subseteq /a|b/",
    r#"\varepsilon \in /a*/ and "\epsilon" in /a*/"#,
    r"/\{0, 1\}^*1/ == /(0|1)*1/",
    // Operators.
    "/a* ∩ (aa)*/ == /(aa)*/",
    "/(a U b)*/ == /(a|b)*/",
    "/(0U1)*1U0/ == /(0|1)*1|0/",
    "/(a + b) U c/ == /a|b|c/",
    "/a ∨ b/ == /a or b/ and /a v b/ == /a|b/",
    "/(a,b)*/ == /(a|b)*/",
    "/a•b⋆/ == /ab*/",
    "/a* & (aa)*/ == /(aa)*/",
    "/b(a* & (aa)*)*b | c/ == /b(aa)*b|c/",
    "/a* - aa/ == /ε|a|aaa⁺/",
    "alphabet { a, b }; /~(a*)b/ == /Σ*bΣ*b/",
    "alphabet { a, b }; /a U b/ == /Σ/",
    "/aⁿb/ == /a*b/ and /a^n b/ == /a*b/",
    "let n = 2; /aⁿbⁿ/ == /aabb/",
    r"/a^2n/ == /(aa)*/ and /a* \ aa/ == /ε|a|aaa⁺/",
    "/^a*b$/ == /a*b/",
    // Brackets.
    "/[(a+b)(a+b)]*/ == /((a+b)(a+b))*/",
    "/[ab|c]*[a,b]/ == /(ab|c)*(a|b)/",
    "/[[a|b]c]*/ == /((a|b)c)*/",
    "/1{0,1}*/ == /1(0|1)*/",
    "/1{0,1}0/ == /100|110/",
    "/{a, b}*/ == /(a|b)*/",
    "/(0-9)*/ == /[0-9]*/",
    r"/\d/ == /[0-9]/",
    "/[0..9][p,q][0-9,a-f]/ == /[0-9][pq][0-9a-f]/",
    "/(0|1|…|9)/ == /[0-9]/",
    "/{a}*{b}/ == /a*b/",
    // Characters of one look.
    "/（a｜b）*/ == /(а|b)*/",
    "/O1*/ == /01*/",
    // Names.
    "regex R1 = /a/; regex R2 = /b/; /R1R2/ == /ab/ and /<R1>$R2/ == /ab/",
    r#"regex D = /0|1/; "01" in /DD*/"#,
    r#"regex letter = /[a-z]/; regex digit = /[0-9]/; "x1" in /letter(letter|digit)*/"#,
    "regex r = /a|b/; /r*/ == /(a|b)*/",
    // Words.
    r#"grammar G { S -> aSb | ε }; "a^3b^3" in G and "a²b²" in G and "a(ab)^{1}b" in G"#,
    r#""0^21^2" in /0011/"#,
    r#"let M = minimize(/a*/); "eps" in M and "Λ" in M"#,
    r#""aab" in "a*b" and "q" in "[a-z]+""#,
    r#""a*b" in /(a|b)*/ and "a,b,a" in /(a|b)*/"#,
    "aab in /a*b/ and 0011 in /0*1*/",
    r#"language(["a", "eps"]) == /a?/ and "a"^2"b" in /aab/"#,
    // Alphabets.
    "let A = /a*/; let B = /b*/; ~(A | B) == ~A & ~B",
    r#"nfa A { start: p; accept: p; p, a -> p }; let C = minimize(~A); "b" in C"#,
    r#"fn even(w: string) -> bool { count(w, "0") % 2 == 0 }; counterexample(/(00)*/, even, 10) == "1""#,
    r#"fn f(w: string) -> bool { count(w, "c") < 2 }; counterexample(/(a|b)*/, f, 4) == "c""#,
    // Set-builders.
    r#""ba" in { w | w ∈ (a+b)* } and "ab" in { w | w ∈ a*b* } and "01" in { w ∈ (0∪1)* | |w| = 2 }"#,
    r#"let p = 2; "aaab" in { a^p b^m | m ≤ p }"#,
    r#""abb" in { a^n b^n+1 | n>=0 } and "aab" in { a^2n b^n + 1 - n | n>=0 }"#,
    r#""abcc" in { a^n b^m c^n+m | n, m ≥ 0 } and "aab" in { a^n+m b^m | n > 0 } and "0" in { 0^n 1^n-1 }"#,
    r#""abba" in { wwR | w in {a,b}* } and "aba" in { w ∈ {a,b}* | w = wR }"#,
    r#""ba" in { (a+b)^n | n>=0 } and "01c" in { (0 ∪ 1)^2n c^n | n > 0 } and "ab" in { a^n (a+b) | n > 0 }"#,
    r#""abc" in { (a+b)* c^n | n > 0 }"#,
    r#"alphabet { a, b }; "abb" in { a^n b^n+1 } & { (a+b)^n } - { wwR | w ∈ Σ* }"#,
    r#""aabb" in { anbn | n>=0 } and "011" in { 0n12n | n ∈ ℕ } and "abbb" in { anb2n+1 | 0 < n }"#,
    r#"alphabet { a, b }; "abb" in { aibj | i < j } and "abab" in { (ab)n | n is even }"#,
    // Expressions and statements.
    "grammar G { S -> a /* the first */ | c /* the other */ }; G <= /a|c/ and \"c\" in G",
    "regex R = (a|b)*abb; R == /(a|b)*abb/",
    "regex R = 0*1; let S = (0+1)*; R <= S",
    r#""ab" in a(a|b)*"#,
    r#"grammar G { S -> aS | ε }; "a" in L(G) and G("aa")"#,
    "let A = /ab/; A^R == /ba/ and A^c == A' and ¬A == ~A",
    "let A = /a/; A* == /a*/ and A⁺ == /a⁺/ and A² ≡ /aa/",
    "let A = /a/; A U /b/ == /a|b/",
    r#"L = {a, ab}; L == {"ab", "a"} and {a}* == /a*/ and L & /b/ == {}"#,
    "alphabet { a, b }; let A = /a/; let S = A*\nΣ* - S == ~S",
    "regex A /a/; regex B: /b/; A B == minimize(a*b*) & /ab/",
    "Σ = {a, b}; /Σ/ == /a|b/",
    r#"let w := "ab"; |w| == 2."#,
    "-- two words\n% and more\n-- one\n(* a note *)\n/* another */\n1 == 1 -- so it is",
];

#[test]
fn the_fixes_lead_to_what_was_meant() {
    let mut faults = Vec::new();
    for &written in MEANT {
        let mut text = written.to_owned();
        for _ in 0..10 {
            faults_of(&text, None, &mut faults);
            let found = problems(&text, None);
            let Some(fix) = found.iter().find_map(|problem| problem.fixes.first()) else { break };
            text = fixed(&text, fix);
        }
        match Session::new().run(&text, &Budget::default()) {
            Ok(output) if text != written && output.text == "true\n" && output.diagnostics.is_empty() => {}
            outcome => faults.push(format!("{written}\nbecomes\n{text}\n{outcome:?}")),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

const ORDINARY: &[&str] = &[
    "{ 1^i + 1^j = 1^k | i + j = k }; { 1^i+1^j }; { 1^n + 1 }; { 1^n+1=1^{n+1} }; { a^n+b }; { a^n-b^n }",
    "{ a^n '+'1 }; { a^{n}+1 }; { (a+)^n a }; { (a '+' b)^n }; { (1+1)^n }; { a^n+x | x ∈ {a,b}* }",
    "{ w 'R' | w ∈ {a,b}* }; { LwR | w ∈ {a,b}* }; { wR | w ∈ {L,R}* }; { w R^n | w ∈ {a,b}* }",
    "alphabet { a, b, +, 1, R }; { a^n+1 }; { (a+b)^n }; { wwR | |w| > 0 }; { axby | x < y }; { ambn | |m| = |n| }",
    "/(a|b|c|d|e)*/; /a|e|i|o|u/; /hel⁺o|bye/; /e/; /[0-9]⁺(e|E)[0-9]⁺/; /[0-9]⁺e[0-9]⁺/; /(n|s|e|w)*/",
    "/true|false|null/; /if|else|lambda/; /søn|rød/; /(φ|ψ)*/; /[0-9]⁺€/; /a|'e'/",
    "/AUG/; /(A|C|G|U)*/; /cub|buy/; /(u|v)*/; /for|or/; /rock and roll/; /a'U'b/",
    r"/a(,a)*/; /(a,)*a/; /[0-9]⁺,[0-9]⁺/; /hello, world/; /\(a,b\)/; /a\,b/",
    "/x=1&y=2/; /a&&b/; /p((∧|∨)p)*/; /[0-9]{3}-[0-9]{4}/; /-?1/; /a-b/; /hi!/; /a*b$/; /a#b/",
    "/[+*()]*/; /[a-z+*]/; /[01+]/; /[ab]*/; /[,;]/; /a{0,1}/; /0{2,3}1{0,1}/; /1^{0,1}/; /(01){0,1}/",
    r#"/да|сох/; /а/; /O|l/; /lO/; /a^2 n/; /[a-z,]/; /[a-z.]/; /[0-9,.]/; /a\ b/; language(["null", "true"])"#,
    "alphabet { a, e, U }; /(a|e) U a/",
    "regex A = /a/; /A|C|G|T/; let a = /a/; /a*b/; let coin = /coin/; /coin*/",
    r#""ab" in "aab"; "*" in "a*b"; "+" in "+-*/"; "a" in "a+b"; "abc" in /(a|b)*/; "a*" not in /a/"#,
    r#"grammar G { E -> E+E | a }; "a*a" in G; "null" in /true|false/; "e" in /[a-d]*|f/"#,
    "let A = /(a|b)*a/; let B = /b(a|b)*/; ~(A | B) == ~A & ~B; ~/a*/ == /∅/; ~~/a/ == /b/",
    "nfa A { alphabet: a; start: p; accept: p; p, a -> p }; ~A & /b/",
    r#"~over(/a*/, ["b"]) & /b/; alphabet { a }; let A = /a/; alphabet { a, b }; ~A & /b/"#,
    r#"fn odd(w: string) -> bool { count(w, "1") % 2 == 1 }; counterexample(/0*1/, odd, 3)"#,
    "let a = 2; let b = 3; a*b; a - -b; 7 % a; 0*1",
    r#"let n = 2; let w = "a"; { a^n b^m | n ≥ 0, m ≤ n }; { a^n | n = 2k }; { w a^n | w ∈ {a,b}* }"#,
];

#[test]
fn ordinary_text_is_quiet() {
    let told = |text: &&str| {
        problems(text, None).into_iter().map(|it| format!("{text}\n{}", it.message)).collect::<Vec<_>>()
    };
    let faults: Vec<String> = ORDINARY.iter().flat_map(told).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}
