//! The short cuts for numbers and strings, held to the long ways.

use fastrand::Rng;

use autolang::{Budget, Session};

/// Each takes its value through a call, so that no expression round it is simple or reckoned from small parts alone.
const DETOURS: &str =
    "fn i(x: int) -> int { x }\nfn s(x: string) -> string { x }\nfn b(x: bool) -> bool { x }\n";
const NAMES: &str = "let big = 2^63 - 1; let ns = [2, 2^70, -1]; let ws = [\"ba\", \"é\"]\n";

/// A random expression of a type, in which `‹` and `›` stand round each part.
fn expression(rng: &mut Rng, ty: char, depth: u32) -> String {
    let forms: &[&str] = match (ty, depth) {
        ('I', 0) => &["0", "1", "2", "n", "n", "n", "(0 - 7)", "big", "(0 - big - 1)"],
        ('S', 0) => &[
            "w",
            "\"\"",
            "\"a\"",
            "\"ab\"",
            "\"-12\"",
            "\"7\"",
            "\"ae\u{301}\"",
            "\"a\\u{d}\\n\"",
            "(\"ab\"^150)",
        ],
        ('B', 0) => &["true", "false"],
        ('I', _) => {
            &["I + I", "I - I", "I * I", "I % I", "div(I, I)", "len(S)", "count(S, S)", "int(S)", "ns[I]"]
        }
        ('S', _) => &["S + S", "S^(I % 4)", "reverse(S)", "S[I]", "S[I..I]", "S[I..<I]", "ws[I]"],
        _ => &[
            "I < I", "I <= I", "I == I", "S == S", "S != S", "B == B", "S in S", "not B", "B and B", "B or B",
        ],
    };
    let form = *rng.choice(forms).unwrap();
    let part = |sign: char| match sign {
        'I' | 'S' | 'B' => {
            let depth = rng.u32(..depth);
            expression(rng, sign, depth)
        }
        _ => sign.to_string(),
    };
    format!("‹{ty}{}›", form.chars().map(part).collect::<String>())
}

#[test]
fn a_glance_gives_what_the_rows_give() {
    let (mut session, budget, mut answered) = (Session::new(), Budget::default(), 0);
    session.run(&format!("{DETOURS}{NAMES}"), &budget).unwrap();
    for seed in 0..3000 {
        let marked =
            expression(&mut Rng::with_seed(seed), ['I', 'S', 'B'][seed as usize % 3], 3).replace('›', ")");
        let [simple, detoured] = [["(", "(", "("], ["i(", "s(", "b("]].map(|[i, s, b]| {
            let expression = marked.replace("‹I", i).replace("‹S", s).replace("‹B", b);
            let source = format!(
                "[{expression} for n in [if {seed} % 5 == 0 {{ big }} else {{ 3 }}] for w in [\"abab\"]]"
            );
            let result = session.run(&source, &budget);
            result
                .map(|output| output.text)
                .map_err(|error| error.output.diagnostics.last().map(|it| (it.code, it.message.clone())))
        });
        answered += usize::from(simple.is_ok());
        assert_eq!(simple, detoured, "{marked}");
    }
    assert!(answered > 1500, "only {answered} had a value");
}

#[test]
fn primality_agrees_with_trial_division_and_never_guesses() {
    let run = |source: &str| Session::new().run(source, &Budget::default());
    // The last three pass the test for the first two, three and four bases.
    let numbers = (999_900..1_000_400u64).chain([1_373_653, 25_326_001, 3_215_031_751]);
    let claims =
        numbers.map(|n| format!("assert is_prime({n}) == {}\n", (2..=n.isqrt()).all(|it| n % it != 0)));
    run(&claims.collect::<String>()).unwrap();
    run("assert not is_prime(-7) and not is_prime((2^61 - 1) * (2^89 - 1))").unwrap();
    let deceiver = run("is_prime(3317044064679887385961981)").unwrap_err();
    assert_eq!(deceiver.output.diagnostics[0].code, "limit");
}
