//! The typed lines of a body. Every spelling of a transition becomes the same [`Transition`], so no
//! kind of machine can take a spelling that another refuses.

use std::borrow::Cow;
use std::ops::Range;
use std::{fmt, slice};

use super::{Token, TokenKind};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::quoted;

#[derive(Clone, Debug)]
pub struct BodyLine<'s> {
    pub form: Form<'s>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Form<'s> {
    Setting(Box<Setting<'s>>),
    Transition(Transition<'s>),
    Production(Production<'s>),
    /// A nonterminal and its alternatives, under `notation: ebnf`.
    Extended(Box<(Word<'s>, Vec<Branch<'s>>)>),
    Row(Box<Row<'s>>),
    Broken(Box<Broken<'s>>),
}

/// `name: values`, or a part of the tuple such as `Q = {p, q}`, whose name is then that of its setting.
#[derive(Clone, Debug)]
pub struct Setting<'s> {
    pub name: Word<'s>,
    pub is_part: bool,
    /// Up to the stray sign, if there is one.
    pub values: Vec<Term<'s>>,
    /// A sign that cannot stand among values.
    pub stray: Option<Token<'s>>,
    /// A bad quote or escape, after which the values mean little.
    pub fault: Option<Diagnostic>,
}

/// The table of kinds gives the role of each field, and whoever reads them counts them.
#[derive(Clone, Debug)]
pub struct Transition<'s> {
    /// The source, and then what is read.
    pub left: Vec<Term<'s>>,
    /// Each is a target, and then what is written. There is none in `p, a -> ∅`.
    pub results: Vec<Vec<Term<'s>>>,
    pub for_all: Vec<Quantifier<'s>>,
    /// It is written as fields, commas and an arrow.
    pub is_plain: bool,
}

impl<'s> Transition<'s> {
    pub fn new(left: Vec<Term<'s>>, results: Vec<Vec<Term<'s>>>) -> Self {
        Self { left, results, for_all: Vec::new(), is_plain: true }
    }
}

/// `∀x, y ∈ Γ`
#[derive(Clone, Debug)]
pub struct Quantifier<'s> {
    pub variables: Vec<Word<'s>>,
    /// A set or its name, or a sequence of such with `∪` or `-` between them.
    pub domain: Term<'s>,
}

#[derive(Clone, Debug)]
pub struct Production<'s> {
    /// It follows nothing, and so has the place of the arrow.
    pub left: Alternative<'s>,
    pub alternatives: Vec<Alternative<'s>>,
}

/// One side of a production, or one alternative of its right side. Its words are yet to be cut into symbols.
#[derive(Clone, Debug)]
pub struct Alternative<'s> {
    pub words: Vec<Word<'s>>,
    /// The arrow or the bar next to it.
    pub sign: Span,
    /// The first of the words that is a brace, or a bar on the left.
    pub stray: Option<(TokenKind, Span)>,
}

impl<'s> Alternative<'s> {
    /// One with no stray sign.
    pub fn new(words: Vec<Word<'s>>, sign: Span) -> Self {
        Self { words, sign, stray: None }
    }
}

/// An alternative in EBNF.
#[derive(Clone, Debug)]
pub struct Branch<'s> {
    /// The arrow, bar or bracket before it.
    pub sign: Span,
    pub pieces: Vec<Piece<'s>>,
}

#[derive(Clone, Debug)]
pub enum Piece<'s> {
    Word(Word<'s>),
    Group(Vec<Branch<'s>>, Times, Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Times {
    Once,
    AtMostOnce,
    AtLeastOnce,
    Any,
}

impl<'s> Piece<'s> {
    pub(super) fn repeated(operand: Self, times: Times, span: Span) -> Self {
        match operand {
            Piece::Group(branches, Times::Once, _) => Piece::Group(branches, times, span),
            _ => Piece::Group(vec![Branch { sign: span, pieces: vec![operand] }], times, span),
        }
    }
}

impl<'s> Branch<'s> {
    /// Every word in it, from the left.
    pub fn words(&self) -> Vec<&Word<'s>> {
        let words = self.pieces.iter().flat_map(|piece| match piece {
            Piece::Word(word) => vec![word],
            Piece::Group(branches, ..) => branches.iter().flat_map(Branch::words).collect(),
        });
        words.collect()
    }
}

/// A row of a table.
#[derive(Clone, Debug)]
pub struct Row<'s> {
    /// The arrow that marks a start.
    pub start: Option<Span>,
    pub accepts: bool,
    pub state: Term<'s>,
    pub cells: Vec<Term<'s>>,
    /// A comma between cells, which is a mistake.
    pub comma: Option<Span>,
}

/// A line that is no rule or row.
#[derive(Clone, Debug)]
pub struct Broken<'s> {
    pub tokens: Vec<Token<'s>>,
    /// The index of the token that does not fit, which is past the last if the line ends too soon.
    pub at: usize,
    pub is_in_table: bool,
    /// A bad quote or escape, after which the tokens mean little.
    pub fault: Option<Diagnostic>,
}

/// A field of a transition, a cell of a table or a value of a setting.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term<'s> {
    Word(Word<'s>),
    /// `A Z`, of two or more.
    Sequence(Vec<Term<'s>>),
    /// `a | b`, of two or more.
    Choice(Vec<Term<'s>>),
    /// `{a, b}`
    Set(Vec<Term<'s>>, Span),
    /// `(p, A)`, of two or more.
    Tuple(Vec<Term<'s>>, Span),
}

impl<'s> Term<'s> {
    /// Parentheses round one field only group it.
    pub(super) fn tuple(mut fields: Vec<Self>, span: Span) -> Self {
        if fields.len() == 1 { fields.remove(0) } else { Term::Tuple(fields, span) }
    }

    pub fn span(&self) -> Span {
        match self {
            Term::Word(Word { span, .. }) | Term::Set(_, span) | Term::Tuple(_, span) => *span,
            Term::Sequence(terms) | Term::Choice(terms) => terms[0].span().to(terms[terms.len() - 1].span()),
        }
    }

    pub fn word(&self) -> Option<&Word<'s>> {
        if let Term::Word(word) = self { Some(word) } else { None }
    }

    /// Whether it is exactly this text, unquoted.
    pub fn is(&self, text: &str) -> bool {
        self.word().is_some_and(|word| word.is(text))
    }

    /// Whether it is the cell of a table that has no move.
    pub fn is_dash(&self) -> bool {
        ["-", "—", "–"].iter().any(|dash| self.is(dash))
    }

    /// The alternatives of a choice or the members of a set, or else the term itself.
    pub fn choices(&self) -> &[Self] {
        match self {
            Term::Choice(terms) | Term::Set(terms, _) => terms,
            _ => slice::from_ref(self),
        }
    }

    /// The parts of a sequence, or else the term itself.
    pub fn parts(&self) -> &[Self] {
        if let Term::Sequence(terms) = self { terms } else { slice::from_ref(self) }
    }

    /// Every word in it, from the left.
    pub fn words(&self) -> Vec<&Word<'s>> {
        match self {
            Term::Word(word) => vec![word],
            Term::Sequence(terms) | Term::Choice(terms) | Term::Set(terms, _) | Term::Tuple(terms, _) => {
                terms.iter().flat_map(Term::words).collect()
            }
        }
    }
}

/// As it would be written, with the usual spaces.
impl fmt::Display for Term<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |terms: &[Term<'_>], sign| Vec::from_iter(terms.iter().map(Term::to_string)).join(sign);
        match self {
            Term::Word(word) => word.fmt(f),
            Term::Sequence(terms) => f.write_str(&joined(terms, " ")),
            Term::Choice(terms) => f.write_str(&joined(terms, "|")),
            Term::Set(terms, _) => write!(f, "{{{}}}", joined(terms, ", ")),
            Term::Tuple(terms, _) => write!(f, "({})", joined(terms, ", ")),
        }
    }
}

/// The span of some terms in a row, or `otherwise` if there are none.
pub fn span_of(terms: &[Term<'_>], otherwise: Span) -> Span {
    terms.first().zip(terms.last()).map_or(otherwise, |(first, last)| first.span().to(last.span()))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    Bare,
    /// One symbol, or the empty word.
    Quoted,
    /// One state or nonterminal.
    Backticked,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word<'s> {
    pub quoting: Quoting,
    /// Without quotes, with escapes worked out. In a bare word, look-alikes such as `∗` and `ϵ` have
    /// their plain forms, so offsets into this text need not be offsets into the span.
    pub text: Cow<'s, str>,
    pub span: Span,
}

impl<'s> Word<'s> {
    /// A word that may be special, such as `other`, `_` or `L`.
    pub fn bare(text: impl Into<Cow<'s, str>>, span: Span) -> Self {
        Self { quoting: Quoting::Bare, text: text.into(), span }
    }

    /// A symbol with no special meaning.
    pub fn symbol(text: impl Into<Cow<'s, str>>, span: Span) -> Self {
        Self { quoting: Quoting::Quoted, text: text.into(), span }
    }

    /// A state or a nonterminal, whatever its text.
    pub fn name(text: impl Into<Cow<'s, str>>, span: Span) -> Self {
        Self { quoting: Quoting::Backticked, text: text.into(), span }
    }

    pub fn into_owned(self) -> Word<'static> {
        Word { quoting: self.quoting, text: self.text.into_owned().into(), span: self.span }
    }

    pub fn is_bare(&self) -> bool {
        self.quoting == Quoting::Bare
    }

    /// Whether it is exactly this text, unquoted.
    pub fn is(&self, text: &str) -> bool {
        self.is_bare() && self.text == text
    }

    /// Whether it spells the empty word. `eps` and the like do unless `is_declared` says otherwise.
    pub fn is_epsilon(&self, is_declared: impl FnOnce(&str) -> bool) -> bool {
        match (self.quoting, &*self.text) {
            (Quoting::Quoted, "") | (Quoting::Bare, "ε" | "λ") => true,
            (Quoting::Bare, "eps" | "epsilon" | "lambda" | "Λ") => !is_declared(&self.text),
            _ => false,
        }
    }

    /// The characters of a word such as `a..z` or `U+0000..U+007F`. The range is empty if it runs backwards.
    pub fn range(&self) -> Option<std::ops::RangeInclusive<char>> {
        let end = |text: &str| match text.strip_prefix("U+") {
            Some(digits) if digits.len() >= 4 => char::from_u32(u32::from_str_radix(digits, 16).ok()?),
            _ => text.parse().ok(),
        };
        let first_length =
            self.text.chars().next().filter(|_| self.is_bare() && self.text.len() >= 4)?.len_utf8();
        let dots = first_length + self.text[first_length..].find("..")?;
        Some(end(&self.text[..dots])?..=end(&self.text[dots + 2..])?)
    }

    /// Whether it is unquoted and between slashes, as a regex is.
    pub fn is_regex(&self) -> bool {
        self.is_bare() && is_between_slashes(&self.text)
    }

    /// Where some bytes of its text are written, as nearly as is known.
    pub fn span_of(&self, part: Range<usize>) -> Span {
        super::span_within(&self.text, self.span, part)
    }
}

pub fn is_between_slashes(text: &str) -> bool {
    text.len() > 2 && text.starts_with('/') && text.ends_with('/')
}

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut written = String::new();
        match self.quoting {
            Quoting::Bare => written.push_str(&self.text),
            Quoting::Quoted => quoted::write(&self.text, '\'', &mut written),
            Quoting::Backticked => quoted::write(&self.text, '`', &mut written),
        }
        f.write_str(&written)
    }
}

impl<'s> BodyLine<'s> {
    /// A setting, for the reader of another format.
    pub fn setting(name: &'static str, values: impl IntoIterator<Item = Word<'s>>, span: Span) -> Self {
        let values = vec![Term::Set(values.into_iter().map(Term::Word).collect(), span)];
        let setting =
            Setting { name: Word::bare(name, span), is_part: false, values, stray: None, fault: None };
        Self { form: Form::Setting(Box::new(setting)), span }
    }

    /// A transition with one result, for the reader of another format.
    pub fn transition(
        left: impl IntoIterator<Item = Term<'s>>,
        result: impl IntoIterator<Item = Term<'s>>,
        span: Span,
    ) -> Self {
        let (left, results) = (left.into_iter().collect(), vec![result.into_iter().collect()]);
        Self { form: Form::Transition(Transition::new(left, results)), span }
    }

    /// Every word of the line but a setting's name, from the left.
    pub fn words(&self) -> Vec<Word<'s>> {
        let of_terms =
            |terms: &mut dyn Iterator<Item = &Term<'s>>| terms.flat_map(Term::words).cloned().collect();
        match &self.form {
            Form::Setting(setting) => of_terms(&mut setting.values.iter()),
            Form::Transition(rule) => of_terms(&mut rule.left.iter().chain(rule.results.iter().flatten())),
            Form::Row(row) => of_terms(&mut [&row.state].into_iter().chain(&row.cells)),
            Form::Production(rule) => [&rule.left]
                .into_iter()
                .chain(&rule.alternatives)
                .flat_map(|side| side.words.clone())
                .collect(),
            Form::Extended(rule) => {
                [&rule.0].into_iter().chain(rule.1.iter().flat_map(Branch::words)).cloned().collect()
            }
            Form::Broken(broken) => broken.tokens.iter().filter_map(Token::word).collect(),
        }
    }

    /// The name of the setting that it is.
    pub fn setting_name(&self) -> Option<&Word<'s>> {
        if let Form::Setting(setting) = &self.form { Some(&setting.name) } else { None }
    }

    pub fn is_setting(&self) -> bool {
        matches!(self.form, Form::Setting(_))
    }
}
