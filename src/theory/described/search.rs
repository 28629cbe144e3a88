//! The search for values of a set-builder's variables: those that give one word, or any of a length.
//!
//! The variables that show in the word are settled first, and ranges cut off what the conditions
//! rule out. Any values that meet the conditions will then do for the rest.

use std::collections::BTreeSet;

use super::range::Range;
use super::{Condition, Failure, Inquiry, Number, Piece, Relation, SetBuilder, Valuation};
use crate::theory::alphabet::{Alphabet, Symbol, Word};

/// How many values are tried of a number that nothing bounds, and how many lengths of such a word.
const IDLE_NUMBERS: i64 = 1000;
const IDLE_LENGTHS: i64 = 12;

type Found = Result<Option<Valuation>, Failure>;

/// The rest of a match, from a position in the word.
type Then<'t, S> = &'t mut dyn FnMut(&mut S, Valuation, usize) -> Found;

pub(super) struct Search<'s, 'a> {
    inquiry: &'s mut Inquiry<'a>,
    builder: &'s SetBuilder,
    alphabet: &'s Alphabet,
}

/// What a match of the pattern must come to.
struct Target<'t> {
    word: &'t [Symbol],
    goals: Vec<&'t Condition>,
}

/// What must be settled next to spell the pattern.
enum Choice {
    IsZero(usize),
    Value(usize),
    Word(usize),
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(inquiry: &'s mut Inquiry<'a>, builder: &'s SetBuilder, alphabet: &'s Alphabet) -> Self {
        Self { inquiry, builder, alphabet }
    }

    fn has_length(&self, length: usize) -> Condition {
        let length = Number::Constant(length.try_into().unwrap_or(i64::MAX));
        Condition::Compare(Number::length_of(&self.builder.formula.pattern), Relation::Equal, length)
    }

    pub fn read(&mut self, word: &[Symbol]) -> Found {
        let (builder, has_length) = (self.builder, self.has_length(word.len()));
        let target = Target { word, goals: [vec![&has_length], builder.formula.conjuncts()].concat() };
        self.pieces(&builder.formula.pattern, builder.start.clone(), 0, &target, &mut |this, known, end| {
            if end == word.len() { this.complete(known, &target.goals[1..]) } else { Ok(None) }
        })
    }

    fn pieces(
        &mut self,
        pieces: &[Piece],
        known: Valuation,
        at: usize,
        target: &Target<'_>,
        then: Then<'_, Self>,
    ) -> Found {
        let Some((first, rest)) = pieces.split_first() else { return then(self, known, at) };
        let then = &mut |this: &mut Self, known, at| this.pieces(rest, known, at, target, then);
        crate::stack::deeper(|| match *first {
            Piece::Power { ref base, exponent } => self.power(base, exponent, known, at, target, then),
            Piece::Word { variable, reversed } => match known.word(variable) {
                Some(value) if starts_with(&target.word[at..], value, reversed) => {
                    let end = at + value.len();
                    then(self, known, end)
                }
                Some(_) => Ok(None),
                None => self.open_word((variable, reversed), rest.first(), known, at, target, then),
            },
        })
    }

    fn open_word(
        &mut self,
        (variable, reversed): (usize, bool),
        next: Option<&Piece>,
        mut known: Valuation,
        at: usize,
        target: &Target<'_>,
        then: Then<'_, Self>,
    ) -> Found {
        if !known.narrow(variable, &target.goals) {
            return Ok(None);
        }
        let (Range { low, high }, ahead) = (known.ranges[variable], &target.word[at..]);
        for length in low..=high.min(ahead.len() as i64) {
            let (value, after) = ahead.split_at(length as usize);
            self.inquiry.budget.spend(16)?;
            // Looking one piece ahead spares copying and testing most values.
            if let Some(&Piece::Word { variable, reversed }) = next
                && known.word(variable).is_some_and(|next| !starts_with(after, next, reversed))
            {
                continue;
            }
            let (mut known, mut value) = (known.clone(), value.to_vec());
            if reversed {
                value.reverse();
            }
            known.set_word(variable, &value);
            if !known.refutes(&target.goals)
                && self.is_in_domains(variable, &value)?
                && let found @ Some(_) = then(self, known, at + value.len())?
            {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn is_in_domains(&mut self, variable: usize, value: &[Symbol]) -> Result<bool, Failure> {
        for domain in self.builder.formula.domains(variable) {
            if !self.inquiry.has(&self.builder.languages[domain], value, self.alphabet)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn power(
        &mut self,
        base: &[Piece],
        exponent: usize,
        known: Valuation,
        at: usize,
        target: &Target<'_>,
        then: Then<'_, Self>,
    ) -> Found {
        let Range { low, high } = known.ranges[exponent];
        if known.refutes(&target.goals) {
            return Ok(None);
        }
        if low == 0
            && let found @ Some(_) = then(self, known.within(exponent, Range::only(0)), at)?
        {
            return Ok(found);
        }
        if high == 0 {
            return Ok(None);
        }
        // The first copy settles the base, and the others only repeat it.
        let known = known.within(exponent, Range { low: low.max(1), high });
        self.pieces(base, known, at, target, &mut |this, mut known, end| {
            if end == at {
                return then(this, known, end);
            }
            if !known.narrow(exponent, &target.goals) {
                return Ok(None);
            }
            let (range, once) = (known.ranges[exponent], &target.word[at..end]);
            let copies = target.word[at..].chunks(once.len()).take_while(|&copy| copy == once);
            let most = copies.take(range.high.try_into().unwrap_or(usize::MAX)).count();
            this.inquiry.budget.spend(most)?;
            // The longest run first, for it is most often the one.
            for times in (range.low as usize..=most).rev() {
                this.inquiry.budget.spend(16)?;
                let known = known.within(exponent, Range::only(times as i64));
                if let found @ Some(_) = then(this, known, at + times * once.len())? {
                    return Ok(found);
                }
            }
            Ok(None)
        })
    }

    pub fn list(&mut self, length: usize) -> Result<BTreeSet<Word>, Failure> {
        let (builder, has_length) = (self.builder, self.has_length(length));
        let goals = [vec![&has_length], builder.formula.conjuncts()].concat();
        let mut found = BTreeSet::new();
        self.generate(builder.start.clone(), &goals, &mut found)?;
        Ok(found)
    }

    fn generate(
        &mut self,
        mut known: Valuation,
        goals: &[&Condition],
        found: &mut BTreeSet<Word>,
    ) -> Result<(), Failure> {
        let (pattern, budget) = (&self.builder.formula.pattern, self.inquiry.budget);
        budget.spend(64)?;
        if known.refutes(goals) {
            return Ok(());
        }
        match next_choice(pattern, &known, false).or_else(|| next_choice(pattern, &known, true)) {
            Some(Choice::IsZero(variable)) => {
                for range in [Range::only(0), Range { low: 1, ..known.ranges[variable] }] {
                    self.generate(known.within(variable, range), goals, found)?;
                }
            }
            Some(Choice::Value(variable)) => {
                known.narrow(variable, goals);
                for value in known.ranges[variable].low..=known.ranges[variable].high {
                    self.generate(known.within(variable, Range::only(value)), goals, found)?;
                }
            }
            Some(Choice::Word(variable)) => {
                self.each_word(variable, known, &mut |this, known| {
                    this.generate(known, goals, found).map(|()| None)
                })?;
            }
            None => {
                let word = known.spell(pattern, budget)?;
                if !found.contains(&word) && self.complete(known, &goals[1..])?.is_some() {
                    found.insert(word);
                    budget.report(found.len() as u64, "words");
                }
            }
        }
        Ok(())
    }

    /// Tries each value of a word whose length is settled, until `visit` finds something.
    fn each_word(
        &mut self,
        variable: usize,
        known: Valuation,
        visit: &mut dyn FnMut(&mut Self, Valuation) -> Found,
    ) -> Found {
        let (builder, length) = (self.builder, known.ranges[variable].low as usize);
        let every_word;
        let domain = match builder.formula.domains(variable).next() {
            Some(domain) => &builder.languages[domain],
            None => {
                every_word = self.inquiry.every_word(self.alphabet);
                &every_word
            }
        };
        for value in self.inquiry.words(domain, length, self.alphabet)?.iter() {
            let mut known = known.clone();
            known.set_word(variable, value);
            if let found @ Some(_) = visit(self, known)? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Some values of the open variables under which the goals hold.
    fn complete(&mut self, mut known: Valuation, goals: &[&Condition]) -> Found {
        self.inquiry.budget.spend(64)?;
        if known.refutes(goals) {
            return Ok(None);
        }
        let (mut pending, mut open) = (Vec::new(), Vec::new());
        for &goal in goals.iter().filter(|goal| known.glance(goal).is_none()) {
            let before = open.len();
            open.extend(goal.variables().into_iter().filter(|&variable| self.is_open(variable, &known)));
            if open.len() > before {
                pending.push(goal);
            } else if !self.holds(goal, &known)? {
                return Ok(None);
            }
        }
        if let Some(position) = pending.iter().position(|goal| matches!(goal, Condition::Any(_)))
            && let Condition::Any(cases) = pending.remove(position)
        {
            for case in cases {
                let goals = [&pending[..position], &case.conjuncts(), &pending[position..]].concat();
                if let found @ Some(_) = self.complete(known.clone(), &goals)? {
                    return Ok(found);
                }
            }
            return Ok(None);
        }
        if !open.iter().all(|&variable| known.narrow(variable, &pending)) {
            return Ok(None);
        }
        let width = |&variable: &usize| known.ranges[variable].high - known.ranges[variable].low;
        match open.into_iter().min_by_key(width) {
            Some(variable) => self.try_values(variable, known, &pending),
            None => Ok(Some(known)),
        }
    }

    fn try_values(&mut self, variable: usize, known: Valuation, goals: &[&Condition]) -> Found {
        let (range, about) = (known.ranges[variable], &self.builder.formula.variables[variable]);
        let tries = if about.is_word { IDLE_LENGTHS } else { IDLE_NUMBERS };
        for value in range.low..=if range.is_endless() { range.low + tries } else { range.high } {
            let known = known.within(variable, Range::only(value));
            let found = match about.is_word {
                true => self.each_word(variable, known, &mut |this, known| this.complete(known, goals))?,
                false => self.complete(known, goals)?,
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        if range.is_endless() { Err(Failure::Unbounded(about.name.clone())) } else { Ok(None) }
    }

    fn is_open(&self, variable: usize, known: &Valuation) -> bool {
        match self.builder.formula.variables[variable].is_word {
            true => known.word(variable).is_none(),
            false => known.number(variable).is_none(),
        }
    }

    /// Whether a condition holds, whose variables are all settled.
    fn holds(&mut self, condition: &Condition, known: &Valuation) -> Result<bool, Failure> {
        let budget = self.inquiry.budget;
        Ok(match condition {
            Condition::All(parts) | Condition::Any(parts) => {
                let decisive = matches!(condition, Condition::Any(_));
                for part in parts {
                    if self.holds(part, known)? == decisive {
                        return Ok(decisive);
                    }
                }
                !decisive
            }
            Condition::Compare(left, relation, right) => {
                let (left, right) = (known.exactly(left, budget)?, known.exactly(right, budget)?);
                match relation {
                    Relation::Equal => left == right,
                    Relation::NotEqual => left != right,
                    Relation::AtMost => left <= right,
                }
            }
            Condition::Same { left, right, wanted } => {
                (known.spell(left, budget)? == known.spell(right, budget)?) == *wanted
            }
            Condition::In { word, language, wanted } => {
                let word = known.spell(word, budget)?;
                self.inquiry.has(&self.builder.languages[*language], &word, self.alphabet)? == *wanted
            }
            Condition::Asked { question, wanted } => {
                let numbers: Vec<i64> = question.numbers.iter().map(|&it| known.ranges[it].low).collect();
                let spelled =
                    |word: &Vec<Piece>| known.spell(word, budget).map(|it| self.alphabet.spell(&it));
                let words: Vec<String> = question.words.iter().map(spelled).collect::<Result<_, _>>()?;
                // The program's own steps are not counted here, so a question costs as much as a short function.
                budget.spend(1000)?;
                let judge = self.inquiry.judge.as_mut().ok_or(Failure::Unanswered)?;
                judge(&*self.builder.context, question.index, &numbers, &words).ok_or(Failure::Unanswered)?
                    == *wanted
            }
        })
    }
}

/// The first thing that the spelling of some pieces waits for: a number or length, or else a word.
fn next_choice(pieces: &[Piece], known: &Valuation, of_words: bool) -> Option<Choice> {
    pieces.iter().find_map(|piece| match *piece {
        Piece::Word { variable, .. } if of_words => {
            known.word(variable).is_none().then_some(Choice::Word(variable))
        }
        Piece::Word { variable, .. } => known.number(variable).is_none().then_some(Choice::Value(variable)),
        Piece::Power { exponent, .. } if known.ranges[exponent].high <= 0 => None,
        Piece::Power { exponent, .. } if known.ranges[exponent].has(0) => Some(Choice::IsZero(exponent)),
        Piece::Power { ref base, exponent } => next_choice(base, known, of_words).or_else(|| {
            (known.length(base).high > 0 && known.number(exponent).is_none())
                .then_some(Choice::Value(exponent))
        }),
    })
}

fn starts_with(word: &[Symbol], part: &[Symbol], reversed: bool) -> bool {
    match reversed {
        true => word.get(..part.len()).is_some_and(|start| start.iter().eq(part.iter().rev())),
        false => word.starts_with(part),
    }
}
