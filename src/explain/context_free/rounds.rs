//! FIRST and FOLLOW, round by round.

use std::collections::BTreeSet;

use super::show;
use crate::document::{Cell, Document, Mark, Table, formal, limits, text};
use crate::explain::regular::Working;
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::tables::Lookahead;
use crate::theory::grammar::{Element, Grammar, Nonterminal, Rule};
use crate::value::Value;

/// A set for each nonterminal. `None` is ε in a FIRST set, and the end of the word in a FOLLOW set.
type Sets = Vec<BTreeSet<Lookahead>>;

fn first_of(elements: &[Element], first: &Sets) -> BTreeSet<Lookahead> {
    let mut set = BTreeSet::from([None]);
    for element in elements {
        if !set.remove(&None) {
            break;
        }
        match *element {
            Element::Terminal(symbol) => set.extend([Some(symbol)]),
            Element::Nonterminal(inner) => set.extend(&first[inner.index()]),
        }
    }
    set
}

/// The sets at the start, and after each pass over the rules that adds to them.
fn passes(
    grammar: &Grammar,
    start: Sets,
    apply: impl Fn(&Rule, &mut Sets),
    budget: &Budget,
) -> Result<Vec<Sets>, Stop> {
    let mut rounds = vec![start];
    loop {
        budget.spend(grammar.written_size() * grammar.alphabet().len())?;
        let mut sets = rounds[rounds.len() - 1].clone();
        grammar.rules().iter().for_each(|rule| apply(rule, &mut sets));
        if sets == rounds[rounds.len() - 1] {
            return Ok(rounds);
        }
        rounds.push(sets);
    }
}

/// Adds a table with a column for each round from `from` on, in which `special` stands for `None`.
fn table(document: &mut Document, grammar: &Grammar, rounds: &[Sets], from: usize, special: &str) {
    let mut shown: Vec<usize> = (from.min(rounds.len() - 1)..rounds.len()).collect();
    if shown.len() > limits::COLUMNS {
        shown.drain(limits::COLUMNS - 1..shown.len() - 1);
        document.cut("Some rounds before the last are left out.");
    }
    let titles = [String::new()].into_iter().chain(shown.iter().map(|round| format!("round {round}")));
    let row = |of: Nonterminal| {
        let cells = shown.iter().map(|&round| {
            let set = &rounds[round][of.index()];
            let members = set
                .iter()
                .map(|&it| if it.is_some() { show::lookahead(grammar, it) } else { special.into() });
            let grew = round > 0 && *set != rounds[round - 1][of.index()];
            Cell { mark: grew.then_some(Mark::Notable), ..show::set(members).into() }
        });
        [grammar.name(of).into()].into_iter().chain(cells).collect()
    };
    let table = Table::titled(titles).with_row_titles(1);
    show::table_of(document, table, grammar.nonterminals().map(row), grammar.nonterminal_count());
    document.paragraph(format!("Round {} adds nothing, so the sets are finished.", rounds.len()));
}

fn first_sets(document: &mut Document, grammar: &Grammar, budget: &Budget) -> Result<Sets, Stop> {
    document.heading("FIRST").paragraph(text![
        "The sets start empty, and a round goes through the rules from the top. A rule ",
        formal("A → X Y …"),
        " adds to FIRST(A) the terminals of FIRST(X), those of FIRST(Y) if X can vanish, and so on, and ε if all can.",
    ]);
    let apply = |rule: &Rule, sets: &mut Sets| {
        let more = first_of(&rule.right, sets);
        sets[rule.left.index()].extend(more);
    };
    let mut rounds = passes(grammar, vec![BTreeSet::new(); grammar.nonterminal_count()], apply, budget)?;
    table(document, grammar, &rounds, 1, "ε");
    Ok(rounds.pop().unwrap_or_default())
}

fn texts(grammar: &Grammar, set: &BTreeSet<Lookahead>, special: &str) -> Value {
    set.iter().map(|member| member.map_or(special, |symbol| grammar.alphabet().text(symbol))).collect()
}

/// `first(G, A)`
pub(crate) fn first(grammar: &Grammar, of: Nonterminal, budget: &Budget) -> Result<Working, Stop> {
    if let Some(cut) = show::too_large("grammar", grammar.rules().len()) {
        return Ok(cut);
    }
    let mut document = Document::new();
    let sets = first_sets(&mut document, grammar, budget)?;
    Ok(Working::ending_in(document, texts(grammar, &sets[of.index()], "")))
}

/// `follow(G, A)`
pub(crate) fn follow(grammar: &Grammar, of: Nonterminal, budget: &Budget) -> Result<Working, Stop> {
    if let Some(cut) = show::too_large("grammar", grammar.rules().len()) {
        return Ok(cut);
    }
    let mut document = Document::new();
    let (first, reachable) = (first_sets(&mut document, grammar, budget)?, grammar.reachable());
    document.heading("FOLLOW").paragraph(text![
        "At first only the start has a member, ",
        formal("$"),
        " for the end of the word. A rule ",
        formal("A → α B β"),
        " adds to FOLLOW(B) the terminals of FIRST(β), and all of FOLLOW(A) if β can vanish.",
        if reachable.contains(&false) { " A rule that the start does not reach adds nothing." } else { "" },
    ]);
    let apply = |rule: &Rule, sets: &mut Sets| {
        for (position, element) in rule.right.iter().enumerate().filter(|_| reachable[rule.left.index()]) {
            let Some(inner) = element.nonterminal() else { continue };
            let mut more = first_of(&rule.right[position + 1..], &first);
            if more.remove(&None) {
                more.extend(&sets[rule.left.index()]);
            }
            sets[inner.index()].extend(more);
        }
    };
    let mut start = vec![BTreeSet::new(); grammar.nonterminal_count()];
    start[grammar.start().index()].insert(None);
    let rounds = passes(grammar, start, apply, budget)?;
    table(&mut document, grammar, &rounds, 0, "$");
    Ok(Working::ending_in(document, texts(grammar, &rounds[rounds.len() - 1][of.index()], "$")))
}
