//! A set-builder's pattern and conditions, apart from any alphabet.
//!
//! Numbers and words are numbered together as variables, and a word in a [`Number`] stands for its
//! length. A run of symbols, or a value from outside the braces, is a variable that is given.

#[derive(Debug)]
pub(crate) struct Formula {
    pub variables: Vec<Variable>,
    pub pattern: Vec<Piece>,
    /// All of them must hold.
    pub conditions: Vec<Condition>,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    /// Empty for one that the author did not name.
    pub name: String,
    pub is_word: bool,
    pub is_given: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    Word {
        variable: usize,
        reversed: bool,
    },
    /// An exponent such as `2n` is a variable of its own, which a condition ties to `n`.
    Power {
        base: Vec<Piece>,
        exponent: usize,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Number {
    Constant(i64),
    Variable(usize),
    /// At how many places `part` starts in `whole`.
    Occurrences {
        part: Vec<Piece>,
        whole: Vec<Piece>,
    },
    Factorial(Box<Number>),
    Binary(Arithmetic, Box<Number>, Box<Number>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    NotEqual,
    AtMost,
}

/// Negation stands only at the leaves, as `wanted: false`.
#[derive(Clone, Debug)]
pub(crate) enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Compare(Number, Relation, Number),
    Same {
        left: Vec<Piece>,
        right: Vec<Piece>,
        wanted: bool,
    },
    /// `language` is a position among those that the set-builder is given.
    In {
        word: Vec<Piece>,
        language: usize,
        wanted: bool,
    },
    Asked {
        question: Question,
        wanted: bool,
    },
}

/// A condition that only the program can answer, such as a call of one of its functions.
#[derive(Clone, Debug)]
pub(crate) struct Question {
    pub index: usize,
    pub numbers: Vec<usize>,
    pub words: Vec<Vec<Piece>>,
}

impl Piece {
    pub fn word(variable: usize) -> Self {
        Piece::Word { variable, reversed: false }
    }

    pub fn reverse(pieces: &mut [Piece]) {
        pieces.reverse();
        for piece in pieces {
            match piece {
                Piece::Word { reversed, .. } => *reversed = !*reversed,
                Piece::Power { base, .. } => Piece::reverse(base),
            }
        }
    }

    /// The variables of some pieces, with repeats.
    pub fn variables(pieces: &[Piece]) -> Vec<usize> {
        let of_one = |piece: &Piece| match piece {
            Piece::Word { variable, .. } => vec![*variable],
            Piece::Power { base, exponent } => [Piece::variables(base), vec![*exponent]].concat(),
        };
        pieces.iter().flat_map(of_one).collect()
    }
}

impl Number {
    pub fn with(self, operator: Arithmetic, other: Number) -> Number {
        Number::Binary(operator, Box::new(self), Box::new(other))
    }

    pub fn length_of(pieces: &[Piece]) -> Number {
        let lengths = pieces.iter().map(|piece| match piece {
            Piece::Word { variable, .. } => Number::Variable(*variable),
            Piece::Power { base, exponent } => {
                Number::length_of(base).with(Arithmetic::Multiply, Number::Variable(*exponent))
            }
        });
        lengths.reduce(|sum, length| sum.with(Arithmetic::Add, length)).unwrap_or(Number::Constant(0))
    }

    pub fn variables(&self) -> Vec<usize> {
        match self {
            Number::Constant(_) => Vec::new(),
            Number::Variable(variable) => vec![*variable],
            Number::Occurrences { part, whole } => [Piece::variables(part), Piece::variables(whole)].concat(),
            Number::Factorial(inner) => inner.variables(),
            Number::Binary(_, left, right) => [left.variables(), right.variables()].concat(),
        }
    }
}

impl Condition {
    pub fn negated(self) -> Condition {
        let each = |parts: Vec<Condition>| parts.into_iter().map(Condition::negated).collect();
        match self {
            Condition::All(parts) => Condition::Any(each(parts)),
            Condition::Any(parts) => Condition::All(each(parts)),
            Condition::Compare(left, Relation::Equal, right) => {
                Condition::Compare(left, Relation::NotEqual, right)
            }
            Condition::Compare(left, Relation::NotEqual, right) => {
                Condition::Compare(left, Relation::Equal, right)
            }
            Condition::Compare(left, Relation::AtMost, right) => {
                Condition::Compare(right.with(Arithmetic::Add, Number::Constant(1)), Relation::AtMost, left)
            }
            Condition::Same { left, right, wanted } => Condition::Same { left, right, wanted: !wanted },
            Condition::In { word, language, wanted } => Condition::In { word, language, wanted: !wanted },
            Condition::Asked { question, wanted } => Condition::Asked { question, wanted: !wanted },
        }
    }

    /// The conditions that this one joins by `and`, at any depth.
    pub fn conjuncts(&self) -> Vec<&Condition> {
        match self {
            Condition::All(parts) => parts.iter().flat_map(Condition::conjuncts).collect(),
            _ => vec![self],
        }
    }

    pub fn variables(&self) -> Vec<usize> {
        match self {
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().flat_map(Condition::variables).collect()
            }
            Condition::Compare(left, _, right) => [left.variables(), right.variables()].concat(),
            Condition::Same { left, right, .. } => [Piece::variables(left), Piece::variables(right)].concat(),
            Condition::In { word, .. } => Piece::variables(word),
            Condition::Asked { question, .. } => {
                let words = question.words.iter().flat_map(|word| Piece::variables(word));
                words.chain(question.numbers.iter().copied()).collect()
            }
        }
    }

    /// Whether it can hold only if the symbols of a word are those of a language that is given.
    pub fn confines(&self, variable: usize) -> bool {
        match self {
            Condition::All(parts) => parts.iter().any(|part| part.confines(variable)),
            Condition::Any(parts) => parts.iter().all(|part| part.confines(variable)),
            Condition::In { word, wanted, .. } => *wanted && Piece::variables(word).contains(&variable),
            _ => false,
        }
    }
}

impl Formula {
    pub fn conjuncts(&self) -> Vec<&Condition> {
        self.conditions.iter().flat_map(Condition::conjuncts).collect()
    }

    /// The languages that a word must be in, by their positions.
    pub fn domains(&self, variable: usize) -> impl Iterator<Item = usize> {
        self.conjuncts().into_iter().filter_map(move |condition| match condition {
            Condition::In { word, language, wanted: true } if *word == [Piece::word(variable)] => {
                Some(*language)
            }
            _ => None,
        })
    }
}
