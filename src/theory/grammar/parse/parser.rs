//! A grammar laid out for the chart: one slot for each place that a rule's dot can be.

use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::tables::Lookaheads;
use crate::theory::grammar::{Element, Grammar, Nonterminal};

/// A set of next symbols in one machine word. Terminals share bits if there are many, which only
/// makes the filter let more through.
pub(super) type Mask = u64;

const TERMINAL_BITS: usize = Mask::BITS as usize - 1;
pub(super) const END: Mask = 1;
pub(super) const ANYTHING: Mask = Mask::MAX;

#[inline]
pub(super) fn mask_of(symbol: Symbol) -> Mask {
    2 << (symbol.index() % TERMINAL_BITS)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    /// What follows the dot. The slot after it is the next one in the list.
    pub next: Option<Element>,
    /// What the input can go on with when the dot is here.
    pub lookahead: Mask,
    /// Whether all that follows the dot derives ε alone.
    pub nothing_follows: bool,
    /// Whether one item can come here in several ways, so that repeats must be looked for.
    pub can_repeat: bool,
    pub is_second: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// The first slot of each rule that derives some word other than ε.
    pub rules: Vec<u32>,
    pub first: Mask,
    pub nullable: bool,
}

#[derive(Debug)]
pub(in crate::theory::grammar) struct Parser {
    pub(super) slots: Vec<Slot>,
    pub(super) entries: Vec<Entry>,
    pub(super) start: Nonterminal,
}

impl Parser {
    pub(super) fn new(grammar: &Grammar, budget: &Budget) -> Result<Self, Stop> {
        let sets = Lookaheads::folded(grammar, TERMINAL_BITS, budget)?;
        let (generating, solid) = (grammar.generating(), grammar.deriving_symbols());
        let entry = |of: Nonterminal| Entry {
            rules: Vec::new(),
            first: sets.first(of).low_bits(),
            nullable: sets.is_nullable(of),
        };
        let mut entries: Vec<Entry> = grammar.nonterminals().map(entry).collect();
        let mut slots = Vec::new();
        for rule in grammar.rules().iter().filter(|rule| rule.uses_only(&generating)) {
            let first_slot = slots.len();
            let (mut lookahead, mut nothing_follows) = (sets.follow(rule.left).low_bits(), true);
            for dot in (0..=rule.right.len()).rev() {
                let next = rule.right.get(dot).copied();
                match next {
                    Some(Element::Terminal(symbol)) => {
                        (lookahead, nothing_follows) = (mask_of(symbol), false)
                    }
                    Some(Element::Nonterminal(inner)) => {
                        let entry = &entries[inner.index()];
                        lookahead = entry.first | if entry.nullable { lookahead } else { 0 };
                        nothing_follows &= !solid[inner.index()];
                    }
                    None => {}
                }
                let can_repeat = dot > 1 && rule.right[dot - 1].terminal().is_none();
                slots.push(Slot { next, lookahead, nothing_follows, can_repeat, is_second: dot == 1 });
            }
            slots[first_slot..].reverse();
            if !nothing_follows {
                entries[rule.left.index()].rules.push(first_slot as u32);
            }
        }
        Ok(Self { slots, entries, start: grammar.start() })
    }
}
