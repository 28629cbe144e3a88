//! Finding, adding and removing the rules of an arrow.

use std::ops::Range;

use super::sheet::{Sheet, is_state};
use crate::kinds::{Field, Kind};
use crate::print::spelling;
use crate::source::Span;
use crate::syntax::body::{BodyLine, Form, Term, Transition, span_of};

/// The states in a field or a cell.
fn states<'a>(field: &'a Term<'_>) -> Vec<(&'a str, Span)> {
    let state = |term: &'a Term<'_>| {
        // A cell such as `(q, b, R)` starts with its target.
        let word = if let Term::Tuple(fields, _) = term { fields[0].word()? } else { term.word()? };
        (!term.is_dash() && !word.is("∅")).then(|| (&*word.text, term.span()))
    };
    field.choices().iter().filter_map(state).collect()
}

fn has(field: &Term<'_>, state: &str) -> bool {
    states(field).iter().any(|it| it.0 == state)
}

impl<'s> Sheet<'s> {
    fn transitions(&self) -> impl Iterator<Item = (&Transition<'s>, Span)> {
        self.lines.iter().filter_map(|line| {
            if let Form::Transition(rule) = &line.form { Some((rule, line.span)) } else { None }
        })
    }

    pub fn rules_of(&self, from: &str, to: Option<&str>) -> Vec<Range<usize>> {
        let rules = self.transitions().filter(|(rule, _)| {
            has(&rule.left[0], from)
                && to.is_none_or(|to| rule.results.iter().any(|result| has(&result[0], to)))
        });
        let mut found: Vec<Span> = rules.map(|(_, line)| line).collect();
        match (self.row_of(from), to) {
            (Some((row, _)), Some(to)) => {
                found.extend(row.cells.iter().filter(|cell| has(cell, to)).map(Term::span))
            }
            (row, _) => found.extend(row.map(|(_, line)| line)),
        }
        found.sort();
        found.into_iter().map(Span::range).collect()
    }

    pub fn add_arrow(&self, from: &str, to: &str, label: &str) -> Result<(), String> {
        let (reads, writes) = fields(self.kind, label.trim())?;
        let is_finite = writes.is_empty();
        let mut reads: Vec<&str> = match self.kind.fields().0 {
            // A picture lists the symbols that share an arrow with commas.
            [_] if !reads.contains(['\'', '"']) => reads.split([',', '|']).map(str::trim).collect(),
            _ => vec![&reads],
        };
        reads.retain(|symbol| !(is_finite && self.put_in_place(from, symbol, to)));
        if !reads.is_empty() {
            let [source, target] = [from, to].map(spelling::state);
            let rule = format!(
                "{source}, {} -> {target}{}{writes}",
                reads.join("|"),
                if is_finite { "" } else { ", " }
            );
            // A rule in another spelling may be one of several in a set, or on a line.
            let plain = || self.transitions().filter(|(rule, _)| rule.is_plain);
            let sibling = plain().filter(|(rule, _)| has(&rule.left[0], from)).last().or(plain().last());
            let is_layout = |line: &&BodyLine<'_>| line.setting_name().is_some_and(|it| it.text == "layout");
            let before_layout = self.lines.iter().rfind(|line| !is_layout(line) && line.is_setting());
            let is_bare = self.lines.iter().all(BodyLine::is_setting);
            let after = sibling.map(|it| it.1).or(before_layout.filter(|_| is_bare).map(|it| it.span));
            self.add_line(after, &rule);
        }
        Ok(())
    }

    /// Whether a finite automaton's move could go in a cell of its table, or in place of the move that it overrules.
    fn put_in_place(&self, from: &str, symbol: &str, to: &str) -> bool {
        let (target, keeps_others) = (spelling::state(to), self.kind == Kind::Nfa);
        let is_symbol = |term: &Term<'_>| self.text()[term.span().range()] == *symbol;
        let (Some((heading, heading_line)), Some((row, _))) = (self.setting("table"), self.row_of(from))
        else {
            let old = self.transitions().find_map(|(rule, _)| match (&rule.left[..], &rule.results[..]) {
                ([source, read], [result]) if is_state(source, from) && is_symbol(read) => {
                    Some(result[0].span())
                }
                _ => None,
            });
            return old.filter(|_| !keeps_others).map(|old| self.replace(old.range(), target)).is_some();
        };
        let Some(cell) = heading.values.iter().position(is_symbol).and_then(|column| row.cells.get(column))
        else {
            self.insert(heading_line.end(), format!("  {symbol}"));
            for (row, line) in self.rows() {
                self.insert(
                    line.end(),
                    format!("  {}", if is_state(&row.state, from) { &target } else { "-" }),
                );
            }
            return true;
        };
        match (cell, states(cell).last().filter(|_| keeps_others)) {
            _ if has(cell, to) => {}
            (_, None) => self.replace_cell(cell.span(), &target),
            (Term::Set(..), Some((_, last))) => self.insert(last.end(), format!(",{target}")),
            (Term::Choice(_), Some((_, last))) => self.insert(last.end(), format!("|{target}")),
            (_, Some(_)) => self.replace_cell(cell.span(), &format!("{{{cell},{target}}}")),
        }
        true
    }

    /// Keeps the next cell in its column, where there is room.
    fn replace_cell(&self, cell: Span, text: &str) {
        let rest = &self.text()[cell.end()..];
        let spaces = rest.len() - rest.trim_start_matches(' ').len();
        let width = self.text()[cell.range()].chars().count() + spaces.saturating_sub(1);
        let padded = if spaces == 0 { text.to_owned() } else { format!("{text:width$} ") };
        self.replace(cell.start()..cell.end() + spaces, padded);
    }

    /// Removes the moves between each pair of states that `is_meant` picks.
    pub fn remove_arrows(&self, is_meant: impl Fn((&str, &str)) -> bool) -> Result<(), String> {
        let spans = |states: &[(&str, Span)]| Vec::from_iter(states.iter().map(|it| it.1));
        for (row, _) in self.rows() {
            let from = row.state.word().map_or("", |name| &name.text);
            for cell in &row.cells {
                let targets = states(cell);
                match targets.iter().position(|&(to, _)| is_meant((from, to))) {
                    Some(_) if targets.len() == 1 => self.replace_cell(cell.span(), "-"),
                    Some(index) => self.remove_item(&spans(&targets), index),
                    None => {}
                }
            }
        }
        for (rule, line) in self.transitions() {
            let sources = states(&rule.left[0]);
            let targets: Vec<_> = rule.results.iter().flat_map(|result| states(&result[0])).collect();
            let count = |sources: &[(&str, Span)], targets: &[(&str, Span)]| {
                sources
                    .iter()
                    .map(|from| targets.iter().filter(|to| is_meant((from.0, to.0))).count())
                    .sum::<usize>()
            };
            let meant = count(&sources, &targets);
            // One source or one target may account for all that is meant, and for nothing else.
            let source = (0..sources.len())
                .find(|&it| [count(&sources[it..=it], &targets), targets.len()] == [meant; 2]);
            let target = (0..targets.len())
                .find(|&it| [count(&sources, &targets[it..=it]), sources.len()] == [meant; 2]);
            match (source, target) {
                _ if meant == 0 => {}
                _ if meant == sources.len() * targets.len() => self.remove_line(line),
                (Some(index), _) => self.remove_item(&spans(&sources), index),
                (_, Some(index)) if rule.results.len() == 1 => self.remove_item(&spans(&targets), index),
                (_, Some(index)) if rule.results.len() == targets.len() => {
                    self.remove_item(&Vec::from_iter(rule.results.iter().map(|it| span_of(it, line))), index);
                }
                _ => return Err("its rule makes other arrows too, so change it in the text".to_owned()),
            }
        }
        Ok(())
    }
}

/// A label as pictures have it for this kind of machine.
pub fn example_label(kind: Kind) -> &'static str {
    match (kind, kind.fields().1) {
        (Kind::Mpda, _) => "a, X → ε; ε → Y",
        (_, [Field::Push]) => "a, Z → AZ",
        (_, [Field::Write, Field::Move]) => "a → x, R",
        (_, [Field::Output]) => "a / x",
        _ => "a, b",
    }
}

/// What a label reads and what it writes, each as the fields of a rule.
fn fields(kind: Kind, label: &str) -> Result<(String, String), String> {
    let expected = || format!("write the label like `{}`", example_label(kind));
    match (kind.fields().1, label) {
        ([], "") if kind == Kind::Nfa => Ok(("ε".to_owned(), String::new())),
        (_, "") => Err(expected()),
        ([], _) => Ok((label.to_owned(), String::new())),
        (writes, _) => {
            let signs: &[&str] = if writes == [Field::Output] { &["/"] } else { &["→", "->", "/"] };
            let halves = |part: &str| {
                let (reads, writes) = signs.iter().find_map(|sign| part.split_once(sign))?;
                Some((reads.trim().to_owned(), writes.trim().to_owned()))
            };
            let parts = label.splitn(if kind == Kind::Mpda { usize::MAX } else { 1 }, ';');
            let (reads, writes): (Vec<_>, Vec<_>) =
                parts.map(halves).collect::<Option<_>>().ok_or_else(expected)?;
            Some((reads.join(", "), writes.join(", "))).filter(|it| !it.1.is_empty()).ok_or_else(expected)
        }
    }
}
