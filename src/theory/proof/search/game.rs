//! Which goals can be proved from one another, with circles that the checker will allow.
//!
//! It is a parity game. The prover picks a move, and a doubter picks one of its premises. The prover
//! wins if the word gets shorter again and again, or if from some point on it is unfolded again and
//! again and never rewritten. That is four nested fixed points.

use super::{Move, Node, State};
use crate::theory::budget::{Budget, Stop};
use crate::theory::proof::check::Descent;

/// For each node, the move by which it is in the set.
type Winners = Vec<Option<usize>>;

/// Marks the goals that are now proved, and drops the moves that need a false one.
pub fn solve(nodes: &mut [Node], budget: &Budget) -> Result<(), Stop> {
    let is_false: Vec<bool> = nodes.iter().map(|node| matches!(node.state, State::False)).collect();
    for node in nodes.iter_mut().filter(|node| node.state == State::Open) {
        node.moves.retain(|it| it.uses.iter().all(|&(used, _)| !is_false[used]));
    }
    let game = Game::of(nodes, budget)?;
    for (node, choice) in game.open.iter().zip(game.winners(budget)?) {
        nodes[*node].state = choice.map_or(State::Open, State::Proved);
    }
    Ok(())
}

/// A move, with those of its premises that are still open, as places in the game.
struct Choice {
    number: usize,
    uses: Vec<(usize, Descent)>,
}

struct Game {
    /// The nodes that could be proved if every circle were allowed.
    open: Vec<usize>,
    choices: Vec<Vec<Choice>>,
}

impl Game {
    fn of(nodes: &[Node], budget: &Budget) -> Result<Self, Stop> {
        let moves = |node: usize| &nodes[node].moves;
        let mut is_hopeful: Vec<bool> =
            nodes.iter().map(|it| matches!(it.state, State::Open | State::Proved(_))).collect();
        let is_playable = |it: &Move, is_hopeful: &[bool]| it.uses.iter().all(|&(used, _)| is_hopeful[used]);
        // Later nodes tend to be premises of earlier ones, so this order needs fewer passes.
        let mut open: Vec<usize> =
            (0..nodes.len()).rev().filter(|&it| matches!(nodes[it].state, State::Open)).collect();
        loop {
            let before = open.len();
            budget.spend(4 * before)?;
            open.retain(|&node| {
                is_hopeful[node] = moves(node).iter().any(|it| is_playable(it, &is_hopeful));
                is_hopeful[node]
            });
            if open.len() == before {
                break;
            }
        }
        let place = |&(used, descent): &(usize, Descent)| {
            Some((open.binary_search_by(|it| used.cmp(it)).ok()?, descent))
        };
        let choices_of = |&node: &usize| {
            let playable = moves(node).iter().enumerate().filter(|(_, it)| is_playable(it, &is_hopeful));
            let mut choices: Vec<Choice> = playable
                .map(|(number, it)| Choice { number, uses: it.uses.iter().filter_map(place).collect() })
                .collect();
            choices.sort_by_key(|choice| moves(node)[choice.number].uses.len());
            choices
        };
        Ok(Self { choices: open.iter().map(choices_of).collect(), open })
    }

    fn winners(&self, budget: &Budget) -> Result<Winners, Stop> {
        let count = |set: &Winners| set.iter().flatten().count();
        let mut shorter: Winners = vec![Some(0); self.open.len()];
        loop {
            let mut rewritten: Winners = vec![None; self.open.len()];
            loop {
                let mut unfolded = shorter.clone();
                loop {
                    let same = self.attracted([&shorter, &rewritten, &unfolded], budget)?;
                    if count(&std::mem::replace(&mut unfolded, same)) == count(&unfolded) {
                        break;
                    }
                }
                if count(&std::mem::replace(&mut rewritten, unfolded)) == count(&rewritten) {
                    break;
                }
            }
            if count(&std::mem::replace(&mut shorter, rewritten)) == count(&shorter) {
                return Ok(shorter);
            }
        }
    }

    /// The innermost fixed point. The nodes of `rewritten` keep their moves.
    fn attracted(
        &self,
        [shorter, rewritten, unfolded]: [&Winners; 3],
        budget: &Budget,
    ) -> Result<Winners, Stop> {
        let (mut same, mut grew) = (rewritten.clone(), true);
        while std::mem::take(&mut grew) {
            budget.spend(same.len() / 4)?;
            for (node, choices) in self.choices.iter().enumerate() {
                if same[node].is_none() && unfolded[node].is_some() {
                    budget.spend(choices.len())?;
                    let is_won = |&(used, descent): &(usize, Descent)| match descent {
                        Descent::Shorter => shorter[used].is_some(),
                        Descent::Rewritten => rewritten[used].is_some(),
                        Descent::Unfolded => unfolded[used].is_some(),
                        Descent::Same => same[used].is_some(),
                    };
                    same[node] = choices.iter().find(|it| it.uses.iter().all(is_won)).map(|it| it.number);
                    grew |= same[node].is_some();
                }
            }
        }
        Ok(same)
    }
}
