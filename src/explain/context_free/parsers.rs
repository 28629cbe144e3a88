//! The runs of LL(1) and LR parsers: stack, input and action, step by step.

use rustc_hash::FxHashMap;

use super::ll::cell;
use super::lr::{class_name, spell_action};
use super::show;
use crate::document::{Cell, Document, Mark, Text, formal, strong, text};
use crate::explain::regular::Working;
use crate::explain::runs::RunEnds;
use crate::theory::alphabet::Symbol;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::tables::{Action, LlTable, Lookahead, LookaheadSet, LrAutomaton, LrMethod};
use crate::theory::grammar::{Element, Grammar};

/// The most symbols of the stack, and of the input, that a row shows.
const SYMBOLS_SHOWN: usize = 12;

/// How a run ends.
enum End {
    Accepted,
    Rejected(Text),
    /// The table does not say what to do, or has the parser go round for ever.
    Undecided(Text),
}

/// A run so far.
struct Run<'a> {
    grammar: &'a Grammar,
    /// What is still to be read.
    input: &'a [Symbol],
    rows: RunEnds<Vec<Cell>>,
}

impl<'a> Run<'a> {
    fn new(grammar: &'a Grammar, input: &'a [Symbol]) -> Self {
        Self { grammar, input, rows: RunEnds::new() }
    }

    fn next(&self) -> Lookahead {
        self.input.first().copied()
    }

    fn spell(&self, lookahead: Lookahead) -> Text {
        formal(show::lookahead(self.grammar, lookahead))
    }

    fn row(&mut self, stack: String, action: impl Into<Cell>) {
        let symbols =
            self.input.iter().take(SYMBOLS_SHOWN).map(|&it| show::lookahead(self.grammar, Some(it)));
        let more = (self.input.len() > SYMBOLS_SHOWN).then_some("…".into());
        let input = show::joined(symbols.chain(more).chain(["$".into()]), " ");
        let step = self.rows.count() + 1;
        self.rows.push(vec![step.to_string().into(), stack.into(), input.into(), action.into()]);
    }

    /// The end at an empty cell. `place` is the row of the table, which has entries for `expected`.
    fn no_entry(&self, place: Text, expected: impl Iterator<Item = Lookahead>) -> End {
        let expected = Vec::from_iter(expected.map(|it| show::lookahead(self.grammar, it)));
        let others = (!expected.is_empty()).then(|| text![", only for ", formal(show::set(expected))]);
        End::Rejected(text![
            place,
            " has no entry for ",
            self.spell(self.next()),
            others.unwrap_or_default(),
            "."
        ])
    }

    fn conflict(&self, place: Text, choices: impl Iterator<Item = Text>) -> End {
        let mut reason = text![place, " has a conflict on ", self.spell(self.next()), ": "];
        for (position, choice) in choices.enumerate() {
            reason.push(text![if position > 0 { ", or " } else { "" }, choice]);
        }
        End::Undecided(text![reason, "."])
    }

    fn finish(mut self, mut document: Document, stack: String, end: End, class: &str) -> Working<bool> {
        let (action, mark) = match end {
            End::Accepted => ("accept", Mark::Good),
            End::Rejected(_) => ("error", Mark::Bad),
            End::Undecided(_) => ("stuck", Mark::Bad),
        };
        self.row(stack, Cell::marked(Text::from(action), mark));
        let (shown, rows) = self.rows.finish();
        shown.add_table(&mut document, &["", "stack", "input", "action"], rows);
        let (verdict, result) = match end {
            End::Accepted => (text![strong("Accepted"), ": the whole word is parsed."], Some(true)),
            End::Rejected(reason) => (text![strong("Rejected"), ": ", reason], Some(false)),
            End::Undecided(reason) => {
                let advice =
                    text![format!(" The grammar is not {class}; "), formal("trace(G, w)"), " works for any."];
                (text![strong("No verdict"), ": ", reason, advice], None)
            }
        };
        document.paragraph(verdict);
        Working { document, result }
    }
}

/// `trace(G, w, "ll1")`. There is no result if the run meets a conflict.
pub(crate) fn trace_ll1(original: &Grammar, written: &str, budget: &Budget) -> Result<Working<bool>, Stop> {
    let word = match original.alphabet().split_or_locate(written) {
        Ok(word) => word,
        Err(offset) => return Ok(show::not_a_word(original.alphabet(), written, offset)),
    };
    let ll = LlTable::new(original, budget)?;
    let grammar = &ll.grammar;
    let spell = |stack: &[Element]| {
        let symbols = stack.iter().rev().take(SYMBOLS_SHOWN).map(|&it| show::stacked(grammar, it));
        show::joined(
            symbols.chain((stack.len() > SYMBOLS_SHOWN).then_some("…".into())).chain(["$".into()]),
            " ",
        )
    };
    let (mut run, mut stack) = (Run::new(grammar, &word), vec![Element::from(grammar.start())]);
    // Without useless rules, left recursion always shows as a conflict, so this ends.
    let end = loop {
        budget.spend(64)?;
        match stack.last() {
            None if run.input.is_empty() => break End::Accepted,
            None => {
                break End::Rejected(text![
                    "the stack is empty, but ",
                    run.spell(run.next()),
                    " is still to be read."
                ]);
            }
            Some(&Element::Terminal(top)) if Some(top) == run.next() => {
                run.row(spell(&stack), text!["match ", run.spell(Some(top))]);
                stack.pop();
                run.input = &run.input[1..];
            }
            Some(&Element::Terminal(top)) => {
                break End::Rejected(text![
                    run.spell(Some(top)),
                    " is on top, but the input has ",
                    run.spell(run.next()),
                    "."
                ]);
            }
            Some(&Element::Nonterminal(top)) => {
                let place = || text!["the row of ", formal(grammar.name(top))];
                match cell(&ll, top, run.next())[..] {
                    [] => {
                        let mut expected = LookaheadSet::default();
                        ll.chosen_on[grammar.rule_numbers(top)]
                            .iter()
                            .for_each(|set| _ = expected.absorb(set));
                        break run.no_entry(place(), expected.iter());
                    }
                    [rule] => {
                        run.row(spell(&stack), show::rule(grammar, rule));
                        stack.pop();
                        budget.grow(&mut stack, rule.right.len())?;
                        stack.extend(rule.right.iter().rev());
                    }
                    ref rules => {
                        break run
                            .conflict(place(), rules.iter().map(|rule| formal(show::rule(grammar, rule))));
                    }
                }
            }
        }
    };
    let about =
        text!["The top of the stack is on the left. ", formal("explain is_ll1(…)"), " shows the table."];
    Ok(run.finish(Document::with(|it| it.paragraph(about)), spell(&stack), end, "LL(1)"))
}

/// `trace(G, w, "slr1")` and the like. There is no result if the run meets a conflict.
pub(crate) fn trace_lr(
    original: &Grammar,
    written: &str,
    method: LrMethod,
    budget: &Budget,
) -> Result<Working<bool>, Stop> {
    let word = match original.alphabet().split_or_locate(written) {
        Ok(word) => word,
        Err(offset) => return Ok(show::not_a_word(original.alphabet(), written, offset)),
    };
    let automaton = LrAutomaton::new(original, method, budget)?;
    let grammar = &automaton.grammar;
    let spell = |stack: &[(Element, usize)]| {
        let hidden = stack.len().saturating_sub(SYMBOLS_SHOWN);
        let entries =
            stack[hidden..].iter().map(|&(it, state)| format!(" {} {state}", show::stacked(grammar, it)));
        format!("{}{}", if hidden > 0 { "…" } else { "0" }, entries.collect::<String>())
    };
    let top = |stack: &[(Element, usize)]| stack.last().map_or(0, |&(_, state)| state);
    let (mut run, mut stack, mut rows) = (Run::new(grammar, &word), Vec::new(), FxHashMap::default());
    // The heights and states that reductions have led to since the last shift, with nothing below them changed.
    let mut reduced: Vec<(usize, usize)> = Vec::new();
    let end = loop {
        budget.spend(64 + reduced.len())?;
        budget.grow(&mut stack, 1)?;
        let state = top(&stack);
        if let std::collections::hash_map::Entry::Vacant(row) = rows.entry(state) {
            row.insert(automaton.actions(state, budget)?);
        }
        let (row, place) = (&rows[&state], || Text::from(format!("state {state}")));
        match *row.get(&run.next()).map_or(&[][..], Vec::as_slice) {
            [] => break run.no_entry(place(), row.keys().copied()),
            [Action::Reduce(0)] => break End::Accepted,
            [action @ Action::Shift(target)] => {
                run.row(spell(&stack), spell_action(grammar, action));
                stack.push((run.input[0].into(), target));
                run.input = &run.input[1..];
                reduced.clear();
            }
            [action @ Action::Reduce(number)] => {
                run.row(spell(&stack), spell_action(grammar, action));
                let rule = &grammar.rules()[number];
                stack.truncate(stack.len() - rule.right.len());
                let goto = automaton.states[top(&stack)].moves.iter().find(|(on, _)| *on == rule.left.into());
                stack.push(*goto.expect("the item that was reduced began in this state"));
                reduced.retain(|&(height, _)| height <= stack.len());
                let is_repeat =
                    |&(height, state): &(usize, usize)| state == top(&stack) && stack[height - 1].1 == state;
                if reduced.iter().any(is_repeat) {
                    break End::Undecided("the parser would go on reducing for ever.".into());
                }
                reduced.push((stack.len(), top(&stack)));
            }
            ref actions => {
                break run.conflict(place(), actions.iter().map(|&action| spell_action(grammar, action)));
            }
        }
    };
    let class = class_name(method);
    let call = formal(format!("explain is_{}(…)", class.to_lowercase().replace(['(', ')'], "")));
    let about = text![
        "The stack has states and symbols in turn, with its top on the right. ",
        call,
        " shows the states and the table."
    ];
    Ok(run.finish(Document::with(|it| it.paragraph(about)), spell(&stack), end, class))
}
