//! Languages within w₁*…wₖ*, whose words are known by their exponents, and Parikh's theorem.

use super::forms::grammar_of;
use super::regular::{outside, uses};
use super::semilinear::{Linear, Semilinear, Vector};
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, NfaBuilder};
use crate::theory::grammar::{Element, Grammar, GrammarBuilder, Nonterminal};
use crate::theory::graph::Components;
use crate::theory::proof::certificate::{Form, Goal};
use crate::theory::states::{StateId, StateNames};

/// The automata that compare sets of vectors have a symbol for each subset of the coordinates.
const MOST_COORDINATES: usize = 10;

pub fn decides(grammar: &Grammar, goal: &Goal, blocks: &[Word], budget: &Budget) -> Result<bool, Stop> {
    let alphabet = grammar.alphabet();
    let is_word = |block: &Word| !block.is_empty() && block.iter().all(|it| it.index() < alphabet.len());
    if blocks.len() > MOST_COORDINATES || !blocks.iter().all(is_word) {
        return Ok(false);
    }
    let forms: Vec<Form> = goal.forms().cloned().collect();
    let (left, right) =
        (grammar_of(grammar, &forms[..1], budget)?, grammar_of(grammar, &forms[1..], budget)?);
    if left.meets(&outside(&shape(alphabet, blocks), budget)?, budget)? {
        return Ok(false);
    }
    let (left, right) = (exponents(&left, blocks, budget)?, exponents(&right, blocks, budget)?);
    match goal {
        Goal::Within(..) => left.is_within(&right, budget),
        Goal::Apart(..) => Ok(!left.meets(&right, budget)?),
    }
}

pub fn counts_differ(grammar: &Grammar, first: &Form, second: &Form, budget: &Budget) -> Result<bool, Stop> {
    let size = grammar.alphabet().len();
    let counted: Vec<Option<usize>> = (0..size).map(Some).collect();
    let counts =
        |form| parikh(&grammar_of(grammar, std::slice::from_ref(form), budget)?, &counted, size, budget);
    Ok(size <= MOST_COORDINATES && !counts(first)?.meets(&counts(second)?, budget)?)
}

/// The exponents of those words of the forms that have the shape.
pub(crate) fn vectors(
    grammar: &Grammar,
    forms: &[Form],
    blocks: &[Word],
    budget: &Budget,
) -> Result<Vec<Linear>, Stop> {
    Ok(exponents(&grammar_of(grammar, forms, budget)?, blocks, budget)?.parts)
}

/// The automaton of w₁*…wₖ*. State `i` is between two blocks, with `wᵢ` and those after it still allowed.
pub fn shape(alphabet: &Alphabet, blocks: &[Word]) -> Nfa {
    let mut nfa = NfaBuilder::new(alphabet.clone(), blocks.len().max(1));
    nfa.add_start(StateId(0));
    StateId::all(blocks.len().max(1)).for_each(|state| nfa.add_accepting(state));
    for (own, block) in StateId::all(blocks.len()).zip(blocks) {
        let mut sources: Vec<StateId> = StateId::all(own.index() + 1).collect();
        for (at, &symbol) in block.iter().enumerate() {
            let target = if at + 1 == block.len() { own } else { nfa.add_state() };
            sources.iter().for_each(|&source| nfa.add_move(source, Some(symbol), target));
            sources = vec![target];
        }
    }
    nfa.build(StateNames::numbered())
}

/// Every vector e for which the grammar has w₁^e₁…wₖ^eₖ. Each place in each block becomes a symbol
/// of its own, and the first places are counted.
fn exponents(grammar: &Grammar, blocks: &[Word], budget: &Budget) -> Result<Semilinear, Stop> {
    let places = Alphabet::new((0..blocks.iter().map(Vec::len).sum()).map(|place: usize| place.to_string()));
    let mut builder = GrammarBuilder::new(places.clone());
    for _ in 0..grammar.nonterminal_count() + grammar.alphabet().len() {
        builder.numbered("X");
    }
    let in_place = |symbol: Symbol| Nonterminal((grammar.nonterminal_count() + symbol.index()) as u32);
    for rule in grammar.rules() {
        let right =
            rule.right.iter().map(|&element| element.terminal().map_or(element, |it| in_place(it).into()));
        builder.add(rule.left, right.collect::<Form>());
    }
    let (mut counted, mut renamed) = (Vec::new(), vec![Word::new(); blocks.len()]);
    for (number, block) in blocks.iter().enumerate() {
        for (at, &symbol) in block.iter().enumerate() {
            let place = Symbol(counted.len() as u32);
            builder.add(in_place(symbol), [place.into()]);
            renamed[number].push(place);
            counted.push((at == 0).then_some(number));
        }
    }
    let shaped = builder.build(grammar.start()).intersect(&shape(&places, &renamed), budget)?;
    parikh(&shaped, &counted, blocks.len(), budget)
}

/// The vectors of the grammar's words, where each symbol counts towards a coordinate or none.
/// The equations of each group of nonterminals are solved by Newton's method, from below.
fn parikh(
    grammar: &Grammar,
    counted: &[Option<usize>],
    size: usize,
    budget: &Budget,
) -> Result<Semilinear, Stop> {
    let unit = |coordinate: Option<usize>| -> Vector {
        (0..size).map(|it| u64::from(Some(it) == coordinate)).collect()
    };
    let symbols: Vec<Semilinear> = counted.iter().map(|&it| Semilinear::point(unit(it))).collect();
    let mut values = vec![Semilinear::empty(size); grammar.nonterminal_count()];
    for group in Components::reached(&uses(grammar), [grammar.start().0]).iter() {
        let member = |element: &Element| group.binary_search(&element.nonterminal()?.0).ok();
        let rules = || {
            group.iter().enumerate().flat_map(|(row, &left)| {
                grammar.rules_of(Nonterminal(left)).iter().map(move |rule| (row, &rule.right))
            })
        };
        let is_linear = rules().all(|(_, right)| right.iter().filter_map(member).count() <= 1);
        loop {
            let value_without = |right: &Form, left_out: Option<usize>| {
                let mut kept = right.iter().enumerate().filter(|&(at, _)| Some(at) != left_out);
                kept.try_fold(Semilinear::point(unit(None)), |sum, (_, element)| match element {
                    Element::Terminal(symbol) => sum.plus(&symbols[symbol.index()], budget),
                    Element::Nonterminal(inner) => sum.plus(&values[inner.index()], budget),
                })
            };
            // Row i says: xᵢ = ⋃ⱼ (rows[i][j] + xⱼ) ∪ rows[i][last].
            budget.spend(group.len().saturating_pow(2))?;
            let mut rows = vec![vec![Semilinear::empty(size); group.len() + 1]; group.len()];
            for (row, right) in rules() {
                rows[row][group.len()].absorb(value_without(right, None)?, budget)?;
                for (at, column) in right.iter().enumerate().filter_map(|(at, it)| Some((at, member(it)?))) {
                    rows[row][column].absorb(value_without(right, Some(at))?, budget)?;
                }
            }
            let mut is_solved = !is_linear;
            for (row, &left) in rows.iter().zip(group) {
                is_solved = is_solved && row[group.len()].is_within(&values[left as usize], budget)?;
            }
            if is_solved {
                break;
            }
            for (mut row, &left) in eliminated(rows, size, budget)?.into_iter().zip(group) {
                values[left as usize] = row.swap_remove(group.len());
            }
            if is_linear {
                break;
            }
        }
    }
    Ok(values.swap_remove(grammar.start().index()))
}

/// Linear equations with every unknown taken out of every right side, by Arden's rule.
fn eliminated(
    mut rows: Vec<Vec<Semilinear>>,
    size: usize,
    budget: &Budget,
) -> Result<Vec<Vec<Semilinear>>, Stop> {
    for pivot in (0..rows.len()).rev() {
        let repeated =
            std::mem::replace(&mut rows[pivot][pivot], Semilinear::empty(size)).repeated(budget)?;
        let solved =
            rows[pivot].iter().map(|it| it.plus(&repeated, budget)).collect::<Result<Vec<_>, _>>()?;
        for row in rows.iter_mut().filter(|row| !row[pivot].parts.is_empty()) {
            let factor = std::mem::replace(&mut row[pivot], Semilinear::empty(size));
            for (entry, term) in row.iter_mut().zip(&solved) {
                entry.absorb(factor.plus(term, budget)?, budget)?;
            }
        }
        rows[pivot] = solved;
    }
    Ok(rows)
}
