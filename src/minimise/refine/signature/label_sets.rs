//! The first round on one block without internal edges, where only the labels can differ.
//!
//! It goes by a hash of each node's set of labels, and skips the comparison. Nodes whose hashes
//! collide stay in one block, which is safe: the next round takes no signature for known.

use super::blocks::Blocks;
use super::{Refiner, Verdict};
use crate::error::Result;
use crate::runtime::memory::Buf;
use crate::runtime::numbering::FirstSight;
use crate::runtime::word::Word;

/// More hashes than two to this power would miss the cache.
const MOST_HASH_BITS: u32 = 18;

impl<W: Word> Refiner<'_, W> {
    pub(super) fn split_by_labels(&mut self) -> Result<Verdict> {
        let (graph, thresholds) = (self.graph, self.control.thresholds());
        let bits = (graph.node_count().ilog2() + 1).min(MOST_HASH_BITS);
        let (mut numbers, mut sizes) = (FirstSight::new(1 << bits)?, Buf::new());
        let length = thresholds.chunk_length;
        for (blocks, first) in self.partition.block_of.chunks_mut(length).zip((0..).step_by(length))
        {
            let starts = &graph.starts[first..=first + blocks.len()];
            for (block, row) in blocks.iter_mut().zip(starts.windows(2)) {
                let edges = graph.edges[row[0] as usize..row[1] as usize].iter();
                let labels: u64 =
                    edges.fold(0, |set, &edge| set | 1 << (graph.packing.label(edge) % 64));
                let hash = (labels ^ labels >> 29_u64).wrapping_mul(0x9e37_79b9_7f4a_7c15_u64)
                    >> (64 - bits);
                *block = numbers.see((hash as u32 & thresholds.hash_mask) as usize);
            }
            sizes.resize(numbers.count() as usize, 0)?;
            blocks.iter().for_each(|&block| sizes[block as usize] += 1);
            self.control.spend(blocks.len() + (starts[blocks.len()] - starts[0]) as usize)?;
        }
        self.blocks = Blocks::with_sizes(sizes);
        Ok(Verdict::Refined)
    }
}
