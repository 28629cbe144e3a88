//! How a machine or a grammar is made, in one shape for every kind.

use std::collections::BTreeSet;

use crate::document::labels::tape_label_ending;
use crate::fault::Outcome;
use crate::library::{Builtin, Call, Evidence, Needs, Param};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Automaton;
use crate::theory::grammar::{Element, Grammar, Rule};
use crate::theory::graph::isomorphism::Link;
use crate::theory::pushdown::Pda;
use crate::theory::states::{StateId, StateNames};
use crate::theory::transducer::Transducer;
use crate::theory::turing::{Action, Read, Tm};
use crate::types::Type;
use crate::value::Value;
use crate::value::context_free::ContextFree;

const MACHINE: &[(&str, Param)] = &[(
    "M",
    Param::OneOf(&[Type::DFA, Type::NFA, Type::PDA, Type::DPDA, Type::TM, Type::MEALY, Type::MOORE]),
)];
const FINITE: Param = Param::OneOf(&[Type::DFA, Type::NFA]);
const GRAMMAR: &[(&str, Param)] = &[("G", Param::Is(Type::GRAMMAR))];

pub static TABLE: &[Builtin] = &[
    Builtin::new("starts", MACHINE, Type::STRINGS, |call| states_that(call, Part::Start))
        .doc("The start states, in state order.", r#"assert starts(minimize(/ab/)) == ["q0"]"#),
    Builtin::new("accepting_states", MACHINE, Type::STRINGS, |call| states_that(call, Part::Accepting))
        .doc("The accepting states, in state order.", r#"assert accepting_states(minimize(/a⁺/)) == ["q1"]"#),
    Builtin::new("after", &[("M", FINITE), ("state", Param::STRING), ("w", Param::STRING)], Type::STRINGS, after).doc(
        "The states that the machine can be in after reading the word from this state, in state order.",
        r#"assert after(minimize(/(aa)*/), "q1", "aaa") == ["q0"]"#,
    ),
    Builtin::new("classes", &[("D", Param::Is(Type::DFA))], Type::STRINGS.list(), |call| {
        let dfa = call[0].as_dfa();
        let named = |class: Vec<StateId>| class.into_iter().map(|state| dfa.names().name(state)).collect::<Value>();
        Ok(dfa.classes(call.budget)?.into_iter().map(named).collect())
    }).needs(Needs::States)
    .doc(
        "The classes of equivalent states, unreachable ones included. Classes and their members are in state order.",
        "dfa D { start: p; accept: q, r; p, a -> q; q|r, a -> r }\nassert classes(D) == [[\"p\"], [\"q\", \"r\"]]",
    ),
    Builtin::new("is_right_linear", GRAMMAR, Type::BOOL, |call| Ok(rule_not_linear(call)?.is_none().into()))
        .doc(
            "Whether each right side is terminals, and then at most one nonterminal.",
            "grammar G { S -> abS | ε }\nassert is_right_linear(G)",
        )
        .with_evidence(|call| why_not_linear(call, "last")),
    Builtin::new("is_left_linear", GRAMMAR, Type::BOOL, |call| Ok(rule_not_linear(call)?.is_none().into()))
        .doc(
            "Whether each right side is at most one nonterminal, and then terminals.",
            "grammar G { S -> Sab | ε }\nassert is_left_linear(G)",
        )
        .with_evidence(|call| why_not_linear(call, "first")),
];

/// The names of the states or nonterminals, and all that is said of them.
#[derive(Default)]
pub struct Form {
    pub names: Vec<String>,
    pub links: BTreeSet<Link<Part>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Part {
    /// What it is, and its value. It is of no state.
    Setting(&'static str, String),
    Start,
    /// A finite machine's move on a symbol or on ε.
    Reads(String),
    /// Any other move, by its label.
    Does(String),
    /// A right side, with a gap for each nonterminal.
    Derives(Vec<Option<String>>),
    /// An output, of a state or of its move on a symbol.
    Writes {
        on: Option<String>,
        output: String,
    },
    Accepting,
    Rejecting,
}

impl Form {
    pub fn of(value: &Value, budget: &Budget) -> Result<Self, Stop> {
        let mut form = Self::default();
        match value {
            Value::Regular(machine) => form.finite(machine.automaton(budget)?, budget)?,
            Value::ContextFree(ContextFree::Grammar(grammar)) => form.grammar(grammar.within(budget)?),
            Value::ContextFree(_) => form.pushdown(value.as_pda().within(budget)?),
            Value::Transducer(machine) => form.transducer(machine.either(), budget)?,
            _ => form.turing(value.as_tm()),
        }
        Ok(form)
    }

    fn name(&mut self, names: &StateNames, size: usize) {
        self.names = StateId::all(size).map(|state| names.name(state)).collect();
    }

    fn add(&mut self, part: Part, states: &[StateId]) {
        self.links.insert((part, states.iter().map(|state| state.0).collect()));
    }

    fn finite(&mut self, machine: Automaton<'_>, budget: &Budget) -> Result<(), Stop> {
        budget.reserve::<[u8; 256]>(machine.size())?;
        self.name(machine.names(), machine.size());
        machine.starts().iter().for_each(|&start| self.add(Part::Start, &[start]));
        for from in StateId::all(machine.size()) {
            let before = self.links.len();
            if machine.is_accepting(from) {
                self.add(Part::Accepting, &[from]);
            }
            machine.for_each_move(from, |symbol, to| {
                let text = symbol.map_or("", |symbol| machine.alphabet().text(symbol));
                self.add(Part::Reads(text.to_owned()), &[from, to]);
            });
            budget.spend(128 * (1 + self.links.len() - before))?;
        }
        Ok(())
    }

    fn transducer(&mut self, machine: Transducer<'_>, budget: &Budget) -> Result<(), Stop> {
        let control = machine.control();
        self.finite(control.into(), budget)?;
        self.links.retain(|(part, _)| *part != Part::Accepting);
        for state in StateId::all(control.size()) {
            match machine {
                Transducer::Moore(moore) => {
                    self.add(Part::Writes { on: None, output: moore.output(state).to_string() }, &[state]);
                }
                Transducer::Mealy(mealy) => control.moves_from(state).for_each(|(symbol, _)| {
                    let on = Some(control.alphabet().text(symbol).to_owned());
                    self.add(Part::Writes { on, output: mealy.output(state, symbol).to_string() }, &[state]);
                }),
            }
        }
        Ok(())
    }

    fn pushdown(&mut self, pda: &Pda) {
        self.name(pda.names(), pda.size());
        self.add(Part::Setting("way of accepting", pda.acceptance().name().to_owned()), &[]);
        self.add(
            Part::Setting("bottom symbol", pda.bottom().map_or("", |it| pda.stack_text(it)).to_owned()),
            &[],
        );
        self.add(Part::Setting("end of the stack that is its top", format!("{:?}", pda.top())), &[]);
        self.add(Part::Start, &[pda.start()]);
        pda.accepting_states().for_each(|state| self.add(Part::Accepting, &[state]));
        pda.moves().iter().for_each(|step| self.add(Part::Does(pda.edge_label(step)), &[step.from, step.to]));
    }

    fn turing(&mut self, machine: &Tm) {
        let parts = machine.parts();
        self.name(machine.names(), machine.size());
        self.add(Part::Setting("kind of tape", format!("{:?}", parts.shape)), &[]);
        self.add(Part::Setting("way of accepting", parts.accepts_by_halting.to_string()), &[]);
        self.add(Part::Start, &[parts.start]);
        parts.accepting.iter().for_each(|state| self.add(Part::Accepting, &[state]));
        parts.rejecting.iter().for_each(|state| self.add(Part::Rejecting, &[state]));
        for rule in &parts.rules {
            let read = match rule.actions[..] {
                [Action { read: Read::Cell(cell), .. }] => parts.symbols.text(cell).unwrap_or("_"),
                [Action { read: Read::Any, .. }] => "any",
                [Action { read: Read::Other, .. }] => "other",
                _ => "",
            };
            let label = format!("{read}{}", tape_label_ending(&parts.symbols, rule));
            self.add(Part::Does(label), &[rule.from, rule.to]);
        }
    }

    fn grammar(&mut self, grammar: &Grammar) {
        self.names = grammar.nonterminals().map(|it| grammar.name(it).to_owned()).collect();
        self.links.insert((Part::Start, vec![grammar.start().0]));
        for rule in grammar.rules() {
            let shape = rule.right.iter().map(|&it| it.terminal().map(|_| grammar.text(it).to_owned()));
            let nodes = [rule.left].into_iter().chain(rule.nonterminals()).map(|it| it.0);
            self.links.insert((Part::Derives(shape.collect()), nodes.collect()));
        }
    }
}

fn states_that(call: &Call<'_>, are: Part) -> Outcome<Value> {
    let Form { names, links } = Form::of(&call[0], call.budget)?;
    Ok(links.iter().filter(|(part, _)| *part == are).map(|(_, nodes)| &*names[nodes[0] as usize]).collect())
}

fn after(call: &mut Call<'_>) -> Outcome<Value> {
    let machine = call[0].as_regular().automaton(call.budget)?;
    let from = call.state(1, machine.names(), machine.size())?;
    let reached = match (machine, machine.alphabet().split(call.text(2))) {
        (_, None) => Vec::new(),
        (Automaton::Dfa(dfa), Some(word)) => {
            Vec::from_iter(word.iter().try_fold(from, |state, &symbol| dfa.next(state, symbol)))
        }
        (Automaton::Nfa(nfa), Some(word)) => {
            let first = nfa.closure(&[from], call.budget)?;
            word.iter().try_fold(first, |states, &symbol| nfa.step(&states, symbol, call.budget))?
        }
    };
    Ok(BTreeSet::from_iter(reached).into_iter().map(|state| machine.names().name(state)).collect())
}

fn rule_not_linear<'a>(call: &Call<'a>) -> Outcome<Option<&'a Rule>> {
    let is_right = call.builtin.name == "is_right_linear";
    Ok(call.arguments[0].as_grammar().within(call.budget)?.rules().iter().find(|rule| {
        let split = if is_right { rule.right.split_last() } else { rule.right.split_first() };
        split.is_some_and(|(_, rest)| rest.iter().any(|it| matches!(it, Element::Nonterminal(_))))
    }))
}

fn why_not_linear(call: &Call<'_>, place: &str) -> Outcome<Option<Evidence>> {
    Ok(rule_not_linear(call)?.map(|rule| {
        let rule = call[0].as_grammar().spell_rule(rule);
        Evidence::Note(format!("the rule `{rule}` has a nonterminal that is not its {place} symbol"))
    }))
}
