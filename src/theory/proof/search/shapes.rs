//! Guessing words w₁, …, wₖ such that a form's words are all of the shape w₁*…wₖ*.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar};
use crate::theory::proof::certificate::Form;
use crate::theory::proof::check::{grammar_of, outside, shape};
use crate::theory::proof::random::RandomWords;

const MOST_BLOCKS: usize = 8;
const LONGEST_BLOCK: usize = 6;
const WORDS_TRIED: usize = 12;

pub struct Shapes<'a> {
    grammar: &'a Grammar,
    random: RandomWords<'a>,
    /// For each nonterminal that has been asked about, whether it has a shape.
    has_shape: Vec<Option<bool>>,
}

impl<'a> Shapes<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, random: RandomWords::of(grammar), has_shape: vec![None; grammar.nonterminal_count()] }
    }

    pub fn blocks_for(&mut self, form: &Form, budget: &Budget) -> Result<Option<Vec<Word>>, Stop> {
        for own in form.iter().filter_map(|it| it.nonterminal()) {
            if self.has_shape[own.index()].is_none() {
                self.has_shape[own.index()] = Some(self.guess(&[own.into()], budget)?.is_some());
            }
            if self.has_shape[own.index()] == Some(false) {
                return Ok(None);
            }
        }
        let Some(mut blocks) = self.guess(form, budget)? else { return Ok(None) };
        let grammar = grammar_of(self.grammar, std::slice::from_ref(form), budget)?;
        while blocks.len() <= MOST_BLOCKS {
            let others = outside(&shape(grammar.alphabet(), &blocks), budget)?;
            if !grammar.meets(&others, budget)? {
                return Ok(Some(blocks));
            }
            let missed = grammar.intersect(&others, budget)?.shortest(budget)?.unwrap_or_default();
            blocks = widened(&blocks, &missed, budget)?;
        }
        Ok(None)
    }

    /// A shape for some random words. The longest come first, for they show best what repeats.
    fn guess(&self, form: &[Element], budget: &Budget) -> Result<Option<Vec<Word>>, Stop> {
        let (mut rng, mut words) = (Rng::with_seed(0), Vec::new());
        for _ in 0..WORDS_TRIED {
            words.extend(self.random.word(form, 24, &mut rng, budget)?);
        }
        words.sort_by_key(|word| Reverse(word.len()));
        let mut blocks = Vec::new();
        for word in &words {
            blocks = widened(&blocks, word, budget)?;
            if blocks.len() > MOST_BLOCKS + 2 {
                return Ok(None);
            }
        }
        for spare in (0..blocks.len()).rev() {
            let block = blocks.remove(spare);
            if !words.iter().all(|word| has_shape(word, &blocks)) {
                blocks.insert(spare, block);
            }
        }
        Ok(Some(blocks).filter(|blocks| blocks.len() <= MOST_BLOCKS))
    }
}

fn has_shape(word: &[Symbol], blocks: &[Word]) -> bool {
    let mut is_reached = vec![false; word.len() + 1];
    is_reached[0] = true;
    for (block, at) in blocks.iter().flat_map(|block| (0..word.len()).map(move |at| (block, at))) {
        if is_reached[at] && word[at..].starts_with(block) {
            is_reached[at + block.len()] = true;
        }
    }
    is_reached[word.len()]
}

/// The blocks, with the cheapest new ones put among them that give the word their shape.
fn widened(blocks: &[Word], word: &[Symbol], budget: &Budget) -> Result<Vec<Word>, Stop> {
    // The cost, how much is read, how many old blocks are passed, and the blocks so far.
    let mut pending = BinaryHeap::from([Reverse((0, 0, 0, Vec::<Word>::new()))]);
    let mut seen = FxHashSet::default();
    while let Some(Reverse((cost, read, passed, so_far))) = pending.pop() {
        if read == word.len() {
            return Ok([&so_far[..], &blocks[passed..]].concat());
        }
        if !seen.insert((read, passed)) {
            continue;
        }
        let new = (1..=LONGEST_BLOCK).filter_map(|length| word.get(read..read + length));
        let old = blocks.get(passed).map(|block| (&block[..], 0, passed + 1));
        for (block, price, passed) in new.map(|block| (block, 2 * block.len() - 1, passed)).chain(old) {
            let times = word[read..].chunks(block.len()).take_while(|chunk| *chunk == block).count();
            // A block that does not repeat would serve this word alone.
            let fewest = if price > 1 { 2 } else { 0 };
            for times in fewest.max(times.saturating_sub(2))..=times {
                budget.spend(8 + 4 * so_far.len())?;
                let so_far = [&so_far[..], &[block.to_vec()]].concat();
                pending.push(Reverse((cost + price, read + times * block.len(), passed, so_far)));
            }
        }
    }
    unreachable!("a block of one symbol can always be added")
}
