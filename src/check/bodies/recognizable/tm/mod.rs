//! The bodies of `tm`, `ntm` and `lba`.

mod fields;
mod review;
mod slips;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::states_in;
use crate::check::bodies::rules::{Field, Shape, span_of_fields};
use crate::check::bodies::settings::Settings;
use crate::check::bodies::states::{self, States};
use crate::check::bodies::symbols::Symbols;
use crate::check::bodies::{Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::Kind;
use crate::syntax::body::{Line, TokenKind};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;
use crate::theory::turing::{Action, Cell, Move, Read, Rule, TapeShape, TmBuilder, is_blank_spelling};
use crate::value::Value;

const MOST_TAPES: usize = 1000;

/// One item for each tape.
type PerTape<T> = SmallVec<[T; 1]>;

/// What comes after the arrow.
struct Effect {
    to: StateId,
    writes: PerTape<Option<Cell>>,
    moves: PerTape<Move>,
}

/// A Turing machine, as far as its body has been read.
struct Draft<'a> {
    shape: Shape<'a>,
    states: States,
    /// Every symbol that is written anywhere, to tell which look glued.
    spellings: Symbols,
    /// The symbols that a setting declares in quotes, such as `'other'`.
    quoted: FxHashSet<String>,
    machine: TmBuilder,
    /// Where each of the machine's rules is written.
    spans: Vec<Span>,
    seen: FxHashSet<Rule>,
}

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let kind = declaration.kind;
    let known = ["start", "accept", "reject", "alphabet", "states", "blank", "acceptance", "tape", "tapes"];
    let settings =
        Settings::read(declaration, if kind == Kind::Lba { &known[..7] } else { &known }, findings);
    let machine = configure(declaration, &settings, findings);
    let (form, example) = match settings.get("tapes") {
        Some(_) if machine.tapes > 1 => {
            ("state, reads -> state, writes, moves", "q0, a _ -> q1, same a, R R")
        }
        _ => ("state, read -> state, write, move", "q0, a -> q1, x, R"),
    };
    let declared =
        ["alphabet", "blank"].into_iter().filter_map(|name| settings.get(name)).flat_map(|it| &it.tokens);
    let mut draft = Draft {
        shape: Shape { kind, form, example },
        states: States::new(&settings, findings),
        spellings: Symbols::new(None),
        quoted: declared.filter(|it| it.kind == TokenKind::Quoted).map(|it| it.text.to_string()).collect(),
        machine,
        spans: Vec::new(),
        seen: FxHashSet::default(),
    };
    for text in draft.machine.alphabet.iter().flat_map(Alphabet::texts) {
        draft.spellings.add(text, None);
    }
    let start = draft.states.start(&settings, findings);
    // With an unknown number of tapes, no rule can be judged.
    if settings.get("tapes").is_some() && settings.number("tapes", 1..=MOST_TAPES, findings).is_none() {
        return None;
    }
    for line in declaration.rule_lines() {
        declaration.within_limits(declaration.budget.spend(line.tokens.len()), findings)?;
        declaration.within_limits(
            draft.read_rule(&line, declaration.budget, findings).unwrap_or(Ok(())),
            findings,
        )?;
    }
    draft.read_halting_states(&settings, findings);
    states::require_start(declaration, &settings, &draft.states, findings);
    if settings.get("accept").is_none() && !draft.machine.accepts_by_halting {
        findings.push(
            states::no_accepting_state(declaration).help("to accept at every halt, write `acceptance: halt`"),
        );
    }
    draft.machine.start = start.unwrap_or(StateId(0));
    let machine = review::finish(draft, declaration, findings)?;
    start.map(|_| machine.into())
}

/// A machine with its settings, and no states or rules yet.
fn configure(declaration: &Declaration<'_>, settings: &Settings<'_>, findings: &mut Findings) -> TmBuilder {
    let mut machine = TmBuilder {
        tapes: settings.number("tapes", 1..=MOST_TAPES, findings).unwrap_or(1),
        accepts_by_halting: settings.option("acceptance", &["final", "halt"], findings) == Some("halt"),
        ..TmBuilder::default()
    };
    if declaration.kind == Kind::Lba {
        machine.shape =
            TapeShape::Bounded { left: machine.symbols.intern("<"), right: machine.symbols.intern(">") };
    } else if settings.option("tape", &["two-way", "one-way"], findings) == Some("one-way") {
        machine.shape = TapeShape::OneWay;
    }
    if let Some(setting) = settings.get("blank")
        && let Some(blank) = setting.single(findings)
    {
        if blank.text.is_empty() || machine.symbols.find(&blank.text).is_some() {
            findings.push(setting.malformed(
                "this cannot spell the blank",
                blank.span,
                "expected a symbol such as `B`",
            ));
        } else {
            machine.blank = Some(blank.text.into_owned());
        }
    }
    let Some(declared) = Symbols::of(declaration, settings, findings).declared().cloned() else {
        return machine;
    };
    let is_blank = |text: &str| machine.blank.as_deref() == Some(text);
    // The alphabet in force serves other machines too, so only a machine's own is held to this.
    for token in
        settings.get("alphabet").iter().flat_map(|setting| &setting.tokens).filter(|it| it.is_value())
    {
        if is_blank(&token.text) || token.kind == TokenKind::Item && is_blank_spelling(&token.text) {
            findings.push(
                Diagnostic::error(Code::MalformedSetting, "the blank is not an input symbol")
                    .at(token.span, "this is the blank")
                    .help("remove it: `alphabet:` lists the input symbols, and rules may use others"),
            );
        }
    }
    if let Some(marker) = ["<", ">"]
        .into_iter()
        .find(|&it| declaration.kind == Kind::Lba && declared.symbols.find(it).is_some())
    {
        findings.push(
            Diagnostic::error(
                Code::MalformedSetting,
                format!("`{marker}` cannot be an input symbol of an lba"),
            )
            .at(declared.span, format!("this alphabet has `{marker}`"))
            .note("`<` and `>` mark the ends of its tape"),
        );
    }
    machine.alphabet = Some(Alphabet::new(declared.symbols.texts().filter(|text| !is_blank(text))));
    machine
}

impl Draft<'_> {
    /// `None` if the rule has a mistake, which has been reported.
    fn read_rule(
        &mut self,
        line: &Line<'_>,
        budget: &Budget,
        findings: &mut Findings,
    ) -> Option<Result<(), Stop>> {
        if let Some(slip) = self.slip_of_notation(line) {
            findings.push(slip);
            return None;
        }
        let rule = self.shape.rule(line, 2, findings)?;
        let sources = states_in(rule.left[0], &self.shape, &mut self.states, findings);
        let reads = self.reads(rule.left[1], findings);
        // One complaint about the number of tapes is enough for a rule.
        let (sources, reads) = (sources?, reads?);
        let effects: Vec<Effect> =
            rule.results.iter().map(|result| self.effect(result, findings)).collect::<Option<_>>()?;
        Some(self.add_rules(&sources, &reads, &effects, rule.span, budget))
    }

    fn effect(&mut self, fields: &[Field<'_, '_>], findings: &mut Findings) -> Option<Effect> {
        let (target, written, moved) = match *fields {
            [target, moved] => (target, None, moved),
            [target, written, moved] => (target, Some(written), moved),
            _ => {
                findings.push(self.shape.miscounted(fields, 3, "after the arrow"));
                return None;
            }
        };
        let moves = self.moves(moved, written, findings)?;
        let writes = written
            .map_or(Some(smallvec::smallvec![None; self.machine.tapes]), |it| self.writes(it, findings));
        let [target] = target else {
            findings.push(self.shape.error(
                "expected one state here",
                span_of_fields(&[target]),
                "not a single state",
            ));
            return None;
        };
        Some(Effect { to: self.states.resolve(target, findings)?, writes: writes?, moves })
    }

    /// Adds a rule for each source, each choice on each tape, and each effect.
    fn add_rules(
        &mut self,
        sources: &[StateId],
        reads: &[PerTape<Vec<Read>>],
        effects: &[Effect],
        span: Span,
        budget: &Budget,
    ) -> Result<(), Stop> {
        for (&from, choices) in
            sources.iter().flat_map(|from| reads.iter().map(move |choices| (from, choices)))
        {
            let tuples = choices.iter().fold(1, |count: usize, tape| count.saturating_mul(tape.len()));
            budget.grow(&mut self.machine.rules, tuples.saturating_mul(effects.len()))?;
            for (tuple, effect) in
                (0..tuples).flat_map(|tuple| effects.iter().map(move |effect| (tuple, effect)))
            {
                budget.spend(8 * choices.len())?;
                let mut digits = tuple;
                let action = |(tape, choices): (usize, &Vec<Read>)| {
                    let read = choices[digits % choices.len()];
                    digits /= choices.len();
                    Action { read, write: effect.writes[tape], movement: effect.moves[tape] }
                };
                self.add_rule(
                    Rule { from, to: effect.to, actions: choices.iter().enumerate().map(action).collect() },
                    span,
                );
            }
        }
        Ok(())
    }

    /// A rule that is there already is no second rule, even if only one of them spells out an unchanged symbol.
    fn add_rule(&mut self, rule: Rule, span: Span) {
        let mut plain = rule.clone();
        for action in &mut plain.actions {
            action.write = action.write.or(action.read.cell());
        }
        if self.seen.insert(plain) {
            self.machine.rules.push(rule);
            self.spans.push(span);
        }
    }

    fn read_halting_states(&mut self, settings: &Settings<'_>, findings: &mut Findings) {
        self.machine.accepting = self.states.set(settings, "accept", findings);
        let (Some(reject), accept) = (settings.get("reject"), settings.get("accept")) else { return };
        for (state, span) in self.states.resolve_all(reject, findings) {
            self.machine.rejecting.insert(state);
            if let Some(accept) = accept.filter(|_| self.machine.accepting.contains(state)) {
                let message = format!("`{}` cannot both accept and reject", self.states.name(state));
                findings.push(
                    reject.malformed(message, span, "it rejects here").at(accept.span, "and accepts here"),
                );
            }
        }
    }
}
