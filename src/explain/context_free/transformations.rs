//! The grammar after each step of a transformation, with what the step added and removed.

use rustc_hash::FxHashSet;

use super::show;
use crate::document::{Cell, Document, Mark, Table, Text, formal, limits, text};
use crate::explain::regular::Working;
use crate::theory::budget::Stop;
use crate::theory::grammar::{Change, Element, Grammar, Rule, Step, Steps};

/// Any transformation, given as the call that carries it out.
pub(crate) fn transformation(
    grammar: &Grammar,
    transform: impl FnOnce(&mut Steps) -> Result<Grammar, Stop>,
) -> Result<Working<Grammar>, Stop> {
    if let Some(cut) = show::too_large("grammar", grammar.rules().len()) {
        return Ok(cut);
    }
    let mut steps = Steps::up_to(limits::STAGES);
    let result = transform(&mut steps)?;
    let mut document = Document::new();
    show::grammar(document.heading("The grammar"), grammar);
    if steps.kept.is_empty() {
        document.paragraph("It has the wanted form already, so there is nothing to do.");
    }
    let mut before = grammar;
    for (number, step) in (1..).zip(&steps.kept) {
        if before.rules().len() > 10 * limits::ROWS {
            steps.left_out += steps.kept.len() + 1 - number;
            break;
        }
        let (title, reason) = describe(step, before);
        document.heading(text![format!("Step {number}: "), title]).paragraph(reason);
        match step.change {
            Change::RemoveUnits => unit_sets(&mut document, before, false),
            Change::RemoveShort => unit_sets(&mut document, before, true),
            _ => {}
        }
        changes(&mut document, before, &step.grammar);
        before = &step.grammar;
    }
    show::left_out(&mut document, "working", steps.left_out, "step");
    Ok(Working::ending_in(document, result))
}

/// A step's title, and what it does.
fn describe(step: &Step, before: &Grammar) -> (Text, Text) {
    let after = &step.grammar;
    let those = |set: Vec<bool>| formal(show::set(before.names_in(&set)));
    let name = |nonterminal| formal(after.name(nonterminal));
    match step.change {
        Change::DropBarren => (
            "drop the nonterminals that derive no word".into(),
            text!["The generating nonterminals are ", those(before.generating()), ". A rule with any other goes."],
        ),
        Change::DropUnreachable => (
            "drop the nonterminals that cannot be reached".into(),
            text!["The start reaches ", those(before.reachable()), ". The rules of any other go."],
        ),
        Change::NewStart => {
            ("add a new start".into(), text!["The new start, ", name(after.start()), ", is on no right side."])
        }
        Change::SplitNullable => (
            "cut the rules with many nullable symbols".into(),
            "Leaving those symbols out in every way would give too many rules, so such rules become pairs first.".into(),
        ),
        Change::RemoveEpsilon | Change::EraseEpsilon => {
            let nullable = before.nullable();
            let mut reason = match nullable.contains(&true) {
                true => text![
                    "The nullable nonterminals, those that derive ε, are ",
                    those(nullable.clone()),
                    ". Each rule gains a copy for every way to leave some of them out, and the ε-rules go."
                ],
                false => "No nonterminal derives ε.".into(),
            };
            if nullable[before.start().index()] && step.change == Change::RemoveEpsilon {
                reason.push(" The start keeps an ε-rule, because ε is in the language.");
            } else if nullable[before.start().index()] {
                reason.push(" This method loses the word ε here.");
            }
            ("remove the ε-rules".into(), reason)
        }
        Change::RemoveUnits => (
            "remove the unit rules".into(),
            text![
                "A unit rule has the form ",
                formal("A → B"),
                ". In their place, each nonterminal gets the other rules of all that it derives by unit rules alone."
            ],
        ),
        Change::RemoveShort => (
            "remove the short rules".into(),
            text![
                formal("D(A)"),
                " is the set of single symbols that A derives. In a pair, each symbol may be replaced by any of its ",
                "set, and the start gets the pairs of all in its own. Words of one symbol are lost."
            ],
        ),
        Change::SplitLong => (
            "cut the long rules".into(),
            "A right side of three or more symbols becomes its first symbol and a new nonterminal for the rest. \
             Equal rests share one."
                .into(),
        ),
        Change::NameTerminals => (
            "give the terminals nonterminals".into(),
            "A terminal that is not alone in its rule is replaced by a new nonterminal that derives just it.".into(),
        ),
        Change::NameLaterTerminals => (
            "give the later terminals nonterminals".into(),
            "A terminal that is not first in its rule is replaced by a new nonterminal that derives just it.".into(),
        ),
        Change::SubstituteEarlier(left) => (
            text!["substitute into ", name(left)],
            text![
                "Where a rule of ",
                name(left),
                " begins with an earlier nonterminal that can lead back to it, that nonterminal is replaced by each ",
                "of its right sides."
            ],
        ),
        Change::RemoveImmediateRecursion { of, tail } => {
            let left = after.name(of);
            let reason = match tail {
                Some(tail) => text![
                    "The rules ",
                    formal(format!("{left} → {left} α | β")),
                    " derive a β and then any number of αs. Now the β comes first, and the new ",
                    name(tail),
                    " derives the αs."
                ],
                None => text!["The rules that begin with ", name(of), " itself add no word, and go."],
            };
            (text!["remove the immediate left recursion of ", name(of)], reason)
        }
        Change::LeftCorners => (
            "build each nonterminal up from its first symbol".into(),
            text![
                "Substituting would give too many rules here. Instead, the new ",
                formal("[A-B]"),
                " derives what is left of an A once a B has been found at its front."
            ],
        ),
        Change::SubstituteLeading => (
            "make every rule begin with a terminal".into(),
            "Nothing is left-recursive now, so a nonterminal at the front of a rule can be replaced by its right \
             sides until a terminal comes first."
                .into(),
        ),
        Change::Factor { of, ref prefix, tail } => (
            text!["factor ", name(of)],
            text![
                "Several alternatives begin with ",
                formal(show::string(after, prefix)),
                ". They become one, and the new ",
                name(tail),
                " derives what follows in each."
            ],
        ),
    }
}

/// What each nonterminal derives by rules of one symbol.
fn unit_sets(document: &mut Document, grammar: &Grammar, with_terminals: bool) {
    if !with_terminals && grammar.rules().iter().all(|rule| rule.unit().is_none()) {
        return;
    }
    let title = if with_terminals { formal("D(A)") } else { "derives by unit rules".into() };
    let row = |left| {
        let mut derived = grammar.unit_closure(Element::Nonterminal(left));
        derived.retain(|member| with_terminals || member.terminal().is_none());
        let members = derived.iter().map(|&member| show::element(grammar, member));
        vec![grammar.name(left).into(), show::set(members).into()]
    };
    let table =
        Table::new([if with_terminals { formal("A") } else { Text::default() }, title]).with_row_titles(1);
    show::table_of(document, table, grammar.nonterminals().map(row), grammar.nonterminal_count());
}

fn changes(document: &mut Document, before: &Grammar, after: &Grammar) {
    let (removed, added) = (only_in(before, after), only_in(after, before));
    if removed.is_empty() && added.is_empty() {
        document.paragraph("No rule changes.");
        return;
    }
    let mut rows = Vec::new();
    for (what, mark, grammar, rules) in
        [("removed", Mark::Bad, before, removed), ("added", Mark::Good, after, added)]
    {
        for (position, line) in show::rule_lines(grammar, &rules).into_iter().enumerate() {
            rows.push(vec![
                Cell::from(Text::from(if position == 0 { what } else { "" })),
                Cell::marked(line, mark),
            ]);
        }
    }
    let total = rows.len();
    show::table_of(document, Table::default().with_row_titles(1), rows, total);
    show::grammar(document.paragraph("That gives:"), after);
}

/// The rules that the other grammar lacks. Nonterminals are matched by name.
fn only_in<'a>(grammar: &'a Grammar, other: &'a Grammar) -> Vec<&'a Rule> {
    let key = |grammar: &'a Grammar, rule: &Rule| -> Vec<(bool, &'a str)> {
        let elements = std::iter::once(rule.left.into()).chain(rule.right.iter().copied());
        elements.map(|element: Element| (element.terminal().is_some(), grammar.text(element))).collect()
    };
    let known: FxHashSet<_> = other.rules().iter().map(|rule| key(other, rule)).collect();
    grammar.rules().iter().filter(|rule| !known.contains(&key(grammar, rule))).collect()
}
