//! The kinds of declaration: for each, its keyword, its settings and the fields of its rules.
//!
//! The checker, the formatter, completion, the REPL and `auto doc` all read these tables.

use std::fmt;

use self::Field::{Input, Move, Output, Pop, Push, Read, Symbol, Write};
use self::Kind::{Dfa, Dpda, Grammar, Lba, Mealy, Moore, Mpda, Nfa, Ntm, Pda, Regex, Tm, Unrestricted};
use crate::types::Type;

/// The keyword of a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Dfa,
    Nfa,
    Regex,
    Grammar,
    Pda,
    Dpda,
    Mpda,
    Tm,
    Ntm,
    Lba,
    Unrestricted,
    Mealy,
    Moore,
}

/// What the rules of a body are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rules {
    /// `state, reads… -> state, writes…`
    Transitions { reads: &'static [Field], writes: &'static [Field] },
    /// Productions, with a word for their left side.
    Productions { left: &'static str },
    /// The kind has no body.
    None,
}

/// The role of a transition's field, other than a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Symbol,
    Input,
    Pop,
    Push,
    Read,
    Write,
    Move,
    Output,
}

impl Field {
    /// The role of a position on a side with these fields after its state, or `None` for the state.
    /// The last role goes on, as it does for several stacks.
    pub fn at(fields: &[Field], position: usize) -> Option<Field> {
        fields.get(position.checked_sub(1)?).or(fields.last()).copied()
    }

    /// Its name in the form of a rule, and the words that have a meaning of their own in it.
    pub fn name_and_keywords(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Symbol => ("symbol", &["any", "other"]),
            Input => ("input", &["any", "ε"]),
            Pop => ("pop", &["ε"]),
            Push => ("push", &["ε"]),
            Read => ("read", &["_", "any", "other"]),
            Write => ("write", &["_", "same"]),
            Move => ("move", &["L", "R", "S"]),
            Output => ("output", &["ε"]),
        }
    }
}

const FINITE: Rules = Rules::Transitions { reads: &[Symbol], writes: &[] };
const WRITING: Rules = Rules::Transitions { reads: &[Symbol], writes: &[Output] };
const STACK: Rules = Rules::Transitions { reads: &[Input, Pop], writes: &[Push] };
const TAPE: Rules = Rules::Transitions { reads: &[Read], writes: &[Write, Move] };

/// In the order of [`Kind`]: the keyword, the type, the rules, and one rule as an example.
const KINDS: [(Kind, &str, Type, Rules, &str); 13] = [
    (Dfa, "dfa", Type::DFA, FINITE, "q0, a -> q1"),
    (Nfa, "nfa", Type::NFA, FINITE, "q0, a -> q1"),
    (Regex, "regex", Type::REGEX, Rules::None, ""),
    (Grammar, "grammar", Type::GRAMMAR, Rules::Productions { left: "nonterminal" }, "S -> aSb | ε"),
    (Pda, "pda", Type::PDA, STACK, "p, a, Z -> q, AZ"),
    (Dpda, "dpda", Type::DPDA, STACK, "p, a, Z -> q, AZ"),
    (Mpda, "mpda", Type::MPDA, STACK, "p, a, ε -> q, A"),
    (Tm, "tm", Type::TM, TAPE, "q0, a -> q1, x, R"),
    (Ntm, "ntm", Type::TM, TAPE, "q0, a -> q1, x, R"),
    (Lba, "lba", Type::TM, TAPE, "q0, a -> q1, x, R"),
    (
        Unrestricted,
        "unrestricted",
        Type::UNRESTRICTED,
        Rules::Productions { left: "symbols" },
        "aB -> ab | ε",
    ),
    (Mealy, "mealy", Type::MEALY, WRITING, "q0, a -> q1, x"),
    (Moore, "moore", Type::MOORE, FINITE, "q0, a -> q1"),
];

/// In the order of [`Kind`]: what each is, and a whole declaration.
#[rustfmt::skip]
const INTRODUCTIONS: [(&str, &str); 13] = [
    ("a deterministic finite automaton", "dfa Even {\n  start: p\n  accept: p\n  p, a -> q\n  q, a -> p\n}"),
    ("a finite automaton with choices and ε-moves", "nfa EndsInB {\n  start: p\n  accept: q\n  p, a|b -> p\n  p, b   -> q\n}"),
    ("a regular expression", "regex EndsInB = /(a|b)*b/"),
    ("a context-free grammar", "grammar Nested {\n  S -> aSb | ε\n}"),
    ("a pushdown automaton", "pda Nested {\n  start: p\n  accept: f\n  bottom: Z\n  p,   a, ε -> p, A\n  p|q, b, A -> q, ε\n  p|q, ε, Z -> f, Z\n}"),
    ("a deterministic pushdown automaton", "dpda Nested {\n  start: p\n  accept: f\n  bottom: Z\n  p,   a, ε -> p, A\n  p|q, b, A -> q, ε\n  q,   ε, Z -> f, Z\n}"),
    ("a pushdown automaton with several stacks", "mpda Thrice {\n  start: p\n  accept: r\n  acceptance: both\n  p,   a, ε, ε -> p, A, ε\n  p|q, b, A, ε -> q, ε, B\n  q|r, c, ε, B -> r, ε, ε\n}"),
    ("a deterministic Turing machine", "tm Flip {\n  start: p\n  accept: h\n  p, 0 -> p, 1, R\n  p, 1 -> p, 0, R\n  p, _ -> h, _, L\n}"),
    ("a Turing machine with choices", "ntm HasB {\n  start: p\n  accept: h\n  p, a|b -> p, R\n  p, b   -> h, R\n}"),
    ("a Turing machine whose tape is `<`, the input and `>`", "lba OnlyA {\n  start: p\n  accept: h\n  p, <|a -> p, R\n  p, >   -> h, S\n}"),
    ("a grammar with any left sides", "unrestricted Thrice {\n  S  -> aSBc | abc\n  cB -> Bc\n  bB -> bb\n}"),
    ("a machine that writes on its moves", "mealy Flip {\n  start: p\n  p, 0 -> p, 1\n  p, 1 -> p, 0\n}"),
    ("a machine that writes in its states", "moore Parity {\n  start: p\n  output: p, even\n  output: q, odd\n  p, a -> q\n  q, a -> p\n}"),
];

impl Kind {
    pub fn all() -> impl Iterator<Item = Kind> + Clone {
        KINDS.iter().map(|row| row.0)
    }

    pub fn from_keyword(word: &str) -> Option<Kind> {
        Self::all().find(|kind| kind.keyword() == word)
    }

    pub fn keyword(self) -> &'static str {
        KINDS[self as usize].1
    }

    /// The type of what it declares.
    pub fn ty(self) -> Type {
        KINDS[self as usize].2
    }

    pub fn rules(self) -> Rules {
        KINDS[self as usize].3
    }

    pub fn example_rule(self) -> &'static str {
        KINDS[self as usize].4
    }

    pub fn is_grammar(self) -> bool {
        matches!(self.rules(), Rules::Productions { .. })
    }

    /// The fields after the state on each side of a transition. Other kinds of rule have none.
    pub fn fields(self) -> (&'static [Field], &'static [Field]) {
        match self.rules() {
            Rules::Transitions { reads, writes } => (reads, writes),
            _ => (&[], &[]),
        }
    }

    /// The form of a rule, such as `state, symbol -> state`, with so many stacks or tapes.
    pub fn form(self, width: usize) -> String {
        let side = |fields: &[Field]| {
            let name = |&field: &Field| match (field, field.name_and_keywords().0) {
                (Field::Pop | Field::Push, name) => format!(", {name}").repeat(width),
                (Field::Read | Field::Write | Field::Move, name) if width > 1 => format!(", {name}s"),
                (_, name) => format!(", {name}"),
            };
            format!("state{}", fields.iter().map(name).collect::<String>())
        };
        match self.rules() {
            Rules::Transitions { reads, writes } => format!("{} -> {}", side(reads), side(writes)),
            Rules::Productions { left } => format!("{left} -> symbols | symbols"),
            Rules::None => String::new(),
        }
    }

    /// What it is, and a small one to copy from.
    pub fn summary_and_example(self) -> (&'static str, &'static str) {
        INTRODUCTIONS[self as usize]
    }

    pub fn settings(self) -> impl Iterator<Item = &'static Setting> + Clone {
        SETTINGS.iter().filter(move |setting| setting.kinds.contains(&self))
    }

    pub fn setting(self, name: &str) -> Option<&'static Setting> {
        self.settings().find(|setting| setting.name == name)
    }

    /// The setting that is this part of the tuple, as `states` is `Q`.
    pub fn part(self, letter: &str) -> Option<&'static Setting> {
        let is_terminals = self.is_grammar() && letter == "T";
        let named = PARTS
            .iter()
            .filter(|(name, letters)| letters.contains(&letter) || is_terminals && *name == "alphabet");
        named
            .filter_map(|(name, _)| self.setting(name))
            .find(|setting| setting.name != "start" || !self.is_grammar())
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.keyword())
    }
}

/// A `name: values` line that some kinds of body may have.
pub struct Setting {
    pub name: &'static str,
    kinds: &'static [Kind],
    pub takes: Takes,
    /// What books and other tools call it, for suggestions.
    pub synonyms: &'static [&'static str],
    pub doc: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    States,
    Nonterminals,
    Symbols,
    OneOf(&'static [&'static str]),
    /// A number from 1 to this.
    UpTo(usize),
}

const MACHINES: &[Kind] = &[Dfa, Nfa, Pda, Dpda, Mpda, Tm, Ntm, Lba, Mealy, Moore];
const GRAMMARS: &[Kind] = &[Grammar, Unrestricted];
const PUSHDOWN: &[Kind] = &[Pda, Dpda, Mpda];
const TURING: &[Kind] = &[Tm, Ntm, Lba];

/// The letters by which books name the parts of the tuple, as in `Q = {p, q}`.
const PARTS: [(&str, &[&str]); 10] = [
    ("states", &["Q", "K"]),
    ("alphabet", &["Σ", "∑", "Sigma", "\\Sigma"]),
    ("stack", &["Γ", "Gamma", "\\Gamma"]),
    ("tape_alphabet", &["Γ", "Gamma", "\\Gamma"]),
    ("start", &["s", "q0", "q₀", "q_0", "I"]),
    ("accept", &["F", "q_accept"]),
    ("reject", &["q_reject"]),
    ("bottom", &["Z", "Z0", "Z₀", "Z_0"]),
    ("blank", &["B"]),
    ("nonterminals", &["V", "N"]),
];

const START: &[&str] = &["initial", "init", "starts", "start_state", "initial_state", "q0", "S"];
const ACCEPT: &[&str] =
    &["final", "finals", "final_states", "accepting", "accepts", "accept_states", "end", "F"];
const ALPHABET: &[&str] = &["sigma", "Σ", "symbols", "input", "inputs", "input_alphabet", "terminals"];

const fn row(
    name: &'static str,
    kinds: &'static [Kind],
    takes: Takes,
    synonyms: &'static [&'static str],
    doc: &'static str,
) -> Setting {
    Setting { name, kinds, takes, synonyms, doc }
}

#[rustfmt::skip]
static SETTINGS: &[Setting] = &[
    row("start", MACHINES, Takes::States, START, "The start state. An `nfa` may have several."),
    row("start", GRAMMARS, Takes::Nonterminals, START, "The start symbol; by default, the first left side."),
    row("accept", MACHINES, Takes::States, ACCEPT, "The accepting states; `∅` if there is none."),
    row("reject", TURING, Takes::States, &["rejecting"], "The states that reject as soon as they are entered."),
    row("alphabet", MACHINES, Takes::Symbols, ALPHABET, "The input symbols; by default, the alphabet in force or those used."),
    row("alphabet", GRAMMARS, Takes::Symbols, ALPHABET, "The terminals; by default, the alphabet in force or those used."),
    row("states", MACHINES, Takes::States, &["Q"], "All the states, in order. Any other is then an error."),
    row("layout", MACHINES, Takes::States, &["positions"], "Where a picture has each state, in pixels: `q0 80 100, q1 200 100`."),
    row("nonterminals", GRAMMARS, Takes::Nonterminals, &["variables", "V", "N"], "More nonterminals than the rules show."),
    row("notation", &[Grammar], Takes::OneOf(&["letters", "bnf", "ebnf"]), &[], "How a right side is cut: into `letters` (the default), into words by `bnf`, or with the operators of `ebnf`."),
    row("table", &[Dfa, Nfa, Mealy, Moore, Tm, Ntm, Lba], Takes::Symbols, &["delta", "δ", "transitions"], "The symbols of a table's columns. In its rows, `->` marks a start and `*` an accepting state."),
    row("missing", &[Dfa, Mealy, Moore], Takes::OneOf(&["reject"]), &[], "With `reject`, moves are missing on purpose."),
    row("output", &[Moore], Takes::States, &[], "A state and its output, as in `output: q0, text`."),
    row("bottom", PUSHDOWN, Takes::Symbols, &[], "The symbol that the stack starts with; by default it starts empty."),
    row("stack", PUSHDOWN, Takes::Symbols, &["gamma", "Γ", "stack_alphabet"], "The stack alphabet; by default, the symbols used."),
    row("tape_alphabet", TURING, Takes::Symbols, &["gamma", "Γ"], "The symbols of the tape; by default, those used."),
    row("blank", TURING, Takes::Symbols, &[], "One more spelling of the blank, beside `_`."),
    row("acceptance", PUSHDOWN, Takes::OneOf(&["final", "empty", "both"]), &[], "By `final` state (the default), by `empty` stack, or by `both`."),
    row("acceptance", TURING, Takes::OneOf(&["final", "halt"]), &[], "By `final` state (the default), or by any `halt` outside `reject:`."),
    row("top", PUSHDOWN, Takes::OneOf(&["left", "right"]), &[], "Which end of a written string is the top of the stack; `left` by default."),
    row("end", PUSHDOWN, Takes::Symbols, &[], "A marker after the word, which the machine must read to accept."),
    row("stacks", &[Mpda], Takes::UpTo(999), &[], "The number of stacks; 2 by default."),
    row("tape", &[Tm, Ntm], Takes::OneOf(&["two-way", "one-way"]), &[], "With `one-way`, a move left from the first cell stays there."),
    row("tapes", &[Tm, Ntm], Takes::UpTo(1000), &[], "The number of tapes; 1 by default."),
];
