//! State elimination, with the generalized NFA after each state goes.

use std::collections::BTreeMap;

use super::{Operand, Working, rewriting, show};
use crate::document::{Cell, Diagram, Document, Table, formal, limits, text};
use crate::theory::budget::{Budget, Stop};
use crate::theory::regex::{Node, Regex};
use crate::theory::regular::{Elimination, Replay, Shortcut, shortest_regex};
use crate::theory::states::{NameTable, StateId};

/// The generalized NFA at one moment.
struct GnfaSnapshot {
    /// The new start, the states that remain, and the new accepting state.
    states: Vec<(StateId, String)>,
    /// By positions in `states`.
    arrows: BTreeMap<(usize, usize), Regex>,
}

impl GnfaSnapshot {
    fn new(states: Vec<(StateId, String)>, replay: &Replay) -> Result<Self, Stop> {
        let mut arrows = BTreeMap::new();
        for (row, (from, _)) in states.iter().enumerate() {
            for (column, (to, _)) in states.iter().enumerate() {
                arrows.extend(replay.label(*from, *to)?.map(|label| ((row, column), label)));
            }
        }
        Ok(Self { states, arrows })
    }

    fn name(&self, position: usize) -> &str {
        &self.states[position].1
    }

    fn show(&self, document: &mut Document) {
        let mut diagram = Diagram::default();
        for (position, (_, name)) in self.states.iter().enumerate() {
            diagram.add_state(name, position == 0, position == self.states.len() - 1);
        }
        self.arrows.iter().for_each(|(&(from, to), label)| diagram.add_edge(from, to, show::regex(label)));
        let rows = self.arrows.iter().map(|(&(from, to), label)| {
            vec![self.name(from).into(), self.name(to).into(), show::regex(label).into()]
        });
        let mut fallback = Document::new();
        let table = Table::titled(["from", "to", "label"]).with_row_titles(2);
        show::table_of(&mut fallback, table, rows, self.arrows.len());
        document.figure(&diagram, fallback);
    }

    /// Each path through the state at `gone`: its new label, and a row for each simplification of that.
    fn detours(&self, gone: usize, replay: &mut Replay) -> Result<Vec<Vec<Cell>>, Stop> {
        let others = || (0..self.states.len()).filter(|&position| position != gone);
        let around = self.arrows.get(&(gone, gone)).map(|label| format!("{}*", operand(label, true)));
        let mut rows = Vec::new();
        for (from, to) in others().flat_map(|from| others().map(move |to| (from, to))) {
            let [source, through, target] = [from, gone, to].map(|position| self.states[position].0);
            let Some((written, rewrites)) = replay.detour(source, through, target)? else { continue };
            let [entering, leaving] =
                [(from, gone), (gone, to)].map(|arrow| operand(&self.arrows[&arrow], false));
            let path = [Some(entering), around.clone(), Some(leaving)].into_iter().flatten();
            let path = path.collect::<Vec<_>>().join(" · ");
            let whole = self
                .arrows
                .get(&(from, to))
                .map_or(path.clone(), |old| format!("{} | {path}", show::regex(old)));
            rows.push(vec![self.name(from).into(), self.name(to).into(), whole.into()]);
            let lines = rewriting::lines(&written, &rewrites).into_iter();
            rows.extend(lines.map(|[regex, law]| vec![Cell::default(), Cell::default(), regex, law]));
        }
        Ok(rows)
    }
}

/// A label as a factor or under a star, in parentheses if it needs them there.
fn operand(label: &Regex, under_star: bool) -> String {
    let written = show::regex(label);
    let is_loose = match label.node(label.root()) {
        Node::Empty | Node::Epsilon | Node::Symbol(_) | Node::Set(_) => false,
        Node::Union(..) => true,
        _ => under_star,
    };
    if is_loose { format!("({written})") } else { written }
}

/// `regex(R)`, and with the states that are to go first, `regex(M, order)`
pub(crate) fn regex(operand: Operand, first: Option<&[StateId]>, budget: &Budget) -> Result<Working, Stop> {
    let mut document = Document::new();
    if let Operand::Regex(regex) = operand {
        document.paragraph("This is a regex already, and stays as it is.");
        return Ok(Working::ending_in(document, regex.clone().into()));
    }
    let nfa = operand.to_nfa(budget)?;
    let useful = nfa.useful_states(budget)?;
    if useful.is_empty() {
        document.paragraph("No path leads from a start to an accepting state, so the language is empty.");
        return Ok(Working::ending_in(document, Elimination::new(&nfa, &[], budget)?.regex.into()));
    }
    if useful.len() > limits::STAGES {
        return Ok(Working::cut(
            document,
            format!("Eliminating {} states takes too many stages to show", useful.len()),
        ));
    }
    if useful.len() < nfa.size() {
        let useless =
            show::list(nfa.names(), StateId::all(nfa.size()).filter(|&state| !useful.contains(state)));
        document.paragraph(text!["Dropped, because no accepted word passes there: ", useless, "."]);
    }

    let mut elimination = Elimination::new(&nfa, first.unwrap_or_default(), budget)?;
    let order = elimination.order.clone();
    let mut replay = elimination.replay(&nfa, budget)?;
    let mut states: Vec<(StateId, String)> =
        useful.iter().map(|state| (state, show::name(nfa.names(), state))).collect();
    let mut taken = NameTable::default();
    states.iter().for_each(|(_, name)| _ = taken.intern(name));
    let [start, accept] = ["s", "f"].map(|name| taken.fresh(name)).map(|number| taken.get(number).to_owned());
    document.heading("The generalized NFA").paragraph(text![
        "Its arrows carry regexes. A new start ",
        formal(&start),
        " has an ε-arrow to each old start, and each old accepting state has one to a new accepting state ",
        formal(&accept),
        ". The other states then go one by one, in ",
        if first.is_some() { "the order given" } else { "an order that keeps the labels short" },
        ". When a state goes, each path through it becomes an arrow labelled ",
        formal("old | in · loop* · out"),
        ", where old is the label that was there, if any.",
    ]);
    states.insert(0, (replay.start(), start));
    states.push((replay.accept(), accept));
    let mut stage = GnfaSnapshot::new(states, &replay)?;
    stage.show(&mut document);

    for state in order {
        let gone = stage.states.iter().position(|&(other, _)| other == state).expect("each state goes once");
        let mut remaining = stage.states.clone();
        let (_, name) = remaining.remove(gone);
        let detours = stage.detours(gone, &mut replay)?;
        replay.eliminate(state)?;
        let next = GnfaSnapshot::new(remaining, &replay)?;
        document.heading(text!["Eliminate ", formal(name)]);
        let (table, count) = (Table::titled(["from", "to", "new label", "by"]), detours.len());
        show::table_of(&mut document, table.with_row_titles(2), detours, count);
        document.paragraph("This leaves:");
        next.show(&mut document);
        stage = next;
    }

    let (label, short) = (show::regex(&stage.arrows[&(0, 1)]), show::regex(&elimination.regex));
    document.paragraph(text!["The one label that remains is the regex: ", formal(&label)]);
    if short != label {
        document.paragraph(text!["With shorthands, that is ", formal(short)]);
    }
    if first.is_some() {
        return Ok(Working::ending_in(document, elimination.regex.into()));
    }
    let (best, shortcut) = shortest_regex(&nfa, budget)?;
    let Some(shortcut) = shortcut else { return Ok(Working::ending_in(document, best.into())) };
    document.paragraph(text![
        "That is a correct answer. The same steps on ",
        match shortcut {
            Shortcut::MinimalDfa | Shortcut::FromTheEnd => formal("minimize(M)"),
            Shortcut::MinimalDfaOfReverse => formal("reverse(minimize(reverse(M)))"),
            Shortcut::Search => "an NFA that guesses where the part that matters begins".into(),
        },
        ", which has the same language as this machine M, give a shorter one.",
    ]);
    Ok(Working::ending_in(document, best.into()))
}
