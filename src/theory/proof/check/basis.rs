//! What a claim comes to: one grammar with the rules of both sides, and goals about its forms.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, GrammarBuilder, Nonterminal};
use crate::theory::graph::reached;
use crate::theory::proof::Relation;
use crate::theory::proof::certificate::{Form, Goal};

/// A nonterminal with one rule is written out, unless it would then be longer than this.
const LONGEST_WRITTEN_OUT: usize = 8;

pub(crate) struct Basis {
    pub grammar: Grammar,
    /// The claim holds if these all do.
    pub goals: Vec<Goal>,
}

impl Basis {
    pub fn of(relation: Relation, grammars: [&Grammar; 2], budget: &Budget) -> Result<Self, Stop> {
        let [first, second] = [grammars[0].within(budget)?.reduced(), grammars[1].within(budget)?.reduced()];
        let basis = match relation {
            Relation::Unambiguous => Self::of_unambiguity(&first, budget)?,
            _ => Self::of_pair(relation, [&first, &second.over(first.alphabet())]),
        };
        Ok(basis.written_out().merged(budget)?.trimmed())
    }

    fn of_pair(relation: Relation, grammars: [&Grammar; 2]) -> Self {
        let mut builder = GrammarBuilder::new(grammars[0].alphabet().clone());
        let [first, second] = grammars.map(|grammar| {
            let own: Vec<Nonterminal> =
                grammar.nonterminals().map(|it| builder.fresh(grammar.name(it))).collect();
            for rule in grammar.rules() {
                builder.add(own[rule.left.index()], rule.renamed_right(|old| own[old.index()]));
            }
            vec![Element::from(own[grammar.start().index()])]
        });
        let within = |left: &Form, right: &Form| Goal::Within(left.clone(), vec![right.clone()]);
        let goals = match relation {
            Relation::Equal => vec![within(&first, &second), within(&second, &first)],
            Relation::Included => vec![within(&first, &second)],
            _ => vec![Goal::Apart(first, second)],
        };
        Self { grammar: builder.build(Nonterminal(0)), goals }
    }

    /// A word with two trees is either in two alternatives of a nonterminal, or is cut in two ways
    /// between a symbol X of a rule and the rest β of it. With the earlier cut marked ‹ and the later
    /// one ›, such a word is both in X ‹ β with a › after a symbol of β, and in X › β with a ‹ before
    /// a symbol of X.
    fn of_unambiguity(grammar: &Grammar, budget: &Budget) -> Result<Self, Stop> {
        let unused = |mark: &str| {
            let mut text = mark.to_owned();
            while grammar.alphabet().find(&text).is_some() {
                text.push('\'');
            }
            text
        };
        let texts = [unused("‹"), unused("›")];
        let grammar = grammar.over(&grammar.alphabet().union(&Alphabet::new(&texts)));
        let [early, late] =
            texts.map(|text| Element::from(grammar.alphabet().find(&text).expect("it was added")));
        let mut builder = GrammarBuilder::like(&grammar);
        let [with_early, with_late] = ["‹", "›"].map(|mark| -> Vec<Nonterminal> {
            grammar.nonterminals().map(|it| builder.fresh(&format!("{}{mark}", grammar.name(it)))).collect()
        });
        let marked = |form: &[Element], at: usize, is_early: bool| {
            let middle = match (form[at], is_early) {
                (Element::Nonterminal(inner), true) => vec![with_early[inner.index()].into()],
                (Element::Nonterminal(inner), false) => vec![with_late[inner.index()].into()],
                (terminal, true) => vec![early, terminal],
                (terminal, false) => vec![terminal, late],
            };
            [&form[..at], &middle, &form[at + 1..]].concat()
        };
        let mut goals = Vec::new();
        for left in grammar.nonterminals() {
            let rules = grammar.rules_of(left);
            for (number, right) in rules.iter().map(|rule| &rule.right).enumerate() {
                budget.spend(64 * number + right.len().saturating_pow(3))?;
                builder.add(left, &right[..]);
                goals.extend(
                    rules[..number].iter().map(|other| Goal::Apart(other.right.clone(), right.clone())),
                );
                for (at, &element) in right.iter().enumerate() {
                    builder.add(with_early[left.index()], marked(right, at, true));
                    builder.add(with_late[left.index()], marked(right, at, false));
                    let rest = &right[at + 1..];
                    if element.nonterminal().is_some() && rest.iter().any(|it| it.nonterminal().is_some()) {
                        let cut_late = [&marked(&[element], 0, true), &[late][..], rest].concat();
                        let cut_early = |place| [vec![element, early], marked(rest, place, false)].concat();
                        goals.extend(
                            (0..rest.len()).map(|place| Goal::Apart(cut_early(place), cut_late.clone())),
                        );
                    }
                }
            }
        }
        Ok(Self { grammar: builder.build(grammar.start()), goals })
    }

    /// With each nonterminal replaced by a form that has the same words, and with only the rules
    /// that derive a word of the nonterminals that are `kept`, under their new numbers.
    fn rewritten(&self, kept: &[Nonterminal], image: impl Fn(Nonterminal) -> Form) -> Self {
        let (old, generating) = (&self.grammar, self.grammar.generating());
        let rewrite = |form: &Form| -> Form {
            form.iter().flat_map(|&element| element.nonterminal().map_or(vec![element], &image)).collect()
        };
        let mut builder = GrammarBuilder::new(old.alphabet().clone());
        for &left in kept {
            let new = builder.named(old.name(left));
            let rights = old.rules_of(left).iter().filter(|rule| rule.uses_only(&generating));
            for right in rights.map(|rule| rewrite(&rule.right)).filter(|right| *right != [new.into()]) {
                builder.add(new, right);
            }
        }
        let goals = self.goals.iter().map(|goal| match goal {
            Goal::Within(left, right) => Goal::Within(rewrite(left), right.iter().map(rewrite).collect()),
            Goal::Apart(first, second) => Goal::Apart(rewrite(first), rewrite(second)),
        });
        Self { grammar: builder.build(Nonterminal(0)), goals: goals.collect() }
    }

    fn written_out(&self) -> Self {
        let all: Vec<Nonterminal> = self.grammar.nonterminals().collect();
        let mut images: Vec<Form> = all.iter().map(|&it| vec![it.into()]).collect();
        // Any number of passes is right. More would only serve longer chains.
        for &left in (0..8).flat_map(|_| all.iter().rev()) {
            if let [only] = self.grammar.rules_of(left) {
                let image = |&element: &Element| {
                    element.nonterminal().map_or(vec![element], |it| images[it.index()].clone())
                };
                let form: Form = only.right.iter().flat_map(image).collect();
                if form.len() <= LONGEST_WRITTEN_OUT {
                    images[left.index()] = form;
                }
            }
        }
        self.rewritten(&all, |it| images[it.index()].clone())
    }

    /// With one nonterminal for all those that have the same rules but for the names.
    fn merged(&self, budget: &Budget) -> Result<Self, Stop> {
        let grammar = &self.grammar;
        let all: Vec<Nonterminal> = grammar.nonterminals().collect();
        let mut leaders = vec![Nonterminal(0); all.len()];
        loop {
            budget.spend(8 * grammar.written_size())?;
            let mut first_with = FxHashMap::default();
            let leader = |&left: &Nonterminal| {
                let rights =
                    grammar.rules_of(left).iter().map(|rule| rule.renamed_right(|it| leaders[it.index()]));
                *first_with.entry((leaders[left.index()], rights.collect::<BTreeSet<Form>>())).or_insert(left)
            };
            let refined: Vec<Nonterminal> = all.iter().map(leader).collect();
            if refined == leaders {
                return Ok(self.rewritten(&all, |it| vec![leaders[it.index()].into()]));
            }
            leaders = refined;
        }
    }

    /// Without the nonterminals that no goal leads to.
    fn trimmed(&self) -> Self {
        let grammar = &self.grammar;
        let roots = self.goals.iter().flat_map(Goal::forms).flatten().filter_map(|it| it.nonterminal());
        let is_used = reached(&super::regular::uses(grammar), roots.map(|it| it.0));
        // A grammar must have a start, though nothing here looks at it.
        let kept: Vec<Nonterminal> = match is_used.contains(&true) {
            true => grammar.nonterminals().filter(|it| is_used[it.index()]).collect(),
            false => grammar.nonterminals().collect(),
        };
        self.rewritten(&kept, |old| vec![Nonterminal(kept.partition_point(|&it| it < old) as u32).into()])
    }
}
