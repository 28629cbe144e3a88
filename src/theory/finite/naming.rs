//! The names `{p,q}` and `(p,q)` of constructed states, worked out on demand.

use std::sync::OnceLock;

use super::subsets::Subsets;
use crate::theory::states::{NameTable, Naming, StateId, StateNames};

/// The names of a machine of so many states.
type Operand = (StateNames, usize);

/// Names each subset by its members.
pub(super) fn of_subsets(subsets: Subsets, members: Operand) -> StateNames {
    let (count, names) = (subsets.len(), members.0.clone());
    compound(count, vec![members], move |state, out| {
        let mut opening = '{';
        subsets.for_each_member(state.0, |member| {
            out.push(opening);
            names.write(member, out);
            opening = ',';
        });
        out.push(if opening == '{' { '∅' } else { '}' });
    })
}

/// As [`of_subsets`], for sets with a bit for each member.
pub(super) fn of_bit_sets(sets: Vec<u32>, members: Operand) -> StateNames {
    let (names, size) = members.clone();
    compound(sets.len(), vec![members], move |state, out| {
        let mut opening = '{';
        for member in StateId::all(size).filter(|member| sets[state.index()] >> member.0 & 1 == 1) {
            out.push(std::mem::replace(&mut opening, ','));
            names.write(member, out);
        }
        out.push(if opening == '{' { '∅' } else { '}' });
    })
}

/// Names each pair by its two states.
pub(super) fn of_pairs(pairs: Vec<[u32; 2]>, left: Operand, right: Operand) -> StateNames {
    let (left_names, right_names) = (left.0.clone(), right.0.clone());
    compound(pairs.len(), vec![left, right], move |state, out| {
        let [first, second] = pairs[state.index()];
        out.push('(');
        left_names.write(StateId(first), out);
        out.push(',');
        right_names.write(StateId(second), out);
        out.push(')');
    })
}

fn compound(
    count: usize,
    operands: Vec<Operand>,
    spell: impl Fn(StateId, &mut String) + Send + Sync + 'static,
) -> StateNames {
    StateNames::new(Compound { spell, count, operands, primed: OnceLock::new() })
}

/// Names made of other names, with commas between them.
struct Compound<F> {
    spell: F,
    count: usize,
    operands: Vec<Operand>,
    /// Every name, with primes on the repeats, if the operands' names are such that there can be any.
    primed: OnceLock<Option<NameTable>>,
}

impl<F: Fn(StateId, &mut String)> Compound<F> {
    fn primed_names(&self) -> Option<NameTable> {
        let mut name = String::new();
        let unambiguous = self.operands.iter().all(|(names, count)| {
            StateId::all(*count).all(|state| {
                name.clear();
                names.write(state, &mut name);
                is_one_part(&name)
            })
        });
        if unambiguous {
            return None;
        }
        let mut table = NameTable::default();
        for state in StateId::all(self.count) {
            name.clear();
            (self.spell)(state, &mut name);
            table.fresh(&name);
        }
        Some(table)
    }
}

impl<F: Fn(StateId, &mut String) + Send + Sync> Naming for Compound<F> {
    fn write(&self, state: StateId, out: &mut String) {
        match self.primed.get_or_init(|| self.primed_names()) {
            Some(table) => out.push_str(table.get(state.0)),
            None => (self.spell)(state, out),
        }
    }
}

/// Whether its brackets balance and enclose its every comma. A list of such names has one reading.
fn is_one_part(name: &str) -> bool {
    let depth = name.bytes().try_fold(0usize, |depth, byte| match byte {
        b'(' | b'{' | b'[' => Some(depth + 1),
        b')' | b'}' | b']' => depth.checked_sub(1),
        b',' if depth == 0 => None,
        _ => Some(depth),
    });
    depth == Some(0)
}
