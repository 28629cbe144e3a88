//! The settings of each kind of body, for completion and hover. A test holds them to the checker.

use crate::syntax::ast::Kind::{self, *};

pub struct Setting {
    pub name: &'static str,
    kinds: &'static [Kind],
    pub takes: Takes,
    pub doc: &'static str,
}

#[derive(Clone, Copy)]
pub enum Takes {
    /// States, or a grammar's nonterminals.
    Names,
    Symbols,
    OneOf(&'static [&'static str]),
    Number,
}

const MACHINES: &[Kind] = &[Dfa, Nfa, Pda, Dpda, Mpda, Tm, Ntm, Lba, Mealy, Moore];
const GRAMMARS: &[Kind] = &[Grammar, Unrestricted];
const PUSHDOWN: &[Kind] = &[Pda, Dpda, Mpda];
const TURING: &[Kind] = &[Tm, Ntm, Lba];

const fn setting(name: &'static str, kinds: &'static [Kind], takes: Takes, doc: &'static str) -> Setting {
    Setting { name, kinds, takes, doc }
}

#[rustfmt::skip]
static SETTINGS: [Setting; 21] = [
    setting("start", MACHINES, Takes::Names, "The start state. An `nfa` may have several."),
    setting("start", GRAMMARS, Takes::Names, "The start symbol; by default, the first left side."),
    setting("accept", MACHINES, Takes::Names, "The accepting states; `∅` if there is none."),
    setting("reject", TURING, Takes::Names, "The states that reject as soon as they are entered."),
    setting("states", MACHINES, Takes::Names, "All the states, in order. Any other is then an error."),
    setting("nonterminals", GRAMMARS, Takes::Names, "More nonterminals than the rules show."),
    setting("alphabet", MACHINES, Takes::Symbols, "The input symbols; by default, the alphabet in force or those used."),
    setting("alphabet", GRAMMARS, Takes::Symbols, "The terminals; by default, the alphabet in force or those used."),
    setting("table", &[Dfa, Nfa], Takes::Symbols, "The symbols of a table's columns. In its rows, `->` marks a start and `*` an accepting state."),
    setting("missing", &[Dfa, Mealy, Moore], Takes::OneOf(&["reject"]), "With `reject`, moves are missing on purpose."),
    setting("bottom", PUSHDOWN, Takes::Symbols, "The symbol that the stack starts with; by default it starts empty."),
    setting("stack", PUSHDOWN, Takes::Symbols, "The stack alphabet; by default, the symbols used."),
    setting("stacks", &[Mpda], Takes::Number, "The number of stacks; 2 by default."),
    setting("acceptance", PUSHDOWN, Takes::OneOf(&["final", "empty", "both"]), "By `final` state (the default), by `empty` stack, or by `both`."),
    setting("acceptance", TURING, Takes::OneOf(&["final", "halt"]), "By `final` state (the default), or by any `halt` outside `reject:`."),
    setting("top", PUSHDOWN, Takes::OneOf(&["left", "right"]), "Which end of a written string is the top of the stack; `left` by default."),
    setting("end", PUSHDOWN, Takes::Symbols, "A marker after the word, which the machine must read to accept."),
    setting("tape", &[Tm, Ntm], Takes::OneOf(&["two-way", "one-way"]), "With `one-way`, a move left from the first cell stays there."),
    setting("tapes", &[Tm, Ntm], Takes::Number, "The number of tapes; 1 by default."),
    setting("blank", TURING, Takes::Symbols, "One more spelling of the blank, beside `_`."),
    setting("output", &[Moore], Takes::Names, "A state and its output, as in `output: q0, text`."),
];

pub fn of(kind: Kind) -> impl Iterator<Item = &'static Setting> {
    SETTINGS.iter().filter(move |setting| setting.kinds.contains(&kind))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::Code;
    use crate::session::{Input, Session};
    use crate::theory::budget::Budget;

    fn reported(kind: Kind, line: &str, code: Code) -> Option<String> {
        let input = Input::Text { name: "", text: &format!("{kind} M {{ {line} }}") };
        let (_, diagnostics) = Session::default().check(&[input], &Budget::default());
        diagnostics.into_sorted().iter().find(|it| it.code == code).map(|it| it.notes.concat())
    }

    #[test]
    fn they_are_the_settings_that_the_checker_knows() {
        for &kind in MACHINES.iter().chain(GRAMMARS) {
            let listed = reported(kind, "zzz: 1", Code::UnknownSetting).unwrap();
            for name in listed.split('`').filter_map(|part| part.strip_suffix(':')) {
                assert!(of(kind).any(|setting| setting.name == name), "{kind} {name}");
            }
            for Setting { name, takes, .. } in of(kind) {
                assert_eq!(
                    reported(kind, &format!("{name}: 1"), Code::UnknownSetting),
                    None,
                    "{kind} {name}"
                );
                for option in if let Takes::OneOf(options) = takes { *options } else { &[] } {
                    assert_eq!(reported(kind, &format!("{name}: {option}"), Code::UnknownOption), None);
                }
            }
        }
    }
}
