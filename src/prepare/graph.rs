//! The graph that the engines refine.

use std::ops::Range;

use crate::lts::edge::{Packing, Word};
use crate::memory::Buf;

/// Edges grouped by source. A node's edges have no order and may repeat.
pub(crate) struct Graph<W> {
    /// Node `v` has the edges `starts[v]..starts[v + 1]`.
    pub starts: Buf<u32>,
    pub edges: Buf<W>,
    pub packing: Packing,
    /// One more than the highest label index.
    pub label_count: usize,
}

impl<W: Word> Graph<W> {
    #[inline]
    pub fn node_count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    #[inline]
    pub fn positions(&self, node: u32) -> Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    #[inline]
    pub fn edges_of(&self, node: u32) -> &[W] {
        &self.edges[self.positions(node)]
    }
}

/// A partition of a graph's nodes into blocks that are numbered from 0, none of them empty.
pub(crate) struct Partition {
    pub block_of: Buf<u32>,
    pub block_count: u32,
}
