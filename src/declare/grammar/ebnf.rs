//! Turns a rule of EBNF into plain rules, with a new nonterminal for each option, repetition and choice.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::Span;
use crate::syntax::body::{Alternative, Branch, Piece, Production, Times, Word};

#[derive(Default)]
pub struct Desugarer<'s> {
    /// Every word of the body, which a new name must differ from.
    pub taken: FxHashSet<String>,
    /// How many new names have each stem.
    counts: FxHashMap<String, usize>,
    /// The rules of the new nonterminals.
    pub added: Vec<Production<'s>>,
}

impl<'s> Desugarer<'s> {
    pub fn rule(&mut self, left: &Word<'s>, right: &[Branch<'s>]) -> Production<'s> {
        production(left.clone(), right[0].sign, self.alternatives(&left.text, right))
    }

    fn alternatives(&mut self, owner: &str, branches: &[Branch<'s>]) -> Vec<Alternative<'s>> {
        let alternative = |branch: &Branch<'s>| {
            let words = branch.pieces.iter().flat_map(|piece| self.words(owner, piece));
            Alternative::new(words.collect(), branch.sign)
        };
        branches.iter().map(alternative).collect()
    }

    fn words(&mut self, owner: &str, piece: &Piece<'s>) -> Vec<Word<'s>> {
        let (branches, times, span) = match piece {
            Piece::Word(word) => return vec![word.clone()],
            Piece::Group(branches, times, span) => (branches, *times, *span),
        };
        let mut choices = self.alternatives(owner, branches);
        // `x*` is named for `x`, and anything longer for the rule that it is in.
        let stem = match &choices[..] {
            [Alternative { words, .. }]
                if words.len() == 1 && words[0].text.chars().all(char::is_alphanumeric) =>
            {
                words[0].text.to_string()
            }
            _ => owner.to_owned(),
        };
        let nothing = Alternative::new(vec![Word::bare("ε", span)], span);
        let is_one_string = matches!(&choices[..], [only] if !only.words.is_empty());
        if times == Times::Once && is_one_string {
            return choices.remove(0).words;
        } else if times == Times::AtMostOnce {
            choices.push(nothing.clone());
        }
        let once = match times {
            Times::AtMostOnce => return vec![self.define(&stem, "opt", span, |_| choices)],
            Times::Once => return vec![self.define(&stem, "choice", span, |_| choices)],
            _ if is_one_string => choices.remove(0).words,
            _ => vec![self.define(&stem, "choice", span, |_| choices)],
        };
        // Recursion on the right keeps an LL(1) grammar so.
        let again =
            |list: &Word<'s>| Alternative::new([&once[..], std::slice::from_ref(list)].concat(), span);
        let list = self.define(&stem, "list", span, |list| vec![again(list), nothing]);
        if times == Times::Any { vec![list] } else { again(&list).words }
    }

    fn define(
        &mut self,
        stem: &str,
        what: &str,
        span: Span,
        right: impl FnOnce(&Word<'s>) -> Vec<Alternative<'s>>,
    ) -> Word<'s> {
        let stem = match stem.strip_suffix('>').filter(|_| stem.starts_with('<')) {
            Some(opened) => (format!("{opened}_{what}"), ">"),
            None => (format!("{stem}_{what}"), ""),
        };
        let count = self.counts.entry(stem.0.clone()).or_default();
        let name = loop {
            *count += 1;
            let name = format!(
                "{}{}{}",
                stem.0,
                if *count == 1 { String::new() } else { count.to_string() },
                stem.1
            );
            if self.taken.insert(name.clone()) {
                break Word::name(name, span);
            }
        };
        self.added.push(production(name.clone(), span, right(&name)));
        name
    }
}

fn production<'s>(left: Word<'s>, arrow: Span, alternatives: Vec<Alternative<'s>>) -> Production<'s> {
    Production { left: Alternative::new(vec![left], arrow), alternatives }
}
