//! A proof's verdict, in one line.

use crate::diagnostic::wording;
use crate::value::proof::{Claim, Proof, Verdict};

/// `refuted: "ab" is in G but not in H`.
pub fn line(proof: &Proof) -> String {
    match finding(proof) {
        Some(finding) => format!("{}: {finding}", proof.verdict.name()),
        None => proof.verdict.name().to_owned(),
    }
}

/// What was found, if it was not a proof.
pub fn finding(proof: &Proof) -> Option<String> {
    let names = &proof.names;
    Some(match &proof.verdict {
        Verdict::Proved => return None,
        Verdict::Refuted { word, has } => {
            let word = super::brief(&word.as_str().into());
            match proof.claim {
                Claim::Equal | Claim::Included => {
                    format!("{word} is in {} but not in {}", names[*has], names[1 - has])
                }
                Claim::Disjoint => format!("{word} is in both {} and {}", names[0], names[1]),
                Claim::Universal => format!("{word} is not in {}", names[0]),
                Claim::Halts => format!("{} never halts on {word}", names[0]),
                Claim::Empty => format!("{word} is in {}", names[0]),
                Claim::Unambiguous => format!("{word} has more than one parse tree in {}", names[0]),
            }
        }
        Verdict::Unknown { .. } if proof.claim == Claim::Halts => {
            format!("{} has not halted, and no proof was found that it never will", names[0])
        }
        Verdict::Unknown { up_to: Some(length) } => {
            format!(
                "it holds for all words up to length {}, but no proof was found",
                wording::grouped(*length as u64)
            )
        }
        Verdict::Unknown { up_to: None } => "neither a proof nor a word against it was found".to_owned(),
    })
}
