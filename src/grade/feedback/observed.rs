//! What feedback needs to know of a test's run, noted as it happens.

use std::collections::HashMap;
use std::sync::Arc;

use crate::fault::Outcome;
use crate::interpret::{Event, EventContext, Host};
use crate::library::{self, Fact, KnownProofs};
use crate::source::Span;
use crate::value::Value;
use crate::value::proof::{Proof, Verdict};

/// The host of an exercise. It shows nothing, and keeps the last call at each place that concerns words.
#[derive(Clone, Default)]
pub struct ObservedCalls {
    pub(super) last: HashMap<Span, Call>,
    pub(super) proofs: HashMap<Span, Proof>,
    /// Shared by all submissions.
    known: Arc<KnownProofs>,
}

#[derive(Clone)]
pub(super) struct Call {
    pub builtin: &'static str,
    pub arguments: Vec<Value>,
    pub result: Value,
}

impl Call {
    pub fn word(&self) -> Option<&Value> {
        self.arguments.iter().find(|argument| matches!(argument, Value::String(_)))
    }
}

impl Host for ObservedCalls {
    fn handle(&mut self, _: Event<'_>, _: EventContext<'_>) -> Outcome<()> {
        Ok(())
    }

    fn is_grading(&self) -> bool {
        true
    }

    fn known_proofs(&self) -> Option<Arc<KnownProofs>> {
        Some(self.known.clone())
    }

    fn proof(&mut self, site: Span, proof: &Proof) {
        // In a loop, one claim that is proved does not make up for another that is not.
        let is_open = |earlier: &Proof| matches!(earlier.verdict, Verdict::Unknown { .. });
        if proof.verdict != Verdict::Proved || !self.proofs.get(&site).is_some_and(is_open) {
            self.proofs.insert(site, proof.clone());
        }
    }

    fn observe(&mut self, builtin: &'static str, site: Span, arguments: &[Value], result: &Value) {
        if arguments.iter().any(|argument| argument.model().is_some())
            && library::facts(builtin)
                .iter()
                .any(|fact| matches!(fact, Fact::AsksAboutAWord | Fact::SeeksAWord | Fact::LengthAt(_)))
        {
            self.last.insert(site, Call { builtin, arguments: arguments.to_vec(), result: result.clone() });
        }
    }
}
