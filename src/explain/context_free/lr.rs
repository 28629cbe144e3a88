//! The item sets and the table of an LR parser, with its conflicts.

use super::ll::{
    conclude, conflicts_shown, first_and_follow, lookahead_columns, note_cut_columns, note_useless_rules,
};
use super::show;
use crate::diagnostic::wording;
use crate::document::{Cell, Diagram, Document, Mark, Table, Text, formal, limits, strong, text};
use crate::explain::regular::Working;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::tables::{Action, Conflict, Conflicts, LrAutomaton, LrItem, LrMethod};
use crate::theory::grammar::{Element, Grammar};

/// A canonical automaton can be vast. Beyond this many states, the LALR(1) one is shown in its place.
const MOST_CANONICAL_STATES: usize = 20_000;
/// The most items in one state of the picture, and in the description of one conflict.
const ITEMS_SHOWN: usize = 8;

pub(super) fn class_name(method: LrMethod) -> &'static str {
    match method {
        LrMethod::Lr0 => "LR(0)",
        LrMethod::Slr => "SLR(1)",
        LrMethod::Lalr => "LALR(1)",
        LrMethod::Canonical => "LR(1)",
    }
}

pub(crate) fn is_lr(original: &Grammar, method: LrMethod, budget: &Budget) -> Result<Working<bool>, Stop> {
    let mut document = Document::new();
    let most_states = if method == LrMethod::Canonical { MOST_CANONICAL_STATES } else { usize::MAX };
    let Some(automaton) = LrAutomaton::up_to(original, method, most_states, budget)? else {
        document.cut(format!(
            "The LR(1) parser has more than {most_states} states, so the LALR(1) one is shown. If that has no conflict, \
             neither has the LR(1) one. If it has a shift/reduce conflict, so has the LR(1) one."
        ));
        let merged = is_lr(original, LrMethod::Lalr, budget)?;
        document.append(merged.document);
        return Ok(Working { document, result: merged.result.filter(|&passes| passes) });
    };
    let (grammar, states) = (&automaton.grammar, automaton.states.len());
    note_useless_rules(&mut document, original);
    if grammar.rules().len() > limits::ROWS + 1 || states > 10 * limits::ROWS {
        let rules = grammar.rules().len() - 1;
        document.cut(format!("The parser for these {rules} rules has {states} states, too many to show."));
    } else {
        construction(&mut document, &automaton, method, budget)?;
    }

    let Conflicts { shift_reduce, reduce_reduce, cells, first } =
        automaton.conflicts(conflicts_shown(grammar), budget)?;
    if cells > 0 {
        document.heading("Conflicts");
    }
    for conflict in &first {
        describe(&mut document, &automaton, conflict, budget)?;
    }
    let counts = [(shift_reduce, "shift/reduce conflict"), (reduce_reduce, "reduce/reduce conflict")];
    let counts =
        counts.into_iter().filter(|&(count, _)| count > 0).map(|(count, kind)| wording::count(count, kind));
    conclude(
        &mut document,
        class_name(method),
        cells - first.len(),
        (cells > 0).then(|| show::joined(counts, " and ")),
    );
    Ok(Working::ending_in(document, cells == 0))
}

/// The rules, the states and the table.
fn construction(
    document: &mut Document,
    automaton: &LrAutomaton,
    method: LrMethod,
    budget: &Budget,
) -> Result<(), Stop> {
    let grammar = &automaton.grammar;
    document.heading("The rules").paragraph("Rule 0 is new. To reduce by it is to accept.");
    let numbered = (0..)
        .zip(grammar.rules())
        .map(|(number, rule)| format!("{number:>2}  {}", show::rule(grammar, rule)));
    document.source(numbered.collect::<Vec<_>>().join("\n"));
    if method != LrMethod::Lr0 {
        first_and_follow(document, grammar, &automaton.sets);
    }
    let when_reduced = match method {
        LrMethod::Lr0 => "whatever comes next, and rule 0 at the end of the word.",
        LrMethod::Slr => "on the FOLLOW set of its left side.",
        LrMethod::Lalr => "on its item's lookaheads. States that differ only in those are merged.",
        LrMethod::Canonical => "on its item's lookaheads.",
    };
    document.heading("The states").paragraph(format!(
        "An item is a rule with a dot after what has been seen. A finished rule is reduced {when_reduced}"
    ));
    if automaton.states.len() <= limits::FIGURE.states {
        document.figure(&diagram(automaton, method, budget)?, Document::new());
    }
    item_sets(document, automaton, method, budget)?;
    document.heading("The table").paragraph(text![
        formal("s3"),
        " shifts and goes to state 3, and ",
        formal("r2"),
        " reduces by rule 2. Under a nonterminal is the state to go to after reducing to it."
    ]);
    parsing_table(document, automaton, budget)
}

/// The automaton, with the items in its states. Those with a finished rule are drawn as accepting.
fn diagram(automaton: &LrAutomaton, method: LrMethod, budget: &Budget) -> Result<Diagram, Stop> {
    let (grammar, mut diagram) = (&automaton.grammar, Diagram::default());
    for (number, state) in automaton.states.iter().enumerate() {
        let items = automaton.items(number, budget)?;
        let reduces = items.iter().any(|item| item.dot == grammar.rules()[item.rule].right.len());
        let line = |item: &LrItem| match method.has_lookaheads() {
            true => {
                let lookaheads = item.lookaheads.iter().map(|member| show::lookahead(grammar, member));
                format!("{}, {}", dotted(grammar, item), show::joined(lookaheads, "/"))
            }
            false => dotted(grammar, item),
        };
        diagram.add_state(number.to_string(), number == 0, reduces);
        let more = (items.len() > ITEMS_SHOWN).then(|| "…".to_owned());
        diagram.states[number].contents = items.iter().take(ITEMS_SHOWN).map(line).chain(more).collect();
        state
            .moves
            .iter()
            .for_each(|&(on, target)| diagram.add_edge(number, target, show::element(grammar, on)));
    }
    Ok(diagram)
}

fn dotted(grammar: &Grammar, item: &LrItem) -> String {
    let rule = &grammar.rules()[item.rule];
    let (seen, rest) = rule.right.split_at(item.dot);
    let side = |elements: &[Element]| (!elements.is_empty()).then(|| show::string(grammar, elements));
    let parts = [side(seen), Some("•".to_owned()), side(rest)];
    format!("{} → {}", grammar.name(rule.left), parts.into_iter().flatten().collect::<Vec<_>>().join(" "))
}

fn item_sets(
    document: &mut Document,
    automaton: &LrAutomaton,
    method: LrMethod,
    budget: &Budget,
) -> Result<(), Stop> {
    let grammar = &automaton.grammar;
    let has_lookaheads = method.has_lookaheads();
    let titles = [Some("state"), Some("item"), has_lookaheads.then_some("lookaheads"), Some("leads to")];
    let mut table = Table::titled(titles.into_iter().flatten()).with_row_titles(1);
    let mut shown = 0;
    while shown < automaton.states.len() && table.rows.len() < 2 * limits::ROWS {
        for (position, item) in automaton.items(shown, budget)?.iter().enumerate() {
            let next = grammar.rules()[item.rule].right.get(item.dot);
            let target = automaton.states[shown].moves.iter().find(|(on, _)| Some(on) == next);
            let lookaheads = show::set(item.lookaheads.iter().map(|member| show::lookahead(grammar, member)));
            let cells = [
                Some(if position == 0 { shown.to_string() } else { String::new() }),
                Some(dotted(grammar, item)),
                has_lookaheads.then_some(lookaheads),
                Some(target.map(|(_, target)| target.to_string()).unwrap_or_default()),
            ];
            table.row(cells.into_iter().flatten());
        }
        shown += 1;
    }
    show::left_out(document.table(table), "parser", automaton.states.len() - shown, "state");
    Ok(())
}

/// Adds the action and goto table.
fn parsing_table(document: &mut Document, automaton: &LrAutomaton, budget: &Budget) -> Result<(), Stop> {
    let grammar = &automaton.grammar;
    let lookaheads = lookahead_columns(grammar);
    let nonterminals = grammar.nonterminals().skip(1);
    let titles = lookaheads.iter().map(|&on| show::lookahead(grammar, on).into_owned());
    let titles =
        titles.chain(nonterminals.clone().map(|left| grammar.name(left).to_owned())).take(limits::COLUMNS);
    let table = Table::new(std::iter::once(Text::from("state")).chain(titles.map(formal))).with_row_titles(1);

    let mut rows = Vec::new();
    for (number, state) in automaton.states.iter().enumerate().take(limits::ROWS) {
        let actions = automaton.actions(number, budget)?;
        let mut row = vec![Cell::from(number.to_string())];
        for on in &lookaheads {
            let cell = actions.get(on).map_or(&[][..], Vec::as_slice);
            let entries = cell.iter().map(|action| match action {
                Action::Shift(target) => format!("s{target}"),
                Action::Reduce(0) => "acc".to_owned(),
                Action::Reduce(rule) => format!("r{rule}"),
            });
            row.push(Cell {
                mark: (cell.len() > 1).then_some(Mark::Bad),
                ..show::joined(entries, "/").into()
            });
        }
        row.extend(nonterminals.clone().map(|left| {
            let target = state.moves.iter().find(|(on, _)| *on == left.into());
            Cell::from(target.map(|(_, target)| target.to_string()).unwrap_or_default())
        }));
        row.truncate(1 + limits::COLUMNS);
        rows.push(row);
    }
    show::table_of(document, table, rows, automaton.states.len());
    note_cut_columns(document, lookaheads.len() + nonterminals.count());
    Ok(())
}

pub(super) fn spell_action(grammar: &Grammar, action: Action) -> Text {
    match action {
        Action::Shift(target) => format!("shift to state {target}").into(),
        Action::Reduce(0) => "accept".into(),
        Action::Reduce(rule) => text!["reduce by ", formal(show::rule(grammar, &grammar.rules()[rule]))],
    }
}

/// A conflict, with an input that reaches it and the items that call for each action.
fn describe(
    document: &mut Document,
    automaton: &LrAutomaton,
    conflict: &Conflict,
    budget: &Budget,
) -> Result<(), Stop> {
    let (grammar, Conflict { state, on, actions, stack, input }) = (&automaton.grammar, conflict);
    let kind = if actions.iter().any(|action| action.shifts()) { "Shift/reduce" } else { "Reduce/reduce" };
    let place = match input {
        _ if stack.is_empty() => "at the very start".into(),
        Some(input) => text![
            "after the input ",
            formal(show::word(grammar.alphabet(), input)),
            ", with ",
            formal(show::string(grammar, stack)),
            " on the stack"
        ],
        None => text!["with ", formal(show::string(grammar, stack)), " on the stack"],
    };
    document.paragraph(text![
        strong(kind),
        format!(" in state {state} on "),
        formal(show::lookahead(grammar, *on)),
        ", ",
        place,
        ":"
    ]);
    let items = automaton.items(*state, budget)?;
    let mut lines = Vec::new();
    for &action in actions {
        let calls_for_it = |item: &&LrItem| match (action, grammar.rules()[item.rule].right.get(item.dot)) {
            (Action::Shift(_), Some(next)) => on.map(Element::from) == Some(*next),
            (Action::Reduce(rule), None) => rule == item.rule,
            _ => false,
        };
        let verb = match action {
            Action::Shift(_) => "shift, for ",
            Action::Reduce(0) => "accept, for ",
            Action::Reduce(_) => "reduce, for ",
        };
        let mut reasons =
            items.iter().filter(calls_for_it).map(|item| text![verb, formal(dotted(grammar, item))]);
        lines.extend(reasons.by_ref().take(ITEMS_SHOWN));
        lines.extend(reasons.next().map(|_| text![verb, "more items"]));
    }
    document.list(lines);
    Ok(())
}
