//! The run of a DFA as a chain of configurations, and that of an NFA as a tree.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use unicode_segmentation::UnicodeSegmentation;

use super::subsets::small_dfa;
use super::{Operand, Working, show};
use crate::document::{
    Document, Drawable, Frame, Mark, Strip, StripKind, Text, Trace, Tree, formal, limits, strong, text,
};
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Dfa, Nfa};
use crate::theory::states::StateId;

/// A deeper tree runs off the side of a terminal.
const DEEPEST_TREE: usize = 30;

/// `trace(M, w)` and `explain w in R`
pub(crate) fn trace(operand: Operand, written: &str, budget: &Budget) -> Result<Working<bool>, Stop> {
    let mut document = Document::new();
    let word = match operand.alphabet().split_or_locate(written) {
        Ok(word) => word,
        Err(offset) => {
            document.paragraph(foreign_symbol(operand.alphabet(), written, offset));
            return Ok(Working::ending_in(document, false));
        }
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

pub(crate) fn foreign_symbol(alphabet: &Alphabet, written: &str, offset: usize) -> Text {
    let stranger = written[offset..].graphemes(true).next().unwrap_or_default();
    let symbols = show::joined(alphabet.symbols().map(|symbol| show::symbol(alphabet, symbol)), ", ");
    text![
        strong("Rejected"),
        ": no symbol of the alphabet ",
        formal(format!("{{{symbols}}}")),
        format!(" matches at character {} of the word, ", written[..offset].graphemes(true).count() + 1),
        formal(stranger),
        ".",
    ]
}

/// The first and the last configurations of a run, each with the number of symbols read.
struct RunEnds<T> {
    first: Vec<(usize, T)>,
    last: VecDeque<(usize, T)>,
}

impl<T> RunEnds<T> {
    fn new(start: T) -> Self {
        Self { first: vec![(0, start)], last: VecDeque::new() }
    }

    fn latest(&self) -> &(usize, T) {
        self.last.back().unwrap_or(&self.first[self.first.len() - 1])
    }

    fn push(&mut self, next: T) {
        let entry = (self.latest().0 + 1, next);
        if self.first.len() < limits::STEPS / 2 {
            return self.first.push(entry);
        }
        if self.last.len() == limits::STEPS / 2 {
            self.last.pop_front();
        }
        self.last.push_back(entry);
    }

    fn all(&self) -> impl Iterator<Item = &(usize, T)> {
        self.first.iter().chain(&self.last)
    }

    /// `(q0, 011) ⊢ (q0, 11) ⊢ …`
    fn chain(&self, listing: &mut Document, input: Input, name: impl Fn(&T) -> String) {
        let configuration = |(read, state): &(usize, T)| input.configuration(&name(state), *read);
        match self.last.front().map_or(0, |(read, _)| read - self.first.len()) {
            0 => listing.chain("⊢", self.all().map(configuration)),
            skipped => listing
                .chain("⊢", self.first.iter().map(configuration))
                .cut(format!(
                    "The middle of the run, {}, is left out.",
                    show::counted(skipped, "configuration")
                ))
                .chain("⊢", self.last.iter().map(configuration)),
        };
    }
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

    fn symbol(self, position: usize) -> Text {
        formal(show::symbol(self.alphabet, self.word[position]))
    }

    /// `a, symbol 3 of the word`
    fn place(self, position: usize) -> Text {
        text![self.symbol(position), format!(", symbol {} of the word", position + 1)]
    }

    fn frame(self, read: usize, states: &[StateId], edges: Vec<(StateId, StateId)>) -> Frame {
        let cell = |position: usize| show::symbol(self.alphabet, self.word[position]);
        Frame {
            step: read as u64,
            caption: if read == 0 { "The start.".into() } else { text!["Read ", self.symbol(read - 1), "."] },
            states: states.iter().map(|state| state.index()).collect(),
            edges: edges.into_iter().map(|(from, to)| (from.index(), to.index())).collect(),
            strips: vec![Strip::new(StripKind::Input, "input", self.word.len(), read, cell)],
        }
    }
}

fn finish(machine: &impl Drawable, mut frames: Vec<Frame>, mut listing: Document, verdict: Text) -> Trace {
    if let Some(last) = frames.last_mut() {
        last.caption.push(text![" ", verdict.clone()]);
    }
    listing.paragraph(verdict);
    Trace { diagram: machine.figure(), frames, listing }
}

fn of_dfa(dfa: &Dfa, word: &[Symbol], budget: &Budget) -> Result<(Trace, bool), Stop> {
    let input = Input { alphabet: dfa.alphabet(), word };
    let name = |state| show::name(dfa.names(), state);
    let useful = dfa.useful_states(budget)?;
    // Each configuration is the state before and the state now.
    let mut run = RunEnds::new((None, dfa.start()));
    let mut lost = None;
    for (position, &symbol) in word.iter().enumerate() {
        budget.tick()?;
        let (_, (_, state)) = *run.latest();
        let Some(target) = dfa.next(state, symbol) else { break };
        if useful.contains(state) && !useful.contains(target) {
            lost = Some((position, target));
        }
        run.push((Some(state), target));
    }

    let (read, (_, state)) = *run.latest();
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
    run.chain(&mut listing, input, |&(_, state)| name(state));
    let frame = |&(read, (before, state)): &(usize, (Option<StateId>, StateId))| {
        input.frame(read, &[state], before.map(|before| (before, state)).into_iter().collect())
    };
    Ok((finish(dfa, run.all().map(frame).collect(), listing, verdict), accepted))
}

fn of_nfa(nfa: &Nfa, word: &Word, budget: &Budget) -> Result<(Trace, bool), Stop> {
    let input = Input { alphabet: nfa.alphabet(), word };
    let set = |states: &Vec<StateId>| show::set(nfa.names(), states.iter().copied());
    let mut run = RunEnds::new(nfa.after(&[], budget)?);
    for &symbol in word {
        let states = nfa.step(&run.latest().1, symbol, budget)?;
        if states.is_empty() {
            break;
        }
        run.push(states);
    }

    let (read, states) = run.latest();
    let accepting = states.iter().find(|&&state| *read == word.len() && nfa.is_accepting(state));
    let verdict = match (accepting, formal(set(states))) {
        (Some(&state), _) => {
            let state = formal(show::name(nfa.names(), state));
            text![
                strong("Accepted"),
                ": a branch reads the whole word and ends in ",
                state,
                ", which accepts."
            ]
        }
        (None, states) if *read == word.len() => {
            text![
                strong("Rejected"),
                ": the branches that read the whole word end in ",
                states,
                ", where none accepts."
            ]
        }
        (None, states) => {
            text![strong("Rejected"), ": no state of ", states, " has a move on ", input.place(*read), "."]
        }
    };
    let mut listing = Document::new();
    match computation_tree(nfa, input) {
        Some(tree) => _ = listing.tree(tree),
        None => {
            listing.cut("The tree of branches is too large to show. These are the states that they are in.");
            run.chain(&mut listing, input, set);
        }
    }

    let mut frames = Vec::new();
    let mut before: Option<&(usize, Vec<StateId>)> = None;
    for entry @ (read, states) in run.all() {
        let sources =
            before.filter(|(earlier, _)| earlier + 1 == *read).into_iter().flat_map(|(_, sources)| sources);
        let moves =
            sources.map(|&from| (from, Some(word[read - 1]))).chain(states.iter().map(|&from| (from, None)));
        let edges = moves.flat_map(|(from, label)| nfa.targets(from, label).map(move |to| (from, to)));
        frames.push(input.frame(*read, states, edges.take(limits::FIGURE.moves).collect()));
        before = Some(entry);
    }
    Ok((finish(nfa, frames, listing, verdict), accepting.is_some()))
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
