//! The bodies of `tm`, `ntm` and `lba`.

mod fields;
mod review;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::settings::Settings;
use super::shape::Shape;
use super::states::{self, States};
use super::symbols::{self, Symbols};
use super::transitions::{self, Machine};
use super::{Declaration, DeclaredAlphabet, Findings};
use crate::diagnostic::{Code, Diagnostic};
use crate::kinds::Kind;
use crate::source::Span;
use crate::syntax::body::{Quoting, Term, Transition};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;
use crate::theory::turing::{Action, Cell, Move, Read, Rule, TapeShape, TmBuilder, is_blank_spelling};
use crate::value::Value;

/// One item for each tape.
type PerTape<T> = SmallVec<[T; 1]>;

/// What a rule may read on one tape.
type Choices = SmallVec<[Read; 2]>;

/// What a rule does on the tapes.
#[derive(Clone)]
struct Effect {
    writes: PerTape<Option<Cell>>,
    moves: PerTape<Move>,
}

/// A Turing machine, as far as its body has been read.
struct Draft {
    shape: Shape,
    /// Every symbol that is written anywhere, to tell which look glued.
    spellings: Symbols,
    /// The symbols that a setting declares in quotes, such as `'other'`.
    quoted: FxHashSet<String>,
    /// `Γ`, if it is declared.
    tape_alphabet: Option<DeclaredAlphabet>,
    machine: TmBuilder,
    /// Where each of the machine's rules is written.
    spans: Vec<Span>,
    seen: FxHashSet<Rule>,
    /// Where a state is said to have no move on some symbol.
    halts: Vec<(StateId, Span)>,
}

pub fn check(declaration: &Declaration<'_>, findings: &mut Findings) -> Option<Value> {
    let settings = Settings::read(declaration, findings);
    let machine = configure(declaration, &settings, findings);
    // With an unknown number of tapes, no rule can be judged.
    settings.get("tapes").map_or(Some(1), |_| settings.number("tapes", findings))?;
    let declared = ["alphabet", "blank"].into_iter().filter_map(|name| settings.get(name));
    let declared = declared.flat_map(|setting| &setting.terms).flat_map(Term::words);
    let mut draft = Draft {
        shape: Shape { kind: declaration.kind, width: machine.tapes },
        spellings: Symbols::new(None),
        quoted: declared.filter(|it| it.quoting == Quoting::Quoted).map(|it| it.text.to_string()).collect(),
        tape_alphabet: settings
            .get("tape_alphabet")
            .and_then(|setting| symbols::declared_by(setting, findings)),
        machine,
        spans: Vec::new(),
        seen: FxHashSet::default(),
        halts: Vec::new(),
    };
    let on_tape = draft.tape_alphabet.iter().map(|declared| &declared.symbols);
    for text in draft.machine.alphabet.iter().chain(on_tape).flat_map(Alphabet::texts) {
        draft.spellings.add(text, None);
    }
    let mut control = transitions::read(&mut draft, declaration, &settings, findings)?;
    draft.machine.accepting = control.accepting.clone();
    draft.read_rejecting(&mut control.states, &settings, findings);
    let start = control.start();
    if !control.names_accepting(&settings) && !draft.machine.accepts_by_halting {
        findings.push(
            states::no_accepting_state(declaration).help("to accept at every halt, write `acceptance: halt`"),
        );
    }
    draft.machine.start = start.unwrap_or(StateId(0));
    let machine = review::finish(draft, control.states, declaration, findings)?;
    start.map(|_| machine.into())
}

/// A machine with its settings, and no states or rules yet.
fn configure(declaration: &Declaration<'_>, settings: &Settings<'_>, findings: &mut Findings) -> TmBuilder {
    let mut machine = TmBuilder {
        tapes: settings.number("tapes", findings).unwrap_or(1),
        accepts_by_halting: settings.option("acceptance", findings) == Some("halt"),
        ..TmBuilder::default()
    };
    if declaration.kind == Kind::Lba {
        machine.shape =
            TapeShape::Bounded { left: machine.symbols.intern("<"), right: machine.symbols.intern(">") };
    } else if settings.option("tape", findings) == Some("one-way") {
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
    for word in settings.get("alphabet").iter().flat_map(|setting| &setting.terms).flat_map(Term::words) {
        if is_blank(&word.text) || word.is_bare() && is_blank_spelling(&word.text) {
            findings.push(
                Diagnostic::error(Code::MalformedSetting, "the blank is not an input symbol")
                    .at(word.span, "this is the blank")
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

impl Machine for Draft {
    /// Alternatives, each with its choices for each tape.
    type Reads = Vec<PerTape<Choices>>;
    type Effect = Effect;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn reads(&mut self, fields: &[Term<'_>], findings: &mut Findings) -> Option<Self::Reads> {
        self.alternatives(&fields[0], findings)
    }

    fn effect(
        &mut self,
        result: &[Term<'_>],
        rule: &Transition<'_>,
        findings: &mut Findings,
    ) -> Option<Effect> {
        let (written, moved) = match result {
            [_, moved] => (None, moved),
            [_, written, moved] => (Some(written), moved),
            _ => {
                let error = self.shape.miscounted(result, 3, "after the arrow");
                findings.push(if rule.is_plain {
                    error
                } else {
                    error.help("a result is `(q, x, R)`, and a label `a → x, R`; a `;` ends the rule")
                });
                return None;
            }
        };
        let moves = self.moves(moved, written, findings)?;
        let unchanged = smallvec::smallvec![None; self.machine.tapes];
        Some(Effect { writes: written.map_or(Some(unchanged), |it| self.writes(it, findings))?, moves })
    }

    /// Adds a rule for each source, each choice on each tape, and each result.
    fn add(
        &mut self,
        rule: transitions::Rule<'_, Self>,
        budget: &Budget,
        _: &mut Findings,
    ) -> Result<(), Stop> {
        let transitions::Rule { sources, reads, results, span, .. } = rule;
        if results.is_empty() && reads.iter().flatten().flatten().any(|&read| read != Read::Other) {
            self.halts.extend(sources.iter().map(|&from| (from, span)));
        }
        for (&from, choices) in
            sources.iter().flat_map(|from| reads.iter().map(move |choices| (from, choices)))
        {
            let tuples = choices.iter().fold(1, |count: usize, tape| count.saturating_mul(tape.len()));
            budget.grow(&mut self.machine.rules, tuples.saturating_mul(results.len()))?;
            for ((to, effect), tuple) in (0..tuples)
                .take_while(|_| !results.is_empty())
                .flat_map(|tuple| results.iter().zip(std::iter::repeat(tuple)))
            {
                budget.spend(8 * choices.len())?;
                let mut digits = tuple;
                let action = |(tape, choices): (usize, &Choices)| {
                    let read = choices[digits % choices.len()];
                    digits /= choices.len();
                    Action { read, write: effect.writes[tape], movement: effect.moves[tape] }
                };
                self.add_rule(
                    Rule { from, to: *to, actions: choices.iter().enumerate().map(action).collect() },
                    span,
                );
            }
        }
        Ok(())
    }

    /// Books give each tape a field of its own: `δ(q, a, b) = (p, x, y, R, L)`.
    fn regrouped<'s>(&self, rule: &Transition<'s>) -> Option<Transition<'s>> {
        let tapes = self.machine.tapes;
        let side = |fields: &Vec<Term<'s>>| {
            let groups = fields[1..].chunks(tapes).map(|group| Term::Sequence(group.to_vec()));
            match fields.len() > tapes
                && fields.len() % tapes == 1
                && fields.iter().all(|it| it.parts().len() == 1)
            {
                true => std::iter::once(fields[0].clone()).chain(groups).collect(),
                false => fields.clone(),
            }
        };
        (tapes > 1 && rule.left.len() == tapes + 1)
            .then(|| Transition::new(side(&rule.left), rule.results.iter().map(side).collect()))
    }

    fn slip_of_notation(&self, rule: &Transition<'_>) -> Option<Diagnostic> {
        let is_move = |field: &Term<'_>| fields::movement(field).is_some();
        // `q, a|b, R` is parsed as the two results `q, a` and `b, R`.
        let [first, .., last] = &rule.results[..] else { return None };
        let ([_, one], [another, moved]) = (&first[..], &last[..]) else { return None };
        (!one.parts().iter().any(is_move) && is_move(moved)).then(|| {
            self.shape
                .error(
                    "a rule writes one symbol on a tape",
                    one.span().to(another.span()),
                    "a choice of symbols",
                )
                .help("to keep what was read, leave the symbol out or write `same`")
        })
    }
}

impl Draft {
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

    fn read_rejecting(&mut self, states: &mut States, settings: &Settings<'_>, findings: &mut Findings) {
        let (Some(reject), accept) =
            (settings.get("reject"), settings.get("accept").or(settings.get("table")))
        else {
            return;
        };
        for (state, span) in states.resolve_all(reject, findings) {
            self.machine.rejecting.insert(state);
            if let Some(accept) = accept.filter(|_| self.machine.accepting.contains(state)) {
                let message = format!("`{}` cannot both accept and reject", states.name(state));
                findings.push(
                    reject.malformed(message, span, "it rejects here").at(accept.span, "and accepts here"),
                );
            }
        }
    }
}
