//! Large regular languages whose shapes make a careless algorithm quadratic.
//!
//! Nothing is timed: work that grows with the square of these sizes passes the limit on memory.

mod common;

use common::Scratch;

const LENGTH: usize = 20_000;

fn assert_holds(declarations: &str, claims: &[&str]) {
    let assertions: String = claims.iter().map(|claim| format!("assert {claim}\n")).collect();
    let ran =
        Scratch::new().auto_with_input(&["--max-memory", "200M"], format!("{declarations}\n{assertions}"));
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
}

#[test]
fn a_long_path_of_epsilon_moves() {
    let rules: String = (0..LENGTH).map(|state| format!("q{state}, ε -> q{}\n", state + 1)).collect();
    assert_holds(
        &format!("nfa N {{ start: q0; accept: q{LENGTH}; q{LENGTH}, a -> q{LENGTH}\n{rules} }}"),
        &[
            "N & N == /a*/",
            "quotient(N, N) == /a*/",
            "without_epsilon(N) == /a*/",
            r#"str(regex(N)) == "/a*/""#,
        ],
    );
}

#[test]
fn a_union_of_many_alternatives() {
    assert_holds(
        &format!("regex R = /{}/", ["a|b"; LENGTH / 2].join("|")),
        &["R & R == /a|b/", "quotient(R, R) == /ε/", "shuffle(R, R) == /[ab]{2}/", "size(minimize(R)) == 3"],
    );
}

#[test]
fn two_long_lists_of_words() {
    assert_holds(
        "let Twos = language([str(2 * n) for n in 0..<15000])
         let Threes = language([str(3 * n) for n in 0..<10000])",
        &["len(words(Twos & Threes, 5)) == 5000"],
    );
}

#[test]
fn questions_about_words_need_no_textbook_product() {
    let letters = |last| ('a'..=last).map(|letter| format!("/Σ*{letter}Σ*/")).collect::<Vec<_>>().join(" & ");
    assert_holds(
        &format!(
            "alphabet {{ a..z }}; let Eight = {}; let All = {}; let Huge = /[ab]*a[ab]{{30}}/",
            letters('h'),
            letters('z')
        ),
        &[
            "size(minimize(Eight)) == 256 and shortest(Eight) == \"abcdefgh\" and count(Eight, 8) == 40320",
            "not is_empty(All) and \"thequickbrownfoxjumpsoverthelazydog\" in All and \"fox\" in ~All",
            "shortest((Huge | /b/) - Huge) == \"b\" and is_empty(dfa(Huge) & ~Huge)",
            "size(minimize(/a{40}|b/ - Huge)) == 3",
        ],
    );
}

#[test]
fn a_wide_alphabet_costs_only_its_classes_and_its_moves() {
    let letter = |number: usize| char::from_u32(0x4e00 + (number % 3001) as u32).unwrap();
    let word = |number: usize| {
        format!(
            "\"{}\"",
            String::from_iter(
                [1, 7, 31, 101].map(|step| letter(number * step + number / 3001 * step * step))
            )
        )
    };
    assert_holds(
        &format!(
            "let L = language([{}]); let Name = pattern(\"\\\\p{{L}}{{1,255}}\", \"unicode\")",
            Vec::from_iter((0..12_000).map(word)).join(", ")
        ),
        &[
            "count(L, 4) == 12000 and size(minimize(L)) == size(trim(minimize(L))) + 1 and L < Name",
            "size(minimize(Name)) == 257 and \"Ωmega\" in Name and shortest(Name - /A/) == \"B\"",
            "count(pattern(\"(?s).\", \"unicode\"), 1) == 1112064 and sample(Name, 9, 1) in Name",
        ],
    );
}

#[test]
fn recursion_that_appends_keeps_no_old_list_and_changes_no_shared_one() {
    assert_holds(
        "fn grow(n: int, xs: [int]) -> [int] { if n == 0 { xs } else { grow(n - 1, xs + [n]) } }
         fn both(n: int, xs: [int], ys: [int]) -> [[int]] { if n == 0 { [xs, ys] } else { both(n - 1, xs + [n], xs) } }
         fn factorial(n: int) -> int { if n <= 1 { 1 } else { n * factorial(n - 1) } }
         let Seed = [0]",
        &[
            "len(grow(20000, Seed)) == 20001 and Seed == [0] and both(2, Seed, Seed) == [[0, 2, 1], [0, 2]]",
            "div(factorial(25), factorial(23)) == 600 and (if factorial(21) < factorial(22) { 1 } else { 0 }) == 1",
            "[shortest(pattern(str(div(n, 2)))) for n in 0..3] == [\"0\", \"0\", \"1\", \"1\"]",
        ],
    );
}

#[test]
fn a_unicode_pattern_is_drawn_traced_and_pumped_by_its_classes() {
    let folder = Scratch::new();
    let script = r#"let M = minimize(pattern("\\w{1,60}@\\p{L}+", "unicode"))
                    trace(M, "é@ж"); pump(M, "é@жя"); save(minimize(pattern("[0-9]+é", "unicode")), "m.svg")"#;
    let ran = folder.auto(&["eval", "--max-memory", "50M", script]);
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
    assert!(ran.out.contains("(q0, é@ж) ⊢") && ran.out.contains(r#"["é@ж", "я", ε]"#), "{}", ran.out);
    assert!([">0..9<", ">é<", ">other<"].iter().all(|label| folder.read("m.svg").contains(label)));
}

#[test]
fn a_lexicon_over_many_letters_is_saved_without_a_table() {
    let (folder, mut rng) = (Scratch::new(), fastrand::Rng::with_seed(1));
    let word = |_| String::from_iter((0..6).map(|_| rng.char('\u{4e00}'..'\u{5dff}')).chain(['\n']));
    folder.write("words.txt", String::from_iter((0..2000).map(word)));
    let script =
        r#"let M = trim(minimize(language(lines("words.txt")))); save(M, "m.att"); save(M, "m.auto")"#;
    let ran = folder.auto(&["eval", "--max-memory", "50M", script]);
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
    assert!(folder.read("m.auto").contains("dfa M {\n  missing: reject\n"));
    let ran = folder.auto(&["eval", r#"import "m.att" as M; M == language(lines("words.txt"))"#]);
    assert_eq!(ran.out, "true\n");
}
