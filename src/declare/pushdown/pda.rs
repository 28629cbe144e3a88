//! The bodies of `pda` and `dpda`.

use super::Pushdown;
use crate::declare::settings::Settings;
use crate::declare::{Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::Kind;
use crate::source::Span;
use crate::theory::pushdown::{Input, Move, Pda};
use crate::value::Value;
use crate::value::context_free::ContextFree;

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let settings = Settings::read(declaration, findings);
    let Pushdown { mut parts, start, moves } = super::read(declaration, &settings, 1, findings)?;
    let spans = moves.iter().map(|step| step.span).collect();
    for step in moves {
        parts.add(step.from, step.input, &step.pops[0], step.to, &step.pushes[0]);
    }
    let (pda, spans) = parts.build_tagged(start, spans);
    if declaration.kind == Kind::Pda {
        return Some(pda.into());
    }
    report_conflicts(&pda, &spans, findings);
    Some(ContextFree::Dpda(pda.into()).into())
}

fn report_conflicts(pda: &Pda, spans: &[Span], findings: &mut Findings) {
    let mut reported = None;
    for (earlier, later) in pda.conflicts() {
        if reported.replace(spans[later]) == Some(spans[later]) {
            continue;
        }
        let (first, second) = (&pda.moves()[earlier], &pda.moves()[later]);
        let situation = situation(pda, first, second);
        let error = if spans[earlier] == spans[later] {
            Diagnostic::error(Code::Nondeterministic, "this rule gives a dpda a choice")
                .at(spans[later], format!("two moves {situation}"))
        } else {
            Diagnostic::error(Code::Nondeterministic, "two rules of a dpda can apply at once")
                .at(spans[later], format!("this applies {situation}"))
                .at(spans[earlier], "and so does this")
        };
        let error = match (first.input == second.input, first.pop == second.pop) {
            (false, _) => error.note("a rule that reads `ε` applies whatever comes next in the input"),
            (_, false) => error.note("a rule that pops less applies whatever lies deeper in the stack"),
            _ => error,
        };
        findings.push(error.help("if the choice is meant, declare the machine as a `pda`"));
    }
}

/// Where two competing moves both apply.
fn situation(pda: &Pda, first: &Move, second: &Move) -> String {
    let mut situation = format!("in `{}`", pda.names().name(first.from));
    if let Some(input) = [first.input, second.input].into_iter().find(|&input| input != Input::Epsilon) {
        situation += &format!(" on `{}`", pda.input_text(input));
    }
    let top = if first.pop.len() > second.pop.len() { &first.pop } else { &second.pop };
    if !top.is_empty() {
        situation += &format!(" with `{}` on top", pda.spell_stack(top));
    }
    situation
}
