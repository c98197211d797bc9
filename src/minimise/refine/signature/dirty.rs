//! Finds the nodes whose signature the last round's moves have changed.
//!
//! A node is dirty if it can inertly reach an edge that was not inert in that round and leads to a
//! node that moved. No clean node of its block can reach an edge with that label into that new
//! block. So the clean nodes stay together, and no dirty node stays with them.

use super::blocks::Blocks;
use crate::error::Result;
use crate::minimise::prepare::Graph;
use crate::runtime::control::Control;
use crate::runtime::cpu::prefetch;
use crate::runtime::memory::{Bits, Buf};

pub(super) struct DirtyNodes<'a> {
    incoming: &'a Graph<u32>,
    marks: Bits,
    nodes: Buf<u32>,
    has_internal_edges: bool,
}

impl<'a> DirtyNodes<'a> {
    pub fn new(incoming: &'a Graph<u32>, has_internal_edges: bool) -> Result<Self> {
        let marks = Bits::new(incoming.node_count() as usize)?;
        Ok(Self { incoming, marks, nodes: Buf::new(), has_internal_edges })
    }

    /// The dirty nodes in ascending order, without those that are alone in their block.
    pub fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    #[inline]
    pub fn contains(&self, node: u32) -> bool {
        self.marks.contains(node)
    }

    /// Finds the dirty nodes. Returns the number of `moved` nodes and edges into them.
    pub fn find(
        &mut self,
        moved: &[u32],
        blocks: &Blocks,
        block_of: &[u32],
        control: &Control,
    ) -> Result<usize> {
        self.nodes.iter().for_each(|&node| self.marks.remove(node));
        self.nodes.clear();
        let work_before = control.work();
        self.mark_predecessors(moved, blocks, block_of, control)?;
        let progress = (control.work() - work_before) as usize;
        if self.has_internal_edges {
            self.close_under_inert_predecessors(block_of, control)?;
        }
        self.marks.take_sorted(&mut self.nodes)?;
        control.spend(2 * self.nodes.len())?;
        let sizes = blocks.sizes();
        self.nodes.retain(|&node| sizes[block_of[node as usize] as usize] > 1);
        self.nodes.iter().for_each(|&node| _ = self.marks.insert(node));
        Ok(progress)
    }

    fn mark_predecessors(
        &mut self,
        moved: &[u32],
        blocks: &Blocks,
        block_of: &[u32],
        control: &Control,
    ) -> Result<()> {
        let packing = self.incoming.packing;
        let origin = |node: u32| blocks.origin(block_of[node as usize]);
        for (next, &target) in moved.iter().enumerate() {
            self.incoming.prefetch_rows(&moved[next..]);
            let row = self.incoming.edges_of(target);
            for &edge in row {
                let source = packing.target(edge);
                let was_inert = packing.is_internal(edge) && origin(source) == origin(target);
                if !was_inert && self.marks.insert(source) {
                    prefetch(block_of, source as usize);
                    self.nodes.push(source)?;
                }
            }
            control.spend(row.len() + 1)?;
        }
        Ok(())
    }

    fn close_under_inert_predecessors(
        &mut self,
        block_of: &[u32],
        control: &Control,
    ) -> Result<()> {
        let packing = self.incoming.packing;
        let mut next = 0;
        while let Some(&target) = self.nodes.get(next) {
            self.incoming.prefetch_rows(&self.nodes[next..]);
            let row = self.incoming.edges_of(target);
            for &edge in row.iter().filter(|&&edge| packing.is_internal(edge)) {
                let source = packing.target(edge);
                if block_of[source as usize] == block_of[target as usize]
                    && self.marks.insert(source)
                {
                    self.nodes.push(source)?;
                }
            }
            next += 1;
            control.spend(row.len() + 1)?;
        }
        Ok(())
    }
}
