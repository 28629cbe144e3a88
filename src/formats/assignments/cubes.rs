//! Alphabets whose symbols are assignments to Boolean variables, such as `[a1&!a2]`.
//!
//! A *cube* gives values to some of the variables, and the cubes of an alphabet share out all the
//! assignments. Machines over different cubes are compared over the pieces that these cut each other into.

use std::collections::BTreeMap;

use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, NfaBuilder};
use crate::theory::states::StateId;

/// No cube gives values to more.
pub(crate) const MOST_VARIABLES: usize = 64;

/// The value of each variable, in an order that has `a2` before `a10`.
#[derive(Clone, Default)]
pub(crate) struct Cube<'t>(BTreeMap<(usize, &'t str), bool>);

impl<'t> Cube<'t> {
    pub fn new(values: impl IntoIterator<Item = (&'t str, bool)>) -> Self {
        Self(values.into_iter().map(|(name, value)| ((name.len(), name), value)).collect())
    }

    fn parse(text: &'t str) -> Option<Self> {
        let literals = text.strip_prefix('[')?.strip_suffix(']')?.split_terminator('&').map(str::trim);
        Some(Self::new(literals.map(|it| it.strip_prefix('!').map_or((it, true), |name| (name, false)))))
    }

    pub fn text(&self) -> String {
        let literal = |(&(_, name), &value): (_, &bool)| format!("{}{name}", if value { "" } else { "!" });
        format!("[{}]", Vec::from_iter(self.0.iter().map(literal)).join("&"))
    }

    /// The assignments in both, if there are any.
    fn and(&self, other: &Self) -> Option<Self> {
        let agrees = self.0.iter().all(|(name, value)| other.0.get(name).is_none_or(|it| it == value));
        agrees.then(|| Self(self.0.iter().chain(&other.0).map(|(&name, &value)| (name, value)).collect()))
    }

    fn includes(&self, other: &Cube<'_>) -> bool {
        self.0.iter().all(|(name, value)| other.0.get(name) == Some(value))
    }
}

/// Each symbol as a cube, if the alphabet is of this kind.
fn cubes(alphabet: &Alphabet) -> Option<Vec<Cube<'_>>> {
    let cubes: Vec<Cube<'_>> = alphabet.texts().map(Cube::parse).collect::<Option<_>>()?;
    let share = |cube: &Cube<'_>| Some(1u128 << MOST_VARIABLES.checked_sub(cube.0.len())?);
    (cubes.iter().map(share).sum::<Option<u128>>()? == 1 << MOST_VARIABLES).then_some(cubes)
}

/// A word of assignments in the symbols that include them, if the alphabet is of cubes and has such symbols.
pub fn respelled(word: &str, alphabet: &Alphabet) -> Option<String> {
    let cubes = word.starts_with('[').then(|| cubes(alphabet))??;
    let symbol = |written: &str| {
        let assignment = Cube::parse(written.trim_start())?;
        alphabet.texts().zip(&cubes).find(|(_, cube)| cube.includes(&assignment)).map(|(text, _)| text)
    };
    word.trim_end().split_inclusive(']').map(symbol).collect()
}

/// The pieces that the alphabets cut each other into, if all are of cubes and not all the same.
pub(crate) fn common_alphabet(alphabets: &[&Alphabet], budget: &Budget) -> Result<Option<Alphabet>, Stop> {
    let all: Option<Vec<_>> = alphabets.iter().map(|alphabet| cubes(alphabet)).collect();
    let Some(all) = all.filter(|_| alphabets.windows(2).any(|pair| pair[0] != pair[1])) else {
        return Ok(None);
    };
    let mut pieces = vec![Cube::default()];
    for cubes in all {
        for piece in std::mem::take(&mut pieces) {
            budget.spend(16 * cubes.len())?;
            pieces.extend(cubes.iter().filter_map(|cube| piece.and(cube)));
        }
    }
    Ok(Some(Alphabet::new(pieces.iter().map(Cube::text))))
}

/// The same sequences of assignments, over an alphabet that [`common_alphabet`] has made from its own.
pub(crate) fn refined(nfa: &Nfa, finer: &Alphabet, budget: &Budget) -> Result<Nfa, Stop> {
    let pieces: Vec<_> = finer.symbols().zip(finer.texts().filter_map(Cube::parse)).collect();
    let mut parts: Vec<Vec<Option<Symbol>>> = Vec::new();
    for cube in nfa.alphabet().texts().filter_map(Cube::parse) {
        budget.spend(16 * pieces.len())?;
        parts.push(pieces.iter().filter(|(_, piece)| cube.includes(piece)).map(|it| Some(it.0)).collect());
    }
    let mut builder = NfaBuilder::new(finer.clone(), nfa.size());
    nfa.starts().iter().for_each(|&start| builder.add_start(start));
    for from in StateId::all(nfa.size()) {
        if nfa.is_accepting(from) {
            builder.add_accepting(from);
        }
        for (symbol, to) in nfa.moves_from(from) {
            let symbols = symbol.map_or(&[None][..], |symbol| &parts[symbol.index()]);
            budget.spend(symbols.len())?;
            builder.reserve_moves(symbols.len(), budget)?;
            symbols.iter().for_each(|&symbol| builder.add_move(from, symbol, to));
        }
    }
    Ok(builder.build(nfa.names().clone()))
}
