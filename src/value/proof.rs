//! How far an attempt to prove a claim got.

use std::sync::Arc;

use super::Value;
use crate::theory::proof::Relation;

/// What `prove` can be asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Equal,
    Included,
    Disjoint,
    Universal,
    Empty,
    Unambiguous,
    /// Of a machine and a word. It is no relation between languages.
    Halts,
}

impl Claim {
    /// What it says of two languages. The first of `Universal` is Σ*, and `Empty` has one language twice.
    pub(crate) fn relation(self) -> Relation {
        match self {
            Claim::Equal => Relation::Equal,
            Claim::Included | Claim::Universal => Relation::Included,
            Claim::Disjoint | Claim::Empty => Relation::Disjoint,
            Claim::Unambiguous => Relation::Unambiguous,
            Claim::Halts => unreachable!("halting has rows of its own"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Proof {
    pub claim: Claim,
    /// The operands, as a sentence names them.
    pub names: Vec<String>,
    pub verdict: Verdict,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    /// By a word. Where the claim compares two languages, the one at index `has` has it.
    Refuted {
        word: String,
        has: usize,
    },
    /// No word of at most this length refutes the claim. With `None`, not even ε could be tried.
    Unknown {
        up_to: Option<usize>,
    },
}

impl Verdict {
    pub fn name(&self) -> &'static str {
        match self {
            Verdict::Proved => "proved",
            Verdict::Refuted { .. } => "refuted",
            Verdict::Unknown { .. } => "unknown",
        }
    }
}

impl Value {
    pub fn as_proof(&self) -> &Proof {
        let Value::Proof(it) = self else { self.mistyped() };
        it
    }
}

impl From<Proof> for Value {
    fn from(it: Proof) -> Self {
        Value::Proof(Arc::new(it))
    }
}
