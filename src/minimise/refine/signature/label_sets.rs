//! The first round on one block, by the labels that each node can do after internal steps.
//!
//! It goes by a hash of that set, and skips the comparison. Nodes whose hashes collide stay in one
//! block, which is safe: the next round takes no signature for known.
//!
//! Threads work on pieces of the nodes side by side. A node that needs the set of an unfinished one
//! is left to the caller's thread, which numbers the pieces in their order.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::blocks::Blocks;
use super::classifier::UNTOUCHED;
use super::{Refiner, Verdict};
use crate::error::Result;
use crate::minimise::prepare::Graph;
use crate::runtime::memory::Buf;
use crate::runtime::numbering::FirstSight;
use crate::runtime::parallel::pipeline;
use crate::runtime::word::Word;

/// More hashes than two to this power would miss the cache.
const MOST_HASH_BITS: u32 = 18;

/// No set has this, because no label clears the highest bit.
const UNFINISHED: u32 = UNTOUCHED;

#[derive(Default)]
struct Piece {
    nodes: Range<usize>,
    sets: Buf<u32>,
}

/// A set has the bits of its labels cleared, so a union with an unfinished set is unfinished.
struct Sets<'a, W> {
    graph: &'a Graph<W>,
    of_label: Buf<u32>,
    /// Empty if there are no internal edges.
    of_node: &'a [AtomicU32],
}

impl<W: Word> Refiner<'_, W> {
    pub(super) fn split_by_labels(&mut self) -> Result<Verdict> {
        let Self { graph, control, .. } = *self;
        let thresholds = control.thresholds();
        let bits = (graph.node_count().ilog2() + 3).min(MOST_HASH_BITS);
        let (mut numbers, mut sizes) = (FirstSight::new(1 << bits)?, Buf::new());
        let of_label = Buf::collect((0..graph.label_count).map(|label| !(1 << (label % 31))))?;
        let sets = Sets { graph, of_label, of_node: &self.class_of };
        let block_of = &mut *self.partition.block_of;
        let (count, mut end) = (block_of.len(), 0);

        let fill = |piece: &mut Piece| {
            piece.nodes = end..count.min(end + 2 * thresholds.chunk_length);
            end = piece.nodes.end;
            Ok(!piece.nodes.is_empty())
        };
        let work = |piece: &mut Piece, (): &mut ()| {
            piece.sets.resize(piece.nodes.len(), UNFINISHED)?;
            sets.find(piece.nodes.start, &mut piece.sets);
            Ok(())
        };
        let drain = |piece: &mut Piece| {
            let blocks = &mut block_of[piece.nodes.clone()];
            for ((block, set), node) in
                blocks.iter_mut().zip(&mut *piece.sets).zip(piece.nodes.clone())
            {
                if *set == UNFINISHED {
                    sets.find(node, std::slice::from_mut(set));
                }
                let hash = u64::from(*set).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits);
                *block = numbers.see((hash as u32 & thresholds.hash_mask) as usize);
            }
            sizes.resize(numbers.count() as usize, 0)?;
            blocks.iter().for_each(|&block| sizes[block as usize] += 1);
            let edges = graph.starts[piece.nodes.end] - graph.starts[piece.nodes.start];
            control.spend(blocks.len() + edges as usize)
        };
        pipeline::run_with(pipeline::helpers_for_pass(control, graph.size()), fill, work, drain)?;
        self.forget_classes();
        self.blocks = Blocks::with_sizes(sizes);
        Ok(Verdict::Refined)
    }
}

impl<W: Word> Sets<'_, W> {
    /// Fills `sets` with those of the nodes from `first` on.
    #[inline(never)]
    fn find(&self, first: usize, sets: &mut [u32]) {
        let (packing, edges) = (self.graph.packing, &*self.graph.edges);
        let (of_label, of_node) = (&*self.of_label, self.of_node);
        let rows = self.graph.starts[first..].windows(2);
        for ((set, row), node) in sets.iter_mut().zip(rows).zip(first..) {
            let edges = edges[row[0] as usize..row[1] as usize].iter();
            if of_node.is_empty() {
                let labels = edges.fold(0, |set: u64, &edge| set | 1 << (packing.label(edge) % 64));
                *set = (labels.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32 | 1;
                continue;
            }
            *set = edges.fold(!0, |set, &edge| {
                let inherited = of_node[packing.target(edge) as usize].load(Relaxed);
                let own = of_label[packing.label(edge) as usize];
                set & select_unpredictable(packing.is_internal(edge), inherited, own)
            });
            of_node[node].store(*set, Relaxed);
        }
    }
}
