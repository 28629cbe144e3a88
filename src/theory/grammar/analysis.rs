//! What each nonterminal can do: derive a word, derive ε, be reached, begin with itself.
//!
//! Every answer is a vector indexed by nonterminal, found in time linear in the grammar.

use super::{Element, Grammar, Nonterminal, Rule};
use crate::theory::graph::{has_cycle, reached};

impl Grammar {
    /// Which nonterminals derive some word.
    pub(crate) fn generating(&self) -> Vec<bool> {
        self.closed_under(|_| true)
    }

    /// Which nonterminals derive ε.
    pub(crate) fn nullable(&self) -> Vec<bool> {
        self.closed_under(|rule| rule.right.iter().all(|element| element.terminal().is_none()))
    }

    /// The least set that holds the left side of each usable rule whose nonterminals it holds.
    fn closed_under(&self, usable: impl Fn(&Rule) -> bool) -> Vec<bool> {
        let uses = self.uses();
        let mut missing: Vec<usize> = self
            .rules()
            .iter()
            .map(|rule| rule.nonterminals().count() + usize::from(!usable(rule)))
            .collect();
        let mut ready: Vec<usize> = (0..missing.len()).filter(|&rule| missing[rule] == 0).collect();
        let mut holds = vec![false; self.nonterminal_count()];
        while let Some(rule) = ready.pop() {
            let left = self.rules()[rule].left.index();
            if std::mem::replace(&mut holds[left], true) {
                continue;
            }
            for &user in &uses[left] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(user);
                }
            }
        }
        holds
    }

    /// For each nonterminal, the rules that have it on the right, once for each occurrence.
    pub(super) fn uses(&self) -> Vec<Vec<usize>> {
        let mut uses = vec![Vec::new(); self.nonterminal_count()];
        for (number, rule) in self.rules().iter().enumerate() {
            for nonterminal in rule.nonterminals() {
                uses[nonterminal.index()].push(number);
            }
        }
        uses
    }

    /// The graph with an edge from each rule's left side to the nonterminals that `targets` picks.
    pub(super) fn graph<'a, I>(&'a self, targets: impl Fn(&'a Rule) -> I) -> Vec<Vec<u32>>
    where
        I: IntoIterator<Item = Nonterminal>,
    {
        let successors =
            |left| self.rules_of(left).iter().flat_map(&targets).map(|target| target.0).collect();
        self.nonterminals().map(successors).collect()
    }

    /// Which nonterminals occur in some sentential form.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        reached(&self.graph(Rule::nonterminals), [self.start().0])
    }

    /// Which nonterminals occur in the derivation of some word.
    pub(crate) fn useful(&self) -> Vec<bool> {
        let generating = self.generating();
        let edges =
            self.graph(|rule| rule.uses_only(&generating).then(|| rule.nonterminals()).into_iter().flatten());
        reached(&edges, generating[self.start().index()].then_some(self.start().0))
    }

    /// Which nonterminals derive some word other than ε.
    pub(super) fn deriving_symbols(&self) -> Vec<bool> {
        let generating = self.generating();
        let mut users = vec![Vec::new(); self.nonterminal_count()];
        let mut sources = Vec::new();
        for rule in self.rules().iter().filter(|rule| rule.uses_only(&generating)) {
            for element in &rule.right {
                match element {
                    Element::Terminal(_) => sources.push(rule.left.0),
                    Element::Nonterminal(used) => users[used.index()].push(rule.left.0),
                }
            }
        }
        reached(&users, sources)
    }

    /// The graph of the nonterminals that can come first in a rule, once nullable ones vanish.
    pub(super) fn left_corners(&self) -> Vec<Vec<u32>> {
        let nullable = self.nullable();
        self.graph(|rule| leading(&rule.right, &nullable).iter().filter_map(|element| element.nonterminal()))
    }

    /// Whether `A ⇒⁺ Aα` for some nonterminal.
    pub(crate) fn is_left_recursive(&self) -> bool {
        has_cycle(&self.left_corners())
    }

    pub(crate) fn start_is_on_a_right_side(&self) -> bool {
        self.rules().iter().any(|rule| rule.right.contains(&self.start().into()))
    }

    /// The names of the nonterminals for which `set` holds, in order.
    pub(crate) fn names_in(&self, set: &[bool]) -> Vec<&str> {
        self.nonterminals().filter(|member| set[member.index()]).map(|member| self.name(member)).collect()
    }
}

impl Rule {
    /// Whether every nonterminal on the right is in the set.
    pub(crate) fn uses_only(&self, set: &[bool]) -> bool {
        self.nonterminals().all(|nonterminal| set[nonterminal.index()])
    }

    /// The right side, if it is a single nonterminal.
    pub(crate) fn unit(&self) -> Option<Nonterminal> {
        match self.right[..] {
            [Element::Nonterminal(only)] => Some(only),
            _ => None,
        }
    }
}

impl Element {
    /// Whether this is a nonterminal of the set.
    #[inline]
    pub(super) fn is_in(self, set: &[bool]) -> bool {
        self.nonterminal().is_some_and(|nonterminal| set[nonterminal.index()])
    }
}

/// The elements up to and including the first that is not nullable.
pub(super) fn leading<'a>(elements: &'a [Element], nullable: &[bool]) -> &'a [Element] {
    match elements.iter().position(|element| !element.is_in(nullable)) {
        Some(solid) => &elements[..=solid],
        None => elements,
    }
}
