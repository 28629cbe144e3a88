//! The core as a browser uses it: no disk, no thread, and a clock of the caller's.
//!
//! It has no harness, so that `.ci/run` can also build it for WebAssembly and run it there.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use autolang::grade::Exercise;
use autolang::grade::submissions::Submission;
use autolang::ide::{self, Analysis, Edit};
use autolang::world::MemoryWorld;
use autolang::{Budget, Session};

/// Each look at it takes a second.
fn clock() -> Duration {
    static LOOKS: AtomicU64 = AtomicU64::new(0);
    Duration::from_secs(LOOKS.fetch_add(1, Ordering::Relaxed))
}

fn main() {
    let world = Arc::new(MemoryWorld::with_clock(clock));
    let budget = Budget::in_world(world.clone());
    world.insert("lib/even.auto", "regex Even = /(aa)*/");
    programs_read_and_write_the_worlds_files(&world, &budget);
    large_and_deep_work_ends(&budget);
    submissions_are_graded(&world, &budget);
    an_editor_is_answered_in_bytes(&budget);
}

fn run(program: &str, budget: &Budget) -> Result<String, &'static str> {
    Session::new().run(program, budget).map(|it| it.text).map_err(|it| it.output.diagnostics[0].code)
}

fn programs_read_and_write_the_worlds_files(world: &MemoryWorld, budget: &Budget) {
    for name in ["even.att", "even.jff", "even.svg"] {
        run(&format!("import \"./lib/../lib/even.auto\"; save(dfa(Even), \"{name}\")"), budget).unwrap();
        assert!(world.get(name).is_some());
    }
    assert_eq!(run("import \"even.att\" as A; import \"even.jff\" as B; A == B", budget).unwrap(), "true\n");
    assert_eq!(run("import \"Cargo.toml\" as A", budget), Err("unreadable-file"));
    let before = world.get("even.att");
    assert_eq!(run("grammar G { S -> aSb | ε }; save(G, \"even.att\")", budget), Err("unsupported"));
    assert_eq!(world.get("even.att"), before);
}

fn large_and_deep_work_ends(budget: &Budget) {
    // Large enough to ask for a second thread.
    assert_eq!(run("size(minimize(/(a|b)*a(a|b)^{17}/))", budget).unwrap(), "262144\n");
    let hurried = budget.clone().with_timeout(Duration::from_secs(20));
    assert_eq!(run("for i in 0..10^30 { i + 1 == 0 }", &hurried), Err("limit"));
    assert_eq!(
        run("fn f(n: int) -> int { if n == 0 { 0 } else { 1 + f(n - 1) } }; f(100)", budget).unwrap(),
        "100\n"
    );
    assert_eq!(run("fn f(n: int) -> int { 1 + f(n) }; f(0)", budget), Err("limit"));
    assert!(run(&format!("{}1", "-".repeat(2_000)), budget).is_err() == cfg!(target_family = "wasm"));
    let chain = run(&format!("0{}", " + 1".repeat(20_000)), budget);
    assert_eq!(chain, if cfg!(target_family = "wasm") { Err("limit") } else { Ok("20000\n".to_owned()) });
}

fn submissions_are_graded(world: &MemoryWorld, budget: &Budget) {
    let exercise =
        "alphabet { a }\nimport \"lib/even.auto\"\ngiven regex A\ntest \"same\" 3 { assert A == Even }";
    world.insert("exercise.auto", exercise);
    world.insert("right/work/A.auto", "regex A = /(aa)*|ε/");
    world.insert("wrong.auto", "regex A = /a*/");
    world.insert("copied.auto", "import \"lib/even.auto\" as A");
    let exercise = Exercise::load("exercise.auto".as_ref(), budget).unwrap();
    for (path, score, feedback) in
        [("right", 3u32, ""), ("wrong.auto", 0, "\"a\""), ("copied.auto", 0, "forbidden")]
    {
        let submission = Submission::at(path);
        let grade = exercise.grade(&submission, budget);
        assert_eq!(grade.score(&exercise.rubric()), score.into(), "{path}");
        assert!(grade.marks[0].feedback.contains(feedback), "{}", grade.marks[0].feedback);
    }
    assert!(Exercise::load("wrong.auto".as_ref(), budget).err().unwrap().contains("has no `given`"));
}

fn an_editor_is_answered_in_bytes(budget: &Budget) {
    let edit = |range, text: &str| Edit { range, text: text.into() };
    let analysis = Analysis::of("main", None, "let é=1; minimise(/a/)\n", budget);
    assert_eq!(ide::diagnostics::all(&analysis)[0].fixes[0].edit, edit(10..18, "minimize"));
    assert!(ide::hover::at(&analysis, 4).unwrap().0.contains("é: int"));
    assert!(ide::completion::at(&analysis, 14, budget).items.iter().any(|it| it.label == "minimize"));
    assert_eq!(ide::rename::at(&analysis, 4, "x", budget), Ok(Some(vec![edit(4..6, "x")])));
    assert!(ide::format(&analysis).unwrap()[0].text.starts_with("let é = 1"));
}
