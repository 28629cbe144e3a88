//! The ways to reduce a goal to others: unfolding it, cutting it in two, and rewriting parts of it.

use std::ops::Range;
use std::rc::Rc;
use std::slice::from_ref;

use rustc_hash::{FxHashMap, FxHashSet};

use super::helpers::{Unfolding, plainly_regular};
use super::{Move, Search, State, size};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, Nonterminal};
use crate::theory::graph::reached;
use crate::theory::proof::certificate::{Form, Goal, Reason, Step, replaced};
use crate::theory::proof::check::{
    Derivations, Descent, LONGEST_FORM, descent_to, uses, without_common_ends,
};

/// How many forms are derived from a right side, in search of a place to cut it.
const MOST_EXPANSIONS: usize = 96;
/// The part of such a form that is cut off at an end is at most this long.
const LONGEST_END: usize = 3;
/// How many of each kind of choice are followed up.
const FEW: usize = 3;
const MOST_CASES: usize = 24;

/// Each form that begins, or ends, some forms, with the rest of each of those.
type Ends = Vec<(Form, Vec<Form>)>;

/// What is worked out once, and asked for again and again.
#[derive(Default)]
pub struct Memory {
    derivations: FxHashMap<Form, Derivations>,
    ends: FxHashMap<(Vec<Form>, bool), Rc<Ends>>,
    larger: FxHashMap<Form, Rc<[Nonterminal]>>,
    /// The nonterminals that are worth putting in the place of a part.
    candidates: Vec<Nonterminal>,
    /// For each nonterminal, those that it leads to.
    below: Vec<Vec<bool>>,
    unfoldings: Vec<Unfolding>,
}

impl Search<'_> {
    /// Passes over the helpers that seem to have the words of an earlier nonterminal.
    pub(super) fn prepare(
        &mut self,
        before_helpers: &Grammar,
        unfoldings: &[Unfolding],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut candidates: Vec<Nonterminal> = before_helpers.nonterminals().collect();
        let (mut unfoldings, is_regular) = (unfoldings.to_vec(), plainly_regular(self.grammar));
        for helper in self.grammar.nonterminals().skip(candidates.len()) {
            let mut twin = None;
            for &other in candidates.iter().filter(|it| is_regular[it.index()]) {
                if twin.is_none() && self.seem_equal(&[helper.into()], other, budget)? {
                    twin = Some(other);
                }
            }
            let Some(twin) = twin else {
                candidates.push(helper);
                continue;
            };
            let elements = unfoldings.iter_mut().flat_map(|(_, forms)| forms).flatten();
            elements.filter(|it| **it == helper.into()).for_each(|it| *it = twin.into());
        }
        budget.spend(self.grammar.nonterminal_count().saturating_mul(self.grammar.written_size()) / 4)?;
        let uses = uses(self.grammar);
        let below = self.grammar.nonterminals().map(|it| reached(&uses, [it.0])).collect();
        self.memory = Memory { candidates, below, unfoldings, ..Memory::default() };
        Ok(())
    }

    fn seem_equal(&mut self, form: &[Element], other: Nonterminal, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.samples.seems_within(form, &[vec![other.into()]], budget)?
            && self.samples.seems_within(&[other.into()], &[form.to_vec()], budget)?)
    }

    fn is_derived(&mut self, form: &Form, sources: &[Form], budget: &Budget) -> Result<bool, Stop> {
        if sources.contains(form) {
            return Ok(true);
        }
        if !self.memory.derivations.contains_key(form) {
            budget.spend(form.len() * self.grammar.nonterminal_count())?;
            self.memory.derivations.insert(form.clone(), Derivations::of(self.grammar, form, budget)?);
        }
        let derivations = &self.memory.derivations[form];
        Ok(sources.iter().any(|source| derivations.start_from(source)))
    }

    /// How a goal is to be settled, or `None` if it is false or too large.
    pub(super) fn reason_for(&mut self, goal: Goal, budget: &Budget) -> Result<Option<Reason>, Stop> {
        budget.spend(16)?;
        if goal.forms().any(|form| form.len() > LONGEST_FORM) {
            return Ok(None);
        }
        let goal = match goal {
            Goal::Apart(first, second) => {
                let Some(mut rests) = without_common_ends(&first, &second, &self.nullable) else {
                    return Ok(Some(None));
                };
                rests.sort_unstable();
                let [first, second] = rests.map(<[Element]>::to_vec);
                if self.samples.meet(&first, &second, budget)? {
                    return Ok(None);
                }
                Goal::Apart(first, second)
            }
            Goal::Within(left, right) => {
                if self.samples.is_not_within(&left, &right, budget)? {
                    return Ok(None);
                }
                if self.is_derived(&left, &right, budget)? {
                    return Ok(Some(None));
                }
                let useful = if right.len() > 1 { self.meeting(&left, &right, budget)? } else { Vec::new() };
                Goal::Within(left, if useful.is_empty() { right } else { useful })
            }
        };
        Ok(Some(Some(self.node(goal))))
    }

    /// Those of the forms that share a word with `left`, shortest first.
    fn meeting(&mut self, left: &[Element], forms: &[Form], budget: &Budget) -> Result<Vec<Form>, Stop> {
        let mut kept = Vec::new();
        for form in forms {
            if self.samples.meet(left, form, budget)? {
                kept.push(form.clone());
            }
        }
        kept.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        kept.dedup();
        Ok(kept)
    }

    /// A few choices among the forms, each with none to spare, that seem to have every word of `left`.
    fn covers(&mut self, left: &[Element], forms: &[Form], budget: &Budget) -> Result<Vec<Vec<Form>>, Stop> {
        if !self.samples.seems_within(left, forms, budget)? {
            return Ok(Vec::new());
        }
        if forms.len() == 1 {
            return Ok(vec![forms.to_vec()]);
        }
        let (mut covers, mut partial) = (Vec::new(), Vec::new());
        for form in self.meeting(left, forms, budget)? {
            match self.samples.seems_within(left, from_ref(&form), budget)? {
                true => covers.push(vec![form]),
                false => partial.push(form),
            }
        }
        covers.truncate(FEW);
        if self.samples.seems_within(left, &partial, budget)? {
            for spare in (0..partial.len()).rev() {
                let form = partial.remove(spare);
                if !self.samples.seems_within(left, &partial, budget)? {
                    partial.insert(spare, form);
                }
            }
            covers.push(partial);
        }
        Ok(covers)
    }

    pub(super) fn moves_from(&mut self, number: usize, budget: &Budget) -> Result<(State, Vec<Move>), Stop> {
        let goal = self.nodes[number].goal.clone();
        let mut moves = Vec::new();
        let sides = if matches!(goal, Goal::Apart(..)) { 2 } else { 1 };
        for (side, form) in goal.forms().take(sides).enumerate() {
            let places: Vec<usize> = (0..form.len()).filter(|&at| form[at].nonterminal().is_some()).collect();
            for (rank, &at) in places.iter().enumerate() {
                let is_inner = rank > 0 && rank + 1 < places.len();
                if is_inner && (sides == 2 || places.len() > 4) {
                    continue;
                }
                let mut cases = Vec::new();
                for case in goal.unfolded(self.grammar, side == 1, at).unwrap_or_default() {
                    let Some(reason) = self.reason_for(case, budget)? else {
                        return Ok((State::False, Vec::new()));
                    };
                    cases.push(reason);
                }
                let uses = cases.iter().flatten().map(|&used| (used, Descent::Unfolded)).collect();
                moves.push(Move {
                    step: Step::Unfold { second: side == 1, at, cases },
                    uses,
                    penalty: 2 * u32::from(is_inner),
                });
            }
        }
        if let Goal::Within(left, right) = &goal
            && moves.iter().all(|it| !it.uses.is_empty())
        {
            self.cuts(left, right, &mut moves, budget)?;
            self.rewritings(number, left, right, &mut moves, budget)?;
        }
        moves.retain(|it| {
            !it.uses.iter().any(|&(used, descent)| {
                used == number && matches!(descent, Descent::Same | Descent::Rewritten)
            })
        });
        Ok((moves.iter().position(|it| it.uses.is_empty()).map_or(State::Open, State::Proved), moves))
    }

    /// The move that puts larger forms in the place of parts, if what comes of it seems to hold. With
    /// no `right`, it is known to be derived from the right side.
    fn replacement(
        &mut self,
        left: &Form,
        parts: &[(Range<usize>, &[Form])],
        right: Option<&[Form]>,
        penalty: u32,
        budget: &Budget,
    ) -> Result<Option<Move>, Stop> {
        let mut needed: Vec<(Range<usize>, &[Form])> = Vec::new();
        for (part, larger) in parts {
            // A cut needs no lemma for a part that is derived from its counterpart.
            let form = left[part.clone()].to_vec();
            if !(larger.contains(&form) || right.is_none() && self.is_derived(&form, larger, budget)?) {
                needed.push((part.clone(), larger));
            }
        }
        let count = needed.iter().fold(1usize, |count, (_, larger)| count.saturating_mul(larger.len()));
        if needed.is_empty() || count > MOST_CASES {
            return Ok(None);
        }
        let mut cases = Vec::new();
        for form in replaced(left, &needed) {
            let reason = match right {
                _ if form.len() > LONGEST_FORM => None,
                Some(right) => self.reason_for(Goal::Within(form, right.to_vec()), budget)?,
                None => Some(None),
            };
            let Some(reason) = reason else { return Ok(None) };
            cases.push(reason);
        }
        budget.spend(64)?;
        let mut uses: Vec<_> = cases.iter().flatten().map(|&used| (used, Descent::Rewritten)).collect();
        let mut lemmas = Vec::new();
        for (part, larger) in needed {
            let lemma = self.node(Goal::Within(left[part.clone()].to_vec(), larger.to_vec()));
            uses.push((lemma, descent_to(left, &part, &self.nullable)));
            lemmas.push((part, lemma));
        }
        Ok(Some(Move { step: Step::Replace { parts: lemmas, cases }, uses, penalty }))
    }

    /// Cuts the left side in two, so that one end is within an end of some forms that are derived from
    /// the right side, and the rest within their rests.
    fn cuts(
        &mut self,
        left: &Form,
        right: &[Form],
        moves: &mut Vec<Move>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut narrower = self.covers(left, right, budget)?;
        let mut seen = FxHashSet::default();
        for from_back in [false, true] {
            let ends = self.ends_of(right, from_back, budget)?;
            narrower.extend(self.covers(left, &ends[0].1, budget)?);
            for cut in 1..left.len() {
                let (outer, inner) =
                    if from_back { (cut..left.len(), 0..cut) } else { (0..cut, cut..left.len()) };
                let mut found = 0;
                for (end, rests) in &ends[1..] {
                    if found >= FEW
                        || !self.samples.seems_within(&left[outer.clone()], from_ref(end), budget)?
                    {
                        continue;
                    }
                    for cover in self.covers(&left[inner.clone()], rests, budget)? {
                        found += 1;
                        let mut parts = [(outer.clone(), from_ref(end)), (inner.clone(), &cover[..])];
                        parts.sort_by_key(|(part, _)| part.start);
                        let Some(it) = self.replacement(left, &parts, None, 0, budget)? else { continue };
                        if seen.insert(
                            it.uses.iter().map(|&(used, descent)| (used, descent as u8)).collect::<Vec<_>>(),
                        ) {
                            moves.push(it);
                        }
                    }
                }
            }
        }
        narrower.sort();
        narrower.dedup();
        for forms in narrower {
            let used = self.node(Goal::Within(left.clone(), forms));
            let step = Step::Replace { parts: Vec::new(), cases: vec![Some(used)] };
            moves.push(Move { step, uses: vec![(used, Descent::Same)], penalty: 1 });
        }
        Ok(())
    }

    /// The ends of what is derived from some forms by unfolding at that end. The first is ε, whose
    /// rests are all that is derived, and not the forms themselves.
    fn ends_of(&mut self, forms: &[Form], from_back: bool, budget: &Budget) -> Result<Rc<Ends>, Stop> {
        let key = (forms.to_vec(), from_back);
        if let Some(known) = self.memory.ends.get(&key) {
            return Ok(known.clone());
        }
        let turned = |form: &[Element]| -> Form {
            if from_back { form.iter().rev().copied().collect() } else { form.to_vec() }
        };
        // Each form comes with the nonterminals that its first element is inside, and how much follows each.
        let mut found: Vec<(Form, Vec<(Nonterminal, usize)>)> =
            forms.iter().map(|it| (turned(it), Vec::new())).collect();
        let mut seen: FxHashSet<Form> = found.iter().map(|(form, _)| form.clone()).collect();
        let mut next = 0;
        while let Some((form, mut inside)) =
            found.get(next).filter(|_| found.len() < MOST_EXPANSIONS).cloned()
        {
            next += 1;
            inside.retain(|&(_, after)| after < form.len());
            let Some(&Element::Nonterminal(first)) = form.first() else { continue };
            if inside.iter().filter(|(it, _)| *it == first).count() < 2 {
                inside.push((first, form.len() - 1));
                for rule in self.grammar.rules_of(first) {
                    budget.spend(64)?;
                    let unfolded = [&turned(&rule.right), &form[1..]].concat();
                    if unfolded.len() <= LONGEST_FORM && seen.insert(unfolded.clone()) {
                        found.push((unfolded, inside.clone()));
                    }
                }
            }
        }
        let mut ends: Ends =
            vec![(Form::new(), found[forms.len()..].iter().map(|(form, _)| turned(form)).collect())];
        let mut places = FxHashMap::default();
        for length in 1..=LONGEST_END {
            for (end, rest) in found.iter().filter_map(|(form, _)| form.split_at_checked(length)) {
                let place = *places.entry(end).or_insert_with(|| {
                    ends.push((turned(end), Vec::new()));
                    ends.len() - 1
                });
                ends[place].1.push(turned(rest));
            }
        }
        Ok(self.memory.ends.entry(key).or_insert(Rc::new(ends)).clone())
    }

    /// The nonterminals that seem to have every word of a form.
    fn larger_than(&mut self, form: &[Element], budget: &Budget) -> Result<Rc<[Nonterminal]>, Stop> {
        if let Some(known) = self.memory.larger.get(form) {
            return Ok(known.clone());
        }
        let mut larger = Vec::new();
        for candidate in self.memory.candidates.clone() {
            if form != [candidate.into()]
                && self.samples.seems_within(form, &[vec![candidate.into()]], budget)?
            {
                larger.push(candidate);
            }
        }
        Ok(self.memory.larger.entry(form.to_vec()).or_insert(larger.into()).clone())
    }

    /// The right sides of the goals about a form on the way to a node, nearest first.
    fn hypotheses(&self, number: usize, form: &[Element]) -> Vec<Vec<Form>> {
        let Some(known) = self.about.get(form) else { return Vec::new() };
        let way = std::iter::successors(self.nodes[number].parent, |&it| self.nodes[it].parent);
        let mut chosen: Vec<usize> = way.filter(|it| known.contains(it)).take(FEW).collect();
        let is_settled =
            |it: &usize| matches!(self.nodes[*it].state, State::Proved(_)) || self.nodes[*it].distance == 0;
        let mut others: Vec<usize> =
            known.iter().copied().filter(|it| is_settled(it) && !chosen.contains(it)).collect();
        others.sort_by_key(|&it| size(&self.nodes[it].goal));
        chosen.extend(others.into_iter().take(FEW));
        chosen.into_iter().map(|it| self.nodes[it].goal.forms().skip(1).cloned().collect()).collect()
    }

    /// Rewrites parts of the left side by what is being proved of them, or folds them into a nonterminal.
    fn rewritings(
        &mut self,
        number: usize,
        left: &Form,
        right: &[Form],
        moves: &mut Vec<Move>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let on_right: Vec<Nonterminal> = right.iter().flatten().filter_map(|it| it.nonterminal()).collect();
        let is_theirs = |memory: &Memory, it: Nonterminal| {
            on_right.iter().any(|top| memory.below[top.index()][it.index()])
        };
        // What each nonterminal of the left side is in the terms of the right side.
        let mut images: Vec<(Range<usize>, Vec<Form>)> = Vec::new();
        for part in (0..left.len())
            .flat_map(|start| (start + 1..=left.len().min(start + 6)).map(move |end| start..end))
        {
            let form = &left[part.clone()];
            budget.spend(16)?;
            let mut choices: Vec<(Vec<Form>, u32)> =
                self.hypotheses(number, form).into_iter().map(|it| (it, 0)).collect();
            let mut image = choices.first().map(|(forms, _)| forms.clone());
            if !matches!(form, [Element::Terminal(_)]) {
                for &larger in self.larger_than(form, budget)?.iter() {
                    let (forms, theirs) = (vec![vec![larger.into()]], is_theirs(&self.memory, larger));
                    if image.is_none()
                        && theirs
                        && form.len() == 1
                        && self.seem_equal(form, larger, budget)?
                    {
                        image = Some(forms.clone());
                    }
                    if choices.iter().all(|(known, _)| *known != forms) {
                        choices.push((forms, if theirs { 2 } else { 4 }));
                    }
                }
            }
            if let [Element::Nonterminal(own)] = *form {
                images.extend(
                    image.filter(|_| !is_theirs(&self.memory, own)).map(|image| (part.clone(), image)),
                );
                let unfoldings = self.memory.unfoldings.iter().filter(|(it, _)| *it == own);
                choices.extend(unfoldings.map(|(_, forms)| (forms.clone(), 2)));
            }
            let others = (part.end..left.len()).filter(|&at| left[at..].starts_with(form));
            let mut all = vec![part.clone()];
            for start in others {
                all.extend((start >= all[all.len() - 1].end).then_some(start..start + form.len()));
            }
            choices.sort_by_key(|&(_, penalty)| penalty);
            let before = moves.len();
            for (larger, penalty) in &choices {
                if moves.len() >= before + 2 * FEW {
                    break;
                }
                moves.extend(self.replacement(
                    left,
                    &[(part.clone(), larger)],
                    Some(right),
                    *penalty,
                    budget,
                )?);
                if all.len() > 1 {
                    let parts: Vec<_> = all.iter().map(|part| (part.clone(), &larger[..])).collect();
                    moves.extend(self.replacement(left, &parts, Some(right), *penalty, budget)?);
                }
            }
        }
        if images.len() > 1 {
            let parts: Vec<_> = images.iter().map(|(part, image)| (part.clone(), &image[..])).collect();
            moves.extend(self.replacement(left, &parts, Some(right), 0, budget)?);
        }
        Ok(())
    }
}
