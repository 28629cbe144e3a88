//! Questions that are put to the operands of a deferred value, so that it needs no machine at all.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::{Deferred, Operation, Recipe};
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Dfa, Nfa, Op};
use crate::theory::regular::{self, Reduced, Wanted};
use crate::types::Type;
use crate::value::Model;
use crate::value::regular::Regular;

/// A larger expression is reduced, which unlike a walk meets each shared operand once.
const MOST_PARTS: usize = 256;

/// Once so many symbols have been read, and at each doubling, a machine is worth an attempt.
const MANY_SYMBOLS: usize = 1 << 16;

/// The work of the first turn that a search gets.
const FIRST_TURN: u64 = 32_000;

/// A language as the words that are in each of some languages, and in none of some others.
#[derive(Default)]
struct Conditions {
    inside: Vec<Reduced>,
    outside: Vec<Reduced>,
    /// For each of `inside`, the NFA that it was made from, if that has fewer states.
    originals: Vec<Option<Nfa>>,
}

impl Conditions {
    fn add(&mut self, language: &Regular, is_inside: bool, budget: &Budget) -> Result<(), Stop> {
        let parts = if let Regular::Deferred(deferred) = language { deferred.open_parts() } else { None };
        match (parts.map(|(operation, operands)| (operation, operation.connective(), operands)), is_inside) {
            (Some((Operation::Determinize, _, [only])), _) => self.add(only, is_inside, budget),
            (Some((Operation::Complement, _, [only])), true) => {
                self.require(Reduced::of(Automaton::Dfa(&Dfa::all_words(only.alphabet())), budget)?, None);
                self.add(only, false, budget)
            }
            (Some((_, Some(op @ (Op::And | Op::Diff)), [left, right])), true)
            | (Some((_, Some(op @ Op::Or), [left, right])), false) => {
                self.add(left, is_inside, budget)?;
                self.add(right, op == Op::And, budget)
            }
            (_, false) => language.reduced(budget).map(|reduced| self.outside.push(reduced)),
            (_, true) => {
                let reduced = language.reduced(budget)?;
                let original = match language {
                    Regular::Nfa(nfa) => Some(nfa),
                    Regular::Regex(regex) => Some(regex.automaton(budget)?),
                    _ => None,
                };
                let smaller = original.filter(|nfa| 2 * nfa.size() < reduced.automaton().size());
                let smaller =
                    smaller.map(|nfa| Ok(nfa.merge_columns(budget)?.unwrap_or_else(|| Nfa::clone(nfa))));
                self.require(reduced, smaller.transpose()?);
                Ok(())
            }
        }
    }

    fn require(&mut self, reduced: Reduced, original: Option<Nfa>) {
        self.inside.push(reduced);
        self.originals.push(original);
    }

    /// The machines of `inside` and the complements of `outside`, for [`regular::common_word`].
    fn machines(&self, budget: &Budget) -> Result<Vec<Nfa>, Stop> {
        let alphabets = self.inside.iter().chain(&self.outside).map(Reduced::alphabet);
        let alphabets = alphabets.chain(self.originals.iter().flatten().map(Nfa::alphabet));
        let joint = alphabets.fold(Alphabet::default(), |joint, alphabet| alphabet.union(&joint));
        let inside = self.inside.iter().zip(&self.originals).map(|(reduced, original)| match original {
            Some(nfa) => nfa.over(&joint, budget).map(Arc::new),
            None => reduced.to_nfa(&joint, budget),
        });
        let outside = self.outside.iter().map(|it| it.complement(&joint, budget)?.to_nfa(&joint, budget));
        inside.chain(outside).map(|nfa| regular::without_epsilon(&*nfa?, budget)).collect()
    }

    /// Asks whether one side is included in the other, which needs neither a product nor a complement.
    fn word_by_inclusion(&self, wanted: Wanted, budget: &Budget) -> Result<Option<String>, Stop> {
        let all = |machines: &[Reduced], op| {
            machines[1..].iter().try_fold(machines[0].clone(), |all, next| all.product(next, op, budget))
        };
        let (inside, outside) = (all(&self.inside, Op::And)?, all(&self.outside, Op::Or)?);
        let (inside, outside) = (inside.automaton(), outside.automaton());
        let witness = match wanted {
            Wanted::Any => inside.any_not_in(outside, budget)?,
            Wanted::Shortest => inside.shortest_not_in(outside, budget)?,
        };
        Ok(witness.map(|witness| witness.spell()))
    }
}

impl Deferred {
    /// Its operation and operands, while it is better to ask those.
    fn open_parts(&self) -> Option<(Operation, &[Regular])> {
        let has_machine = self.reduced.get().is_some() || matches!(self.built.get(), Some(Regular::Dfa(_)));
        match &self.recipe {
            Recipe::Apply(operation, operands) if self.parts <= MOST_PARTS && !has_machine => {
                Some((*operation, operands))
            }
            _ => None,
        }
    }

    /// One of its words, spelled, if it has any.
    pub fn word(self: &Arc<Self>, wanted: Wanted, budget: &Budget) -> Result<Option<String>, Stop> {
        let by_machine = |budget: &Budget| {
            let reduced = self.reduced(budget)?;
            let word = regular::shortest(&*reduced.to_nfa(reduced.alphabet(), budget)?, budget)?;
            Ok(word.map(|word| reduced.alphabet().spell(&word)))
        };
        let mut conditions = Conditions::default();
        conditions.add(&Regular::Deferred(self.clone()), true, budget)?;
        match (&conditions.inside[..], &conditions.outside[..]) {
            ([_], []) => return by_machine(budget),
            ([_], [_]) => return conditions.word_by_inclusion(wanted, budget),
            ([Reduced::Dfa(_), Reduced::Dfa(_)], []) if conditions.originals.iter().all(Option::is_none) => {
                let joint = conditions.inside[0].alphabet().union(conditions.inside[1].alphabet());
                conditions.outside = vec![conditions.inside.remove(1).complement(&joint, budget)?];
                return conditions.word_by_inclusion(wanted, budget);
            }
            (_, outside) if outside.iter().any(|it| !matches!(it, Reduced::Dfa(_))) => {
                return conditions.word_by_inclusion(wanted, budget);
            }
            _ => {}
        }
        // A search wins where a word is near, and reducing where partial products collapse. No one can tell
        // beforehand which it will be, so they take ever longer turns.
        let machines = conditions.machines(budget)?;
        let search = |budget: &Budget| regular::common_word(&machines, wanted, budget);
        let spelled = |word: Option<Word>| word.map(|word| machines[0].alphabet().spell(&word));
        for work in
            std::iter::successors(Some(FIRST_TURN), |work| work.checked_mul(4).filter(|&it| it < 1 << 30))
        {
            if let Some(word) = budget.attempt(work, search)? {
                return Ok(spelled(word));
            }
            if let Some(word) = budget.attempt(work, by_machine)? {
                return Ok(word);
            }
        }
        search(budget).map(spelled)
    }

    /// Whether it has a word that is over its alphabet.
    pub(in crate::value) fn accepts(&self, word: &[Symbol], budget: &Budget) -> Result<bool, Stop> {
        let before = self.symbols_read.fetch_add(word.len() + 1, Ordering::Relaxed);
        if before >= MANY_SYMBOLS / 2
            && before.leading_zeros() > before.saturating_add(word.len() + 1).leading_zeros()
        {
            budget.attempt(16 * before as u64, |budget| match self.stand_in(budget)? {
                Regular::Nfa(_) if self.ty == Type::DFA && matches!(self.recipe, Recipe::Apply(..)) => {
                    self.built(budget)
                }
                machine => Ok(machine),
            })?;
        }
        let ask = |operand: &Regular| {
            if *operand.alphabet() == self.alphabet {
                return operand.accepts(word, budget);
            }
            let own = word.iter().map(|&symbol| operand.alphabet().containing(self.alphabet.text(symbol)));
            own.collect::<Option<Word>>().map_or(Ok(false), |word| operand.accepts(&word, budget))
        };
        match self.open_parts() {
            Some((Operation::Determinize | Operation::Widen, [only])) => ask(only),
            Some((Operation::Complement, [only])) => Ok(!ask(only)?),
            Some((operation, [left, right])) if let Some(op) = operation.connective() => {
                Ok(op.apply(ask(left)?, ask(right)?))
            }
            _ => self.stand_in(budget)?.accepts(word, budget),
        }
    }
}
