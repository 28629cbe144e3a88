//! FIRST and FOLLOW sets.

use smallvec::SmallVec;

use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::analysis::leading;
use crate::theory::grammar::{Element, Grammar, Nonterminal};
use crate::theory::graph::Components;
use crate::theory::once::once;

/// What a parser sees next: a terminal, or `None` for the end of the word.
pub(crate) type Lookahead = Option<Symbol>;

/// Bit 0 is the end of the word, and the terminals follow. The last word is never zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct LookaheadSet(SmallVec<[u64; 2]>);

impl LookaheadSet {
    pub fn of(member: Lookahead) -> Self {
        let bit = member.map_or(0, |symbol| symbol.index() + 1);
        let mut words = SmallVec::from_elem(0, bit / 64);
        words.push(1 << (bit % 64));
        Self(words)
    }

    /// Adds the members of another set, and says whether any was new.
    pub fn absorb(&mut self, other: &LookaheadSet) -> bool {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        let mut grew = false;
        for (word, &more) in self.0.iter_mut().zip(&other.0) {
            grew |= more & !*word != 0;
            *word |= more;
        }
        grew
    }

    pub fn intersection(&self, other: &LookaheadSet) -> LookaheadSet {
        let mut words: SmallVec<_> = self.0.iter().zip(&other.0).map(|(word, other)| word & other).collect();
        words.truncate(words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1));
        Self(words)
    }

    pub fn contains(&self, member: Lookahead) -> bool {
        let bit = member.map_or(0, |symbol| symbol.index() + 1);
        self.0.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }

    pub fn meets(&self, other: &LookaheadSet) -> bool {
        self.0.iter().zip(&other.0).any(|(word, other)| word & other != 0)
    }

    /// The end of the word if it is a member, and then the terminals in order.
    pub fn iter(&self) -> impl Iterator<Item = Lookahead> + '_ {
        let words = (0u32..).zip(&self.0).filter(|(_, word)| **word != 0);
        let bits = words.flat_map(|(index, word)| {
            (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| index * 64 + bit)
        });
        bits.map(|bit| bit.checked_sub(1).map(Symbol))
    }

    /// The work of one operation on the set, for a budget.
    pub(super) fn cost(&self) -> usize {
        1 + self.0.len()
    }

    pub(in crate::theory::grammar) fn low_bits(&self) -> u64 {
        self.0.first().copied().unwrap_or(0)
    }
}

/// The nullable nonterminals, and the FIRST and FOLLOW sets of all.
#[derive(Clone, Debug)]
pub(crate) struct Lookaheads {
    /// Terminals are numbered modulo this.
    classes: usize,
    nullable: Vec<bool>,
    first: Vec<LookaheadSet>,
    follow: Vec<LookaheadSet>,
}

impl Grammar {
    pub(crate) fn lookaheads(&self, budget: &Budget) -> Result<&Lookaheads, Stop> {
        once(&self.lookaheads, || Lookaheads::new(self, budget))
    }
}

impl Lookaheads {
    pub fn new(grammar: &Grammar, budget: &Budget) -> Result<Self, Stop> {
        Self::folded(grammar, usize::MAX, budget)
    }

    /// As [`Self::new`], with each terminal replaced by its remainder modulo `classes`.
    pub(in crate::theory::grammar) fn folded(
        grammar: &Grammar,
        classes: usize,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let empty = vec![LookaheadSet::default(); grammar.nonterminal_count()];
        let mut sets = Self { classes, nullable: grammar.nullable(), first: empty.clone(), follow: empty };
        for rule in grammar.rules() {
            if let Some(&Element::Terminal(symbol)) = leading(&rule.right, &sets.nullable).last() {
                let only = sets.only(symbol);
                budget.spend(only.cost())?;
                sets.first[rule.left.index()].absorb(&only);
            }
        }
        spread(&mut sets.first, &grammar.left_corners(), budget)?;

        // A rule that the start never reaches is in no sentential form, and so adds to no FOLLOW.
        let reachable = grammar.reachable();
        let mut ends = vec![Vec::new(); grammar.nonterminal_count()];
        sets.follow[grammar.start().index()] = LookaheadSet::of(None);
        for rule in grammar.rules().iter().filter(|rule| reachable[rule.left.index()]) {
            let (mut after, mut at_end) = (LookaheadSet::default(), true);
            for &element in rule.right.iter().rev() {
                budget.spend(after.cost())?;
                if let Element::Nonterminal(inner) = element {
                    sets.follow[inner.index()].absorb(&after);
                    ends[inner.index()].extend(at_end.then_some(rule.left.0));
                }
                at_end &= element.is_in(&sets.nullable);
                after = sets.first_of(&[element], &after);
            }
        }
        spread(&mut sets.follow, &ends, budget)?;
        Ok(sets)
    }

    fn only(&self, symbol: Symbol) -> LookaheadSet {
        LookaheadSet::of(Some(Symbol((symbol.index() % self.classes) as u32)))
    }

    pub fn is_nullable(&self, nonterminal: Nonterminal) -> bool {
        self.nullable[nonterminal.index()]
    }

    /// The terminals of FIRST; [`Self::is_nullable`] says whether ε belongs too.
    pub fn first(&self, nonterminal: Nonterminal) -> &LookaheadSet {
        &self.first[nonterminal.index()]
    }

    pub fn follow(&self, nonterminal: Nonterminal) -> &LookaheadSet {
        &self.follow[nonterminal.index()]
    }

    /// What can come first in a string that is followed by one of `after`.
    pub fn first_of(&self, elements: &[Element], after: &LookaheadSet) -> LookaheadSet {
        let mut set = LookaheadSet::default();
        for &element in elements {
            match element {
                Element::Terminal(symbol) => set.absorb(&self.only(symbol)),
                Element::Nonterminal(inner) => set.absorb(self.first(inner)),
            };
            if !element.is_in(&self.nullable) {
                return set;
            }
        }
        set.absorb(after);
        set
    }
}

/// Adds to each node's set those of all the nodes that it reaches.
pub(super) fn spread(sets: &mut [LookaheadSet], edges: &[Vec<u32>], budget: &Budget) -> Result<(), Stop> {
    for members in Components::of(edges).iter() {
        let mut joint = LookaheadSet::default();
        for &node in members.iter().flat_map(|&member| &edges[member as usize]).chain(members) {
            joint.absorb(&sets[node as usize]);
            budget.spend(joint.cost())?;
        }
        for &member in members {
            sets[member as usize].clone_from(&joint);
        }
    }
    Ok(())
}
