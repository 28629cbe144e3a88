//! Conversions between automata and grammars, with each new rule beside what it came from.

use super::show;
use crate::document::{Cell, Document, Table, Text, formal, limits, text};
use crate::explain::regular::{self, Operand, Working};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::grammar::{Grammar, Rule};
use crate::theory::pushdown::{Acceptance, GrammarMethod, Made, Origin, Pda, PdaMethod, Top};
use crate::theory::states::StateId;

/// `grammar(R)`
pub(crate) fn grammar_of_regular(operand: Operand, budget: &Budget) -> Result<Working<Grammar>, Stop> {
    let nfa = operand.to_nfa(budget)?;
    if let Some(cut) = show::too_large("automaton", nfa.move_count()) {
        return Ok(cut);
    }
    let grammar = Grammar::from_nfa(&nfa, budget)?;
    let mut document = Document::new();
    if let Operand::Regex(_) = operand {
        document.paragraph("The regex first becomes an NFA.");
        regular::show::machine(&mut document, Operand::Nfa(&nfa), budget)?;
    }
    document.paragraph(
        "Each state becomes a nonterminal, which derives the words that lead from that state to acceptance.",
    );
    // A new start, if there is one, comes before the nonterminals of the states.
    let new_starts = grammar.nonterminal_count() - nfa.size();
    let state = |index: usize| show::name(nfa.names(), StateId((index - new_starts) as u32));
    let rows = grammar.rules().iter().map(|rule| {
        let target = rule.nonterminals().next().map(|target| state(target.index()));
        let origin = match target {
            Some(target) if rule.left.index() < new_starts => text![formal(target), " is a start"],
            Some(target) => {
                let label = show::label(nfa.alphabet(), rule.right[0].terminal());
                formal(format!("{}, {label} → {target}", state(rule.left.index())))
            }
            None => text![formal(state(rule.left.index())), " accepts"],
        };
        vec![origin.into(), show::rule(&grammar, rule).into()]
    });
    show::table_of(
        &mut document,
        two_columns("in the automaton", "in the grammar"),
        rows,
        grammar.rules().len(),
    );
    Ok(Working::ending_in(document, grammar))
}

/// `nfa(G)`, given the automaton.
pub(crate) fn nfa_of_grammar(grammar: &Grammar, nfa: Nfa) -> Working<Nfa> {
    if let Some(cut) = show::too_large("grammar", grammar.rules().len()) {
        return cut;
    }
    let is_right_linear = matches!(grammar.is_right_linear(), Ok(true));
    let name = |state: usize| show::name(nfa.names(), StateId(state as u32));
    let terminals = |rule: &Rule| Vec::from_iter(rule.right.iter().filter_map(|element| element.terminal()));
    // The states are the nonterminals, then the outer one if there is one, then those inside long rules.
    let inside: usize = grammar.rules().iter().map(|rule| terminals(rule).len().saturating_sub(1)).sum();
    let (outer, mut unused) = (grammar.nonterminal_count(), nfa.size() - inside..);
    let start = formal(grammar.name(grammar.start()));
    let mut document = Document::new();
    document.paragraph(match is_right_linear {
        true => text![
            "The grammar is right-linear. Each nonterminal becomes a state, with ",
            start,
            " as the start, and a rule ",
            formal("A → w B"),
            " becomes a path from A to B that reads w.",
            if unused.start > outer {
                text![" With no B, it ends in a new accepting state, ", formal(name(outer)), "."]
            } else {
                Text::default()
            },
        ],
        false => text![
            "The grammar is left-linear. Each nonterminal becomes a state, of which ",
            start,
            " accepts, and a rule ",
            formal("A → B w"),
            " becomes a path from B to A that reads w. With no B, it begins in a new start, ",
            formal(name(outer)),
            ".",
        ],
    });
    let mut table = two_columns("in the grammar", "in the automaton");
    for rule in grammar.rules() {
        let (left, other) = (rule.left.index(), rule.nonterminals().next().map_or(outer, |it| it.index()));
        let (from, to) = if is_right_linear { (left, other) } else { (other, left) };
        let word = terminals(rule);
        let path = Vec::from_iter(
            [from].into_iter().chain(unused.by_ref().take(word.len().saturating_sub(1))).chain([to]),
        );
        let moves = path.windows(2).enumerate().map(|(position, ends)| {
            let label = show::label(nfa.alphabet(), word.get(position).copied());
            format!("{}, {label} → {}", name(ends[0]), name(ends[1]))
        });
        let accepts = is_right_linear && rule.right.is_empty();
        let made =
            if accepts { text![formal(name(left)), " accepts"] } else { formal(show::joined(moves, "; ")) };
        table.row([formal(show::rule(grammar, rule)), made]);
    }
    document.table(table);
    Working::ending_in(document, nfa)
}

/// `pda(G)`
pub(crate) fn pda_of_grammar(
    grammar: &Grammar,
    method: PdaMethod,
    top: Top,
    budget: &Budget,
) -> Result<Working<Pda>, Stop> {
    if let Some(cut) = show::too_large("grammar", grammar.rules().len()) {
        return Ok(cut);
    }
    let mut made = Pda::from_grammar(grammar, method, budget)?;
    made.result = made.result.with_top(top);
    let mut document = Document::new();
    document.paragraph(
        "The machine carries out a leftmost derivation on its stack. A nonterminal on top is replaced by one of \
         its right sides, and a terminal on top is matched with the input.",
    );
    if method == PdaMethod::Sipser {
        document.paragraph(
            "A marker under the start symbol shows when the stack is used up. A right side is pushed one symbol at a \
             time, the last first, through new states.",
        );
    }
    let describe = |origin| match origin {
        Origin::Rule(number) => formal(show::rule(grammar, &grammar.rules()[number])),
        Origin::Terminal(symbol) => text!["the terminal ", formal(show::symbol(grammar.alphabet(), symbol))],
        Origin::Start => text!["the start, ", formal(grammar.name(grammar.start()))],
        _ => "all is matched".into(),
    };
    new_moves(&mut document, two_columns("in the grammar", "in the machine"), &made, describe);
    Ok(Working::ending_in(document, made.result))
}

/// `by_final_state(P)` and `by_empty_stack(P)`
pub(crate) fn by_acceptance(pda: &Pda, wanted: Acceptance, budget: &Budget) -> Result<Working<Pda>, Stop> {
    if let Some(cut) = show::too_large("machine", pda.moves().len()) {
        return Ok(cut);
    }
    let made =
        if wanted == Acceptance::Final { pda.by_final_state(budget)? } else { pda.by_empty_stack(budget)? };
    let mut document = Document::new();
    if pda.acceptance() == wanted {
        document.paragraph("The machine accepts that way already, so there is nothing to do.");
        return Ok(Working::ending_in(document, made.result));
    }
    let guard = formal(made.result.spell_stack(made.result.bottom().as_slice()));
    document.paragraph(text![
        "A new start lays the old stack on a new bottom symbol, ",
        guard,
        ", which no old rule pops. ",
        match (pda.acceptance(), wanted) {
            (Acceptance::Final, _) => {
                "So the stack cannot become empty by accident. From an accepting state, the machine may go to a new \
                 state that empties it."
            }
            (Acceptance::Empty, _) => {
                "It comes to the top exactly when the old stack would be empty, and then any state may go to a new \
                 accepting state."
            }
            (Acceptance::Both, _) => {
                "It comes to the top exactly when the old stack would be empty, and then an old accepting state may \
                 pop it and go to a new state."
            }
        }
    ]);
    let describe = |origin| match origin {
        Origin::Start => "the new start".into(),
        Origin::Accept => "where the old machine accepts".into(),
        Origin::Drain => "emptying the stack".into(),
        _ => "the old rules".into(),
    };
    // The old rules share one entry in the first column.
    let origins = made
        .origins
        .iter()
        .map(|&origin| if let Origin::Move(_) = origin { Origin::Move(0) } else { origin });
    let made = Made { origins: origins.collect(), result: made.result };
    new_moves(&mut document, two_columns("why", "rule"), &made, describe);
    Ok(Working::ending_in(document, made.result))
}

/// `grammar(P)`
pub(crate) fn grammar_of_pda(
    pda: &Pda,
    method: GrammarMethod,
    budget: &Budget,
) -> Result<Working<Grammar>, Stop> {
    if let Some(cut) = show::too_large("machine", pda.moves().len()) {
        return Ok(cut);
    }
    let prepared = pda.prepared_for(method, budget)?;
    let mut document = Document::new();
    if let Some(prepared) = &prepared {
        document.heading("The machine, prepared").paragraph(format!(
            "The construction needs a machine with no end marker that {}. This one accepts the same words:",
            match method {
                GrammarMethod::Pairs => {
                    "starts and ends with an empty stack, has one accepting state, and in each move either pushes or \
                     pops one symbol"
                }
                GrammarMethod::Triples => "has a bottom symbol, accepts by empty stack, and pops one symbol in each move",
                GrammarMethod::Reduced => {
                    "has a bottom symbol, accepts by empty stack, and in each move pops one symbol and pushes at most two"
                }
            }
        ));
        show::machine(&mut document, prepared);
        document.heading("The rules");
    }
    let pda = prepared.as_ref().unwrap_or(pda);
    if pda.least_rule_count(method) > limits::ROWS * limits::ROWS {
        let reason = format!("The grammar has {} rules or more", pda.least_rule_count(method));
        return Ok(Working::cut(document, reason));
    }
    document.paragraph(match method {
        GrammarMethod::Pairs => text![
            formal("A[p,q]"),
            " derives what the machine can read from p with an empty stack to q with an empty stack."
        ],
        _ => text![
            formal("[p,Z,q]"),
            " derives what the machine can read from p to q while it takes Z off the stack. A move that pushes symbols ",
            "leaves them to be taken off in turn, from the top, with a rule for each choice of the states in between."
        ],
    });
    if method == GrammarMethod::Reduced {
        document.paragraph("Only the rules that take part in deriving some word are made.");
    }

    let Made { result: grammar, origins } = pda.grammar_by(method, budget)?;
    let step = |number: usize| formal(show::step(pda, &pda.moves()[number]));
    let describe = |origin| match origin {
        Origin::Move(number) => step(number),
        Origin::Matched { push, pop } => text![step(push), " and ", step(pop)],
        Origin::Joined => "one run after another".into(),
        Origin::Idle => "no move at all".into(),
        _ => "the start".into(),
    };
    let mut order: Vec<usize> = (0..origins.len()).collect();
    order.sort_by_key(|&number| origins[number]);
    let entries =
        order.iter().map(|&number| (origins[number], show::rule(&grammar, &grammar.rules()[number])));
    if order.is_empty() {
        document.paragraph("There is none: the machine accepts no word.");
    } else {
        let table = two_columns("in the machine", "in the grammar");
        show::table_of(&mut document, table, beside_origins(entries, describe), order.len());
    }
    Ok(Working::ending_in(document, grammar))
}

fn two_columns(old: &str, new: &str) -> Table {
    Table::titled([old, new]).with_row_titles(1)
}

fn new_moves(document: &mut Document, table: Table, made: &Made<Pda>, describe: impl Fn(Origin) -> Text) {
    let pda = &made.result;
    let entries = made.origins.iter().zip(pda.moves()).map(|(&origin, step)| (origin, show::step(pda, step)));
    show::table_of(document, table, beside_origins(entries, describe), pda.moves().len());
    document.figure(pda, Document::new()).paragraph(show::settings(pda));
}

/// A row for each new rule. An origin is written once, beside the first of its rules.
fn beside_origins(
    entries: impl Iterator<Item = (Origin, String)>,
    describe: impl Fn(Origin) -> Text,
) -> impl Iterator<Item = Vec<Cell>> {
    let mut previous = None;
    entries.map(move |(origin, rule)| {
        let is_first = previous.replace(origin) != Some(origin);
        vec![if is_first { describe(origin).into() } else { Cell::default() }, rule.into()]
    })
}
