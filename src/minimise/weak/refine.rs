//! Splits blocks by the moves that their states can make, a [batch](super::batch) a round.
//!
//! A block is a splitter each time that it is made or shrinks. Its moves are the labels of the steps
//! that enter it from states which are not alone in their blocks. So once no splitter is left, all
//! states of a block can answer each step of any of them: the blocks are a bisimulation.
//!
//! Fewer than 2n blocks ever exist, so with k labels there are fewer than 2n (k + 1) moves. A batch
//! takes O(m + n), and is full or ends with a splitter's last move. That is O(k n (m + n)) in all.
//!
//! States that come apart in a round differ in a move between the blocks of the round before, which
//! is all that a formula needs.

use super::batch::Batch;
use super::blocks::Blocks;
use super::graph::{Ordered, SILENT};
use super::lists::Lists;
use super::runs::{self, ENDLESS, Run};
use super::splitters::{Splitters, Turn};
use super::spread::{NO_LANES, both, either, lane, without};
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// Which silent steps a move may have. Without any, both give strong bisimilarity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Moves {
    /// Any, before and after its own step.
    Weak,
    /// Those within a block, before its own step. This is for formulas: the engines are faster, but
    /// keep no history.
    Branching,
}

/// The blocks of equivalent states, or coarser ones as soon as a pair of `watched` states has come
/// apart. States have the numbers that the graph was made from.
pub(crate) fn refine(
    graph: &Ordered,
    moves: Moves,
    watched: &[[u32; 2]],
    control: &Control,
) -> Result<Blocks> {
    let state_count = graph.sources.state_count;
    let mut refiner = Refiner {
        graph,
        moves,
        watched,
        control,
        blocks: Blocks::new(state_count)?,
        splitters: Splitters::new(state_count)?,
        listed: Buf::new(),
        is_listed: Buf::zeroed(graph.uses.len())?,
        marked: Buf::new(),
        ceiling: state_count - 1,
    };
    refiner.split_by_runs()?;
    refiner.split_by_moves()?;
    refiner.blocks.renumber(&graph.numbers)?;
    Ok(refiner.blocks)
}

struct Refiner<'a> {
    graph: &'a Ordered,
    moves: Moves,
    watched: &'a [[u32; 2]],
    control: &'a Control<'a>,
    blocks: Blocks,
    splitters: Splitters,
    /// The moves that wait for a batch, as a label and a block.
    listed: Buf<(u32, u32)>,
    /// Scratch: the labels that are listed for the current splitter.
    is_listed: Buf<bool>,
    /// Scratch: the blocks that have marked states.
    marked: Buf<u32>,
    /// All states above this one are alone in their blocks.
    ceiling: u32,
}

impl Refiner<'_> {
    fn is_done(&self) -> bool {
        let block = |state: u32| self.blocks.of(self.graph.numbers[state as usize]);
        self.blocks.count() == self.graph.sources.state_count
            || self.watched.iter().any(|pair| block(pair[0]) != block(pair[1]))
    }

    /// Splits by the [runs] of each common label. The states with one length leave in a round of
    /// their own, after those with less, as they cannot move to a block where runs are as long.
    fn split_by_runs(&mut self) -> Result<()> {
        let (sources, control) = (&self.graph.sources, self.control);
        let share = control.thresholds().common_label_share;
        for (&(old_label, count), label) in self.graph.uses.iter().zip(0..) {
            if count.saturating_mul(share) <= sources.visible.all().len() || self.is_done() {
                continue;
            }
            let lengths = runs::longest(sources, label, control)?;
            let finite = lengths.iter().copied().zip(0..).filter(|entry| entry.0 != ENDLESS);
            let bound = finite.clone().fold(0, |bound, entry| bound.max(entry.0 + 1));
            let by_length = Lists::new(bound, finite, control)?;
            for length in 0..bound {
                self.split(by_length.of(length), |state| lengths[state as usize] == length)?;
                self.blocks.note_run(Run { label: old_label, length: length + 1 })?;
            }
        }
        Ok(())
    }

    fn split_by_moves(&mut self) -> Result<()> {
        let mut batch = Batch::new(self.graph, self.control)?;
        loop {
            let count = self.blocks.count();
            for block in 0..count {
                self.splitters.add(block, self.blocks.members(block).len())?;
            }
            // Either order alone is slow on some systems, so they get equal shares of the work.
            let mut spent = [0; 2];
            while !self.is_done() {
                let turn = if spent[0] <= spent[1] { Turn::Smallest } else { Turn::Largest };
                let work_before = self.control.work();
                self.list_moves(turn, batch.width)?;
                if self.listed.is_empty() {
                    break;
                }
                self.find_starts(&mut batch)?;
                self.split(batch.starts.states(), |state| batch.starts.of(state))?;
                spent[turn as usize] += self.control.work() - work_before;
            }
            // A block that splits takes branching moves from its states, whatever their targets.
            if self.moves == Moves::Weak || self.blocks.count() == count || self.is_done() {
                return Ok(());
            }
        }
    }

    /// Takes splitters until their moves fill a batch, or the next is far larger than the first.
    fn list_moves(&mut self, turn: Turn, width: usize) -> Result<()> {
        let (sources, blocks) = (&self.graph.sources, &self.blocks);
        // A block that has split since will have its moves listed again.
        while self.listed.last().is_some_and(|&(_, block)| self.splitters.has(block)) {
            self.listed.pop();
        }
        let mut most_states = usize::MAX;
        while self.listed.len() < width
            && let Some(block) = self.splitters.take(turn, most_states)
        {
            let first = self.listed.len();
            for &state in blocks.members(block) {
                let leaves = |&&source: &&u32| blocks.of(source) != block;
                let silent = sources.silent.of(state).iter().filter(leaves);
                let visible = sources.visible.of(state).iter().copied();
                for (label, source) in silent.map(|&source| (SILENT, source)).chain(visible) {
                    if !self.is_listed[label as usize] && !blocks.is_alone(source) {
                        self.is_listed[label as usize] = true;
                        self.listed.push((label, block))?;
                    }
                }
                let steps = sources.silent.of(state).len() + sources.visible.of(state).len();
                self.control.spend(1 + steps)?;
            }
            for &(label, _) in &self.listed[first..] {
                self.is_listed[label as usize] = false;
            }
            if matches!(turn, Turn::Smallest) && self.listed.len() > first {
                most_states = most_states.min(blocks.members(block).len().saturating_mul(16));
            }
        }
        Ok(())
    }

    /// Takes a batch of the listed moves, and finds the states that can make them.
    fn find_starts(&mut self, batch: &mut Batch<'_>) -> Result<()> {
        let (silent, blocks, control) = (&self.graph.sources.silent, &self.blocks, self.control);
        while blocks.is_alone(self.ceiling) {
            self.ceiling -= 1;
        }
        let first = self.listed.len().saturating_sub(batch.width);
        let taken = &self.listed[first..];
        batch.begin(taken.iter().map(|&(label, _)| label), self.ceiling)?;
        let is_weak = self.moves == Moves::Weak;
        let is_inert = |source, target| blocks.of(source) == blocks.of(target);
        let mut next_lanes = (0..).map(lane);
        for alike in taken.chunk_by(|left, right| left.1 == right.1) {
            let lanes = next_lanes.by_ref().take(alike.len()).fold(NO_LANES, either);
            let silent_lane = both(lanes, batch.lanes_of(SILENT));
            for &target in blocks.members(alike[0].1) {
                batch.ends.add(target, without(lanes, silent_lane));
                // A silent move is its last step, if it needs one, and what comes before.
                let sources = if is_weak { &[target] } else { silent.of(target) };
                for &source in sources.iter().filter(|&&from| is_weak || !is_inert(from, target)) {
                    batch.starts.add(source, silent_lane);
                }
                control.spend(1 + sources.len())?;
            }
        }
        self.listed.truncate(first);
        batch.ends.close(silent, |_, _| is_weak, control)?;
        batch.step_back(control)?;
        batch.starts.close(silent, |source, target| is_weak || is_inert(source, target), control)
    }

    /// Splits the blocks of `states` in one round. Their other states share one signature.
    fn split<S: Ord + Copy>(&mut self, states: &[u32], signature: impl Fn(u32) -> S) -> Result<()> {
        self.blocks.begin_round();
        self.marked.clear();
        for &state in states {
            if self.blocks.mark(state) {
                self.marked.push(self.blocks.of(state))?;
            }
            self.control.spend(1)?;
        }
        for &block in &self.marked {
            let new = self.blocks.split(block, &signature, self.control)?;
            for part in (!new.is_empty()).then_some(block).into_iter().chain(new) {
                self.splitters.add(part, self.blocks.members(part).len())?;
            }
        }
        self.control.set_done(self.blocks.count().into());
        Ok(())
    }
}
