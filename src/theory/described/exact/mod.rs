//! A grammar with exactly the words of a described language, where a construction is known.
//!
//! `prove` trusts this, so a property test holds every construction to the search.

mod case;
mod domain;
mod draft;
mod linear;
mod semilinear;

use self::case::Case;
use self::draft::{Draft, terminals};
use self::linear::{Constraint, Linear};
use super::inquiry::every_word;
use super::{Condition, Failure, Form, Formula, Inquiry, Language, Number, Piece, Relation, SetBuilder};
use crate::stack;
use crate::theory::alphabet::{Alphabet, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Dfa;
use crate::theory::grammar::Grammar;
use crate::theory::regex::RegexBuilder;

const MOST_CASES: usize = 64;

/// A finite language that fits no other construction is listed, within these limits.
const LONGEST_LISTED: usize = 100;
const MOST_LISTED: usize = 1000;

enum NoConstruction {
    Known,
    Stopped(Stop),
}

impl From<Stop> for NoConstruction {
    fn from(stop: Stop) -> Self {
        NoConstruction::Stopped(stop)
    }
}

type Attempt<T> = Result<T, NoConstruction>;

/// A condition with no `and` or `or` in it, and no `≠` of numbers.
#[derive(Clone)]
enum Atom<'a> {
    Linear(Constraint),
    Other(&'a Condition),
}

impl Atom<'_> {
    fn variables(&self) -> Option<Vec<usize>> {
        if let Atom::Linear(constraint) = self { Some(constraint.0.variables()) } else { None }
    }
}

impl Language {
    /// `None` does not say that there is no such grammar.
    pub(crate) fn to_grammar(&self, budget: &Budget) -> Result<Option<Grammar>, Stop> {
        match self.grammar(self.alphabet(), budget) {
            Ok(grammar) => Ok(Some(grammar)),
            Err(NoConstruction::Known) => Ok(None),
            Err(NoConstruction::Stopped(stop)) => Err(stop),
        }
    }

    /// Over an alphabet that includes its own.
    fn grammar(&self, alphabet: &Alphabet, budget: &Budget) -> Attempt<Grammar> {
        let own = self.alphabet();
        let of = |inner: &Language| -> Attempt<Grammar> {
            let grammar = stack::deeper(|| inner.grammar(own, budget))?;
            grammar.within(budget)?;
            Ok(grammar)
        };
        let within = |grammar: Grammar, dfa: Dfa| -> Attempt<Grammar> {
            let words = grammar.intersect(&dfa.to_nfa(budget)?, budget)?;
            let mut draft = Draft::new(own);
            let start = draft.embed(&words);
            Ok(draft.finish(vec![start]))
        };
        let grammar = match self.form() {
            Form::EveryWord => every_word(own),
            Form::Regular(nfa) => Grammar::from_nfa(nfa, budget)?,
            Form::ContextFree(grammar) => grammar.clone(),
            Form::Builder(builder) => match described(builder, own, budget) {
                Err(NoConstruction::Known) => self.listed(budget)?,
                grammar => grammar?,
            },
            Form::Union(left, right) => of(left)?.union(&of(right)?),
            Form::Concat(left, right) => of(left)?.concat(&of(right)?),
            Form::Star(inner) => of(inner)?.star(),
            Form::Reverse(inner) => of(inner)?.reverse(),
            Form::Widened(inner) => of(inner)?,
            Form::Intersection(left, right) => {
                match (left.dfa(own, true, budget)?, right.dfa(own, true, budget)?) {
                    (_, Some(dfa)) => within(of(left)?, dfa)?,
                    (Some(dfa), _) => within(of(right)?, dfa)?,
                    _ => return Err(NoConstruction::Known),
                }
            }
            Form::Difference(left, right) => {
                match (left.dfa(own, true, budget)?, right.dfa(own, false, budget)?) {
                    (_, Some(dfa)) => within(of(left)?, dfa)?,
                    (Some(dfa), _) => within(right.complement(own, budget)?, dfa)?,
                    _ => return Err(NoConstruction::Known),
                }
            }
        };
        Ok(grammar.over(alphabet))
    }

    /// A DFA of a language that is regular by its form, or with `false` of its complement over `alphabet`.
    fn dfa(&self, alphabet: &Alphabet, wanted: bool, budget: &Budget) -> Result<Option<Dfa>, Stop> {
        let dfa = match self.form() {
            Form::EveryWord => match every_word(self.alphabet()).to_nfa() {
                Ok(nfa) => nfa.determinize_numbered(budget)?,
                Err(_) => return Ok(None),
            },
            Form::Regular(nfa) => nfa.determinize_numbered(budget)?,
            Form::Widened(inner) => return stack::deeper(|| inner.dfa(alphabet, wanted, budget)),
            _ => return Ok(None),
        };
        let dfa = dfa.over(alphabet, budget)?.minimize(budget)?;
        Ok(Some(if wanted { dfa } else { dfa.complement(budget)? }.trim(budget)?))
    }

    /// The other words, if each word that fits the pattern does so in one way: they do not fit it, or fail the conditions.
    fn complement(&self, alphabet: &Alphabet, budget: &Budget) -> Attempt<Grammar> {
        let (Form::Builder(builder), own) = (self.form(), self.alphabet()) else {
            return Err(NoConstruction::Known);
        };
        let formula = &builder.formula;
        // Each run has a variable and a symbol of its own.
        let run = |piece: &Piece| match piece {
            Piece::Power { base, exponent } if let [Piece::Word { variable, .. }] = base[..] => {
                builder.start.word(variable).filter(|word| word.len() == 1).map(|word| (word[0], *exponent))
            }
            _ => None,
        };
        let runs: Option<Vec<_>> = formula.pattern.iter().map(run).collect();
        let is_one_word = matches!(formula.pattern[..], [Piece::Word { variable, .. }] if !formula.variables[variable].is_given);
        let runs =
            runs.filter(|runs| (0..runs.len()).all(|at| runs[..at].iter().all(|run| run.0 != runs[at].0)));
        if runs.is_none() && !is_one_word {
            return Err(NoConstruction::Known);
        }
        // A second run with the same exponent gets a new one, and their equality joins the conditions.
        let (mut variables, mut pattern, mut conditions) =
            (formula.variables.clone(), formula.pattern.clone(), formula.conditions.clone());
        let mut seen = Vec::new();
        for piece in &mut pattern {
            if let Piece::Power { exponent, .. } = piece {
                if seen.contains(exponent) {
                    conditions.push(Condition::Compare(
                        Number::Variable(*exponent),
                        Relation::Equal,
                        Number::Variable(variables.len()),
                    ));
                    variables.push(variables[*exponent].clone());
                    *exponent = variables.len() - 1;
                }
                seen.push(*exponent);
            }
        }
        let (shown, conditions) = (Piece::variables(&pattern), Condition::All(conditions));
        if conditions.variables().iter().any(|it| !shown.contains(it) && !variables[*it].is_given) {
            return Err(NoConstruction::Known);
        }
        let failing =
            builder.with_formula(Formula { variables, pattern, conditions: vec![conditions.negated()] });
        let mut shape = RegexBuilder::new(own.clone());
        let sets = runs.map_or(vec![own.symbols().collect()], |runs| {
            runs.iter().map(|run| vec![run.0]).collect::<Vec<Word>>()
        });
        let stars: Vec<_> = sets
            .into_iter()
            .map(|set| {
                let set = shape.set(set);
                shape.star(set)
            })
            .collect();
        let whole = shape.concat_all(stars);
        let fitting =
            shape.finish(whole).automaton(budget)?.determinize_numbered(budget)?.over(alphabet, budget)?;
        let misfits =
            Grammar::from_nfa(&fitting.minimize(budget)?.complement(budget)?.to_nfa(budget)?, budget)?;
        Ok(described(&failing, own, budget)?.over(alphabet).union(&misfits))
    }

    fn listed(&self, budget: &Budget) -> Attempt<Grammar> {
        if self.longest_length() > if self.is_sparse() { LONGEST_LISTED } else { LONGEST_LISTED / 12 } {
            return Err(NoConstruction::Known);
        }
        let (mut inquiry, mut rows) = (Inquiry::new(None, budget), Vec::new());
        for length in 0..=self.longest_length() {
            match inquiry.words(self, length, self.alphabet()) {
                Ok(words) if rows.len() + words.len() <= MOST_LISTED => {
                    rows.extend(words.iter().map(|word| terminals(word)))
                }
                Err(Failure::Stop(stop)) => return Err(stop.into()),
                _ => return Err(NoConstruction::Known),
            }
        }
        let mut draft = Draft::new(self.alphabet());
        let whole = draft.choice(rows);
        Ok(draft.finish(whole))
    }
}

fn described(builder: &SetBuilder, alphabet: &Alphabet, budget: &Budget) -> Attempt<Grammar> {
    let (mut draft, mut rows) = (Draft::new(alphabet), Vec::new());
    for atoms in all_of(builder.formula.conditions.iter(), builder).ok_or(NoConstruction::Known)? {
        rows.extend(Case::derive(builder, &atoms, alphabet, &mut draft, budget)?);
    }
    let whole = draft.choice(rows);
    Ok(draft.finish(whole))
}

fn all_of<'a>(
    mut conditions: impl Iterator<Item = &'a Condition>,
    builder: &SetBuilder,
) -> Option<Vec<Vec<Atom<'a>>>> {
    conditions.try_fold(vec![Vec::new()], |so_far, condition| {
        let more = cases(condition, builder).filter(|more| more.len() * so_far.len() <= MOST_CASES)?;
        Some(
            so_far
                .iter()
                .flat_map(|case| more.iter().map(move |other| [&case[..], other].concat()))
                .collect(),
        )
    })
}

/// A condition in disjunctive normal form.
fn cases<'a>(condition: &'a Condition, builder: &SetBuilder) -> Option<Vec<Vec<Atom<'a>>>> {
    Some(match condition {
        Condition::All(parts) => all_of(parts.iter(), builder)?,
        Condition::Any(parts) => {
            parts.iter().map(|part| cases(part, builder)).collect::<Option<Vec<_>>>()?.concat()
        }
        Condition::Compare(left, relation, right) => {
            let difference = Linear::default()
                .plus(1, &Linear::of(left, builder)?)?
                .plus(-1, &Linear::of(right, builder)?)?;
            let case = |sum, relation| vec![Atom::Linear(Constraint(sum, relation))];
            let beyond_zero =
                |sign| Some(case(Linear::constant(1).plus(sign, &difference)?, Relation::AtMost));
            match relation {
                Relation::NotEqual => vec![beyond_zero(1)?, beyond_zero(-1)?],
                _ => vec![case(difference, *relation)],
            }
        }
        _ => vec![vec![Atom::Other(condition)]],
    })
}
