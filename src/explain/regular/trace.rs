//! The run of a DFA as a chain of configurations, and that of an NFA as a tree.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::subsets::small_dfa;
use super::{Operand, Working, show};
use crate::document::{
    Course, Document, Frame, Mark, Strip, StripKind, Text, Trace, Tree, formal, limits, strong, text,
};
use crate::explain::runs::RunEnds;
use crate::explain::stepping::{self, Walker};
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Dfa, Nfa};
use crate::theory::states::StateId;

/// A deeper tree runs off the side of a terminal.
const DEEPEST_TREE: usize = 30;

/// `trace(M, w)` and `explain w in R`
pub(crate) fn trace(operand: Operand, written: &str, budget: &Budget) -> Result<Working<bool>, Stop> {
    let mut document = Document::new();
    let word = match operand.alphabet().split_or_locate(written) {
        Ok(word) => word,
        Err(offset) => return Ok(show::not_a_word(operand.alphabet(), written, offset)),
    };
    let (trace, accepted) = match operand {
        Operand::Dfa(dfa) => of_dfa(dfa, &word, budget)?,
        Operand::Nfa(nfa) => of_nfa(nfa, &word, budget)?,
        Operand::Regex(regex) => match small_dfa(operand, regex.alphabet(), budget)? {
            Some(dfa) => {
                let minimal = dfa.minimize(budget)?;
                document.paragraph("The word is run on the regex's minimal DFA.");
                show::machine(&mut document, Operand::Dfa(&minimal), budget)?;
                of_dfa(&minimal, &word, budget)?
            }
            None => {
                document.paragraph(text![
                    "The word is run on the regex's NFA, which ",
                    formal("nfa(…)"),
                    " gives."
                ]);
                of_nfa(&regex.to_nfa(budget)?, &word, budget)?
            }
        },
    };
    document.trace(trace);
    Ok(Working::ending_in(document, accepted))
}

#[derive(Clone, Copy)]
struct Input<'a> {
    alphabet: &'a Alphabet,
    word: &'a [Symbol],
}

impl Input<'_> {
    fn configuration(self, state: &str, read: usize) -> String {
        format!("({state}, {})", show::word(self.alphabet, &self.word[read..]))
    }

    /// `(q0, 011) ⊢ (q0, 11) ⊢ …`, for the states after each number of symbols.
    fn chain<T>(self, listing: &mut Document, run: RunEnds<(usize, T)>, name: impl Fn(&T) -> String) {
        let (shown, entries) = run.finish();
        shown.add(listing, entries, |listing, part| {
            listing.chain("⊢", part.iter().map(|(read, state)| self.configuration(&name(state), *read)));
        });
    }

    fn symbol(self, position: usize) -> Text {
        formal(show::symbol(self.alphabet, self.word[position]))
    }

    /// `a, symbol 3 of the word`
    fn place(self, position: usize) -> Text {
        text![self.symbol(position), format!(", symbol {} of the word", position + 1)]
    }
}

/// The rule by which an NFA follows all its branches. Any other is the one state that it goes to.
const EVERY_BRANCH: u32 = u32::MAX;

/// A DFA, or an NFA in all its states at once.
struct FiniteWalker<'a> {
    machine: Automaton<'a>,
    word: Word,
    read: usize,
    states: Vec<StateId>,
    /// The states before the last step, and its rule.
    arrival: Option<(Vec<StateId>, u32)>,
}

pub(crate) fn walker<'a>(
    machine: Automaton<'a>,
    word: Word,
    budget: &Budget,
) -> Result<impl Walker + use<'a>, Stop> {
    let states = match machine {
        Automaton::Dfa(dfa) => vec![dfa.start()],
        Automaton::Nfa(nfa) => nfa.after(&[], budget)?,
    };
    Ok(FiniteWalker { machine, word, read: 0, states, arrival: None })
}

impl FiniteWalker<'_> {
    /// The arrows that leave these states on a symbol, or on ε.
    fn arrows(&self, sources: &[StateId], label: Option<Symbol>) -> Vec<(StateId, StateId)> {
        let mut arrows = Vec::new();
        for &from in sources {
            match self.machine {
                Automaton::Dfa(dfa) => arrows.extend(label.and_then(|it| Some((from, dfa.next(from, it)?)))),
                Automaton::Nfa(nfa) => arrows.extend(nfa.targets(from, label).map(|to| (from, to))),
            }
        }
        arrows
    }
}

impl Walker for FiniteWalker<'_> {
    fn rules(&self) -> Vec<u32> {
        let Some(&symbol) = self.word.get(self.read) else { return Vec::new() };
        let targets: BTreeSet<u32> =
            self.arrows(&self.states, Some(symbol)).iter().map(|it| it.1.0).collect();
        match targets.len() {
            0 => Vec::new(),
            1 => vec![EVERY_BRANCH],
            _ => [EVERY_BRANCH].into_iter().chain(targets).collect(),
        }
    }

    fn first_rule(&self) -> Option<u32> {
        Some(EVERY_BRANCH)
    }

    fn spell(&self, rule: u32) -> String {
        match rule {
            EVERY_BRANCH => "every branch".to_owned(),
            target => format!("only to {}", show::name(self.machine.names(), StateId(target))),
        }
    }

    fn apply(&mut self, rule: u32, budget: &Budget) -> Result<(), Stop> {
        let symbol = self.word[self.read];
        let next = match (self.machine, rule) {
            (Automaton::Dfa(dfa), _) => Vec::from_iter(dfa.next(self.states[0], symbol)),
            (Automaton::Nfa(nfa), EVERY_BRANCH) => nfa.step(&self.states, symbol, budget)?,
            (Automaton::Nfa(nfa), target) => nfa.closure(&[StateId(target)], budget)?,
        };
        self.arrival = Some((std::mem::replace(&mut self.states, next), rule));
        self.read += 1;
        Ok(())
    }

    fn frame(&self) -> Frame {
        let (names, alphabet) = (self.machine.names(), self.machine.alphabet());
        let cell = |position: usize| show::symbol(alphabet, self.word[position]);
        let mut frame = Frame {
            arrival: self.arrival.as_ref().map(|_| text!["Read ", formal(cell(self.read - 1)), "."]),
            place: match self.machine {
                Automaton::Dfa(_) => show::name(names, self.states[0]),
                Automaton::Nfa(_) => show::set(names, self.states.iter().copied()),
            },
            strips: vec![Strip::new(StripKind::Input, "input", self.word.len(), self.read, cell)],
            ..Frame::default()
        };
        if self.machine.size() <= limits::PICTURE.states {
            let mut arrows = self.arrows(&self.states, None);
            if let Some((sources, rule)) = &self.arrival {
                let on_symbol = self.arrows(sources, Some(self.word[self.read - 1]));
                arrows.extend(on_symbol.into_iter().filter(|(_, to)| [EVERY_BRANCH, to.0].contains(rule)));
            }
            frame.edges = arrows.iter().map(|(from, to)| (from.index(), to.index())).collect();
            frame.states = self.states.iter().map(|state| state.index()).collect();
        }
        frame
    }

    fn accepts(&self) -> bool {
        self.read == self.word.len() && self.states.iter().any(|&state| self.machine.is_accepting(state))
    }
}

fn of_dfa(dfa: &Dfa, word: &[Symbol], budget: &Budget) -> Result<(Trace, bool), Stop> {
    let input = Input { alphabet: dfa.alphabet(), word };
    let name = |state| show::name(dfa.names(), state);
    let useful = dfa.useful_states(budget)?;
    let (mut run, mut read, mut state) = (RunEnds::new(), 0, dfa.start());
    run.push((read, state));
    let mut lost = None;
    for &symbol in word {
        budget.tick()?;
        let Some(target) = dfa.next(state, symbol) else { break };
        if useful.contains(state) && !useful.contains(target) {
            lost = Some((read, target));
        }
        (read, state) = (read + 1, target);
        run.push((read, state));
    }

    let accepted = read == word.len() && dfa.is_accepting(state);
    let mut verdict = match (read == word.len(), formal(name(state))) {
        (false, state) => text![strong("Rejected"), ": ", state, " has no move on ", input.place(read), "."],
        (true, state) if accepted => {
            text![strong("Accepted"), ": the word ends in ", state, ", which accepts."]
        }
        (true, state) => text![strong("Rejected"), ": the word ends in ", state, ", which does not accept."],
    };
    if let Some((position, trap)) = lost {
        let trap = formal(name(trap));
        verdict.push(text![
            " After ",
            input.place(position),
            ", it was in ",
            trap,
            ", from which nothing is accepted."
        ]);
    }
    let mut listing = Document::new();
    input.chain(&mut listing, run, |&state| name(state));
    let course = Course { steps: read as u64, rules: Vec::new(), verdict };
    let walker = &mut walker(Automaton::Dfa(dfa), word.to_vec(), budget)?;
    Ok((stepping::trace(dfa, walker, course, listing, budget)?, accepted))
}

fn of_nfa(nfa: &Nfa, word: &Word, budget: &Budget) -> Result<(Trace, bool), Stop> {
    let input = Input { alphabet: nfa.alphabet(), word };
    let set = |states: &Vec<StateId>| show::set(nfa.names(), states.iter().copied());
    let (mut run, mut read, mut states) = (RunEnds::new(), 0, nfa.after(&[], budget)?);
    run.push((read, states.clone()));
    for &symbol in word {
        let next = nfa.step(&states, symbol, budget)?;
        if next.is_empty() {
            break;
        }
        (read, states) = (read + 1, next);
        run.push((read, states.clone()));
    }

    let accepting = states.iter().find(|&&state| read == word.len() && nfa.is_accepting(state));
    let verdict = match (accepting, formal(set(&states))) {
        (Some(&state), _) => {
            let state = formal(show::name(nfa.names(), state));
            text![
                strong("Accepted"),
                ": a branch reads the whole word and ends in ",
                state,
                ", which accepts."
            ]
        }
        (None, states) if read == word.len() => {
            text![
                strong("Rejected"),
                ": the branches that read the whole word end in ",
                states,
                ", where none accepts."
            ]
        }
        (None, states) => {
            text![strong("Rejected"), ": no state of ", states, " has a move on ", input.place(read), "."]
        }
    };
    let mut listing = Document::new();
    match computation_tree(nfa, input) {
        Some(tree) => _ = listing.tree(tree),
        None => {
            listing.cut("The tree of branches is too large to show. These are the states that they are in.");
            input.chain(&mut listing, run, set);
        }
    }

    let course = Course { steps: read as u64, rules: Vec::new(), verdict };
    let walker = &mut walker(Automaton::Nfa(nfa), word.clone(), budget)?;
    Ok((stepping::trace(nfa, walker, course, listing, budget)?, accepting.is_some()))
}

/// Every branch, unless there are too many. A configuration that comes up again is not followed again.
fn computation_tree(nfa: &Nfa, input: Input) -> Option<Tree> {
    let mut tree = Tree::default();
    let mut seen = FxHashSet::default();
    // Depth first, so that a repeat comes below or after the configuration that it repeats.
    let mut pending: Vec<_> = nfa.starts().iter().rev().map(|&start| (None, start, 0, 0)).collect();
    while let Some((arrival, state, read, depth)) = pending.pop() {
        if tree.nodes().len() == limits::ROWS || depth > DEEPEST_TREE {
            return None;
        }
        let on_symbol = input.word.get(read).into_iter().flat_map(|&symbol| {
            nfa.targets(state, Some(symbol)).map(move |target| (Some(symbol), target, read + 1))
        });
        let mut moves: Vec<_> =
            on_symbol.chain(nfa.targets(state, None).map(|target| (None, target, read))).collect();
        let is_at_end = read == input.word.len();
        let (note, mark) = if !seen.insert((state, read)) {
            moves.clear();
            (" again", None)
        } else if is_at_end && nfa.is_accepting(state) {
            (" accepts", Some(Mark::Good))
        } else if moves.is_empty() {
            (if is_at_end { " rejects" } else { " stuck" }, Some(Mark::Bad))
        } else {
            ("", None)
        };
        let label = input.configuration(&show::name(nfa.names(), state), read) + note;
        let node = match arrival {
            Some((parent, symbol)) => tree.add_via(parent, show::label(input.alphabet, symbol), label),
            None => tree.add(None, label),
        };
        mark.into_iter().for_each(|mark| tree.mark(node, mark));
        pending.extend(
            moves
                .into_iter()
                .rev()
                .map(|(symbol, target, read)| (Some((node, symbol)), target, read, depth + 1)),
        );
    }
    Some(tree)
}
