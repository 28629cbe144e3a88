//! The benchmark's automata, written as text that every tool reads.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use fastrand::Rng;

/// A machine that starts in state 0. Its symbols are the numbers from 1, as OpenFst needs.
#[derive(Default)]
struct Machine {
    /// Source, target and symbol, in the order of the sources.
    moves: Vec<[usize; 3]>,
    accepting: Vec<usize>,
}

pub struct Workloads<'a> {
    pub folder: &'a Path,
    pub seed: u64,
    pub scale: f64,
}

impl Workloads<'_> {
    fn scaled(&self, count: usize) -> usize {
        (count as f64 * self.scale) as usize
    }

    /// The number of moves in the machine that is read and saved in each format.
    pub fn million_moves(&self) -> usize {
        2 * self.scaled(500_000)
    }

    /// Generates the file of this name, unless it exists.
    pub fn write(&self, name: &str) -> io::Result<()> {
        let path = self.folder.join(name);
        if path.exists() {
            return Ok(());
        }
        let rng = |stream: u64| Rng::with_seed(self.seed.wrapping_mul(16).wrapping_add(stream));
        let operand = |stream| random_dfa(rng(stream), (1500.0 * self.scale.sqrt()) as usize, 2);
        let k = (20.0 + self.scale.log2()).round().max(2.0) as usize;
        let machine = match name {
            "left.att" => operand(0),
            "right.att" => operand(1),
            "left-or-right.att" => {
                union(&operand(0), &random_dfa(rng(1), (700.0 * self.scale.sqrt()) as usize, 2))
            }
            "random.att" => random_dfa(rng(2), self.scaled(1_000_000), 2),
            "wide.att" => random_dfa(rng(3), self.scaled(50_000), 50),
            "million-source.att" => random_dfa(rng(4), self.million_moves() / 2, 2),
            "kth.att" => kth_from_last(k, &[1, 2]),
            "kth-ending.att" => kth_from_last(k, &[1]),
            "nfa.att" => hard_nfa(rng(5)),
            "nfa-edited.att" => with_one_more_move(hard_nfa(rng(5)), rng(6)),
            "fibonacci.att" => fibonacci_cycle(self.scaled(800_000), false),
            "deep.att" => fibonacci_cycle(self.scaled(800_000), true),
            "word-list.att" => lexicon(rng(7), self.scaled(100_000), 26, false),
            "trie-26.att" => lexicon(rng(7), self.scaled(150_000), 26, true),
            "trie-1000.att" => lexicon(rng(7), self.scaled(20_000), 1000, true),
            _ => return Err(io::Error::other(format!("there is no workload {name}"))),
        };
        let mut out = BufWriter::new(File::create(path)?);
        machine.write_att(&mut out)?;
        out.flush()
    }
}

impl Machine {
    fn write_att(&self, out: &mut impl Write) -> io::Result<()> {
        for [from, to, symbol] in &self.moves {
            writeln!(out, "{from}\t{to}\t{symbol}\t{symbol}")?;
        }
        self.accepting.iter().try_for_each(|state| writeln!(out, "{state}"))
    }
}

fn random_dfa(mut rng: Rng, states: usize, symbols: usize) -> Machine {
    let cells = (0..states).flat_map(|state| (1..=symbols).map(move |symbol| (state, symbol)));
    let moves = cells.map(|(state, symbol)| [state, rng.usize(..states), symbol]).collect();
    Machine { moves, accepting: (0..states).filter(|_| rng.bool()).collect() }
}

/// The union of two complete DFAs over two symbols, with every pair of their states.
fn union(left: &Machine, right: &Machine) -> Machine {
    let width = right.moves.len() / 2;
    let [left_accepts, right_accepts] =
        [left, right].map(|dfa| dfa.accepting.iter().copied().collect::<HashSet<_>>());
    let mut union = Machine::default();
    for pair in 0..left.moves.len() / 2 * width {
        let (p, q) = (pair / width, pair % width);
        for column in 0..2 {
            let target = left.moves[2 * p + column][1] * width + right.moves[2 * q + column][1];
            union.moves.push([pair, target, column + 1]);
        }
        union.accepting.extend((left_accepts.contains(&p) || right_accepts.contains(&q)).then_some(pair));
    }
    union
}

/// The words whose `k`th symbol from the end is 2, and whose last is one of `endings`. A DFA needs 2^k
/// states for them when both endings are allowed.
fn kth_from_last(k: usize, endings: &[usize]) -> Machine {
    let mut moves = vec![[0, 0, 1], [0, 0, 2], [0, 1, 2]];
    moves.extend((1..k - 1).flat_map(|state| [[state, state + 1, 1], [state, state + 1, 2]]));
    moves.extend(endings.iter().map(|&symbol| [k - 1, k, symbol]));
    Machine { moves, accepting: vec![k] }
}

const NFA_STATES: usize = 150;

/// A random NFA with 1.25 moves for each state and symbol, near the density at which subsets are most
/// numerous. Their number varies a hundredfold by chance, so machines are drawn until it is moderate.
fn hard_nfa(mut rng: Rng) -> Machine {
    loop {
        let mut moves = BTreeSet::from([[0, 1, 1], [0, 2, 2]]);
        for symbol in [1, 2] {
            moves.extend(
                (0..NFA_STATES * 5 / 4).map(|_| [rng.usize(..NFA_STATES), rng.usize(..NFA_STATES), symbol]),
            );
        }
        let nfa = Machine {
            moves: moves.into_iter().collect(),
            accepting: (0..NFA_STATES).filter(|_| rng.bool()).collect(),
        };
        if (250_000..600_000).contains(&count_subsets(&nfa, 600_000)) {
            return nfa;
        }
    }
}

/// How many subsets are reachable, or a little over `limit` if there are more.
fn count_subsets(nfa: &Machine, limit: usize) -> usize {
    type Subset = [u64; NFA_STATES.div_ceil(64)];
    let mut start = Subset::default();
    start[0] = 1;
    let (mut seen, mut pending) = (HashSet::from([start]), vec![start]);
    while seen.len() < limit
        && let Some(subset) = pending.pop()
    {
        let mut targets = [Subset::default(); 2];
        for &[from, to, symbol] in &nfa.moves {
            targets[symbol - 1][to / 64] |= (subset[from / 64] >> (from % 64) & 1) << (to % 64);
        }
        pending.extend(targets.into_iter().filter(|&target| seen.insert(target)));
    }
    seen.len()
}

fn with_one_more_move(mut nfa: Machine, mut rng: Rng) -> Machine {
    nfa.moves.push([rng.usize(..NFA_STATES), rng.usize(..NFA_STATES), 1]);
    nfa.moves.sort_unstable();
    nfa.moves.dedup();
    nfa
}

/// A cycle that accepts as a Fibonacci word says: the worst case of Hopcroft's algorithm, and quadratic
/// for Moore's. With `loops`, a second symbol leaves each state where it is.
fn fibonacci_cycle(at_least: usize, loops: bool) -> Machine {
    let (mut word, mut previous_length) = (vec![false, true], 1);
    while word.len() < at_least {
        let length = word.len();
        word.extend_from_within(..previous_length);
        previous_length = length;
    }
    let mut cycle = Machine::default();
    for (state, &accepts) in word.iter().enumerate() {
        cycle.moves.push([state, (state + 1) % word.len(), 1]);
        cycle.moves.extend(loops.then_some([state, state, 2]));
        cycle.accepting.extend(accepts.then_some(state));
    }
    cycle
}

/// A path for each of some random words, over letters of unequal frequency. If the words share their
/// prefixes, it is a DFA.
fn lexicon(mut rng: Rng, words: usize, letters: usize, shares_prefixes: bool) -> Machine {
    let (mut machine, mut children) = (Machine::default(), HashMap::new());
    for word in 0..words {
        let mut state = 0;
        for _ in 0..rng.usize(4..=12) {
            let letter = 1 + (letters as f64 * rng.f64().powi(2)) as usize;
            let (owner, fresh) = ((!shares_prefixes).then_some(word), children.len() + 1);
            state = *children.entry((state, letter, owner)).or_insert(fresh);
        }
        machine.accepting.push(state);
    }
    machine.moves = children.into_iter().map(|((from, letter, _), to)| [from, to, letter]).collect();
    machine.moves.sort_unstable();
    machine
}
