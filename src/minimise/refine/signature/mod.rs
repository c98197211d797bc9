//! Refinement by inductive signatures: the fastest method on real systems, and quadratic on bad
//! ones, so it runs under a [budget].
//!
//! Each round sorts the nodes of each block into classes and splits the block into them. Rounds
//! [sweep] over all nodes while many move, and are [incremental] from then on.

mod blocks;
mod budget;
mod classes;
mod classifier;
mod dirty;
mod incremental;
mod members;
mod subset;
mod sweep;

use std::sync::atomic::AtomicU32;

use blocks::Blocks;
use budget::Budget;
use classifier::Round;

use crate::error::Result;
use crate::minimise::prepare::{Graph, Partition};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;
use crate::runtime::word::Word;

/// Sweeps go on while at least one node in this many moves.
const SWEEP_RATIO: usize = 8;

/// How a round ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Refined,
    Stable,
    /// The round was abandoned, and the partition is as it was before.
    OutOfBudget,
}

struct Refiner<'a, W> {
    graph: &'a Graph<W>,
    partition: &'a mut Partition,
    blocks: Blocks,
    class_of: Buf<AtomicU32>,
    has_internal_edges: bool,
    budget: Budget,
    control: &'a Control<'a>,
}

/// Refines `partition` without separating bisimilar nodes, and returns whether it is stable.
pub(super) fn refine<W: Word>(
    graph: &Graph<W>,
    partition: &mut Partition,
    control: &Control,
) -> Result<bool> {
    let node_count = graph.node_count();
    let mut refiner = Refiner {
        graph,
        blocks: Blocks::of(partition)?,
        partition,
        class_of: Buf::zeroed(node_count as usize)?,
        has_internal_edges: graph.has_internal_edges(),
        budget: Budget::new(node_count, graph.size(), control),
        control,
    };
    let (mut sweeps, mut incremental) = (0, None);
    while refiner.blocks.count() < node_count {
        if !refiner.budget.allows_round(control) {
            return Ok(false);
        }
        if incremental.is_none() && refiner.sweeps_stopped_paying(sweeps) {
            incremental = Some(refiner.start_incremental()?);
        }
        let verdict = match &mut incremental {
            Some(state) => refiner.revisit(state)?,
            None => {
                sweeps += 1;
                refiner.sweep()?
            }
        };
        if verdict != Verdict::Refined {
            return Ok(verdict == Verdict::Stable);
        }
        refiner.partition.block_count = refiner.blocks.count();
        control.set_done(refiner.blocks.count().into());
    }
    Ok(true)
}

impl<W: Word> Refiner<'_, W> {
    fn sweeps_stopped_paying(&self, sweeps: u32) -> bool {
        // The first round has no moves to go by.
        sweeps > 0
            && match self.control.thresholds().sweeps {
                Some(forced) => sweeps >= forced,
                None => self.blocks.moved_count() < self.class_of.len() / SWEEP_RATIO,
            }
    }

    fn round(&self) -> Round<'_, W> {
        Round {
            graph: self.graph,
            block_of: &self.partition.block_of,
            class_of: &self.class_of,
            has_internal_edges: self.has_internal_edges,
            first_new: self.blocks.first_new(),
            may_use_vectors: self.control.thresholds().vectors,
        }
    }
}
