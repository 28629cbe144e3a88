//! Turing machines. Building blocks are written out, and what a variable holds becomes part of the state.

mod blocks;
mod cases;
mod labels;

use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use self::blocks::{Arrow, Blocks};
use self::cases::{Case, Scanned};
use self::labels::{Labels, Letter, Pattern};
use super::graph::StateList;
use super::slips::suspicious;
use super::{JffReader, Reading, malformed};
use crate::source::Span;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{NameTable, StateId};
use crate::theory::turing::{Action, Move, Read, Rule, Tm, TmBuilder};
use crate::value::Value;

/// As many as a declaration may have.
const MOST_TAPES: usize = 1000;

/// The variables that have been stored in and may yet be written, in order, with what they hold.
type Memory = Vec<(Letter, Option<Letter>)>;

pub fn read<'a>(reader: &mut JffReader<'_>, root: Node<'a, 'a>, element: Node<'a, 'a>) -> Reading<Value> {
    let field = reader.field(root, "tapes");
    let tapes = if field.text.is_empty() { Some(1) } else { field.text.trim().parse().ok() };
    let Some(tapes) = tapes.filter(|tapes| (1..=MOST_TAPES).contains(tapes)) else {
        let error = malformed(format!("a machine cannot have `{}` tapes", field.text));
        return Ok(reader.fail(error.at(field.span, format!("expected a number from 1 to {MOST_TAPES}"))));
    };
    let mut labels = Labels { tapes, texts: NameTable::default() };
    let Some(blocks) = Blocks::read(reader, element, &mut labels)? else { return Ok(None) };
    blocks.top().warn_if_none_accepts(reader);
    blocks.top().warn_unreachable(reader);
    let mut arrows: Vec<Vec<Arrow<'_>>> = vec![Vec::new(); blocks.len()];
    for number in (0..blocks.len()).filter(|&number| blocks.is_plain(number)) {
        arrows[number] = blocks.arrows(number).collect();
        reader.budget.spend(16 * arrows[number].len() + 1)?;
    }
    let needed = needed_variables(&arrows, reader.budget)?;
    warn_of_reading_variables(reader, &arrows, &needed, &labels);
    let flattening = Flattening {
        blocks: &blocks,
        labels: &labels,
        needed,
        machine: TmBuilder { tapes, ..TmBuilder::default() },
        state_list: StateList::default(),
        keys: Vec::new(),
        numbers: FxHashMap::default(),
        spans: Vec::new(),
    };
    let (machine, spans) = flattening.finish(&arrows, reader.budget)?;
    warn_of_overlaps(reader, &machine, &spans)?;
    Ok(Some(machine.into()))
}

/// Each instance with each variable that may be written from there on, before it is stored in again.
fn needed_variables(arrows: &[Vec<Arrow<'_>>], budget: &Budget) -> Result<FxHashSet<(usize, Letter)>, Stop> {
    let all =
        || arrows.iter().enumerate().flat_map(|(from, arrows)| arrows.iter().map(move |arrow| (from, arrow)));
    let variables: FxHashSet<Letter> = all()
        .flat_map(|(_, arrow)| &arrow.transition.labels)
        .filter_map(|label| label.read.variable())
        .collect();
    let mut arriving: FxHashMap<usize, Vec<(usize, &Arrow<'_>)>> = FxHashMap::default();
    // An arrow that needs a variable, at once or at its target.
    let mut pending: Vec<(usize, &Arrow<'_>, Letter)> = Vec::new();
    for (from, arrow) in all().filter(|_| !variables.is_empty()) {
        budget.spend(16)?;
        arriving.entry(arrow.to).or_default().push((from, arrow));
        let written = arrow.transition.labels.iter().filter_map(|label| label.write.flatten());
        pending.extend(
            written.filter(|letter| variables.contains(letter)).map(|variable| (from, arrow, variable)),
        );
    }
    let mut needed = FxHashSet::default();
    while let Some((from, arrow, variable)) = pending.pop() {
        budget.spend(16)?;
        let stores = arrow.transition.labels.iter().any(|label| label.read.variable() == Some(variable));
        if !stores && needed.insert((from, variable)) {
            pending.extend(
                arriving.get(&from).into_iter().flatten().map(|&(from, arrow)| (from, arrow, variable)),
            );
        }
    }
    Ok(needed)
}

struct Flattening<'b> {
    blocks: &'b Blocks<'b>,
    labels: &'b Labels,
    needed: FxHashSet<(usize, Letter)>,
    machine: TmBuilder,
    state_list: StateList,
    /// What each state stands for. `None` is the state that has no rule, for a case with no arrow.
    keys: Vec<Option<(usize, Memory)>>,
    numbers: FxHashMap<Option<(usize, Memory)>, StateId>,
    /// The transition that each rule comes from.
    spans: Vec<(Rule, Span)>,
}

impl Flattening<'_> {
    fn finish(
        mut self,
        arrows: &[Vec<Arrow<'_>>],
        budget: &Budget,
    ) -> Result<(Tm, FxHashMap<Rule, Span>), Stop> {
        // The author's states keep their order, whether or not they are reached.
        let remembering: FxHashSet<usize> = self.needed.iter().map(|&(instance, _)| instance).collect();
        for instance in
            (0..self.blocks.len()).filter(|&it| self.blocks.is_plain(it) && !remembering.contains(&it))
        {
            self.state(Some((instance, Memory::new())), budget)?;
        }
        let start = self.blocks.entry(self.blocks.top().start.index());
        self.machine.start = self.state(Some((start, Memory::new())), budget)?;
        let mut from = StateId(0);
        while let Some(key) = self.keys.get(from.index()).cloned() {
            if let Some((instance, memory)) = key {
                for case in cases::cases(&arrows[instance], budget)? {
                    self.add_rule(from, &memory, &case, budget)?;
                }
            }
            budget.report(from.0.into(), "states");
            from.0 += 1;
        }
        let size = self.state_list.len();
        let names = self.state_list.into_names(self.machine.rules.iter().map(|rule| (rule.from, rule.to)));
        Ok((self.machine.build(size, names), self.spans.into_iter().collect()))
    }

    fn state(&mut self, key: Option<(usize, Memory)>, budget: &Budget) -> Result<StateId, Stop> {
        if let Some(&state) = self.numbers.get(&key) {
            return Ok(state);
        }
        let state = match &key {
            None => self.state_list.add("stuck", None),
            Some((instance, memory)) => {
                let mut name = self.blocks.name(*instance);
                for &(variable, held) in memory {
                    let held = held.map_or("_", |letter| self.labels.texts.get(letter));
                    name += &format!("[{}={held}]", self.labels.texts.get(variable));
                }
                let state =
                    self.state_list.add(&name, self.blocks.place(*instance).filter(|_| memory.is_empty()));
                self.machine.accepting.insert_if(state, self.blocks.is_accepting(*instance));
                state
            }
        };
        budget.spend(64 + self.state_list.name(state).len())?;
        budget.grow(&mut self.keys, 1)?;
        self.keys.push(key.clone());
        self.numbers.insert(key, state);
        Ok(state)
    }

    fn add_rule(
        &mut self,
        from: StateId,
        memory: &Memory,
        case: &Case<'_>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let labels = case.arrow.map_or(&[][..], |arrow| &arrow.transition.labels);
        let mut memory = memory.clone();
        for (label, &scanned) in labels.iter().zip(&case.scanned) {
            if let (Some(variable), Scanned::Symbol(held)) = (label.read.variable(), scanned) {
                memory.retain(|&(other, _)| other != variable);
                memory.push((variable, held));
            }
        }
        memory.sort_unstable();
        let value = |letter| {
            memory.iter().find(|&&(variable, _)| Some(variable) == letter).map_or(letter, |&(_, held)| held)
        };
        let mut cell = |letter| self.labels.cell(letter, &mut self.machine.symbols);
        let action = |(tape, &scanned): (usize, &Scanned)| Action {
            read: match scanned {
                Scanned::Symbol(letter) => Read::Cell(cell(letter)),
                Scanned::Any => Read::Any,
                Scanned::Other => Read::Other,
            },
            write: labels.get(tape).and_then(|label| label.write).map(|letter| cell(value(letter))),
            movement: labels.get(tape).map_or(Move::Stay, |label| label.movement),
        };
        let actions = case.scanned.iter().enumerate().map(action).collect();
        let target = case.arrow.map(|arrow| {
            memory.retain(|&(variable, _)| self.needed.contains(&(arrow.to, variable)));
            (arrow.to, memory)
        });
        let rule = Rule { from, to: self.state(target, budget)?, actions };
        budget.spend(64 * case.scanned.len())?;
        budget.grow(&mut self.machine.rules, 1)?;
        budget.grow(&mut self.spans, 1)?;
        self.spans.extend(case.arrow.map(|arrow| (rule.clone(), arrow.transition.span)));
        self.machine.rules.push(rule);
        Ok(())
    }
}

fn warn_of_reading_variables(
    reader: &mut JffReader<'_>,
    arrows: &[Vec<Arrow<'_>>],
    needed: &FxHashSet<(usize, Letter)>,
    labels: &Labels,
) {
    let variables: FxHashSet<Letter> = needed.iter().map(|&(_, variable)| variable).collect();
    for transition in arrows.iter().flatten().map(|arrow| arrow.transition) {
        if let Pattern::Symbol(Some(letter)) | Pattern::Not(Some(letter)) = transition.labels[0].read
            && variables.contains(&letter)
        {
            let text = labels.texts.get(letter);
            let warning = suspicious(format!(
                "`{text}` is read as the symbol `{text}`, not as what the variable holds"
            ));
            reader.report(warning.at(transition.span, "a variable counts only where it is written"));
        }
    }
}

/// JFLAP sees no choice between transitions whose labels differ, so their author may not either.
fn warn_of_overlaps(
    reader: &mut JffReader<'_>,
    machine: &Tm,
    spans: &FxHashMap<Rule, Span>,
) -> Result<(), Stop> {
    if machine.parts().tapes > 1 {
        return Ok(());
    }
    // A transition has a copy for each use of its block, and for each value of the variables.
    let mut seen = FxHashSet::default();
    for conflict in machine.conflicts(reader.budget)? {
        let [Some(&earlier), Some(&later)] =
            [conflict.earlier, conflict.later].map(|number| spans.get(machine.rule(number)))
        else {
            continue;
        };
        let texts = [earlier, later].map(|span| &reader.file.text[span.range()]);
        if seen.insert((earlier, later))
            && texts[0] != texts[1]
            && texts.iter().any(|text| text.starts_with(['~', '!']) || text.contains('}'))
        {
            let state = machine.names().name(machine.rule(conflict.later).from);
            reader.report(
                suspicious(format!("two transitions from `{state}` match the same symbol"))
                    .at(later, "this one matches it")
                    .at(earlier, "and so does this one")
                    .note("both are followed here, as a nondeterministic choice; JFLAP follows only one"),
            );
        }
    }
    Ok(())
}
