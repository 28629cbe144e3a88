//! Plain facts about sentential forms.

use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, GrammarBuilder};
use crate::theory::proof::certificate::Form;

/// The places in a form are kept as the bits of a number.
pub const LONGEST_FORM: usize = 127;

pub fn is_over(grammar: &Grammar, form: &[Element]) -> bool {
    form.iter().all(|element| match element {
        Element::Terminal(symbol) => symbol.index() < grammar.alphabet().len(),
        Element::Nonterminal(nonterminal) => nonterminal.index() < grammar.nonterminal_count(),
    })
}

pub fn is_nullable(form: &[Element], nullable: &[bool]) -> bool {
    form.iter().all(|element| element.nonterminal().is_some_and(|it| nullable[it.index()]))
}

/// A grammar for the words of all these forms.
pub fn grammar_of(grammar: &Grammar, forms: &[Form], budget: &Budget) -> Result<Grammar, Stop> {
    let mut builder = GrammarBuilder::like(grammar.within(budget)?);
    grammar.rules().iter().for_each(|rule| builder.add(rule.left, &rule.right[..]));
    let start = builder.fresh("S");
    forms.iter().for_each(|form| builder.add(start, &form[..]));
    Ok(builder.build(start).reduced())
}

/// Two forms without the terminals that both begin or end with, or `None` if they plainly share no word.
pub fn without_common_ends<'a>(
    mut first: &'a [Element],
    mut second: &'a [Element],
    nullable: &[bool],
) -> Option<[&'a [Element]; 2]> {
    loop {
        (first, second) = match (first, second) {
            ([Element::Terminal(a), first @ ..], [Element::Terminal(b), second @ ..])
            | ([first @ .., Element::Terminal(a)], [second @ .., Element::Terminal(b)]) => {
                (a == b).then_some((first, second))?
            }
            ([], other) | (other, []) if !is_nullable(other, nullable) => return None,
            _ => return Some([first, second]),
        };
    }
}

/// Whether each of the forms is derived from one of `sources`.
pub fn are_derived(
    grammar: &Grammar,
    forms: &[Form],
    sources: &[Form],
    budget: &Budget,
) -> Result<bool, Stop> {
    for form in forms.iter().filter(|form| !sources.contains(form)) {
        if form.len() > LONGEST_FORM {
            return Ok(false);
        }
        let derivations = Derivations::of(grammar, form, budget)?;
        if !sources.iter().any(|source| derivations.start_from(source)) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Which nonterminals derive which parts of a form, in no steps or more.
pub struct Derivations {
    form: Form,
    /// For each place and nonterminal, the places at which a part that it derives from there can end.
    ends: Vec<Vec<u128>>,
}

impl Derivations {
    pub fn of(grammar: &Grammar, form: &[Element], budget: &Budget) -> Result<Self, Stop> {
        assert!(form.len() <= LONGEST_FORM);
        let mut table =
            Self { form: form.to_vec(), ends: vec![vec![0; grammar.nonterminal_count()]; form.len() + 1] };
        for start in (0..=form.len()).rev() {
            let mut grew = true;
            while std::mem::take(&mut grew) {
                budget.spend(grammar.rules().len())?;
                for rule in grammar.rules().iter().rev() {
                    let ends = table.ends_of(&rule.right, start);
                    let known = &mut table.ends[start][rule.left.index()];
                    grew |= ends & !*known != 0;
                    *known |= ends;
                }
            }
        }
        Ok(table)
    }

    /// Whether the whole form is derived from `source`.
    pub fn start_from(&self, source: &[Element]) -> bool {
        self.ends_of(source, 0) >> self.form.len() == 1
    }

    fn ends_of(&self, source: &[Element], start: usize) -> u128 {
        let mut places = 1u128 << start;
        for element in source {
            let mut starts = std::mem::take(&mut places);
            while starts != 0 {
                let place = starts.trailing_zeros() as usize;
                starts &= starts - 1;
                if self.form.get(place) == Some(element) {
                    places |= 2 << place;
                }
                places |= element.nonterminal().map_or(0, |it| self.ends[place][it.index()]);
            }
            if places == 0 {
                break;
            }
        }
        places
    }
}
