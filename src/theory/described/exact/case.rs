//! The grammar of a set-builder under conditions that have no `or`.
//!
//! The pattern is a row of slots. What must grow together in two of them is a chord, and chords
//! that do not cross are nonterminals inside one another (Ginsburg and Spanier).

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::domain::{Beyond, Domain};
use super::draft::{Draft, Sequence, terminals};
use super::linear::{Constraint, Linear, Term};
use super::semilinear::{Solutions, Vector};
use super::{Atom, Attempt, NoConstruction};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::Budget;
use crate::theory::described::{Condition, Piece, Relation, SetBuilder};
use crate::theory::finite::{Automaton, Dfa};

/// No rule repeats a slot more often.
const MOST_COPIES: i64 = 1000;

enum Slot {
    Fixed(Sequence),
    /// As many copies as a variable says.
    Copies(Sequence, usize),
    /// A word whose reverse comes later, and whether it is reversed here.
    Original(usize, bool),
    Mirror(usize),
}

/// Where a chord starts, or a word that is mirrored.
#[derive(PartialEq, Eq)]
enum Opening {
    Chord(usize, usize),
    Original(usize, bool),
}

pub(super) struct Case<'a> {
    builder: &'a SetBuilder,
    alphabet: &'a Alphabet,
    budget: &'a Budget,
    domains: BTreeMap<usize, Domain>,
    /// Of numbers, and of the lengths of words that are tied to something else.
    constraints: Vec<Constraint>,
    /// The regular languages that the whole word is in.
    filters: Vec<Dfa>,
}

impl<'a> Case<'a> {
    pub fn derive(
        builder: &'a SetBuilder,
        atoms: &[Atom<'_>],
        alphabet: &'a Alphabet,
        draft: &mut Draft,
        budget: &'a Budget,
    ) -> Attempt<Vec<Sequence>> {
        let mut case = Self {
            builder,
            alphabet,
            budget,
            domains: BTreeMap::new(),
            constraints: Vec::new(),
            filters: Vec::new(),
        };
        for word in Piece::variables(&builder.formula.pattern) {
            if builder.formula.variables[word].is_word && !builder.formula.variables[word].is_given {
                case.domains.insert(word, Domain::every_word(alphabet, budget)?);
            }
        }
        let tied: Vec<usize> =
            atoms.iter().filter_map(Atom::variables).filter(|it| it.len() > 1).flatten().collect();
        atoms.iter().try_for_each(|atom| case.take(atom, &tied))?;
        let slots = case.slots(&tied, draft)?;
        let counted: Vec<usize> = slots
            .iter()
            .filter_map(|slot| if let Slot::Copies(_, it) = slot { Some(*it) } else { None })
            .collect();
        let Solutions { bases, periods } = Solutions::of(&case.constraints, &counted, budget)?;
        // From here on, a vector has a number for every slot.
        let spread = |vector: &Vector| {
            let mut numbers = vector.iter().copied();
            slots
                .iter()
                .map(|slot| if let Slot::Copies(..) = slot { numbers.next().unwrap_or(0) } else { 0 })
                .collect::<Vector>()
        };
        let periods: Vec<Vector> = periods.iter().map(spread).collect();
        let rows = bases
            .iter()
            .map(|base| case.nest(&slots, &spread(base), &periods, draft))
            .collect::<Attempt<Vec<_>>>()?;
        if case.filters.is_empty() {
            return Ok(rows);
        }
        let whole = draft.choice(rows);
        let mut grammar = draft.clone().finish(whole);
        for filter in &case.filters {
            grammar = grammar.intersect(&filter.to_nfa(budget)?, budget)?;
        }
        Ok(vec![vec![draft.embed(&grammar)]])
    }

    fn domain(&mut self, word: usize) -> Attempt<&mut Domain> {
        self.domains.get_mut(&word).ok_or(NoConstruction::Known)
    }

    /// Whether some pieces have only given words, and no exponent.
    fn is_given(&self, pieces: &[Piece]) -> bool {
        pieces.iter().all(|piece| matches!(piece, Piece::Word { variable, .. } if self.builder.start.word(*variable).is_some()))
    }

    fn take(&mut self, atom: &Atom<'_>, tied: &[usize]) -> Attempt<()> {
        let (builder, budget) = (self.builder, self.budget);
        match atom {
            Atom::Linear(constraint) => {
                let has_count = constraint.0.leaves().iter().any(|term| matches!(term, Term::Count(..)));
                let variables = constraint.0.variables();
                let is_word = |variable: usize| builder.formula.variables[variable].is_word;
                match variables[..] {
                    [word] if is_word(word) && (has_count || !tied.contains(&word)) => {
                        self.domain(word)?.meet_constraint(constraint, budget)
                    }
                    _ if has_count
                        || variables.iter().any(|it| is_word(*it) && !self.domains.contains_key(it)) =>
                    {
                        Err(NoConstruction::Known)
                    }
                    _ => {
                        self.constraints.push(constraint.clone());
                        Ok(())
                    }
                }
            }
            Atom::Other(Condition::Same { left, right, wanted }) => match (&left[..], &right[..]) {
                (
                    &[Piece::Word { variable, reversed }],
                    &[Piece::Word { variable: other, reversed: turned }],
                ) if variable == other && reversed != turned => {
                    self.domain(variable)?.meet_beyond(Beyond::Palindrome(*wanted))
                }
                (&[Piece::Word { variable, reversed: false }], given) if self.is_given(given) => {
                    self.domain(variable)?.meet_word(&builder.start.spell(given, budget)?, *wanted, budget)
                }
                _ => Err(NoConstruction::Known),
            },
            Atom::Other(Condition::In { word, language, wanted }) => {
                let (language, alphabet) = (&builder.languages[*language], self.alphabet);
                let dfa = language.dfa(alphabet, *wanted, budget)?;
                match (&word[..], dfa) {
                    (&[Piece::Word { variable, reversed: false }], Some(dfa)) => {
                        self.domain(variable)?.meet(&dfa, budget)
                    }
                    (&[Piece::Word { variable, reversed: false }], None) if *wanted => self
                        .domain(variable)?
                        .meet_beyond(Beyond::Grammar(language.grammar(alphabet, budget)?)),
                    (_, Some(dfa)) if Automaton::Dfa(&dfa).is_universal(budget)? => Ok(()),
                    (_, Some(dfa)) if *word == builder.formula.pattern => {
                        self.filters.push(dfa);
                        Ok(())
                    }
                    _ => Err(NoConstruction::Known),
                }
            }
            Atom::Other(_) => Err(NoConstruction::Known),
        }
    }

    fn slots(&mut self, tied: &[usize], draft: &mut Draft) -> Attempt<Vec<Slot>> {
        let (pattern, start, budget) = (&self.builder.formula.pattern, &self.builder.start, self.budget);
        let mut slots = Vec::new();
        for (position, piece) in pattern.iter().enumerate() {
            let (variable, reversed) = match piece {
                Piece::Power { base, exponent } if self.is_given(base) => {
                    slots.push(Slot::Copies(terminals(&start.spell(base, budget)?), *exponent));
                    continue;
                }
                Piece::Power { .. } => return Err(NoConstruction::Known),
                &Piece::Word { variable, reversed } => (variable, reversed),
            };
            let Some(domain) = self.domains.get(&variable) else {
                slots.push(Slot::Fixed(terminals(&start.spell(std::slice::from_ref(piece), budget)?)));
                continue;
            };
            let is_same_word = |&(at, other): &(usize, &Piece)| {
                at != position && matches!(other, Piece::Word { variable: it, .. } if *it == variable)
            };
            let others: Vec<(usize, &Piece)> = pattern.iter().enumerate().filter(is_same_word).collect();
            slots.push(match others[..] {
                [] if tied.contains(&variable) => {
                    let (symbols, least, most) = domain.by_length().ok_or(NoConstruction::Known)?;
                    let length = Linear::term(Term::Variable(variable));
                    let bounds = [
                        Linear::constant(least).plus(-1, &length),
                        most.and_then(|most| length.plus(-1, &Linear::constant(most))),
                    ];
                    self.constraints
                        .extend(bounds.into_iter().flatten().map(|sum| Constraint(sum, Relation::AtMost)));
                    Slot::Copies(
                        draft.choice(symbols.iter().map(|&symbol| terminals(&[symbol])).collect()),
                        variable,
                    )
                }
                [] if reversed => {
                    let mut own = Draft::new(self.alphabet);
                    let words = domain.words(&mut own, budget)?;
                    Slot::Fixed(vec![draft.embed(&own.finish(vec![words]).reverse())])
                }
                [] => Slot::Fixed(vec![domain.words(draft, budget)?]),
                // A single symbol is its own reverse, as in `x w x`.
                [(at, other)]
                    if !tied.contains(&variable)
                        && (other != piece || domain.by_length().is_some_and(|it| it.2 == Some(1))) =>
                {
                    if at > position { Slot::Original(variable, reversed) } else { Slot::Mirror(variable) }
                }
                _ => return Err(NoConstruction::Known),
            });
        }
        Ok(slots)
    }

    /// What derives the words of one base.
    fn nest(&self, slots: &[Slot], base: &[i64], periods: &[Vector], draft: &mut Draft) -> Attempt<Sequence> {
        let copies = |vector: &[i64], at: usize| match &slots[at] {
            Slot::Copies(unit, _) if vector[at] <= MOST_COPIES => Ok(unit.repeat(vector[at] as usize)),
            _ => Err(NoConstruction::Known),
        };
        // By their first and last slots.
        let mut chords: BTreeMap<(usize, usize), Vec<&Vector>> = BTreeMap::new();
        for period in periods {
            match (0..slots.len()).filter(|&at| period[at] > 0).collect::<Vec<_>>()[..] {
                [only] => chords.entry((only, only)).or_default().push(period),
                [first, last] => chords.entry((first, last)).or_default().push(period),
                _ => return Err(NoConstruction::Known),
            }
        }
        let (mut row, mut open): (Sequence, Vec<(Opening, Sequence)>) = (Vec::new(), Vec::new());
        for (at, slot) in slots.iter().enumerate() {
            match *slot {
                Slot::Fixed(ref sequence) => row.extend(sequence),
                Slot::Original(word, reversed) => {
                    open.push((Opening::Original(word, reversed), std::mem::take(&mut row)))
                }
                Slot::Mirror(word) => match open.pop() {
                    Some((Opening::Original(original, reversed), before)) if original == word => {
                        let middle = std::mem::replace(&mut row, before);
                        row.push(self.domains[&word].mirrored(middle, reversed, draft, self.budget)?);
                    }
                    _ => return Err(NoConstruction::Known),
                },
                Slot::Copies(..) => {
                    let mut starting: Vec<usize> =
                        chords.keys().filter(|chord| chord.0 == at).map(|chord| chord.1).collect();
                    starting.sort_by_key(|&last| Reverse(last));
                    // What is constant goes innermost: after the chords that start here, and before those that end.
                    let is_end = chords.keys().any(|&(first, last)| first < at && last == at);
                    let mut constant = copies(base, at)?;
                    if is_end {
                        row.append(&mut constant);
                    }
                    let mut close =
                        |first: usize, row: &mut Sequence, open: &mut Vec<(Opening, Sequence)>| {
                            let (_, before) = open
                                .pop_if(|top| top.0 == Opening::Chord(first, at))
                                .ok_or(NoConstruction::Known)?;
                            let chord = draft.fresh();
                            for period in &chords[&(first, at)] {
                                let after = if first == at { Vec::new() } else { copies(period, at)? };
                                draft.add(chord, [copies(period, first)?, vec![chord], after].concat());
                            }
                            draft.add(chord, std::mem::replace(row, before));
                            row.push(chord);
                            Attempt::Ok(())
                        };
                    for &(first, _) in chords.keys().rev().filter(|&&(first, last)| first < at && last == at)
                    {
                        close(first, &mut row, &mut open)?;
                    }
                    open.extend(
                        starting.iter().map(|&last| (Opening::Chord(at, last), std::mem::take(&mut row))),
                    );
                    row.append(&mut constant);
                    if starting.last() == Some(&at) {
                        close(at, &mut row, &mut open)?;
                    }
                }
            }
        }
        Ok(row)
    }
}
