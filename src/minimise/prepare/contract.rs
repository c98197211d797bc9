//! Builds the graph of nodes: tau successors first, and without what is plainly redundant.
//!
//! A tau cycle becomes one node (line 1 of the paper's Algorithm 1). A state or cycle whose only
//! steps are tau steps to one node is equivalent to that node, and becomes part of it.

use std::hint::select_unpredictable;

use super::rows::{padded, retarget};
use super::{Graph, NO_NODE};
use crate::error::Result;
use crate::lts::edge::{Packing, VISIBLE_TAU};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;
use crate::runtime::parallel;
use crate::runtime::short_lists::{Lanes, List, with_lanes};
use crate::runtime::sort;
use crate::runtime::word::Word;

/// The nodes so far. A state can get its node once its tau successors have theirs.
pub(super) struct Contraction<'a, W> {
    pub states: &'a Graph<W>,
    mark_divergence: bool,
    starts: Buf<u32>,
    edge_count: u32,
    /// For each node, the state whose edges it has. A cycle names any of its states.
    origins: Buf<u32>,
    /// The nodes that are cycles, each with the start of its edges in `cycle_edges`.
    cycles: Buf<(u32, u32)>,
    /// Their targets are still states.
    cycle_edges: Buf<W>,
}

impl<'a, W: Word> Contraction<'a, W> {
    pub fn new(states: &'a Graph<W>, mark_divergence: bool) -> Result<Self> {
        let count = states.node_count() as usize;
        let mut starts = Buf::with_capacity(count + 1)?;
        starts.push(0)?;
        Ok(Self {
            states,
            mark_divergence,
            starts,
            edge_count: 0,
            origins: Buf::with_capacity(count)?,
            cycles: Buf::new(),
            cycle_edges: Buf::new(),
        })
    }

    /// Gives a state its node, or else returns a tau successor that has none yet: the lowest.
    #[inline(always)]
    pub fn try_add(&mut self, state: u32, node_of: &mut [u32]) -> Result<Option<u32>> {
        let row = self.states.edges_of(state);
        node_of[state as usize] = match survey(row, self.states.packing, node_of) {
            Survey::WaitsFor(successor) => return Ok(Some(successor)),
            Survey::OnlyLeadsTo(node) => node,
            Survey::Distinct => self.push(state, row.len())?,
        };
        Ok(None)
    }

    /// Gives its node to a strongly connected component, all of whose other tau successors have one.
    pub fn add_component(&mut self, members: &[u32], node_of: &mut [u32]) -> Result<()> {
        if let &[state] = members {
            node_of[state as usize] = NO_NODE;
            if self.try_add(state, node_of)?.is_none() {
                return Ok(());
            }
        }
        let (packing, node) = (self.states.packing, self.origins.len() as u32);
        let first_edge = self.cycle_edges.len();
        members.iter().for_each(|&member| node_of[member as usize] = node);
        for &member in members {
            for &edge in self.states.edges_of(member) {
                let between_nodes = packing.retarget(edge, node_of[packing.target(edge) as usize]);
                self.cycle_edges.push_if(between_nodes != W::from(node), edge)?;
            }
        }
        if self.mark_divergence {
            self.cycle_edges.push(packing.pack(VISIBLE_TAU, members[0]))?;
        }
        let row = &self.cycle_edges[first_edge..];
        if let Survey::OnlyLeadsTo(successor) = survey(row, packing, node_of) {
            members.iter().for_each(|&member| node_of[member as usize] = successor);
            self.cycle_edges.truncate(first_edge);
            return Ok(());
        }
        self.cycles.push((node, first_edge as u32))?;
        self.push(members[0], self.cycle_edges.len() - first_edge).map(drop)
    }

    #[inline(always)]
    fn push(&mut self, origin: u32, edge_count: usize) -> Result<u32> {
        self.edge_count += edge_count as u32;
        self.starts.push(self.edge_count)?;
        self.origins.push(origin)?;
        Ok(self.origins.len() as u32 - 1)
    }

    /// The graph, once every state has its node.
    pub fn finish(mut self, node_of: &[u32], control: &Control) -> Result<Graph<W>> {
        self.starts.shrink_to_fit()?;
        self.origins.shrink_to_fit()?;
        with_lanes!(control.thresholds().vectors, |lanes| self
            .thin_cycles(lanes, node_of, control))?;
        let mut edges = Buf::zeroed(self.edge_count as usize)?;
        let (length, mut rest) = (control.thresholds().chunk_length, &mut *edges);
        let work = rest.len();
        let chunks =
            self.origins.chunks(length).zip((0..).step_by(length)).map(|(origins, first)| {
                let edge_count = (self.starts[first + origins.len()] - self.starts[first]) as usize;
                (
                    first,
                    origins,
                    rest.split_off_mut(..edge_count).expect("the starts add up to the edges"),
                )
            });
        parallel::share(control, work, chunks, |(first, origins, edges), worker| {
            self.copy_rows(first as u32, origins, edges);
            retarget(edges, self.states.packing, node_of);
            worker.spend(origins.len() + 2 * edges.len())
        })?;
        Ok(Graph { starts: self.starts, edges, ..*self.states })
    }

    /// Drops the edges of a cycle that repeat another. Its states mostly have the same exits.
    #[inline(always)]
    fn thin_cycles(&mut self, lanes: impl Lanes, node_of: &[u32], control: &Control) -> Result<()> {
        let (packing, mut set) = (self.states.packing, Buf::new());
        retarget(&mut self.cycle_edges, packing, node_of);
        // The starts up to `corrected` allow for the edges that were dropped before them.
        let (mut dropped, mut corrected) = (0, 0);
        for &(node, start) in &self.cycles {
            let (node, start) = (node as usize, start as usize);
            self.starts[corrected + 1..=node + 1].iter_mut().for_each(|start| *start -= dropped);
            let length = (self.starts[node + 1] - self.starts[node]) as usize;
            let set = padded(&mut set, length)?;
            let kept = lanes.sorted_set(List::at(&self.cycle_edges, start, length), set)?.length;
            for (edge, &distinct) in self.cycle_edges[start..].iter_mut().zip(&set[..kept]) {
                *edge = packing.retarget(distinct, self.origins[packing.target(distinct) as usize]);
            }
            self.starts[node + 1] -= (length - kept) as u32;
            (dropped, corrected) = (dropped + (length - kept) as u32, node + 1);
            control.spend(2 * length + sort::extra_work(length))?;
        }
        if dropped > 0 {
            self.starts[corrected + 1..].iter_mut().for_each(|start| *start -= dropped);
            self.edge_count -= dropped;
        }
        Ok(())
    }

    /// Fills `edges` with the rows of the nodes from `first` on, which come from `origins`.
    fn copy_rows(&self, first: u32, origins: &[u32], edges: &mut [W]) {
        let mut cycles = &self.cycles[self.cycles.partition_point(|cycle| cycle.0 < first)..];
        let mut filled = 0;
        for (next, node) in (0..origins.len()).zip(first..) {
            self.states.prefetch_rows(&origins[next..]);
            filled += match cycles {
                &[(cycle, start), ref later @ ..] if cycle == node => {
                    let length =
                        (self.starts[node as usize + 1] - self.starts[node as usize]) as usize;
                    edges[filled..][..length]
                        .copy_from_slice(&self.cycle_edges[start as usize..][..length]);
                    cycles = later;
                    length
                }
                _ => self.states.copy_row(origins[next], &mut edges[filled..]),
            };
        }
    }
}

/// What a row says about its source.
enum Survey {
    WaitsFor(u32),
    /// It has only tau steps, and they all lead to this node.
    OnlyLeadsTo(u32),
    Distinct,
}

/// An internal edge is just its target, and less than any other edge.
#[inline(always)]
fn survey<W: Word>(row: &[W], packing: Packing, node_of: &[u32]) -> Survey {
    let (mut least_waiting, mut greatest) = (!W::from(0), W::from(0));
    for &edge in row {
        let is_missing = node_of[packing.target(edge) as usize] == NO_NODE;
        least_waiting = least_waiting.min(select_unpredictable(is_missing, edge, !W::from(0)));
        greatest = greatest.max(edge);
    }
    let node = |edge: W| node_of[edge.low() as usize];
    if packing.is_internal(least_waiting) {
        Survey::WaitsFor(least_waiting.low())
    } else if packing.is_internal(greatest)
        && !row.is_empty()
        && row.iter().all(|&edge| node(edge) == node(greatest))
    {
        Survey::OnlyLeadsTo(node(greatest))
    } else {
        Survey::Distinct
    }
}
