//! Morphett's five-column Turing machines: lines of `state read write move next`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::halting::{self, is_halt};
use super::lines::{Lines, place};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, wording};
use crate::fault;
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};
use crate::syntax::body::{BodyLine, Word};
use crate::theory::alphabet::is_one_character;
use crate::theory::budget::{Budget, Stop};
use crate::value::Value;

/// As a state or a symbol read it matches anything; elsewhere it changes nothing.
const WILD: &str = "*";
const START: &str = "0";
const FORM: &str = "a rule is `state read write move next`, as in `0 1 x r 0`, and `;` starts a comment";

#[derive(Clone, Copy)]
struct Column<'s> {
    text: &'s str,
    span: Span,
}

#[derive(Clone, Copy)]
struct Rule<'s> {
    from: Column<'s>,
    read: Column<'s>,
    write: Column<'s>,
    movement: (&'static str, Span),
    to: Column<'s>,
    span: Span,
}

pub fn read(file: &SourceFile, budget: &Budget, diagnostics: &mut Diagnostics) -> Option<Value> {
    let rules = rules(file, diagnostics);
    if diagnostics.has_errors() {
        return None;
    }
    let lines =
        rules.first().map(|first| lines(&rules, start(&rules, first, diagnostics), budget, diagnostics));
    let error = match lines {
        Some(Ok(lines)) => return lines.check(Kind::Tm, file, budget, diagnostics),
        Some(Err(stop)) => fault::stopped(&stop, &format!("reading `{}`", file.name)).about_file(&file.name),
        None => {
            Diagnostic::error(Code::NoMachine, "this file has no rules").about_file(&file.name).note(FORM)
        }
    };
    diagnostics.push(error);
    None
}

/// The simulator starts in `0`, unless another state is typed on its page, which no file records.
fn start<'s>(rules: &[Rule<'s>], first: &Rule<'s>, diagnostics: &mut Diagnostics) -> Column<'s> {
    let usual = rules.iter().map(|rule| rule.from).find(|from| from.text == START);
    usual.unwrap_or_else(|| {
        if first.from.text == WILD {
            return Column { text: START, span: first.from.span };
        }
        diagnostics.push(
            Diagnostic::warning(
                Code::MissingStart,
                format!("the start is taken to be `{}`", first.from.text),
            )
            .at(first.from.span, "the first rule is for this state, and none is for `0`")
            .help("to say which state is the start, name it `0`"),
        );
        first.from
    })
}

/// The rules in order. Of two for one state and symbol, the later takes the place of the earlier.
fn rules<'s>(file: &'s SourceFile, diagnostics: &mut Diagnostics) -> Vec<Rule<'s>> {
    let mut rules: Vec<Rule<'s>> = Vec::new();
    let mut positions = FxHashMap::default();
    for line in file.text.lines() {
        let code = line.split(';').next().unwrap_or_default();
        let column = |text: &'s str| Column { text, span: place(file, text) };
        let columns: Vec<Column<'s>> = code.split_whitespace().map(column).collect();
        match (!columns.is_empty()).then(|| rule(&columns)) {
            None => {}
            Some(Err(error)) => diagnostics.push(error.note(FORM)),
            Some(Ok(rule)) => {
                let position = *positions.entry((rule.from.text, rule.read.text)).or_insert(rules.len());
                let Some(earlier) = rules.get_mut(position) else {
                    rules.push(rule);
                    continue;
                };
                diagnostics.push(
                    Diagnostic::warning(
                        Code::DuplicateRule,
                        format!("`{}` has two rules for `{}`", rule.from.text, rule.read.text),
                    )
                    .at(rule.span, "this one counts")
                    .at(earlier.span, "and this one is ignored"),
                );
                *earlier = rule;
            }
        }
    }
    rules
}

fn rule<'s>(columns: &[Column<'s>]) -> Result<Rule<'s>, Diagnostic> {
    let span = columns[0].span.to(columns[columns.len() - 1].span);
    let error = |message: String| Diagnostic::error(Code::MalformedRule, message);
    let (&[from, read, write, movement, to] | &[from, read, write, movement, to, Column { text: "!", .. }]) =
        columns
    else {
        let found = format!("found {}", wording::count(columns.len(), "column"));
        return Err(error("expected five columns".into()).at(span, found));
    };
    if let Some(long) = [read, write].iter().find(|column| !is_one_character(column.text)) {
        return Err(
            error(format!("`{}` is not one symbol", long.text)).at(long.span, "expected a single character")
        );
    }
    let letter = match movement.text {
        "l" | "L" => "L",
        "r" | "R" => "R",
        WILD => "S",
        other => {
            return Err(
                error(format!("`{other}` is not a move")).at(movement.span, "expected `l`, `r` or `*`")
            );
        }
    };
    Ok(Rule { from, read, write, movement: (letter, movement.span), to, span })
}

/// The machine, with each rule for any state written out for the states that it applies to.
fn lines<'s>(
    rules: &[Rule<'s>],
    start: Column<'s>,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<Lines<'s>, Stop> {
    let mut lines = Lines::default();
    let mentions = rules.iter().flat_map(|rule| [rule.from, rule.to]);
    let mut seen = FxHashSet::from_iter([WILD]);
    let states: Vec<Column<'s>> =
        [start].into_iter().chain(mentions).filter(|it| seen.insert(it.text)).collect();
    let halts: Vec<_> =
        states.iter().filter(|it| is_halt(it.text)).map(|it| Word::name(it.text, it.span)).collect();
    let accepting = halting::sort(&halts, &mut lines, start.span, diagnostics);
    lines.setting("start", [Word::name(start.text, start.span)], start.span);
    lines.setting("accept", accepting, start.span);
    lines.setting("blank", [Word::symbol(" ", start.span)], start.span);

    let own: FxHashSet<(&str, &str)> = rules.iter().map(|rule| (rule.from.text, rule.read.text)).collect();
    for rule in rules.iter().filter(|rule| !is_halt(rule.from.text)) {
        if rule.from.text != WILD {
            lines.rule(fields(rule, rule.from), rule.span);
            continue;
        }
        budget.reserve::<[BodyLine<'_>; 6]>(states.len())?;
        budget.spend(states.len())?;
        let has_its_own =
            |state: &str| own.contains(&(state, rule.read.text)) || own.contains(&(state, WILD));
        for &from in states.iter().filter(|it| !is_halt(it.text) && !has_its_own(it.text)) {
            lines.rule(fields(rule, from), rule.span);
        }
    }
    Ok(lines)
}

fn fields<'s>(rule: &Rule<'s>, from: Column<'s>) -> [Word<'s>; 5] {
    let cell = |Column { text, span }: Column<'s>, wild| match text {
        WILD => Word::bare(wild, span),
        "_" => Word::bare("_", span),
        _ => Word::symbol(text, span),
    };
    let to = if rule.to.text == WILD { from } else { rule.to };
    let movement = Word::bare(rule.movement.0, rule.movement.1);
    [
        Word::name(from.text, from.span),
        cell(rule.read, "other"),
        Word::name(to.text, to.span),
        cell(rule.write, "same"),
        movement,
    ]
}
