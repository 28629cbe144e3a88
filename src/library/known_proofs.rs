//! The verdicts that have been reached, so that a class's many copies of one grammar are proved once.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Call;
use crate::fault::Outcome;
use crate::print;
use crate::value::Value;
use crate::value::context_free::ContextFree;
use crate::value::proof::{Claim, Proof};

/// A longer question is not kept, which bounds the memory that they all take.
const LONGEST_QUESTION: usize = 1 << 14;
const MOST_QUESTIONS: usize = 1 << 11;

#[derive(Default)]
pub struct KnownProofs(Mutex<HashMap<String, Proof>>);

impl KnownProofs {
    fn all(&self) -> MutexGuard<'_, HashMap<String, Proof>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What `settle` gives, or has given before if the host keeps proofs.
pub fn recalled(
    call: &mut Call<'_>,
    claim: Claim,
    settle: impl FnOnce(&mut Call<'_>) -> Outcome<Proof>,
) -> Outcome<Proof> {
    let Some((known, question)) =
        call.runtime.known_proofs().and_then(|known| Some((known, question(call, claim)?)))
    else {
        return settle(call);
    };
    if let Some(proof) = known.all().get(&question) {
        call.runtime.tell_proof(call.span, proof);
        return Ok(proof.clone());
    }
    let proof = settle(call)?;
    let mut all = known.all();
    if all.len() < MOST_QUESTIONS {
        all.insert(question, proof.clone());
    }
    Ok(proof)
}

/// All that a verdict depends on. The names of nonterminals play no part. The order of rules does, for it
/// decides how far the effort goes, and a mark must not depend on who was graded first.
fn question(call: &Call<'_>, claim: Claim) -> Option<String> {
    let mut question = format!("{claim:?}");
    for argument in call.arguments {
        let symbols = argument.model().map(|model| Vec::from_iter(model.alphabet().texts()));
        let text = match argument {
            Value::ContextFree(ContextFree::Grammar(grammar)) => {
                format!("{:?}", (grammar.start(), grammar.rules()))
            }
            Value::Regular(_)
            | Value::ContextFree(_)
            | Value::Recognizable(_)
            | Value::Int(_)
            | Value::String(_) => print::to_string(argument, call.budget).ok()?,
            _ => return None,
        };
        question += &format!("\0{symbols:?}{text}");
    }
    (question.len() <= LONGEST_QUESTION).then_some(question)
}
