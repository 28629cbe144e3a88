//! What a `mealy` or a `moore` machine has beyond a DFA: its outputs.

use std::sync::Arc;

use super::Draft;
use super::build::Spelled;
use crate::declare::settings::{Settings, given_twice};
use crate::declare::shape::{Shape, span_of_fields};
use crate::declare::transitions::Control;
use crate::declare::{Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::kinds::Kind;
use crate::print::spelling;
use crate::source::Span;
use crate::syntax::body::{Term, Word, span_of};
use crate::theory::finite::Dfa;
use crate::theory::states::{StateId, StateSet};
use crate::theory::transducer::{Mealy, Moore};
use crate::value::Value;

pub fn build(
    draft: &Draft,
    mut control: Control,
    declaration: &Declaration<'_>,
    settings: &Settings<'_>,
    findings: &mut Findings,
) -> Option<Value> {
    let is_moore = draft.kind == Kind::Moore;
    let state_outputs = is_moore.then(|| state_outputs(&mut control, declaration, settings, findings));
    let spelled = Spelled::new(draft, &control, declaration.budget, findings);
    let chosen = declaration.within_limits(spelled.chosen_moves(findings), findings)?;
    let (alphabet, start) = (spelled.alphabet, control.start().filter(|_| !findings.has_errors())?);
    let (table, states) = (chosen.iter().map(|&index| draft.target(index)).collect(), control.states);
    let dfa = Dfa::from_table(alphabet, states.len(), table, start, StateSet::default(), states.into_names());
    if let Some(outputs) = state_outputs {
        return Some(Moore::new(dfa, outputs).into());
    }
    let (texts, nothing) = (Vec::from_iter(draft.outputs.iter().map(Arc::<str>::from)), Arc::from(""));
    let output =
        |&index: &u32| draft.moves.get(index as usize).map_or(&nothing, |it| &texts[it.output as usize]);
    Some(Mealy::new(dfa, chosen.iter().map(output).cloned().collect()).into())
}

/// The output that a word spells.
pub fn text<'w>(word: &'w Word<'_>) -> &'w str {
    if word.is_epsilon(|_| false) { "" } else { &word.text }
}

pub fn malformed_result(shape: Shape, fields: &[Term<'_>]) -> Diagnostic {
    let error = |message: &str, label: &str| shape.error(message, span_of_fields(fields), label);
    match (shape.kind, fields) {
        (Kind::Mealy, [_]) => error("this rule has no output", "expected the output after this").help(
            "write `q, x` after the arrow, or `q/x` in a table; if it writes nothing, the output is `ε`",
        ),
        (Kind::Mealy, [_, output]) => shape
            .error("an output is one text", output.span(), "not a single text")
            .help("put it in quotes if it has spaces or special characters"),
        (Kind::Moore, [_, _]) => {
            error("a moore machine writes in its states, not on its moves", "expected only a state")
                .help("give each state a line `output: state, text`, or declare the machine as a `mealy`")
        }
        (kind, _) => shape.miscounted(fields, 1 + kind.fields().1.len(), "after the arrow"),
    }
}

/// What each state of a Moore machine writes.
fn state_outputs(
    control: &mut Control,
    declaration: &Declaration<'_>,
    settings: &Settings<'_>,
    findings: &mut Findings,
) -> Vec<Arc<str>> {
    let (states, mut given) = (&mut control.states, std::mem::take(&mut control.outputs));
    let errors_before = findings.diagnostics.error_count();
    for setting in settings.iter().filter(|setting| setting.name == "output") {
        let errors = findings.diagnostics.error_count();
        let values = states.names_in(setting, findings);
        let [state, output] = &values[..] else {
            if findings.diagnostics.error_count() == errors {
                let found = format!("found {}", wording::count(values.len(), "value"));
                let error = setting.malformed(
                    "`output:` takes a state and a text",
                    span_of(&setting.terms, setting.span),
                    &found,
                );
                findings.push(
                    error.help("write one line for each state, as in `output: q0, x`; no output is `ε`"),
                );
            }
            continue;
        };
        given.extend(
            states
                .resolve(state, findings)
                .map(|state| (state, Word { span: setting.span, ..output.clone().into_owned() })),
        );
    }
    let mut outputs: Vec<Option<(Arc<str>, Span)>> = vec![None; states.len()];
    for (number, output) in &given {
        if let Some((_, earlier)) = outputs[number.index()].replace((text(output).into(), output.span)) {
            let message = format!("`{}` has two outputs", states.name(*number));
            findings.push(given_twice(message, output.span, earlier));
        }
    }
    let mut silent = StateId::all(outputs.len())
        .filter(|state| outputs[state.index()].is_none())
        .map(|it| states.name(it))
        .peekable();
    if let Some(first) = silent.peek().filter(|_| findings.diagnostics.error_count() == errors_before) {
        let help =
            format!("add a line such as `output: {}, x` for each; no output is `ε`", spelling::state(first));
        findings.push(
            Diagnostic::error(Code::MissingOutput, "every state of a moore machine needs an output")
                .at(declaration.name.span, format!("none is given for {}", wording::list(silent, "or")))
                .help(help),
        );
    }
    outputs.into_iter().flatten().map(|(output, _)| output).collect()
}
