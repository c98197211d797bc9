//! Finds the move that made two states come apart, and all answers that the other state has.

use super::{Effort, Halt};
use crate::compare::game::{Game, Logic};
use crate::minimise::weak::blocks::Blocks;
use crate::runtime::memory::Buf;

/// How many unmatched moves of each kind and state are weighed.
const CANDIDATES: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Any number of silent steps.
    Drift,
    /// Silent steps, and then one more or none. Only branching bisimilarity tells this from a drift.
    Silent,
    /// One step with this label, among the silent steps that the logic allows.
    Visible(u32),
}

/// The state just before a move's own step and the state at its end. Where the logic cannot look at
/// the former, the state that moves stands in for it.
pub(super) type Move = [u32; 2];

pub(super) struct Witness {
    /// Which of the two states moves.
    pub mover: usize,
    pub kind: Kind,
    pub taken: Move,
    pub answers: Buf<Move>,
}

/// The earliest round in which an answer came apart from the move, and at which end.
pub(super) fn weak_spot(blocks: &Blocks, taken: Move, answer: Move) -> (u32, usize) {
    let [before, after] = [0, 1].map(|end| blocks.parting(taken[end], answer[end]));
    let [before, after] = [before, after].map(|round| round.unwrap_or(u32::MAX));
    if before < after { (before, 0) } else { (after, 1) }
}

pub(super) struct Finder<'a> {
    game: &'a Game,
    blocks: &'a Blocks,
    effort: Effort<'a>,
    /// Scratch: the states in the closure that is being made.
    is_seen: Buf<bool>,
    /// Scratch: the moves of one kind of both states, sorted by the blocks of their ends.
    keyed: [Buf<([u32; 2], Move)>; 2],
    /// The round before the one in which the two states came apart.
    round: u32,
    /// The best witness so far, with its estimated cost.
    best: Option<(u64, Witness)>,
}

impl<'a> Finder<'a> {
    pub fn new(game: &'a Game, blocks: &'a Blocks, effort: Effort<'a>) -> Result<Self, Halt> {
        let is_seen = Buf::zeroed(game.graph.state_count as usize)?;
        Ok(Self { game, blocks, effort, is_seen, keyed: Default::default(), round: 0, best: None })
    }

    /// Of the moves that separate `pair`, the one whose answers look the cheapest to exclude.
    pub fn find(&mut self, pair: [u32; 2]) -> Result<Witness, Halt> {
        let (graph, logic) = (&self.game.graph, self.game.logic);
        self.round = self.blocks.parting(pair[0], pair[1]).expect("the states came apart") - 1;
        let reached = [self.closure([pair[0]])?, self.closure([pair[1]])?];

        if reached.iter().any(|states| states.len() > 1) {
            for side in 0..2 {
                self.list(side, reached[side].iter().map(|&end| [pair[side], end]))?;
            }
            self.weigh(Kind::Drift)?;
            if logic == Logic::Branching {
                let maybe_silent = |&via: &u32| {
                    graph.silent.of(via).iter().copied().chain([via]).map(move |end| [via, end])
                };
                for (side, states) in reached.iter().enumerate() {
                    self.list(side, states.iter().flat_map(maybe_silent))?;
                }
                self.weigh(Kind::Silent)?;
            }
        }

        let mut steps = Buf::new();
        for (side, states) in reached.iter().enumerate() {
            for &via in states {
                let tagged = |&(label, end): &(u32, u32)| (label, side, [via, end]);
                steps.extend(graph.visible.of(via).iter().map(tagged))?;
            }
        }
        self.effort.spend(4 * steps.len() + 16)?;
        steps.sort_unstable();
        for alike in steps.chunk_by(|left, right| left.0 == right.0) {
            for (side, &state) in pair.iter().enumerate() {
                let moves = alike.iter().filter(|step| step.1 == side).map(|step| step.2);
                // In round 0 all ends are alike, so there is no need to look further.
                if logic == Logic::Weak && self.round > 0 {
                    let ends = self.closure(moves.map(|[_, end]| end))?;
                    self.list(side, ends.iter().map(|&end| [state, end]))?;
                } else {
                    self.list(side, moves)?;
                }
            }
            self.weigh(Kind::Visible(alike[0].0))?;
        }
        Ok(self.best.take().expect("states come apart by a move").1)
    }

    /// The states that `starts` reach by silent steps, the nearest first.
    fn closure(&mut self, starts: impl IntoIterator<Item = u32>) -> Result<Buf<u32>, Halt> {
        let mut is_new = |state: &u32| !std::mem::replace(&mut self.is_seen[*state as usize], true);
        let mut states = Buf::collect(starts.into_iter().filter(&mut is_new))?;
        let mut next = 0;
        while let Some(&state) = states.get(next) {
            let successors = self.game.graph.silent.of(state);
            self.effort.spend(1 + successors.len())?;
            states.extend(successors.iter().copied().filter(&mut is_new))?;
            next += 1;
        }
        states.iter().for_each(|&state| self.is_seen[state as usize] = false);
        Ok(states)
    }

    fn list(&mut self, side: usize, moves: impl Iterator<Item = Move>) -> Result<(), Halt> {
        let keyed = &mut self.keyed[side];
        let block = |state| self.blocks.after_round(self.round, state);
        keyed.clear();
        keyed.extend(moves.map(|ends| (ends.map(block), ends)))?;
        keyed.sort_unstable();
        self.effort.spend(4 * keyed.len())
    }

    /// Keeps the best of the listed moves that the other state cannot match.
    fn weigh(&mut self, kind: Kind) -> Result<(), Halt> {
        for mover in 0..2 {
            let (moves, answers) = (&self.keyed[mover], &self.keyed[1 - mover]);
            let unmatched = (moves.chunk_by(|left, right| left.0 == right.0).map(|alike| alike[0]))
                .filter(|(key, _)| answers.binary_search_by_key(key, |answer| answer.0).is_err());
            for (_, taken) in unmatched.take(CANDIDATES) {
                self.effort.spend(2 * answers.len())?;
                // Deep conjuncts weigh the most, and a tie goes to the move that needs no negation.
                let depths = answers.iter().map(|answer| weak_spot(self.blocks, taken, answer.1).0);
                let mut weights = depths.map(|depth| u64::from(depth).pow(2).saturating_mul(2));
                let if_best =
                    |cost| self.best.as_ref().is_none_or(|best| cost < best.0).then_some(cost);
                let add = |cost: u64, weight| if_best(cost.saturating_add(weight));
                if let Some(cost) = weights.try_fold(mover as u64, add).and_then(if_best) {
                    let answers = Buf::collect(answers.iter().map(|answer| answer.1))?;
                    self.best = Some((cost, Witness { mover, kind, taken, answers }));
                }
            }
        }
        Ok(())
    }
}
