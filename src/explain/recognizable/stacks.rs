//! The run of a machine with several stacks, as a table.

use super::{
    ShownSteps, beginning, clipped, counted, frame, joined, name, no_branch_accepts, not_a_word, visible,
};
use crate::document::{Cell, Course, Document, Frame, Strip, StripKind, Text, formal, labels, strong, text};
use crate::explain::stepping::{self, Walker};
use crate::print::recognizable::mpda_rule;
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::pushdown::Acceptance;
use crate::theory::states::StateId;
use crate::theory::turing::{Mpda, MpdaRule, StackInput, Verdict};

struct Configuration<'a> {
    machine: &'a Mpda,
    /// The word, and the end marker if there is one.
    input: Vec<&'a str>,
    read: usize,
    state: StateId,
    /// Each with its top last.
    stacks: Vec<Word>,
    arrival: Option<u32>,
}

pub(crate) fn trace_mpda(
    machine: &Mpda,
    written: &str,
    limit: u64,
    budget: &Budget,
) -> Result<Document, Stop> {
    let word = match machine.alphabet.split_or_locate(written) {
        Ok(word) => word,
        Err(offset) => return Ok(not_a_word(&machine.alphabet, &written[offset..])),
    };
    let found = machine.search(&word, limit, budget)?;
    let shown = ShownSteps { steps: found.rules.len() as u64 };
    let mut now = Configuration::start(machine, &word);
    let mut rows = vec![now.row(0, "")];
    for (step, &rule) in (1..).zip(&found.rules) {
        now.apply(rule, budget)?;
        if shown.has(step) {
            rows.push(now.row(step, &now.spell(rule)));
        }
    }

    let mut listing = Document::new();
    listing.paragraph(format!(
        "The top of each stack is on the {}.",
        if machine.top_on_right { "right" } else { "left" }
    ));
    let mut header = ["step", "state", "input left"].map(String::from).to_vec();
    header.extend((1..=machine.stacks).map(|number| format!("stack {number}")).chain(["by rule".to_owned()]));
    shown.add_table(&mut listing, &header, rows);
    let verdict = match found.verdict {
        Verdict::Accept => {
            text![
                strong("Accepted"),
                format!(" after {}: ", counted(shown.steps, "step")),
                now.acceptance(),
                "."
            ]
        }
        Verdict::Reject => text![
            no_branch_accepts(found.verdict, found.searched, "a branch that read the most"),
            now.stuck()
        ],
        verdict => no_branch_accepts(verdict, found.searched, "a branch that read the most"),
    };
    let course = Course { steps: shown.steps, rules: found.rules, verdict };
    let trace = stepping::trace(machine, &mut mpda_walker(machine, &word), course, listing, budget)?;
    Ok(Document::with(|document| document.trace(trace)))
}

pub(crate) fn mpda_walker<'a>(machine: &'a Mpda, word: &[Symbol]) -> impl Walker + use<'a> {
    Configuration::start(machine, word)
}

impl Walker for Configuration<'_> {
    fn rules(&self) -> Vec<u32> {
        (0..)
            .zip(&self.machine.rules)
            .filter(|(_, rule)| self.allows(rule))
            .map(|(number, _)| number)
            .collect()
    }

    fn spell(&self, rule: u32) -> String {
        clipped(&mpda_rule(self.machine, &self.machine.rules[rule as usize]))
    }

    fn apply(&mut self, number: u32, budget: &Budget) -> Result<(), Stop> {
        let rule = &self.machine.rules[number as usize];
        rule.apply(&mut self.stacks);
        self.read += usize::from(rule.input != StackInput::Nothing);
        (self.state, self.arrival) = (rule.to, Some(number));
        budget.tick()
    }

    fn frame(&self) -> Frame {
        let arrival = self.arrival.map(|number| {
            let rule = &self.machine.rules[number as usize];
            (rule.from, self.spell(number), labels::stacks_label(self.machine, rule))
        });
        Frame { strips: self.strips(), ..frame(&self.machine.names, self.state, arrival) }
    }

    fn accepts(&self) -> bool {
        let (is_final, is_empty) =
            (self.machine.accepting.contains(self.state), self.stacks.iter().all(Vec::is_empty));
        self.read == self.input.len() && self.machine.acceptance.holds(is_final, is_empty)
    }
}

impl<'a> Configuration<'a> {
    fn start(machine: &'a Mpda, word: &[Symbol]) -> Self {
        let input =
            word.iter().map(|&symbol| machine.alphabet.text(symbol)).chain(machine.end.as_deref()).collect();
        Self {
            machine,
            input,
            read: 0,
            state: machine.start,
            stacks: machine.initial_stacks(),
            arrival: None,
        }
    }

    fn allows(&self, rule: &MpdaRule) -> bool {
        let next = self.input.get(self.read).copied();
        let can_read = match rule.input {
            StackInput::Nothing => true,
            StackInput::Symbol(symbol) => next == Some(self.machine.alphabet.text(symbol)),
            StackInput::End => self.read + 1 == self.input.len(),
        };
        let can_pop = |(pop, stack): (&Word, &Word)| pop.iter().eq(stack.iter().rev().take(pop.len()));
        rule.from == self.state && can_read && rule.pop.iter().zip(&self.stacks).all(can_pop)
    }

    fn name(&self) -> String {
        name(&self.machine.names, self.state)
    }

    fn row(&self, step: u64, rule: &str) -> Vec<Cell> {
        let symbols = &self.machine.stack_alphabet;
        let stack = |stack: &Word| {
            let mut top = beginning(stack.iter().rev().map(|&symbol| symbols.text(symbol)));
            if self.machine.top_on_right {
                top.reverse();
            }
            joined(&top, symbols.has_long_symbol())
        };
        let rest = joined(
            &beginning(self.input[self.read..].iter().copied()),
            self.machine.alphabet.has_long_symbol(),
        );
        let cells = [step.to_string(), self.name(), rest].into_iter().chain(self.stacks.iter().map(stack));
        cells.chain([rule.to_owned()]).map(Cell::from).collect()
    }

    fn strips(&self) -> Vec<Strip> {
        let input =
            Strip::new(StripKind::Input, "input", self.input.len(), self.read, |at| visible(self.input[at]));
        let stacks = self.stacks.iter().enumerate().map(|(number, stack)| {
            let last = stack.len().saturating_sub(1);
            let index = |at: usize| if self.machine.top_on_right { at } else { last - at };
            let cell = |at| visible(self.machine.stack_alphabet.text(stack[index(at)]));
            Strip::new(StripKind::Store, format!("stack {}", number + 1), stack.len(), index(last), cell)
        });
        [input].into_iter().chain(stacks).collect()
    }

    fn acceptance(&self) -> Text {
        let state = formal(self.name());
        match self.machine.acceptance {
            Acceptance::Final => text!["the input is read, and ", state, " accepts"],
            Acceptance::Empty => "the input is read, and every stack is empty".into(),
            Acceptance::Both => text!["the input is read, ", state, " accepts, and every stack is empty"],
        }
    }

    /// Why this configuration is the end of its branch, and does not accept.
    fn stuck(&self) -> Text {
        let needs_state = self.machine.acceptance != Acceptance::Empty;
        let full = self.stacks.iter().position(|stack| !stack.is_empty()).unwrap_or(0);
        match self.input.get(self.read) {
            Some(next) => text![" From there, no rules lead on to reading ", formal(visible(next)), "."],
            None if needs_state && !self.machine.accepting.contains(self.state) => {
                text![" It reads the whole input, but ", formal(self.name()), " does not accept."]
            }
            None => format!(" It reads the whole input, but stack {} is not empty.", full + 1).into(),
        }
    }
}
