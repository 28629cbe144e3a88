//! The bodies of `pda` and `dpda`.

use super::Pushdown;
use crate::declare::settings::Settings;
use crate::declare::{Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::Kind;
use crate::source::Span;
use crate::theory::pushdown::{Acceptance, Input, Move, Pda, PdaBuilder, Top};
use crate::theory::states::StateId;
use crate::value::Value;
use crate::value::context_free::ContextFree;

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let settings = Settings::read(declaration, findings);
    let Pushdown { mut parts, start, moves } = super::read(declaration, &settings, 1, findings)?;
    let spans = moves.iter().map(|step| step.span).collect();
    for step in moves {
        parts.add(step.from, step.input, &step.pops[0], step.to, &step.pushes[0]);
    }
    warn_if_idle(&parts, start, &settings, declaration, findings);
    let (pda, spans) = parts.build_tagged(start, spans);
    if declaration.kind == Kind::Pda {
        return Some(pda.into());
    }
    report_conflicts(&pda, &spans, findings);
    Some(ContextFree::Dpda(pda.into()).into())
}

/// A machine with more states or stack symbols in its moves is not turned into a grammar just to be checked.
const LARGEST_TRIED: (usize, usize) = (12, 200);

/// Warns of a machine that accepts nothing, or only ε, and would do more under another book's convention.
fn warn_if_idle(
    parts: &PdaBuilder,
    start: StateId,
    settings: &Settings<'_>,
    declaration: &Declaration<'_>,
    findings: &mut Findings,
) {
    let length: usize = parts.moves.iter().map(|step| 1 + step.pop.len() + step.push.len()).sum();
    let is_large = parts.states.len() > LARGEST_TRIED.0 || length > LARGEST_TRIED.1;
    if is_large || findings.has_errors() || findings.diagnostics.has_warnings() {
        return;
    }
    // 0 for no word, 1 for only ε, and 2 for more.
    let reach = |is_flipped: bool, acceptance| {
        let mut parts = PdaBuilder { acceptance, ..parts.clone() };
        for step in parts.moves.iter_mut().filter(|_| is_flipped) {
            step.pop.reverse();
            step.push.reverse();
        }
        let pda = parts.build(start);
        let grammar = pda.grammar(declaration.budget).ok()?;
        let has_more = || {
            !grammar.is_finite() || grammar.words(4, declaration.budget).is_ok_and(|words| words.len() > 1)
        };
        Some(
            grammar
                .shortest(declaration.budget)
                .ok()?
                .map_or(0, |word| 1 + usize::from(!word.is_empty() || has_more())),
        )
    };
    let Some(own @ (0 | 1)) = reach(false, parts.acceptance) else { return };
    let other_top = ("top", if parts.top == Top::Left { "right" } else { "left" }, true, parts.acceptance);
    let others = [Acceptance::Empty, Acceptance::Final]
        .map(|acceptance| ("acceptance", acceptance.name(), false, acceptance));
    let mut conventions = std::iter::once(other_top).chain(others.into_iter().filter(|_| own == 0));
    let Some((name, value, ..)) =
        conventions.find(|&(.., is_flipped, acceptance)| reach(is_flipped, acceptance) == Some(2))
    else {
        return;
    };
    let (place, text) = match settings.get(name) {
        Some(given) => (given.span, format!("{name}: {value}")),
        None => declaration.added_setting(&format!("{name}: {value}")),
    };
    let message =
        format!("`{}` accepts {}", declaration.name.text, if own == 0 { "no word" } else { "only ε" });
    let reading = match name {
        "top" => format!(
            "the top of the stack is read as the {} end of a string",
            if value == "right" { "left" } else { "right" }
        ),
        _ => format!("it is read with `acceptance: {}`", parts.acceptance.name()),
    };
    findings.push(
        Diagnostic::warning(Code::LikelyMisread, message)
            .at(declaration.name.span, reading)
            .help(format!("with `{name}: {value}` it accepts more"))
            .fix(place, text),
    );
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
