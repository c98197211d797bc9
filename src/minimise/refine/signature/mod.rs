//! Refinement by inductive signatures: the fastest method on real systems, and quadratic on bad
//! ones, so it runs under a [budget].
//!
//! Each round sorts the nodes of each block into classes and splits the block into them. An acyclic
//! graph takes one round, in [layers] by [height](heights). Any other starts with plain
//! [sweeps](sweep). If those do not finish soon, it goes on in layers by [distance](distances), and
//! once few nodes move the rounds are [incremental].

mod blocks;
mod budget;
mod classifier;
mod dirty;
mod distances;
mod heights;
mod incoming;
mod incremental;
mod label_sets;
mod layers;
mod members;
mod sweep;

use std::sync::atomic::AtomicU32;

use blocks::Blocks;
use budget::Budget;
use classifier::{Classifier, Round, UNTOUCHED};
use heights::Heights;

use crate::error::Result;
use crate::minimise::prepare::{Graph, Partition};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;
use crate::runtime::word::Word;

/// Sweeps go on while at least one node in this many moves.
const SWEEP_RATIO: usize = 8;

/// Shallow systems take fewer sweeps than this, and would not earn back their ranks.
const SHALLOW_SWEEPS: u32 = 8;

/// About how many times m + n ranking takes.
const RANKING_COST: u64 = 2;

/// How a round, or a series of them, ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Refined,
    Stable,
    /// The partition is coarser than it could be, but separates no bisimilar nodes.
    OutOfBudget,
}

struct Refiner<'a, W> {
    graph: &'a Graph<W>,
    partition: &'a mut Partition,
    blocks: Blocks,
    /// Without internal edges only plain sweeps need it, and it is empty in other rounds.
    class_of: Buf<AtomicU32>,
    has_internal_edges: bool,
    /// The graph turned round, once nothing cheaper will do.
    incoming: Option<Graph<u32>>,
    budget: Budget,
    rounds: u32,
    /// The value of the work counter from which incremental rounds have cost as much as ranks would.
    work_to_rank: u64,
    control: &'a Control<'a>,
}

/// Refines `partition` without separating bisimilar nodes, and returns whether it is stable.
pub(super) fn refine<W: Word>(
    graph: &Graph<W>,
    partition: &mut Partition,
    control: &Control,
) -> Result<bool> {
    if partition.block_count == graph.node_count() {
        return Ok(true);
    }
    let has_internal_edges = graph.has_internal_edges();
    let mut refiner = Refiner {
        graph,
        blocks: Blocks::of(partition)?,
        partition,
        class_of: Buf::zeroed(if has_internal_edges { graph.node_count() as usize } else { 0 })?,
        has_internal_edges,
        incoming: None,
        budget: Budget::new(graph.node_count(), graph.size(), control),
        rounds: 0,
        work_to_rank: u64::MAX,
        control,
    };
    let verdict = refiner.run()?;
    refiner.partition.block_count = refiner.blocks.count();
    Ok(verdict == Verdict::Stable)
}

impl<W: Word> Refiner<'_, W> {
    fn run(&mut self) -> Result<Verdict> {
        let (graph, control) = (self.graph, self.control);
        let is_rankable = graph.node_count() >= control.thresholds().least_ranked_nodes;
        if is_rankable && let Some(heights) = heights::by_height(graph, control)? {
            match self.sweep_by_height(heights)? {
                Verdict::Refined => self.forget_rounds()?,
                verdict => return Ok(verdict),
            }
        }
        let wants_ranks = |refiner: &Self| is_rankable && refiner.ranks_pay();

        let mut verdict = match self.blocks.count() {
            1 if is_rankable => self.one_round(Self::split_by_labels)?,
            _ => self.one_round(Self::sweep)?,
        };
        while verdict == Verdict::Refined && !wants_ranks(self) && self.sweeps_pay(false) {
            verdict = self.one_round(Self::sweep)?;
        }
        if verdict != Verdict::Refined {
            return Ok(verdict);
        } else if !self.has_internal_edges {
            self.class_of = Buf::new();
        }

        if !wants_ranks(self) {
            self.work_to_rank = control.work() + RANKING_COST * graph.size() as u64;
            verdict = self.revisit_until(wants_ranks)?;
        }
        if verdict == Verdict::Refined {
            verdict = self.sweep_by_distance()?;
        }
        if verdict == Verdict::Refined {
            verdict = self.revisit_until(|_| false)?;
        }
        Ok(verdict)
    }

    /// All that a layer leads to is final by the time of its turn, and so then is the layer. Only
    /// a lowest layer with loops needs rounds, and if it needs many, the graph is left unfinished.
    fn sweep_by_height(
        &mut self,
        Heights { mut layers, has_final_loops }: Heights,
    ) -> Result<Verdict> {
        self.split_by_rank(&mut layers)?;
        if has_final_loops {
            let (mut lowest, mut verdict) = (layers.lowest()?, Verdict::Refined);
            while verdict == Verdict::Refined && self.rounds < SHALLOW_SWEEPS {
                verdict = self.one_round(|refiner| refiner.sweep_layers(&mut lowest))?;
            }
            if verdict != Verdict::Stable {
                return Ok(verdict);
            }
        }
        Ok(match self.one_round(|refiner| refiner.sweep_layers(&mut layers))? {
            Verdict::Refined => Verdict::Stable,
            verdict => verdict,
        })
    }

    /// Makes the next round take no signature for known.
    fn forget_rounds(&mut self) -> Result<()> {
        self.blocks = Blocks::with_sizes(Buf::copy_of(self.blocks.sizes())?);
        self.forget_classes();
        self.control.spend(self.partition.block_of.len())
    }

    fn forget_classes(&mut self) {
        self.class_of.iter_mut().for_each(|class| *class.get_mut() = UNTOUCHED);
    }

    fn sweep_by_distance(&mut self) -> Result<Verdict> {
        let mut layers = self.layers_by_distance()?;
        self.split_by_rank(&mut layers)?;
        loop {
            let verdict = self.one_round(|refiner| refiner.sweep_layers(&mut layers))?;
            if verdict != Verdict::Refined || !self.sweeps_pay(true) {
                return Ok(verdict);
            }
        }
    }

    fn revisit_until(&mut self, is_enough: impl Fn(&Self) -> bool) -> Result<Verdict> {
        let mut state = self.start_incremental()?;
        loop {
            let verdict = self.one_round(|refiner| refiner.revisit(&mut state))?;
            if verdict != Verdict::Refined || is_enough(self) {
                return Ok(verdict);
            }
        }
    }

    fn one_round(&mut self, round: impl FnOnce(&mut Self) -> Result<Verdict>) -> Result<Verdict> {
        if !self.budget.allows_round(self.control) {
            return Ok(Verdict::OutOfBudget);
        }
        let verdict = round(self)?;
        self.rounds += 1;
        self.control.set_done(self.blocks.count().into());
        Ok(if self.blocks.count() == self.graph.node_count() { Verdict::Stable } else { verdict })
    }

    /// Whether another round over all nodes beats looking for those that it concerns.
    fn sweeps_pay(&self, has_incoming: bool) -> bool {
        let by_progress = || {
            let splittable = self.blocks.splittable_count();
            // Sweeps pass over the nodes that are alone, but turning the graph round does not.
            let is_cheaper = !has_incoming && splittable < self.graph.node_count() as usize / 2;
            self.blocks.moved_count() >= splittable / SWEEP_RATIO
                || (is_cheaper && self.rounds < SHALLOW_SWEEPS)
        };
        let forced = self.control.thresholds().sweeps;
        self.blocks.first_new() == 0 || forced.map_or_else(by_progress, |count| self.rounds < count)
    }

    /// Whether so many rounds seem to be left that ranks will earn back what they cost.
    ///
    /// An inductive signature sees far along tau paths, and many blocks mean that few steps tell
    /// nodes apart. With neither, a plain sweep only looks one step further.
    fn ranks_pay(&self) -> bool {
        let by_progress = || {
            let may_be_shallow = self.has_internal_edges
                || self.blocks.count() as usize >= self.graph.node_count() as usize / SWEEP_RATIO;
            match self.work_to_rank {
                _ if !may_be_shallow => true,
                u64::MAX => self.rounds >= SHALLOW_SWEEPS,
                work => self.control.work() >= work,
            }
        };
        let forced = self.control.thresholds().unranked_rounds;
        forced.map_or_else(by_progress, |count| self.rounds >= count)
    }

    fn round(&self) -> Round<'_, W> {
        Round {
            graph: self.graph,
            block_of: &self.partition.block_of,
            class_of: self.has_internal_edges.then_some(&self.class_of),
            first_new: self.blocks.first_new(),
        }
    }

    /// Fills `classes` with those of `nodes` on this thread, or returns false if the budget ends.
    fn classify(
        &self,
        classifier: &mut Classifier<W>,
        round: &Round<W>,
        nodes: &[u32],
        classes: &mut Buf<u32>,
    ) -> Result<bool> {
        let length = self.control.thresholds().chunk_length;
        classes.resize(nodes.len(), 0)?;
        for (nodes, classes) in nodes.chunks(length).zip(classes.chunks_mut(length)) {
            let allowed = self.budget.remaining(self.control);
            let work = classifier.classify(round, nodes, classes, allowed)?;
            self.control.spend(work)?;
            if work > allowed {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
