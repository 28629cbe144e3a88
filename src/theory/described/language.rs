//! A described language: a set-builder, or an operation on other languages.

use std::any::Any;
use std::sync::Arc;

use super::range::Range;
use super::{Formula, Valuation};
use crate::stack;
use crate::theory::alphabet::{Alphabet, Word};
use crate::theory::finite::Nfa;
use crate::theory::grammar::Grammar;

/// A language whose membership is decided. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Language {
    /// It includes those of the operands, each of which keeps its own.
    alphabet: Alphabet,
    form: Arc<Form>,
    longest_length: usize,
}

#[derive(Debug)]
pub(crate) enum Form {
    EveryWord,
    Regular(Arc<Nfa>),
    ContextFree(Grammar),
    Builder(SetBuilder),
    Union(Language, Language),
    Intersection(Language, Language),
    Difference(Language, Language),
    Concat(Language, Language),
    Star(Language),
    Reverse(Language),
    /// The same words, over more symbols.
    Widened(Language),
}

#[derive(Debug)]
pub(crate) struct SetBuilder {
    pub formula: Arc<Formula>,
    pub languages: Vec<Language>,
    /// What the program needs to answer the formula's questions.
    pub context: Arc<dyn Any + Send + Sync>,
    /// The given variables, and what the conditions alone say of the rest.
    pub(super) start: Valuation,
}

/// The value of a variable that is given.
pub(crate) enum Given {
    Number(i64),
    Word(Word),
}

impl SetBuilder {
    /// The words among `givens` are over the alphabet of the language that this will be the form of.
    pub fn new(
        formula: Arc<Formula>,
        givens: Vec<(usize, Given)>,
        languages: Vec<Language>,
        context: Arc<dyn Any + Send + Sync>,
    ) -> Self {
        let mut start = Valuation::open(formula.variables.len());
        for (variable, given) in givens {
            match given {
                Given::Number(value) => start.ranges[variable] = Range::only(value),
                Given::Word(word) => start.set_word(variable, &word),
            }
        }
        let goals = formula.conjuncts();
        for variable in (0..formula.variables.len()).filter(|&it| !formula.variables[it].is_given) {
            let mut narrower = start.clone();
            if narrower.narrow(variable, &goals) {
                start = narrower;
            }
        }
        Self { formula, languages, context, start }
    }

    /// With the same givens, for a formula that starts with the same variables.
    pub(super) fn with_formula(&self, formula: Formula) -> Self {
        let given = |variable: usize| match self.start.word(variable) {
            Some(word) => (variable, Given::Word(word.to_vec())),
            None => (variable, Given::Number(self.start.least(variable))),
        };
        let givens =
            (0..formula.variables.len()).filter(|&it| formula.variables[it].is_given).map(given).collect();
        Self::new(Arc::new(formula), givens, self.languages.clone(), self.context.clone())
    }
}

impl Language {
    /// The language of a form, over its own symbols and these.
    pub(crate) fn new(form: Form, symbols: &Alphabet) -> Self {
        let own = match &form {
            Form::Regular(nfa) => nfa.alphabet().clone(),
            Form::ContextFree(grammar) => grammar.alphabet().clone(),
            _ => form.operands().iter().fold(Alphabet::default(), |all, it| all.union(&it.alphabet)),
        };
        Self { alphabet: symbols.union(&own), longest_length: form.longest_length(), form: Arc::new(form) }
    }

    /// The language of a form, over its own symbols.
    pub(crate) fn of(form: Form) -> Self {
        Self::new(form, &Alphabet::default())
    }

    /// Σ*
    pub(crate) fn every_word(alphabet: &Alphabet) -> Self {
        Self::new(Form::EveryWord, alphabet)
    }

    /// The symbols that its words are over.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub(crate) fn form(&self) -> &Form {
        &self.form
    }

    pub(crate) fn over(&self, symbols: &Alphabet) -> Self {
        if self.alphabet.includes(symbols) {
            self.clone()
        } else {
            Self::new(Form::Widened(self.clone()), symbols)
        }
    }

    /// No word is longer. It is `usize::MAX` if no bound is plain to see.
    pub(crate) fn longest_length(&self) -> usize {
        self.longest_length
    }

    /// Whether it is a set-builder with only numbers for variables, and so has few words of each length.
    pub(crate) fn is_sparse(&self) -> bool {
        matches!(self.form(), Form::Builder(it) if it.formula.variables.iter().all(|it| it.is_given || !it.is_word))
    }

    pub(crate) fn has_two_sides(&self) -> bool {
        matches!(
            self.form(),
            Form::Union(..) | Form::Intersection(..) | Form::Difference(..) | Form::Concat(..)
        )
    }

    /// Whether it was made as `Σ* - L`.
    pub(crate) fn is_complement(&self) -> bool {
        let Form::Difference(left, _) = self.form() else { return false };
        matches!(left.form(), Form::EveryWord)
    }

    /// Tells apart the languages that are alive.
    pub(super) fn address(&self) -> usize {
        Arc::as_ptr(&self.form) as usize
    }
}

impl Form {
    fn longest_length(&self) -> usize {
        match self {
            Form::Builder(builder) => {
                let lengths = builder.start.length(&builder.formula.pattern);
                usize::try_from(lengths.high).ok().filter(|_| !lengths.is_endless()).unwrap_or(usize::MAX)
            }
            Form::Union(left, right) => left.longest_length.max(right.longest_length),
            Form::Intersection(left, right) => left.longest_length.min(right.longest_length),
            Form::Concat(left, right) => left.longest_length.saturating_add(right.longest_length),
            Form::Difference(inner, _) | Form::Reverse(inner) | Form::Widened(inner) => inner.longest_length,
            Form::EveryWord | Form::Regular(_) | Form::ContextFree(_) | Form::Star(_) => usize::MAX,
        }
    }

    fn operands(&self) -> Vec<&Language> {
        match self {
            Form::EveryWord | Form::Regular(_) | Form::ContextFree(_) => Vec::new(),
            Form::Builder(builder) => builder.languages.iter().collect(),
            Form::Union(left, right)
            | Form::Intersection(left, right)
            | Form::Difference(left, right)
            | Form::Concat(left, right) => vec![left, right],
            Form::Star(inner) | Form::Reverse(inner) | Form::Widened(inner) => vec![inner],
        }
    }
}

impl Drop for Language {
    /// A program may build a chain of operations of any length.
    fn drop(&mut self) {
        if let Some(form) = Arc::get_mut(&mut self.form) {
            stack::deeper(|| *form = Form::EveryWord);
        }
    }
}
