//! The first round on one block, by the labels that each node can do after internal steps.
//!
//! It goes by a hash of that set, and skips the comparison. Nodes whose hashes collide stay in one
//! block, which is safe: the next round takes no signature for known.

use std::hint::select_unpredictable;
use std::sync::atomic::AtomicU32;

use super::blocks::Blocks;
use super::classifier::UNTOUCHED;
use super::{Refiner, Verdict};
use crate::error::Result;
use crate::lts::edge::Packing;
use crate::runtime::memory::Buf;
use crate::runtime::numbering::FirstSight;
use crate::runtime::word::Word;

/// More hashes than two to this power would miss the cache.
const MOST_HASH_BITS: u32 = 18;

impl<W: Word> Refiner<'_, W> {
    pub(super) fn split_by_labels(&mut self) -> Result<Verdict> {
        let (graph, thresholds) = (self.graph, self.control.thresholds());
        let bits = (graph.node_count().ilog2() + 3).min(MOST_HASH_BITS);
        let (mut numbers, mut sizes) = (FirstSight::new(1 << bits)?, Buf::new());
        let (length, sets) = (thresholds.chunk_length, &mut *self.class_of);
        for (blocks, first) in self.partition.block_of.chunks_mut(length).zip((0..).step_by(length))
        {
            let starts = &graph.starts[first..=first + blocks.len()];
            for ((block, row), node) in blocks.iter_mut().zip(starts.windows(2)).zip(first..) {
                let edges = &graph.edges[row[0] as usize..row[1] as usize];
                let set = match self.has_internal_edges {
                    true => note_weak_labels(node, edges, graph.packing, sets).into(),
                    false => edges
                        .iter()
                        .fold(0, |set: u64, &edge| set | 1 << (graph.packing.label(edge) % 64)),
                };
                let hash = (set ^ set >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits);
                *block = numbers.see((hash as u32 & thresholds.hash_mask) as usize);
            }
            sizes.resize(numbers.count() as usize, 0)?;
            blocks.iter().for_each(|&block| sizes[block as usize] += 1);
            self.control.spend(blocks.len() + (starts[blocks.len()] - starts[0]) as usize)?;
        }
        sets.iter_mut().for_each(|set| *set.get_mut() = UNTOUCHED);
        self.blocks = Blocks::with_sizes(sizes);
        Ok(Verdict::Refined)
    }
}

/// A bit for each label of the node and of its internal successors, whose `sets` are known.
#[inline(always)]
fn note_weak_labels<W: Word>(
    node: usize,
    edges: &[W],
    packing: Packing,
    sets: &mut [AtomicU32],
) -> u32 {
    let mut set = 0;
    for &edge in edges {
        let inherited = *sets[packing.target(edge) as usize].get_mut();
        set |= select_unpredictable(
            packing.is_internal(edge),
            inherited,
            1 << (packing.label(edge) % 32),
        );
    }
    *sets[node].get_mut() = set;
    set
}
