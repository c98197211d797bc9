//! Finds the nodes whose signature the last round's moves have changed.
//!
//! A node is dirty if it can inertly reach an edge that was not inert in that round and leads to a
//! node that moved. No clean node of its block can reach an edge with that label into that new
//! block. So the clean nodes stay together, and no dirty node stays with them.

use super::blocks::Blocks;
use crate::error::Result;
use crate::lts::edge::Packing;
use crate::minimise::prepare::Graph;
use crate::runtime::control::Control;
use crate::runtime::cpu::prefetch;
use crate::runtime::memory::{Bits, Buf};
use crate::runtime::sort;
use crate::runtime::word::Word;

pub(super) struct DirtyNodes {
    /// The graph turned round. Of a label it keeps one bit: whether it is visible.
    incoming: Graph<u32>,
    marks: Bits,
    nodes: Buf<u32>,
    has_internal_edges: bool,
}

impl DirtyNodes {
    /// A block of one node cannot split, so its edges are left out.
    pub fn new<W: Word>(
        graph: &Graph<W>,
        can_split: impl Fn(u32) -> bool,
        control: &Control,
    ) -> Result<Self> {
        let packing = Packing::for_states(graph.node_count());
        let mut starts: Buf<u32> = Buf::zeroed(graph.node_count() as usize + 1)?;
        let sources = || (0..graph.node_count()).filter(|&node| can_split(node));
        let mut has_internal_edges = false;
        for source in sources() {
            for &edge in graph.edges_of(source) {
                starts[graph.packing.target(edge) as usize] += 1;
                has_internal_edges |= graph.packing.is_internal(edge);
            }
            control.spend(graph.positions(source).len())?;
        }
        let total = sort::counts_to_ends(&mut starts, 0);
        let mut edges: Buf<u32> = Buf::zeroed(total as usize)?;
        for source in sources() {
            for &edge in graph.edges_of(source) {
                let start = &mut starts[graph.packing.target(edge) as usize];
                *start -= 1;
                edges[*start as usize] =
                    packing.pack((!graph.packing.is_internal(edge)).into(), source);
            }
            control.spend(graph.positions(source).len())?;
        }
        control.spend(3 * starts.len())?;
        Ok(Self {
            incoming: Graph { starts, edges, packing, label_count: 2 },
            marks: Bits::new(graph.node_count() as usize)?,
            nodes: Buf::new(),
            has_internal_edges,
        })
    }

    /// The dirty nodes in ascending order, without those that are alone in their block.
    pub fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    /// Finds the dirty nodes. Returns the number of `moved` nodes and edges into them.
    pub fn find(
        &mut self,
        moved: &[u32],
        blocks: &Blocks,
        block_of: &[u32],
        control: &Control,
    ) -> Result<usize> {
        self.nodes.clear();
        let work_before = control.work();
        self.mark_predecessors(moved, blocks, block_of, control)?;
        let progress = (control.work() - work_before) as usize;
        if self.has_internal_edges {
            self.close_under_inert_predecessors(block_of, control)?;
        }
        self.sort_and_unmark(control)?;
        let sizes = blocks.sizes();
        self.nodes.retain(|&node| sizes[block_of[node as usize] as usize] > 1);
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

    fn sort_and_unmark(&mut self, control: &Control) -> Result<()> {
        // Scanning the marks beats sorting unless nearly all their words are empty.
        if self.marks.word_count() < 16 * self.nodes.len() {
            self.marks.drain_into(&mut self.nodes);
        } else {
            self.nodes.iter().for_each(|&node| self.marks.remove(node));
            sort::into_set(&mut self.nodes)?;
        }
        control.spend(2 * self.nodes.len())
    }
}
