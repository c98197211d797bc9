//! A round over all nodes. It needs no incoming edges, and reads the graph front to back.
//!
//! Inert edges stay inside a block, so threads can take a range of blocks each.

use std::ops::Range;

use super::classes::UNTOUCHED;
use super::classifier::Classifier;
use super::{Refiner, Verdict};
use crate::error::Result;
use crate::runtime::memory::Buf;
use crate::runtime::parallel;
use crate::runtime::word::Word;

/// Every thread scans the blocks of all nodes, so more than this many gain little.
const MAX_SHARDS: usize = 8;

/// One thread's part of a sweep, on cache lines of its own.
#[repr(align(128))]
struct Shard<W> {
    blocks: Range<u32>,
    classifier: Classifier<W>,
    is_complete: bool,
}

/// Where the nodes of an old block go.
#[derive(Clone, Copy)]
struct Route {
    /// Where the homes of its shard's classes start: each shard numbers its own.
    first_home: u32,
    untouched: u32,
}

impl<W: Word> Refiner<'_, W> {
    pub(super) fn sweep(&mut self) -> Result<Verdict> {
        let mut shards = self.shards()?;
        self.classify_shards(&mut shards)?;
        if !shards.iter().all(|shard| shard.is_complete) {
            return Ok(Verdict::OutOfBudget);
        }

        let mut homes = Buf::new();
        let mut routes = Buf::with_capacity(self.blocks.count() as usize)?;
        self.blocks.start_round()?;
        for shard in &shards {
            let first_home = homes.len() as u32;
            routes
                .extend(shard.blocks.clone().map(|block| Route { first_home, untouched: block }))?;
            self.blocks.split(shard.classifier.classes.all(), &mut homes)?;
        }
        for &(block, home) in self.blocks.evicted() {
            routes[block as usize].untouched = home;
        }
        self.control.spend(routes.len() + 2 * homes.len())?;
        if self.blocks.count() == self.partition.block_count {
            return Ok(Verdict::Stable);
        }
        drop(shards);
        self.move_all(&homes, &routes)?;
        Ok(Verdict::Refined)
    }

    /// Cuts the blocks into ranges with about the same number of nodes.
    fn shards(&self) -> Result<Buf<Shard<W>>> {
        let count = parallel::threads_for(self.control, self.graph.size()).min(MAX_SHARDS);
        let sizes = self.blocks.sizes();
        let load = |size: u32| if size > 1 { u64::from(size) } else { 0 };
        let total: u64 = sizes.iter().map(|&size| load(size)).sum();
        let mut shards = Buf::with_capacity(count)?;
        let (mut end, mut taken) = (0, 0);
        for number in 1..=count as u64 {
            let (start, goal, mut splittable) = (end, total * number / count as u64, 0);
            while end < sizes.len() && taken + load(sizes[end]) / 2 <= goal {
                taken += load(sizes[end]);
                splittable += usize::from(sizes[end] > 1);
                end += 1;
            }
            if start < end {
                let mut classifier = Classifier::new(self.control.thresholds());
                classifier.classes.reset(2 * splittable + 6)?;
                shards.push(Shard {
                    blocks: start as u32..end as u32,
                    classifier,
                    is_complete: false,
                })?;
            }
        }
        self.control.spend(2 * sizes.len())?;
        Ok(shards)
    }

    fn classify_shards(&self, shards: &mut [Shard<W>]) -> Result<()> {
        let (round, sizes) = (self.round(), self.blocks.sizes());
        let length = self.control.thresholds().chunk_length;
        let allowance = self.budget.remaining(self.control) / shards.len() as u64;
        parallel::share(self.control, self.graph.size(), shards.iter_mut(), |shard, worker| {
            let mut nodes = Buf::zeroed(length.min(round.block_of.len()))?;
            let (first_block, block_count) = (shard.blocks.start, shard.blocks.len() as u32);
            let mut spent = 0;
            for (blocks, first_node) in round.block_of.chunks(length).zip((0..).step_by(length)) {
                if spent > allowance {
                    return Ok(());
                }
                let mut count = 0;
                for (&block, node) in blocks.iter().zip(first_node..) {
                    let is_ours = block.wrapping_sub(first_block) < block_count;
                    nodes[count] = node;
                    count += usize::from(is_ours & (sizes[block as usize] > 1));
                }
                let work = blocks.len() + shard.classifier.classify(&round, &nodes[..count])?;
                spent += work as u64;
                worker.spend(work)?;
            }
            shard.is_complete = true;
            Ok(())
        })
    }

    fn move_all(&mut self, homes: &[u32], routes: &[Route]) -> Result<()> {
        let (length, work) = (self.control.thresholds().chunk_length * 4, self.class_of.len());
        let chunks =
            self.partition.block_of.chunks_mut(length).zip(self.class_of.chunks_mut(length));
        parallel::share(self.control, work, chunks, |(blocks, classes), worker| {
            for (block, class) in blocks.iter_mut().zip(classes) {
                let class = std::mem::replace(class.get_mut(), UNTOUCHED);
                let route = routes[*block as usize];
                let home = homes[(route.first_home + class) as usize];
                *block = if class == UNTOUCHED { route.untouched } else { home };
            }
            worker.spend(blocks.len())
        })
    }
}
