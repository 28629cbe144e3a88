//! Each working ends in what the plain call returns, and its own last words agree.

use crate::Program;
use crate::languages::{OF_MACHINES, TO_MACHINES, TRANSFORMATIONS};
use crate::random::{all_words, grammars, machines};

const CLOSURES: [&str; 6] = ["L | L", "L ∘ /ab/", "star(L)", "reverse(L)", "L & /a*b*/", "/(ab)*/ & L"];

/// The steps and the result, once the result is seen to be that of the plain call.
fn working(program: &mut Program, call: &str) -> (String, String) {
    let (result, shown) = (program.prints(call), program.prints(&format!("explain {call}")));
    let steps = shown.strip_suffix(&result).filter(|steps| steps.ends_with('\n') && !steps.trim().is_empty());
    let steps = steps
        .unwrap_or_else(|| panic!("{}\nexplain {call}\n{shown}\ndoes not end in\n{result}", program.source));
    (steps.to_owned(), result)
}

fn check_verdict(program: &mut Program, call: &str, yes: &str, no: &str) {
    let (steps, result) = working(program, call);
    let prose = steps.replace('\n', " ");
    let said = (prose.contains(yes), prose.contains(no));
    assert_eq!(said, (result == "true", result == "false"), "{}\n{call}\n{steps}", program.source);
}

fn check_membership(program: &mut Program) {
    for word in ["", "a", "ab", "bba", "abab", "ac"] {
        check_verdict(program, &format!("\"{word}\" in L"), "Accepted", "Rejected");
    }
}

/// The items of some lines of rules, whatever their layout.
fn items<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let rules = lines.filter(|line| !line.contains("alphabet:") && !line.ends_with('∅'));
    rules
        .flat_map(str::split_whitespace)
        .map(|item| item.trim_matches('`'))
        .filter(|item| !["->", "→"].contains(item))
        .collect()
}

#[test]
fn the_last_step_of_a_transformation_is_its_result() {
    let mut compared = 0;
    for language in grammars(30) {
        let mut program = Program::new(&language.source);
        for call in TRANSFORMATIONS.iter().chain(&["cnf(L, \"lewis-papadimitriou\")"]) {
            let (steps, result) = working(&mut program, call);
            let Some((_, last)) =
                steps.rsplit_once("That gives:\n\n").filter(|_| !steps.contains("left out"))
            else {
                continue;
            };
            let shown = items(last.lines().take_while(|line| line.starts_with(' ')));
            let returned = items(result.lines().filter(|line| line.starts_with(' ')));
            assert_eq!(shown, returned, "{}\n{steps}", language.source);
            compared += 1;
        }
    }
    assert!(compared > 150, "only {compared} workings changed a rule");
}

#[test]
fn workings_on_grammars_end_in_the_plain_result() {
    for language in grammars(25) {
        let mut program = Program::new(&language.source);
        for call in TO_MACHINES.iter().chain(&CLOSURES).chain(&["ambiguity(L, 4)", "grammar(/a*b/)"]) {
            working(&mut program, call);
        }
        check_membership(&mut program);
        for class in ["LL", "SLR", "LALR", "LR"] {
            let call = format!("is_{}1(L)", class.to_lowercase());
            check_verdict(&mut program, &call, &format!("is {class}(1)"), &format!("is not {class}(1)"));
        }
        check_verdict(&mut program, "is_lr0(L)", "is LR(0)", "is not LR(0)");
        for call in ["first", "follow"].map(|set| format!("{set}(L, nonterminals(L)[1])")) {
            working(&mut program, &call);
        }
        for call in language.words.iter().take(3).map(|word| format!("parse(L, \"{word}\")")) {
            working(&mut program, &call);
        }
        for call in language.words.iter().take(3).map(|word| format!("pump(L, \"{word}\")")) {
            match program.try_printing(&call) {
                Ok(_) => _ = working(&mut program, &call),
                Err(_) => assert!(program.try_printing(&format!("explain {call}")).is_err()),
            }
        }
    }
}

#[test]
fn emptiness_and_finiteness_are_worked_out_rightly() {
    for language in grammars(200) {
        let mut program = Program::new(&language.source);
        check_verdict(&mut program, "is_empty(L)", "is empty", "is not empty");
        check_verdict(&mut program, "is_finite(L)", "is finite", "is infinite");
    }
}

#[test]
fn a_parser_gives_the_right_verdict_and_none_only_outside_its_class() {
    let mut verdicts = 0;
    for language in grammars(40) {
        let mut program = Program::new(&language.source);
        for method in ["leftmost", "rightmost", "ll1", "lr0", "slr1", "lalr1", "lr1"] {
            let must_decide =
                method.ends_with("most") || program.prints(&format!("is_{method}(L)")) == "true";
            for word in all_words().into_iter().filter(|word| word.len() <= 3) {
                let run = program.prints(&format!("trace(L, \"{word}\", \"{method}\")"));
                let verdict = if language.words.contains(&word) { "Accepted" } else { "Rejected" };
                let is_right = run.contains(verdict) || !must_decide && run.contains("No verdict");
                assert!(is_right, "{}\n{method} on {word}\n{run}", language.source);
                verdicts += usize::from(run.contains("Accepted") && run.contains("stack"));
            }
        }
    }
    assert!(verdicts > 50, "only {verdicts} runs accept");
}

#[test]
fn the_conflicts_of_a_large_grammar_are_counted_and_the_first_are_shown() {
    // Each of 120 operators meets each other one, and two rules end in `x` before any of them or the end.
    let operators: Vec<String> = (0..120).map(|number| format!("E 'op{number}' E")).collect();
    let mut program =
        Program::new(&format!("grammar L {{ E -> {} | x | X\nX -> x }}", operators.join(" | ")));
    let steps = working(&mut program, "is_lalr1(L)").0.replace('\n', " ");
    assert!(steps.contains("14,400 shift/reduce conflicts and 121 reduce/reduce conflicts"), "{steps}");
    assert!(
        steps.contains("after the input x, with x on the stack") && steps.contains("reduce, for X → x •")
    );
}

#[test]
fn workings_on_machines_end_in_the_plain_result() {
    for language in machines(1, "dpda") {
        let mut program = Program::new(&language.source);
        for call in OF_MACHINES.iter().chain(&CLOSURES).chain(&["~L", "cnf(L)"]) {
            working(&mut program, call);
        }
        check_membership(&mut program);
    }
}

#[test]
fn a_working_too_large_to_read_is_cut_and_still_ends_in_the_result() {
    let mut program = Program::new("let L = grammar(minimize(/(ab){60}/))\nlet P = dpda(/(ab){60}/)");
    let others = [
        "is_empty(L)",
        "is_finite(L)",
        "nfa(L)",
        "\"ab\"^60 in L",
        "\"ab\" in L",
        "~P",
        "grammar(P)",
        "by_empty_stack(P)",
    ];
    for call in TRANSFORMATIONS.iter().chain(&TO_MACHINES).chain(&CLOSURES).chain(&others) {
        let (steps, _) = working(&mut program, call);
        let sentence = steps.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(sentence.contains("the working stops here") && steps.lines().count() < 10, "{call}\n{steps}");
    }
}
