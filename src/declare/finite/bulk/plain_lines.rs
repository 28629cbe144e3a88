//! What some plain lines of a body say, before its states and symbols have their numbers.

use std::ops::Range;

use crate::syntax::body::scanner::Scanner;
use crate::theory::budget::Budget;
use crate::theory::states::NameTable;

/// Marks a key that is the number of a name in [`PlainLines::names`]. Any other key is a serial number.
pub const NAMED: u32 = 1 << 31;

/// Programs name states by a stem and a serial number, as `q17`. Such names need no table.
#[derive(Clone, Copy)]
pub struct Series<'s> {
    pub stem: &'s str,
    /// Serial numbers are below this, for there will be a table with a place for each.
    pub limit: u32,
}

impl Series<'_> {
    fn serial(self, name: &str) -> Option<u32> {
        let digits = name.strip_prefix(self.stem)?;
        let is_usual = matches!(digits.as_bytes(), [b'0'] | [b'1'..=b'9', ..]);
        digits.parse().ok().filter(|&serial| is_usual && serial < self.limit)
    }
}

/// States as they are mentioned: the key of each, and the offset at which it is written.
#[derive(Default)]
pub struct Mentions {
    pub keys: Vec<u32>,
    pub offsets: Vec<u32>,
}

impl Mentions {
    #[inline(always)]
    fn push(&mut self, (key, offset): (u32, u32)) {
        self.keys.push(key);
        self.offsets.push(offset);
    }
}

#[derive(Default)]
pub struct PlainLines<'s> {
    /// The settings that list states, by name.
    pub lists: Vec<(&'s str, Mentions)>,
    /// The other settings, by name, each with its whole line.
    pub settings: Vec<(&'s str, Range<usize>)>,
    /// The source and the target of each move in turn.
    pub ends: Mentions,
    /// For each move, the number of the way in which its symbols are written.
    pub fields: Vec<u32>,
    /// Where each of those ways first occurs.
    pub field_places: Vec<Range<usize>>,
    pub names: NameTable,
    pub highest_serial: u32,
}

/// Reads every line up to the scanner's end, unless one is not plain or the budget runs out.
pub fn read<'s>(mut scanner: Scanner<'s>, series: Series<'s>, budget: &Budget) -> Option<PlainLines<'s>> {
    let mut reader = LineScanner {
        lines: PlainLines::default(),
        series,
        fields: NameTable::default(),
        short_fields: [None; 256],
    };
    while scanner.skip_empty_lines() {
        budget.spend(8).ok()?;
        let line = scanner.clone();
        let from = reader.state(&mut scanner)?;
        if scanner.eat(",") {
            reader.rule(from, &mut scanner)?;
        } else {
            scanner = line;
            reader.setting(&mut scanner, budget)?;
        }
        (scanner.is_at_line_end() || scanner.eat(";")).then_some(())?;
    }
    Some(reader.lines)
}

struct LineScanner<'s> {
    lines: PlainLines<'s>,
    series: Series<'s>,
    fields: NameTable,
    /// A cache in front of `fields`, for those of one byte.
    short_fields: [Option<u32>; 256],
}

impl<'s> LineScanner<'s> {
    #[inline(always)]
    fn state(&mut self, scanner: &mut Scanner<'s>) -> Option<(u32, u32)> {
        let offset = scanner.position() as u32;
        let key = match scanner.serial_state(self.series.stem, self.series.limit) {
            Some(serial) => serial,
            None => {
                let (name, _) = scanner.state()?;
                let Some(serial) = self.series.serial(name) else {
                    return Some((NAMED | self.lines.names.intern(name), offset));
                };
                serial
            }
        };
        self.lines.highest_serial = self.lines.highest_serial.max(key);
        Some((key, offset))
    }

    /// Reads what follows the comma after the source.
    #[inline(always)]
    fn rule(&mut self, from: (u32, u32), scanner: &mut Scanner<'s>) -> Option<()> {
        let field = self.field(scanner)?;
        let in_braces = scanner.eat("{");
        loop {
            let to = self.state(scanner)?;
            self.lines.ends.push(from);
            self.lines.ends.push(to);
            self.lines.fields.push(field);
            if !(if in_braces { scanner.eat(",") } else { scanner.eat("|") }) {
                return (!in_braces || scanner.eat("}")).then_some(());
            }
        }
    }

    #[inline(always)]
    fn field(&mut self, scanner: &mut Scanner<'s>) -> Option<u32> {
        let (text, place) = scanner.up_to_arrow()?;
        if let &[byte] = text.as_bytes()
            && let Some(number) = self.short_fields[usize::from(byte)]
        {
            return Some(number);
        }
        let number = self.fields.intern(text);
        if number as usize == self.lines.field_places.len() {
            // These need the reading in full, so the rest of this one would be wasted.
            (!matches!(text, "any" | "other")).then_some(())?;
            self.lines.field_places.push(place);
        }
        if let &[byte] = text.as_bytes() {
            self.short_fields[usize::from(byte)] = Some(number);
        }
        Some(number)
    }

    fn setting(&mut self, scanner: &mut Scanner<'s>, budget: &Budget) -> Option<()> {
        let start = scanner.position();
        let name = scanner.setting_name()?;
        if !matches!(name, "states" | "start" | "accept") {
            scanner.skip_to_line_end();
            self.lines.settings.push((name, start..scanner.position()));
            return Some(());
        }
        let mut list = Mentions::default();
        let in_braces = scanner.eat("{");
        let mut is_over = if in_braces { scanner.eat("}") } else { scanner.eat("∅") };
        while !is_over {
            budget.spend(2).ok()?;
            list.push(self.state(scanner)?);
            is_over =
                !scanner.eat(",") && if in_braces { scanner.eat("}") } else { scanner.is_at_rule_end() };
        }
        self.lines.lists.push((name, list));
        Some(())
    }
}
