//! The closure constructions on grammars, and the complement of a deterministic PDA.

use super::show;
use crate::document::{Document, Table, formal, limits, text};
use crate::explain::regular::{self, Operand, Working};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::grammar::{Grammar, Nonterminal, Rule};
use crate::theory::pushdown::Pda;

pub(crate) fn union(first: &Grammar, second: &Grammar) -> Working<Grammar> {
    below_new_start(&[first, second], "chooses one of the two old starts", || first.union(second))
}

pub(crate) fn concat(first: &Grammar, second: &Grammar) -> Working<Grammar> {
    below_new_start(&[first, second], "derives the two old starts, one after the other", || {
        first.concat(second)
    })
}

pub(crate) fn star(grammar: &Grammar) -> Working<Grammar> {
    below_new_start(&[grammar], "derives any number of copies of the old start", || grammar.star())
}

/// For a result whose nonterminals are a new start and then those of each operand.
fn below_new_start(
    operands: &[&Grammar],
    purpose: &str,
    build: impl FnOnce() -> Grammar,
) -> Working<Grammar> {
    if let Some(cut) = operands.iter().find_map(|operand| show::too_large("grammar", operand.rules().len())) {
        return cut;
    }
    let result = build();
    let lines = |rules: Vec<&Rule>| show::rule_lines(&result, &rules).join("\n");
    let mut document = Document::new();
    let mut copies = result.nonterminals().skip(1);
    for (operand, ordinal) in operands.iter().zip(["first ", "second "]) {
        document.heading(format!("The {}grammar", if operands.len() > 1 { ordinal } else { "" }));
        let copies: Vec<(Nonterminal, Nonterminal)> = operand.nonterminals().zip(&mut copies).collect();
        let names = copies.iter().map(|&(old, new)| (operand.name(old), result.name(new)));
        let renamed = show::joined(
            names.filter(|(old, new)| old != new).map(|(old, new)| format!("{old} to {new}")),
            ", ",
        );
        if !renamed.is_empty() {
            document
                .paragraph(format!("To keep the grammars apart, names that are taken change: {renamed}."));
        }
        match copies.iter().flat_map(|&(_, new)| result.rules_of(new)).collect::<Vec<_>>() {
            rules if rules.is_empty() => document.paragraph("It has no rule."),
            rules => document.source(lines(rules)),
        };
    }
    document.heading("The new start");
    document.paragraph(text![formal(result.name(result.start())), format!(" {purpose}.")]);
    document.source(lines(result.rules_of(result.start()).iter().collect()));
    Working::ending_in(document, result)
}

pub(crate) fn reverse(grammar: &Grammar) -> Working<Grammar> {
    if let Some(cut) = show::too_large("grammar", grammar.rules().len()) {
        return cut;
    }
    let result = grammar.reverse();
    let mut table = Table::titled(["rule", "reversed"]).with_row_titles(1);
    for (old, new) in grammar.rules().iter().zip(result.rules()) {
        table.row([show::rule(grammar, old), show::rule(&result, new)]);
    }
    let mut document = Document::new();
    document.paragraph("Each right side is written backwards, which mirrors every parse tree.").table(table);
    Working::ending_in(document, result)
}

pub(crate) fn intersection(grammar: &Grammar, nfa: &Nfa, budget: &Budget) -> Result<Working<Grammar>, Stop> {
    if let Some(cut) = show::too_large("grammar", grammar.rules().len()) {
        return Ok(cut);
    }
    let mut document = Document::new();
    if nfa.size() > limits::ROWS {
        return Ok(Working::cut(document, format!("The automaton has {} states", nfa.size())));
    }
    let factor = grammar.ready_to_intersect();
    document.heading("The grammar");
    if factor.rules() != grammar.rules() {
        document.paragraph(
            "Useless rules are dropped, and those with more than two nonterminals are cut into pairs.",
        );
    }
    show::grammar(&mut document, &factor);
    document.heading("The automaton");
    regular::show::machine(&mut document, Operand::Nfa(nfa), budget)?;

    let result = grammar.intersect(nfa, budget)?;
    document.heading("The product").paragraph(text![
        formal("[p,A,q]"),
        " derives the words of A that take the automaton from p to q. Each rule of A is copied for every way in which ",
        "the automaton can pass along its right side, and the new start chooses a way from a start to an accepting ",
        "state. Only the rules that take part in deriving some word are made."
    ]);
    show::grammar(&mut document, &result);
    Ok(Working::ending_in(document, result))
}

pub(crate) fn complement(pda: &Pda, budget: &Budget) -> Result<Working<Pda>, Stop> {
    if let Some(cut) = show::too_large("machine", pda.moves().len()) {
        return Ok(cut);
    }
    let result = pda.complement(budget)?;
    let guard = formal(result.spell_stack(result.bottom().as_slice()));
    let mut points = vec![
        text![
            "The stack lies on a new bottom symbol, ",
            guard,
            ", so that there is always a top to look at."
        ],
        text![
            "A missing move, and ε-moves that would never end, lead to ",
            formal("dead"),
            ", which reads the rest."
        ],
    ];
    if pda.moves().iter().any(|step| step.pop.len() > 1) {
        points.push(text![
            "A string is popped one symbol at a time: ",
            formal("p[A]"),
            " is p with A popped so far."
        ]);
    }
    if let Some(marker) = pda.end_marker() {
        points.push(text![
            formal(format!("p{marker}")),
            " is p after the end marker. Only then can either machine accept."
        ]);
    }
    points.push(text![
        "The old machine may accept and then go on by ε-moves. ",
        formal("p+"),
        " is p, where the old machine has accepted since it last read."
    ]);
    points.push(text![
        "Where no ε-move is left and the old machine has not accepted, the new one goes from p to ",
        formal("p!"),
        " before it reads on. Those are its accepting states."
    ]);
    let mut document = Document::new();
    document.paragraph(
        "Swapping accepting and other states is not enough, for the machine must read every word to its end and then \
         give one answer.",
    );
    document.list(points).figure(&result, Document::new()).paragraph(show::settings(&result));
    Ok(Working::ending_in(document, result))
}
