//! The operations under which the context-free languages are closed.

use super::{Element, Grammar, GrammarBuilder, Nonterminal};
use crate::theory::alphabet::Alphabet;

impl Grammar {
    pub(crate) fn union(&self, other: &Grammar) -> Grammar {
        let (mut builder, start, [first, second]) = below_new_start([self, other]);
        builder.add(start, [first]);
        builder.add(start, [second]);
        builder.build(start)
    }

    pub(crate) fn concat(&self, other: &Grammar) -> Grammar {
        let (mut builder, start, both) = below_new_start([self, other]);
        builder.add(start, both);
        builder.build(start)
    }

    pub(crate) fn star(&self) -> Grammar {
        let (mut builder, start, [once]) = below_new_start([self]);
        builder.add(start, [once, start.into()]);
        builder.add(start, []);
        builder.build(start)
    }

    /// `exponent` words in a row, by repeated doubling.
    pub(crate) fn power(&self, exponent: usize) -> Grammar {
        let (mut builder, start, [mut doubled]) = below_new_start([self]);
        let mut right = Vec::new();
        let mut rest = exponent;
        while rest > 3 {
            right.extend((rest % 2 == 1).then_some(doubled));
            let twice = builder.numbered(self.name(self.start()));
            builder.add(twice, [doubled, doubled]);
            (doubled, rest) = (twice.into(), rest / 2);
        }
        right.extend(std::iter::repeat_n(doubled, rest));
        builder.add(start, right);
        let power = builder.build(start);
        if exponent == 0 { power.reduced() } else { power }
    }

    pub(crate) fn reverse(&self) -> Grammar {
        let mut builder = GrammarBuilder::like(self);
        for rule in self.rules() {
            builder.add(rule.left, rule.right.iter().rev().copied().collect::<Vec<_>>());
        }
        builder.build(self.start())
    }

    /// Each occurrence of the symbol replaced by a word of `replacement`.
    pub(crate) fn substitute(&self, symbol: &str, replacement: &Grammar) -> Grammar {
        let alphabet = self.alphabet().union(replacement.alphabet());
        let mut builder = GrammarBuilder::new(alphabet.clone());
        let [outer, inner] = copy_names(&mut builder, [self, replacement]);
        let replaced = alphabet.find(symbol).map(Element::Terminal);
        for rule in self.over(&alphabet).rules() {
            let mut right = rule.renamed_right(|old| outer[old.index()]);
            for element in right.iter_mut().filter(|element| Some(**element) == replaced) {
                *element = inner[replacement.start().index()].into();
            }
            builder.add(outer[rule.left.index()], right);
        }
        copy_rules(&mut builder, &replacement.over(&alphabet), &inner);
        builder.build(outer[self.start().index()])
    }
}

/// The rules of all the grammars under names kept apart, a new start with no rule, and the old starts.
fn below_new_start<const N: usize>(grammars: [&Grammar; N]) -> (GrammarBuilder, Nonterminal, [Element; N]) {
    let alphabet =
        grammars.iter().fold(Alphabet::default(), |joint, grammar| joint.union(grammar.alphabet()));
    // The start comes first, but chooses its name last.
    let mut trial = GrammarBuilder::new(alphabet.clone());
    copy_names(&mut trial, grammars);
    let start = trial.fresh_start(grammars[0].name(grammars[0].start()));
    let mut builder = GrammarBuilder::new(alphabet.clone());
    let start = builder.named(trial.name(start));
    let renamed = copy_names(&mut builder, grammars);
    for (grammar, renamed) in grammars.iter().zip(&renamed) {
        copy_rules(&mut builder, &grammar.over(&alphabet), renamed);
    }
    (builder, start, std::array::from_fn(|which| renamed[which][grammars[which].start().index()].into()))
}

fn copy_names<const N: usize>(
    builder: &mut GrammarBuilder,
    grammars: [&Grammar; N],
) -> [Vec<Nonterminal>; N] {
    grammars.map(|grammar| grammar.nonterminals().map(|old| builder.fresh(grammar.name(old))).collect())
}

fn copy_rules(builder: &mut GrammarBuilder, grammar: &Grammar, renamed: &[Nonterminal]) {
    for rule in grammar.rules() {
        builder.add(renamed[rule.left.index()], rule.renamed_right(|old| renamed[old.index()]));
    }
}
