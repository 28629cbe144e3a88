//! The Boolean formulas of `.mata` files: over states in `%Initial` and `%Final`, and over variables in moves.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Fault, shown};
use crate::formats::assignments::cubes::Cube;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::NameTable;

pub const SIGNS: [char; 5] = ['&', '|', '!', '(', ')'];
/// With more variables, a symbol leaves open those that no move asks about.
const MOST_SPELLED_OUT: usize = 8;
const FORM: &str = "a formula has names, `\\true` and `\\false`, joined by `&`, `|`, `!` and parentheses";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Name(u32),
    Constant(bool),
    Not,
    And,
    Or,
    Open,
    Close,
}

/// Adds the steps of an unquoted token, such as `(q1|!q2)`, that starts at `offset`.
pub fn scan(
    mut text: &str,
    mut offset: usize,
    steps: &mut Vec<(Step, Range<usize>)>,
    mut operand: impl FnMut(&str) -> Step,
) {
    while !text.is_empty() {
        let (piece, rest) = text.split_at(text.find(SIGNS).unwrap_or(text.len()).max(1));
        let step = match piece {
            "&" => Step::And,
            "|" => Step::Or,
            "!" => Step::Not,
            "(" => Step::Open,
            ")" => Step::Close,
            "\\true" | "\\false" => Step::Constant(piece == "\\true"),
            name => operand(name),
        };
        steps.push((step, offset..offset + piece.len()));
        (text, offset) = (rest, offset + piece.len());
    }
}

/// A well-formed formula, with each operator after its operands.
pub struct Formula(Vec<Step>);

impl Formula {
    /// In a list, operands side by side are alternatives. `whole` is where the formula is written.
    pub fn parse(steps: &[(Step, Range<usize>)], is_list: bool, whole: Range<usize>) -> Result<Self, Fault> {
        let (mut done, mut waiting, mut wants_operand) = (Vec::new(), Vec::new(), true);
        let rank = |step| [Step::Open, Step::Or, Step::And, Step::Not].iter().position(|&it| it == step);
        let finish = |done: &mut Vec<Step>, waiting: &mut Vec<Step>, weakest| {
            done.extend(std::iter::from_fn(|| waiting.pop_if(|top| rank(*top) >= rank(weakest))));
        };
        for (step, range) in steps.iter().cloned() {
            let starts_operand = !matches!(step, Step::And | Step::Or | Step::Close);
            if starts_operand && !wants_operand && is_list {
                finish(&mut done, &mut waiting, Step::Or);
                waiting.push(Step::Or);
            } else if starts_operand != wants_operand {
                let wanted = if wants_operand { "a name" } else { "`&` or `|`" };
                return Err(Fault::new(range, format!("expected {wanted} before this"), FORM));
            }
            match step {
                Step::Name(_) | Step::Constant(_) => done.push(step),
                Step::Not | Step::Open => waiting.push(step),
                Step::And | Step::Or => {
                    finish(&mut done, &mut waiting, step);
                    waiting.push(step);
                }
                Step::Close => {
                    finish(&mut done, &mut waiting, Step::Or);
                    waiting.pop().ok_or_else(|| Fault::new(range, "this `)` closes nothing", FORM))?;
                }
            }
            wants_operand = !matches!(step, Step::Name(_) | Step::Constant(_) | Step::Close);
        }
        finish(&mut done, &mut waiting, Step::Or);
        match wants_operand || !waiting.is_empty() {
            true => Err(Fault::new(whole, "this formula is not finished", FORM)),
            false => Ok(Self(done)),
        }
    }

    fn fold<T>(&self, leaf: impl Fn(Step) -> T, not: impl Fn(T) -> T, mut and: impl FnMut(T, T) -> T) -> T {
        let mut stack = Vec::new();
        let pop = |stack: &mut Vec<T>| stack.pop().expect("an operator follows its operands");
        for &step in &self.0 {
            let value = match step {
                Step::Not => not(pop(&mut stack)),
                Step::And => and(pop(&mut stack), pop(&mut stack)),
                Step::Or => not(and(not(pop(&mut stack)), not(pop(&mut stack)))),
                _ => leaf(step),
            };
            stack.push(value);
        }
        pop(&mut stack)
    }

    /// The states that it picks, in the order that it names them. The error names two that it asks to be in at once.
    pub fn states(&self, names: &NameTable, whole: Range<usize>) -> Result<Vec<u32>, Fault> {
        // A set is the listed states, or all but those.
        let leaf = |step| match step {
            Step::Name(state) => (false, FxHashSet::from_iter([state])),
            constant => (constant == Step::Constant(true), FxHashSet::default()),
        };
        let mut clash = None;
        let and = |a: (bool, FxHashSet<u32>), b: (bool, FxHashSet<u32>)| {
            let (mut large, mut small) = if a.1.len() < b.1.len() { (b, a) } else { (a, b) };
            match (large.0, small.0) {
                (true, true) => large.1.extend(small.1),
                (false, true) => small.1.iter().for_each(|state| _ = large.1.remove(state)),
                (is_complement, false) => {
                    if !is_complement && large.1.is_disjoint(&small.1) {
                        clash = clash.or(small.1.iter().zip(&large.1).map(|(&a, &b)| [a, b]).next());
                    }
                    small.1.retain(|state| large.1.contains(state) != is_complement);
                    return small;
                }
            }
            large
        };
        let (is_complement, listed) = self.fold(leaf, |(is_complement, set)| (!is_complement, set), and);
        if let Some([one, other]) = clash.map(|pair| pair.map(|state| shown(names.get(state)))) {
            let message = format!("this asks for {one} and {other} at once, as in an alternating automaton");
            return Err(Fault::new(whole, message, "for either of them, write `|`"));
        }
        if is_complement {
            return Ok((0..names.len() as u32).filter(|state| !listed.contains(state)).collect());
        }
        let named =
            self.0.iter().filter_map(|&step| if let Step::Name(state) = step { Some(state) } else { None });
        Ok(named.filter(|state| listed.contains(state)).collect())
    }

    /// Its value, unless that may depend on a variable that has none yet.
    fn value(&self, values: &[Option<bool>]) -> Option<bool> {
        let leaf = |step| {
            if let Step::Name(it) = step { values[it as usize] } else { Some(step == Step::Constant(true)) }
        };
        let and = |a: Option<bool>, b: Option<bool>| {
            if a == Some(false) || b == Some(false) { Some(false) } else { a.and(b) }
        };
        self.fold(leaf, |value| value.map(|it| !it), and)
    }
}

/// Cubes that share out the assignments, so that each formula holds in all of a cube or in none of it.
/// Each comes with the formulas that hold in it.
pub fn symbols(
    formulas: &[Formula],
    variables: &NameTable,
    budget: &Budget,
) -> Result<Vec<(String, Vec<u32>)>, Stop> {
    // Characters are coded with their high bits last, and splitting on those first keeps the cubes few.
    let mut order: Vec<u32> = (0..variables.len() as u32).collect();
    order.sort_by_key(|&it| std::cmp::Reverse((variables.get(it).len(), variables.get(it))));
    let mut symbols = Vec::new();
    let mut pending = vec![(vec![None; order.len()], Vec::from_iter(0..formulas.len() as u32), Vec::new())];
    while let Some((values, undecided, mut holding)) = pending.pop() {
        let mut open = Vec::new();
        for number in undecided {
            budget.spend(formulas[number as usize].0.len())?;
            match formulas[number as usize].value(&values) {
                Some(holds) => holding.extend(holds.then_some(number)),
                None => open.push(number),
            }
        }
        let matters =
            |variable| open.iter().any(|&it| formulas[it as usize].0.contains(&Step::Name(variable)));
        let next = order
            .iter()
            .find(|&&it| values[it as usize].is_none() && (order.len() <= MOST_SPELLED_OUT || matters(it)));
        let Some(&variable) = next else {
            let given = variables.iter().zip(values).filter_map(|(name, value)| Some((name, value?)));
            symbols.push((Cube::new(given).text(), holding));
            continue;
        };
        for value in [false, true] {
            let mut values = values.clone();
            values[variable as usize] = Some(value);
            pending.push((values, open.clone(), holding.clone()));
        }
    }
    Ok(symbols)
}
