//! A run of a pushdown automaton as a table: the shortest that accepts, or one that gets furthest.

use super::show;
use crate::diagnostic::wording;
use crate::document::{
    Cell, Course, Document, Frame, Mark, Strip, StripKind, Table, Text, formal, limits, strong, text,
};
use crate::explain::regular::Working;
use crate::explain::stepping::{self, Walker};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::pushdown::{Acceptance, Configuration, Move, Pda, StackSymbol, Top};

/// Symbols from the top of the stack that a row shows.
const STACK_SYMBOLS: usize = 30;
/// ε-moves that are shown of a run that does not get stuck.
const ENDLESS_MOVES_SHOWN: usize = 4;

/// `trace(P, w)` and `explain w in P`
pub(crate) fn trace(pda: &Pda, written: &str, budget: &Budget) -> Result<Working<bool>, Stop> {
    let mut document = Document::new();
    let word = match pda.alphabet().split_or_locate(written) {
        Ok(word) => word,
        Err(offset) => {
            let mut refusal = show::not_a_word(pda.alphabet(), written, offset);
            if let Some(marker) = pda.end_marker().filter(|marker| written[offset..].starts_with(marker)) {
                refusal.document.paragraph(text![
                    "Leave out the end marker, ",
                    formal(marker),
                    ": it is put after every word."
                ]);
            }
            return Ok(refusal);
        }
    };
    let run = pda.run(&word, budget)?;
    let tracer = Tracer { pda, word: &word };
    let mut moves = run.moves;
    if !run.accepts {
        tracer.add_forced_moves(&mut moves, budget)?;
    }

    let stack_title = format!("stack (top on the {})", show::top_side(pda));
    let titles = ["step", "state", "remaining input", &stack_title, "rule"];
    let mut table = Table::titled(titles).with_row_titles(1);
    let left_out = limits::STEPS / 2..(moves.len() + 1).saturating_sub(limits::STEPS / 2);
    let mut at = Configuration::initial(pda);
    for (number, step) in
        std::iter::once(None).chain(moves.iter().map(|&number| Some(&pda.moves()[number]))).enumerate()
    {
        budget.tick()?;
        step.into_iter().for_each(|step| at.apply(step));
        if !left_out.contains(&number) {
            table.row(tracer.row(number, &at, step));
        } else if number == left_out.start {
            table.row(["…"; 5]);
        }
    }

    let is_deterministic = pda.is_deterministic();
    let verdict = if run.accepts { tracer.acceptance(&at) } else { tracer.rejection(&at, is_deterministic) };
    if let Some(row) = table.rows.last_mut() {
        row[1].mark = Some(if run.accepts { Mark::Good } else { Mark::Bad });
    }
    let mut listing = Document::new();
    if !is_deterministic {
        listing.paragraph(match run.accepts {
            true => "Of the runs that accept, this is a shortest.",
            false => "No run accepts. This one reads as much as any.",
        });
    }
    listing.table(table);
    if !left_out.is_empty() {
        listing
            .cut(format!("The middle of the run, {}, is left out.", wording::count(left_out.len(), "step")));
    }
    let rules: Vec<u32> = moves.iter().map(|&number| number as u32).collect();
    let course = Course { steps: rules.len() as u64, rules, verdict };
    document.trace(stepping::trace(pda, &mut walker(pda, word), course, listing, budget)?);
    Ok(Working::ending_in(document, run.accepts))
}

struct Tracer<'a> {
    pda: &'a Pda,
    word: &'a [Symbol],
}

impl Tracer<'_> {
    /// Goes on from the end of a failed run for as long as there is no choice, to see it get stuck.
    fn add_forced_moves(&self, moves: &mut Vec<usize>, budget: &Budget) -> Result<(), Stop> {
        let mut at = Configuration::initial(self.pda);
        let all = self.pda.moves();
        moves.iter().for_each(|&number| at.apply(&all[number]));
        let moves_of = self.pda.moves_by_state();
        let known = moves.len();
        for _ in 0..limits::STEPS + self.pda.size() + 4 * at.stack.len() {
            budget.spend(1 + moves_of[at.state.index()].len())?;
            let own = moves_of[at.state.index()].iter().copied();
            let [only] = own.filter(|&number| at.allows(&all[number], self.word)).collect::<Vec<_>>()[..]
            else {
                return Ok(());
            };
            at.apply(&all[only]);
            moves.push(only);
        }
        moves.truncate(known + ENDLESS_MOVES_SHOWN);
        Ok(())
    }

    /// The symbol at a position of the input, the end marker included.
    fn input_symbol(&self, position: usize) -> String {
        match self.word.get(position) {
            Some(&symbol) => show::symbol(self.pda.alphabet(), symbol).into_owned(),
            None => self.pda.end_marker().unwrap_or_default().to_owned(),
        }
    }

    fn remaining(&self, read: usize) -> String {
        let rest = self.word.get(read..).unwrap_or_default();
        match self.pda.end_marker().filter(|_| read <= self.word.len()) {
            Some(marker) if rest.is_empty() => marker.to_owned(),
            Some(marker) => {
                let space = if self.pda.alphabet().has_long_symbol() { " " } else { "" };
                format!("{}{space}{marker}", show::word(self.pda.alphabet(), rest))
            }
            None => show::word(self.pda.alphabet(), rest),
        }
    }

    /// The symbols nearest the top, and `…` for any below them.
    fn stack(&self, at: &Configuration) -> String {
        let top_first: Vec<StackSymbol> = at.stack.iter().rev().take(STACK_SYMBOLS).copied().collect();
        let spelled = self.pda.spell_stack(&top_first);
        match self.pda.top() {
            _ if at.stack.len() <= STACK_SYMBOLS => spelled,
            Top::Left => format!("{spelled}…"),
            Top::Right => format!("…{spelled}"),
        }
    }

    fn row(&self, number: usize, at: &Configuration, step: Option<&Move>) -> [Cell; 5] {
        let state = show::name(self.pda.names(), at.state);
        let rule = step.map(|step| show::step(self.pda, step)).unwrap_or_default();
        [number.to_string(), state, self.remaining(at.read), self.stack(at), rule].map(Cell::from)
    }

    fn acceptance(&self, at: &Configuration) -> Text {
        let state = formal(show::name(self.pda.names(), at.state));
        let reason = match self.pda.acceptance() {
            Acceptance::Final => text![", and ", state, " accepts."],
            Acceptance::Empty => ", and the stack is empty.".into(),
            Acceptance::Both => text![", ", state, " accepts, and the stack is empty."],
        };
        text![strong("Accepted"), ": the input is read", reason]
    }

    fn rejection(&self, at: &Configuration, is_deterministic: bool) -> Text {
        let pda = self.pda;
        let state = formal(show::name(pda.names(), at.state));
        let can_move = pda.moves().iter().any(|step| at.allows(step, self.word));
        let mut verdict = text![strong("Rejected"), ": "];
        if at.read < pda.input_length(self.word) {
            let place = if at.read < self.word.len() {
                format!("symbol {} of the word", at.read + 1)
            } else {
                "the end marker".to_owned()
            };
            let next = text![formal(self.input_symbol(at.read)), ", ", place];
            let own = pda.moves().iter().filter(|step| step.from == at.state);
            let stack = match own.map(|step| step.pop.len()).fold(1, usize::max) {
                _ if at.stack.is_empty() => "an empty stack".into(),
                depth => {
                    let top: Vec<StackSymbol> =
                        at.stack.iter().rev().take(depth.min(STACK_SYMBOLS)).copied().collect();
                    text![formal(pda.spell_stack(&top)), " on top of the stack"]
                }
            };
            verdict.push(match can_move {
                true => text!["the machine can go on by ε-moves, but they never let it read ", next, "."],
                false => text![state, " has no move on ", next, ", with ", stack, "."],
            });
            return verdict;
        }
        let wrong_state = !pda.acceptance().holds(pda.is_accepting(at.state), true);
        let wrong_stack = !pda.acceptance().holds(true, at.stack.is_empty());
        verdict.push(match (wrong_state, wrong_stack) {
            (true, true) => {
                text!["the input is read, but ", state, " does not accept and the stack is not empty."]
            }
            (true, false) => text!["the input is read, but ", state, " does not accept."],
            (false, _) => "the input is read, but the stack is not empty.".into(),
        });
        if can_move {
            verdict.push(format!(
                " No {} of ε-moves from here leads to acceptance.",
                if is_deterministic { "number" } else { "choice" }
            ));
        }
        verdict
    }
}

/// Its rules are the numbers of the machine's moves.
struct PdaWalker<'a> {
    pda: &'a Pda,
    word: Word,
    at: Configuration,
    arrival: Option<&'a Move>,
}

pub(crate) fn walker(pda: &Pda, word: Word) -> impl Walker {
    PdaWalker { pda, word, at: Configuration::initial(pda), arrival: None }
}

impl Walker for PdaWalker<'_> {
    fn rules(&self) -> Vec<u32> {
        let allowed = (0..).zip(self.pda.moves()).filter(|(_, step)| self.at.allows(step, &self.word));
        allowed.map(|(number, _)| number).collect()
    }

    fn spell(&self, rule: u32) -> String {
        show::step(self.pda, &self.pda.moves()[rule as usize])
    }

    fn apply(&mut self, rule: u32, budget: &Budget) -> Result<(), Stop> {
        let step = &self.pda.moves()[rule as usize];
        self.at.apply(step);
        self.arrival = Some(step);
        budget.spend(step.push.len())
    }

    fn frame(&self) -> Frame {
        let Self { pda, word, at, arrival } = self;
        let (tracer, height) = (Tracer { pda, word }, at.stack.len());
        let from_bottom =
            |cell: usize| if pda.top() == Top::Left { height.saturating_sub(cell + 1) } else { cell };
        let top = from_bottom(height.saturating_sub(1));
        Frame {
            arrival: arrival.map(|step| text!["By ", formal(show::step(pda, step)), "."]),
            place: show::name(pda.names(), at.state),
            states: vec![at.state.index()],
            edges: arrival.map(|step| (step.from.index(), step.to.index())).into_iter().collect(),
            label: arrival.map(|step| pda.edge_label(step)),
            strips: vec![
                Strip::new(StripKind::Input, "input", pda.input_length(word), at.read, |cell| {
                    tracer.input_symbol(cell)
                }),
                Strip::new(StripKind::Store, "stack", height, top, |cell| {
                    pda.stack_text(at.stack[from_bottom(cell)])
                }),
            ],
            ..Frame::default()
        }
    }

    fn accepts(&self) -> bool {
        let Self { pda, word, at, .. } = self;
        at.read == pda.input_length(word)
            && pda.acceptance().holds(pda.is_accepting(at.state), at.stack.is_empty())
    }
}
