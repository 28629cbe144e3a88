//! Rules that reject the symbols that [`Tm::over`] added.

use std::borrow::Cow;

use crate::theory::alphabet::Alphabet;
use crate::theory::states::StateId;
use crate::theory::turing::{Action, Cell, Move, Read, Rule, TapeShape, Tm};

impl Tm {
    /// A machine for the same words whose rules and settings say everything, so that it can be written
    /// down. A widened machine first looks through its input for the added symbols.
    pub(crate) fn explicit(&self) -> Cow<'_, Tm> {
        if self.admitted() == self.alphabet() {
            return Cow::Borrowed(self);
        }
        let mut machine = self.parts.clone();
        let mut names = self.names().to_table(self.size());
        let is_marker = |text: &str| machine.symbols.find(text).is_some_and(|cell| machine.is_marker(cell));
        let alphabet = Alphabet::new(self.alphabet().texts().filter(|text| !is_marker(text)));
        let admitted: Vec<Cell> = self.admitted().texts().map(|text| machine.symbols.intern(text)).collect();
        let end = match machine.shape {
            TapeShape::Bounded { right, .. } => right,
            TapeShape::OneWay | TapeShape::TwoWay => Cell::BLANK,
        };
        let (check, refuse) = (StateId(names.fresh("check")), StateId(names.fresh("refuse")));
        let mut add = |from, read, to, write, movement| {
            let mut rule = Rule::single(from, read, to, write, movement);
            rule.actions.resize(machine.tapes, Action { read: Read::Any, write: None, movement: Move::Stay });
            machine.rules.push(rule);
        };
        add(check, Read::Cell(end), self.parts.start, None, Move::Stay);
        add(check, Read::Other, refuse, None, Move::Stay);
        // The first symbol is held in the state and its cell blanked, for a one-way tape shows no left end.
        for (&first, text) in admitted.iter().zip(self.admitted().texts()) {
            let scan = StateId(names.fresh(&format!("check_{text}")));
            let back = StateId(names.fresh(&format!("restore_{text}")));
            add(check, Read::Cell(first), scan, Some(Cell::BLANK), Move::Right);
            for &cell in &admitted {
                add(scan, Read::Cell(cell), scan, None, Move::Right);
            }
            add(scan, Read::Cell(end), back, None, Move::Left);
            add(scan, Read::Other, refuse, None, Move::Stay);
            add(back, Read::Other, back, None, Move::Left);
            add(back, Read::Cell(Cell::BLANK), self.parts.start, Some(first), Move::Stay);
        }
        machine.start = check;
        machine.rejecting.insert(refuse);
        machine.alphabet = Some(alphabet);
        Cow::Owned(machine.build(names.len(), names.into()))
    }
}
