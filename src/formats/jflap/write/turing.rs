//! A Turing machine in JFLAP's terms: two-way tapes, acceptance by final state, and wildcards only
//! where JFLAP gets them right. That is in a deterministic machine, where no two overlap, and `!x`
//! only on a single tape.

use super::Obstacle;
use super::drawing::{Drawing, Kind};
use super::symbols::{characters_for, java_character, refusal};
use crate::diagnostic::wording;
use crate::formats::jflap::{BLANK, combinations};
use crate::theory::budget::Budget;
use crate::theory::states::{StateId, StateSet};
use crate::theory::turing::{Cell, Move, Read, Rule, TapeShape, Tm};

/// Stands for every symbol that a state does not name on that tape.
const REST: Cell = Cell(u32::MAX);

/// What a transition writes on one tape, if anything, and where it moves.
type Effect = (Option<Cell>, Move);

const STAY: Effect = (None, Move::Stay);

/// JFLAP opens no file with more.
const MOST_TAPES: usize = 5;
/// How many transitions may be added in writing out wildcards, which multiply across the tapes.
const MOST_ADDED: usize = 100_000;

struct Writer<'a> {
    machine: &'a Tm,
    drawing: Drawing,
    /// How each cell is written.
    texts: Vec<String>,
    /// What stands before the first cell of a one-way tape.
    wall: Option<Cell>,
    /// The final state that a machine which accepts by halting goes to, once it is needed.
    halted: Option<StateId>,
    is_deterministic: bool,
    budget: &'a Budget,
}

pub fn machine(machine: &Tm, budget: &Budget) -> Result<Drawing, Obstacle> {
    let machine = &*machine.explicit();
    let parts = machine.parts();
    if parts.tapes > MOST_TAPES {
        let reason = format!("it needs {} tapes, and JFLAP takes at most {MOST_TAPES}", parts.tapes);
        return Err(Obstacle::with_help(reason, "save the machine that `single_tape` makes of it"));
    }
    let wall = (parts.shape == TapeShape::OneWay).then_some(Cell(parts.symbols.len() as u32));
    let kind = Kind::Turing { tapes: parts.tapes };
    let mut writer = Writer {
        machine,
        drawing: Drawing::new(kind, machine.names(), machine.size(), parts.start, budget)?,
        texts: texts(machine, wall.is_some())?,
        wall,
        halted: None,
        is_deterministic: machine.is_deterministic(budget)?,
        budget,
    };
    writer.mark_ends()?;
    let moves_left = |rule: &&Rule| rule.actions.iter().any(|action| action.movement == Move::Left);
    let may_meet_wall: StateSet = parts.rules.iter().filter(moves_left).map(|rule| rule.to).collect();
    for state in StateId::all(machine.size()) {
        writer.state(state, wall.filter(|_| may_meet_wall.contains(state)))?;
    }
    Ok(writer.drawing)
}

/// The blank, the other symbols, and then the wall if there is one.
fn texts(machine: &Tm, has_wall: bool) -> Result<Vec<String>, Obstacle> {
    let parts = machine.parts();
    let is_allowed = |character| !matches!(character, '~' | '!' | '}') && !BLANK.contains(character);
    // An inferred alphabet also holds the symbols that the machine writes for itself.
    let is_its_own = |text| {
        let (cell, mut actions) =
            (parts.symbols.find(text), parts.rules.iter().flat_map(|rule| &rule.actions));
        machine.has_inferred_alphabet()
            && actions.any(|action| action.write == cell && action.read.cell() != cell)
    };
    if let Some(text) = machine
        .alphabet()
        .texts()
        .find(|&text| !java_character(text).is_some_and(is_allowed) && !is_its_own(text))
    {
        return Err(match java_character(text) {
            Some(_) => refusal(text, "which has a meaning of its own in JFLAP's Turing machines"),
            None => refusal(text, "and in JFLAP every symbol is one character"),
        });
    }
    let symbols = parts.symbols.cells().filter_map(|cell| parts.symbols.text(cell));
    let symbols: Vec<&str> = symbols.chain(has_wall.then_some("⊢")).collect();
    let characters = characters_for(&symbols, is_allowed, "tape symbols")?;
    Ok([String::new()].into_iter().chain(characters.into_iter().map(String::from)).collect())
}

impl Writer<'_> {
    /// Starts by writing the wall of each one-way tape, or the markers around a bounded one.
    fn mark_ends(&mut self) -> Result<(), Obstacle> {
        let parts = self.machine.parts();
        let (left, right) = match (parts.shape, self.wall) {
            (TapeShape::Bounded { left, right }, _) => (left, Some(right)),
            (_, Some(wall)) => (wall, None),
            (_, None) => return Ok(()),
        };
        let (start, mark) = (self.drawing.add_state("start"), self.drawing.add_state("mark"));
        self.drawing.start = start;
        let (mut scanned, none_named) = (vec![Cell::BLANK; parts.tapes], vec![Vec::new(); parts.tapes]);
        let seek = if right.is_some() { self.drawing.add_state("seek") } else { parts.start };
        self.add(mark, &scanned, &none_named, &vec![(Some(left), Move::Right); parts.tapes], seek)?;
        scanned[0] = REST;
        self.add(start, &scanned, &none_named, &vec![(None, Move::Left); parts.tapes], mark)?;
        if let Some(right) = right {
            let back = self.drawing.add_state("back");
            for (state, end, onward, turn, next) in [
                (seek, Cell::BLANK, Move::Right, (Some(right), Move::Left), back),
                (back, left, Move::Left, (None, Move::Right), parts.start),
            ] {
                self.add(state, &[REST], &[vec![end]], &[(None, onward)], state)?;
                self.add(state, &[end], &none_named, &[turn], next)?;
            }
        }
        Ok(())
    }

    fn state(&mut self, state: StateId, wall: Option<Cell>) -> Result<(), Obstacle> {
        let (machine, parts) = (self.machine, self.machine.parts());
        let rules: Vec<&Rule> =
            machine.rules_from(state).iter().map(|&number| machine.rule(number)).collect();
        let halting_accepts = machine.accepts_halting_in(state);
        if rules.is_empty() {
            self.drawing.accepting.insert_if(state, halting_accepts);
            return Ok(());
        }
        let has_other = rules.iter().flat_map(|rule| &rule.actions).any(|action| action.read == Read::Other);
        if !has_other && !halting_accepts && wall.is_none() && !machine.is_bounded() {
            let none_named = vec![Vec::new(); parts.tapes];
            return rules.iter().try_for_each(|rule| {
                let scanned: Vec<Cell> =
                    rule.actions.iter().map(|action| action.read.cell().unwrap_or(REST)).collect();
                self.add(state, &scanned, &none_named, &effects(rule), rule.to)
            });
        }

        let is_wild = |tape: usize| rules.iter().any(|rule| rule.actions[tape].read.cell().is_none());
        let named_on = |tape: usize| {
            let mut named: Vec<Cell> =
                rules.iter().filter_map(|rule| rule.actions[tape].read.cell()).chain(wall).collect();
            named.extend(parts.symbols.cells().filter(|&cell| machine.is_bounded() && parts.is_marker(cell)));
            named.sort_unstable();
            named.dedup();
            named
        };
        let named: Vec<Vec<Cell>> = (0..parts.tapes).map(named_on).collect();
        let with_rest = |(tape, named): (usize, &Vec<Cell>)| {
            named.iter().copied().chain((halting_accepts || is_wild(tape)).then_some(REST)).collect()
        };
        let choices: Vec<Vec<Cell>> = named.iter().enumerate().map(with_rest).collect();
        // `!x` leaves out one symbol only. To run on characters that it has never heard of, as a machine
        // with no declared alphabet does, the state tries its symbols one at a time.
        let one_at_a_time = machine.has_inferred_alphabet() && self.may_negate() && is_wild(0);
        let mut from = state;
        for (number, scanned) in self.combinations(&choices)?.into_iter().enumerate() {
            let tried = [named[0].get(number).or(named[0].last()).into_iter().copied().collect()];
            let left_out = if one_at_a_time { &tried[..] } else { &named };
            for (effects, to) in self.results(state, &scanned) {
                self.add(from, &scanned, left_out, &effects, to)?;
            }
            if one_at_a_time && number + 1 < named[0].len() {
                let next = self.drawing.add_state(&format!("{}.{}", machine.names().name(state), number + 1));
                self.add(std::mem::replace(&mut from, next), &[REST], left_out, &[STAY], next)?;
            }
        }
        Ok(())
    }

    /// Every way to take one choice for each tape, unless the file would then be unreasonably large.
    fn combinations(&self, choices: &[Vec<Cell>]) -> Result<Vec<Vec<Cell>>, Obstacle> {
        let count = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
        let most = MOST_ADDED + 2 * self.machine.parts().rules.len();
        if count.saturating_add(self.drawing.transitions.len()) > most {
            let reason = format!(
                "JFLAP lacks the wildcards that it needs, and writing them out takes more than {} transitions",
                wording::grouped(MOST_ADDED as u64)
            );
            return Err(Obstacle::with_help(reason, "save the value as `.auto`"));
        }
        Ok(combinations(choices, self.budget)?)
    }

    fn may_negate(&self) -> bool {
        self.is_deterministic && self.machine.parts().tapes == 1
    }

    /// What the state does with these symbols under the heads.
    fn results(&mut self, state: StateId, scanned: &[Cell]) -> Vec<(Vec<Effect>, StateId)> {
        let is_wall = |&cell: &Cell| Some(cell) == self.wall;
        if scanned.iter().any(is_wall) {
            return vec![(
                scanned.iter().map(|cell| if is_wall(cell) { (None, Move::Right) } else { STAY }).collect(),
                state,
            )];
        }
        let rules = self.machine.applicable(state, scanned);
        if rules.is_empty() && self.machine.accepts_halting_in(state) {
            let halted = *self.halted.get_or_insert_with(|| self.drawing.add_state("halt"));
            self.drawing.accepting.insert(halted);
            return vec![(vec![STAY; scanned.len()], halted)];
        }
        rules.iter().map(|&number| self.machine.rule(number)).map(|rule| (effects(rule), rule.to)).collect()
    }

    /// Adds the transitions for a rule. On each tape, [`REST`] is every symbol but those `left_out`.
    fn add(
        &mut self,
        from: StateId,
        scanned: &[Cell],
        left_out: &[Vec<Cell>],
        effects: &[Effect],
        to: StateId,
    ) -> Result<(), Obstacle> {
        let spelled_out = |(&cell, left_out): (&Cell, &Vec<Cell>)| match left_out[..] {
            _ if cell != REST => vec![cell],
            [] if self.is_deterministic => vec![REST],
            [_] if self.may_negate() => vec![REST],
            _ => self
                .machine
                .parts()
                .symbols
                .cells()
                .filter(|cell| left_out.binary_search(cell).is_err())
                .collect(),
        };
        let choices: Vec<Vec<Cell>> = scanned.iter().zip(left_out).map(spelled_out).collect();
        for scanned in self.combinations(&choices)? {
            let text = |cell: Cell| self.texts[cell.0 as usize].clone();
            let fields = scanned.iter().zip(left_out).zip(effects).flat_map(
                |((&cell, left_out), &(write, movement))| {
                    let read = match (cell, left_out.first()) {
                        (REST, None) => "~".to_owned(),
                        (REST, Some(&Cell::BLANK)) => format!("!{BLANK}"),
                        (REST, Some(&excluded)) => format!("!{}", text(excluded)),
                        _ => text(cell),
                    };
                    let written = write.or((cell != REST).then_some(cell)).map_or("~".to_owned(), text);
                    [read, written, movement.letter().to_owned()]
                },
            );
            self.drawing.add(from, to, fields.collect(), self.budget)?;
        }
        Ok(())
    }
}

fn effects(rule: &Rule) -> Vec<Effect> {
    rule.actions.iter().map(|action| (action.write, action.movement)).collect()
}
