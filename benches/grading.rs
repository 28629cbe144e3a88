//! `auto grade` on two classes that it makes up: `cargo bench --bench grading`.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

const SMALL: &str = "alphabet { a, b }\ngiven dfa D as written\n\
    test \"language\" 8 { assert D == /Σ*ab/ }\ntest \"minimal\" 2 { assert D == /Σ*ab/ and is_minimal(D) }";

const GRAMMARS: &str = "alphabet { a, b }\ngiven grammar G as written\ngrammar Key { S -> SS | aSb | bSa | ε }\n\
    test \"language\" { assert unrefuted(G == Key) }";

/// Attempts at "as many a as b", of which the first five are right.
const ATTEMPTS: [&str; 8] = [
    "S -> aSbS | bSaS | ε",
    "S -> SS | aSb | bSa | ε",
    "S -> SaSbS | SbSaS | ε",
    "S -> SaSb | SbSa | ε",
    "S -> aB | bA | ε; A -> aS | bAA; B -> bS | aBB",
    "S -> aSb | bSa | ε",
    "S -> aSb | bSa | abS | baS | Sab | Sba | ε",
    "S -> TS | ε; T -> aTb | bTa | abT | baT | Tab | Tba | ε",
];

/// Alternatives that students add for good measure. They change no right grammar's language.
const EXTRAS: [&str; 6] = ["ab", "ba", "abS", "baS", "abba", "baab"];

fn main() {
    let mut random = fastrand::Rng::with_seed(14);
    let dfas = (0..1000).map(|_| {
        let mut table = [[1, 0], [1, 2], [1, 0]];
        table[random.usize(..3)][random.usize(..2)] = random.usize(..3);
        let rules = (0..3).map(|q| format!("q{q}, a -> q{}; q{q}, b -> q{}; ", table[q][0], table[q][1]));
        format!("dfa D {{ start: q0; accept: q2; {} }}", rules.collect::<String>())
    });
    measure("DFAs", SMALL, dfas.collect());
    let grammars = (0..300).map(|_| {
        let attempt = ATTEMPTS[random.usize(..ATTEMPTS.len())];
        let extra = random.bool().then(|| format!("; S -> {}", EXTRAS[random.usize(..EXTRAS.len())]));
        format!("grammar G {{ {attempt}{} }}", extra.unwrap_or_default())
    });
    measure("grammars", GRAMMARS, grammars.collect());
}

fn measure(what: &str, exercise: &str, answers: Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &Path, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("exercise.auto".as_ref(), exercise);
    std::fs::create_dir(folder.path().join("class")).unwrap();
    for (index, answer) in answers.iter().enumerate() {
        write(format!("class/{index}.auto").as_ref(), answer);
    }
    let begun = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_auto"));
    let ran = command.args(["grade", "exercise.auto", "class"]).current_dir(&folder).output().unwrap();
    let (seconds, table) = (begun.elapsed().as_secs_f64(), String::from_utf8_lossy(&ran.stdout));
    assert!(ran.status.success() && !table.contains("error["), "{table}");
    let distinct = answers.iter().collect::<std::collections::HashSet<_>>().len();
    println!("{what}, {distinct} different: {seconds:.2} s; {}", table.lines().last().unwrap());
}
