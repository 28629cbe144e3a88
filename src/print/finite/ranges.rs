//! The rules of a machine over a wide alphabet, with ranges and `other` in place of a rule for each symbol.

use std::collections::BTreeMap;

use crate::print::spelling;
use crate::syntax::quoted;
use crate::theory::alphabet::Symbol;
use crate::theory::alphabet::classes::{self, Run};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Automaton;
use crate::theory::states::StateId;

/// Fewer symbols than this are written one by one.
const FEWEST_SYMBOLS: usize = 16;
const SHORTEST_RANGE: usize = 4;

pub struct Grouped<'a> {
    machine: Automaton<'a>,
    /// The characters of each symbol. One of several code points has none.
    runs: Vec<Vec<Run>>,
}

impl<'a> Grouped<'a> {
    /// `None` unless grouping saves half of the rules, or the symbols are classes.
    pub fn new(machine: Automaton<'a>, budget: &Budget) -> Result<Option<Self>, Stop> {
        let alphabet = machine.alphabet();
        if !alphabet.has_classes() {
            let (mut moves, mut rules, mut targets) = (0, 0, Vec::new());
            for state in StateId::all(machine.size()).filter(|_| alphabet.len() >= FEWEST_SYMBOLS) {
                machine.for_each_move(state, |_, target| targets.push(target));
                budget.spend(1 + targets.len())?;
                moves += targets.len();
                targets.sort_unstable();
                targets.dedup();
                rules += targets.drain(..).len();
            }
            if 2 * rules >= moves {
                return Ok(None);
            }
        }
        let mut runs = vec![Vec::new(); alphabet.len()];
        alphabet.runs().iter().for_each(|&run| runs[run.class as usize].push(Run { class: 0, ..run }));
        Ok(Some(Self { machine, runs }))
    }

    /// The values of the `alphabet:` line.
    pub fn alphabet(&self) -> String {
        spelling::values(self.items(self.machine.alphabet().symbols()))
    }

    /// What each rule of a state reads, and its target.
    pub fn rules(&self, state: StateId) -> Vec<(String, StateId)> {
        let mut moves = Vec::new();
        self.machine.list_moves(state, &mut moves);
        let mut by_targets: BTreeMap<Vec<StateId>, Vec<Symbol>> = BTreeMap::new();
        for alike in moves.chunk_by(|one, other| one.0 == other.0) {
            let Some(symbol) = alike[0].0 else { continue };
            by_targets.entry(alike.iter().map(|&(_, target)| target).collect()).or_default().push(symbol);
        }
        let mut groups: Vec<_> = by_targets.into_iter().collect();
        groups.sort_unstable_by_key(|(_, symbols)| symbols[0]);
        let alphabet = self.machine.alphabet();
        // `other` would also read the symbols that have no move, and one that is so named.
        let reads_all = groups.iter().map(|(_, symbols)| symbols.len()).sum::<usize>() == alphabet.len()
            && ["other", "any"].iter().all(|keyword| alphabet.find(keyword).is_none());
        let weight = |symbols: &[Symbol]| symbols.iter().map(|&symbol| alphabet.weight(symbol)).sum::<u32>();
        let largest = (0..groups.len()).filter(|_| reads_all).max_by_key(|&group| weight(&groups[group].1));
        let rest = largest.map(|group| {
            (groups.remove(group).0, if groups.is_empty() { "any" } else { "other" }.to_owned())
        });
        let named = groups.into_iter().map(|(targets, symbols)| (targets, self.items(symbols).join("|")));
        let on_epsilon =
            moves.iter().filter(|(symbol, _)| symbol.is_none()).map(|&(_, target)| target).collect();
        let reads = named.chain(rest).chain([(on_epsilon, "ε".to_owned())]);
        reads
            .flat_map(|(targets, read)| targets.into_iter().map(move |target| (read.clone(), target)))
            .collect()
    }

    /// Some symbols, in order, as ranges and single ones.
    fn items(&self, symbols: impl IntoIterator<Item = Symbol>) -> Vec<String> {
        let (mut apart, mut joined, mut items, mut clusters) =
            (Vec::<Run>::new(), Vec::new(), Vec::new(), Vec::new());
        for symbol in symbols {
            match &self.runs[symbol.index()][..] {
                [] => clusters.push(spelling::symbol(self.machine.alphabet().text(symbol)).into_owned()),
                runs => apart.extend(runs),
            }
        }
        apart.sort_unstable_by_key(|run| run.first);
        apart.into_iter().for_each(|run| classes::push(&mut joined, run));
        for run in joined {
            if run.len() >= SHORTEST_RANGE || !run.characters().all(keeps_its_form) {
                items.push(format!("{}..{}", range_end(run.first), range_end(run.last)));
            } else {
                items.extend(run.characters().map(|it| spelling::symbol(&it.to_string()).into_owned()));
            }
        }
        items.extend(clusters);
        items
    }
}

/// Whether reading it back, which normalizes, gives the same character.
fn keeps_its_form(character: char) -> bool {
    quoted::nfc(character.to_string()).chars().eq([character])
}

fn range_end(character: char) -> String {
    let is_legible = character.is_alphanumeric()
        && keeps_its_form(character)
        && spelling::is_bare_item(&character.to_string());
    if is_legible { character.to_string() } else { format!("U+{:04X}", u32::from(character)) }
}
