//! The claim `halts(T, w)`.

use crate::diagnostic::{Code, wording};
use crate::explain::recognizable::halting;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Evidence, Param, Working};
use crate::print;
use crate::theory::turing::endless::Fate;
use crate::types::Type;
use crate::value::Value;
use crate::value::proof::{Claim, Proof, Verdict};

/// The steps of the run, for each unit of effort.
const STEPS: u64 = 100_000_000;

const PARAMS: &[(&str, Param)] = &[("T", Param::Is(Type::TM)), ("w", Param::STRING)];

/// What `prove` and `unrefuted` run. An effort may follow the parameters.
pub static ROWS: [Builtin; 2] = [
    Builtin::new("prove", PARAMS, Type::PROOF, |call| Ok(settle(call)?.0.into())).explained(|call| {
        let ((proof, fate), machine) = (settle(call)?, call.arguments[0].as_tm());
        Ok(Working { document: halting(machine, call.text(1), &fate), result: proof.into() })
    }),
    Builtin::new("unrefuted", PARAMS, Type::BOOL, |call| {
        Ok((!matches!(settle(call)?.1, Fate::Never(_))).into())
    })
    .with_evidence(|call| Ok(print::proof::finding(&settle(call)?.0).map(Evidence::Note))),
];

fn settle(call: &mut Call<'_>) -> Outcome<(Proof, Fate)> {
    let effort = if call.arguments.len() > 2 { call.natural(2)? } else { 1 };
    if effort == 0 {
        return Err(call.reject(2, Code::OutOfRange, "the effort is at least 1").into());
    }
    if let Value::None = call[1] {
        return Err(call.reject(1, Code::NoneUsed, "there is no word here").into());
    }
    let (machine, word) = (call.arguments[0].as_tm(), call.text(1));
    if !machine.is_deterministic(call.budget)? {
        let error = call.reject(0, Code::Unsupported, "`halts` is a claim about a deterministic machine");
        return Err(error.help("`verdict(run(T, w))` searches the branches of this one").into());
    }
    let fate = machine.fate(word, STEPS.saturating_mul(effort as u64), effort, call.budget)?;
    let verdict = match fate {
        Fate::Halts { .. } => Verdict::Proved,
        Fate::Never(_) => Verdict::Refuted { word: word.to_owned(), has: 0 },
        Fate::Unknown { .. } => Verdict::Unknown { up_to: None },
    };
    let name = wording::short_or(call.runtime.source_text(call.span_of(0)), "the machine").to_owned();
    let proof = Proof { claim: Claim::Halts, names: vec![name], verdict };
    call.runtime.tell_proof(call.span, &proof);
    Ok((proof, fate))
}
