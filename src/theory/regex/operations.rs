//! The operations that take regexes to a regex. Those on two work over the union of the alphabets.

use super::builder::Edit;
use super::{NodeId, Regex, RegexBuilder};
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::budget::{Budget, Stop};

impl Regex {
    /// Exactly these words, shortest first and each once.
    pub(crate) fn language(alphabet: Alphabet, words: &[Word], budget: &Budget) -> Result<Regex, Stop> {
        let mut words: Vec<&Word> = words.iter().collect();
        words.sort_unstable_by_key(|word| (word.len(), *word));
        words.dedup();
        let mut builder = RegexBuilder::new(alphabet);
        let mut alternatives = Vec::with_capacity(words.len());
        for word in words {
            budget.spend(word.len() + 1)?;
            alternatives.push(builder.word(word));
        }
        let root = builder.union_all(alternatives);
        Ok(builder.finish(root))
    }

    pub(crate) fn union(&self, other: &Regex, budget: &Budget) -> Result<Regex, Stop> {
        self.join(other, RegexBuilder::union, budget)
    }

    pub(crate) fn concat(&self, other: &Regex, budget: &Budget) -> Result<Regex, Stop> {
        self.join(other, RegexBuilder::concat, budget)
    }

    pub(crate) fn star(&self, budget: &Budget) -> Result<Regex, Stop> {
        self.wrap(RegexBuilder::star, budget)
    }

    pub(crate) fn power(&self, exponent: u32, budget: &Budget) -> Result<Regex, Stop> {
        let repeat = |builder: &mut RegexBuilder, body| match exponent {
            0 => builder.epsilon(),
            1 => body,
            _ => builder.repeat(body, exponent, Some(exponent)),
        };
        self.wrap(repeat, budget)
    }

    pub(crate) fn reverse(&self, budget: &Budget) -> Result<Regex, Stop> {
        let mut builder = RegexBuilder::new(self.alphabet().clone());
        let root = builder.copy(self, Edit::Reverse, budget)?;
        Ok(builder.finish(root))
    }

    /// Each occurrence of `symbol`, which is of this regex's alphabet, replaced by `replacement`.
    pub(crate) fn substitute(
        &self,
        symbol: Symbol,
        replacement: &Regex,
        budget: &Budget,
    ) -> Result<Regex, Stop> {
        let mut builder = RegexBuilder::new(self.alphabet().union(replacement.alphabet()));
        let replacement = builder.splice(replacement, budget)?;
        let root = builder.copy(self, Edit::Replace(symbol, replacement), budget)?;
        Ok(builder.finish(root))
    }

    /// The same words, with these symbols added to the alphabet.
    pub(crate) fn over(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Regex, Stop> {
        if self.alphabet().includes(alphabet) {
            return Ok(self.clone());
        }
        let mut builder = RegexBuilder::new(self.alphabet().union(alphabet));
        let root = builder.splice(self, budget)?;
        Ok(builder.finish(root))
    }

    fn wrap(
        &self,
        operator: impl FnOnce(&mut RegexBuilder, NodeId) -> NodeId,
        budget: &Budget,
    ) -> Result<Regex, Stop> {
        let mut builder = RegexBuilder::new(self.alphabet().clone());
        let body = builder.splice(self, budget)?;
        let root = operator(&mut builder, body);
        Ok(builder.finish(root))
    }

    fn join(
        &self,
        other: &Regex,
        operator: fn(&mut RegexBuilder, NodeId, NodeId) -> NodeId,
        budget: &Budget,
    ) -> Result<Regex, Stop> {
        let mut builder = RegexBuilder::new(self.alphabet().union(other.alphabet()));
        let left = builder.splice(self, budget)?;
        let right = builder.splice(other, budget)?;
        let root = operator(&mut builder, left, right);
        Ok(builder.finish(root))
    }
}
