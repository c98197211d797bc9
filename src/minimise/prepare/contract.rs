//! Builds the graph of nodes: tau successors first, and without what is plainly redundant.
//!
//! A tau cycle becomes one node (line 1 of the paper's Algorithm 1). A state or cycle whose only
//! steps are tau steps to one node is equivalent to that node, and becomes part of it.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::cycles::OPEN;
use super::rows::retarget;
use super::survey::{Survey, only_successor};
use super::thin::thin_cycles;
use super::{Graph, NO_NODE};
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::{Buf, as_atomic};
use crate::runtime::parallel;
use crate::runtime::short_lists::LANES;
use crate::runtime::word::Word;

/// The nodes so far. A state can get its node once its tau successors have theirs.
///
/// The first nodes only note their origin, and threads copy their rows in the end. The later ones
/// come in no useful order, so each copies its rows at once, while they are in the cache.
pub(super) struct Contraction<'a, W> {
    pub states: &'a Graph<W>,
    mark_divergence: bool,
    small_cycle: usize,
    starts: Buf<u32>,
    edge_count: u32,
    /// For each of the first nodes, the state whose edges it has.
    origins: Buf<u32>,
    /// Empty until the later nodes begin. Their targets are still states.
    edges: Buf<W>,
    /// The nodes that are cycles. Each has at least one step within itself.
    cycles: Buf<u32>,
}

impl<'a, W: Word> Contraction<'a, W> {
    pub fn new(states: &'a Graph<W>, mark_divergence: bool, control: &Control) -> Result<Self> {
        let count = states.node_count() as usize;
        let mut starts = Buf::with_capacity(count + 1)?;
        starts.push(0)?;
        Ok(Self {
            states,
            mark_divergence,
            small_cycle: control.thresholds().small_cycle,
            starts,
            edge_count: 0,
            origins: Buf::new(),
            edges: Buf::new(),
            cycles: Buf::new(),
        })
    }

    pub fn begin_first_nodes(&mut self) -> Result<()> {
        self.origins = Buf::with_capacity(self.states.node_count() as usize)?;
        Ok(())
    }

    /// Gives a state one of the first nodes, or else returns the successor that it waits for.
    #[inline(always)]
    pub fn try_add(
        &mut self,
        state: u32,
        survey: Survey,
        node_of: &[AtomicU32],
    ) -> Result<Option<u32>> {
        let node = match survey {
            Survey::WaitsFor(successor) => return Ok(Some(successor)),
            Survey::OnlyLeadsTo(node) => node,
            Survey::Distinct { edge_count } => {
                self.origins.push(state)?;
                self.push(edge_count as usize)?
            }
        };
        node_of[state as usize].store(node, Relaxed);
        Ok(None)
    }

    /// Ends the first nodes.
    pub fn begin_later_nodes(&mut self) -> Result<()> {
        self.edges = Buf::zeroed(self.states.edges.len() + LANES)?;
        Ok(())
    }

    /// Gives a state one of the later nodes, or returns false if it has to wait.
    #[inline(always)]
    pub fn try_add_later(&mut self, state: u32, node_of: &mut [u32]) -> Result<bool> {
        let row = self.states.row(state);
        node_of[state as usize] =
            match Survey::of(row.exact(), self.states.packing, as_atomic(node_of)) {
                Survey::WaitsFor(_) => return Ok(false),
                Survey::OnlyLeadsTo(node) => node,
                Survey::Distinct { .. } => {
                    row.copy_to(&mut self.edges[self.edge_count as usize..]);
                    self.push(row.length)?
                }
            };
        Ok(true)
    }

    /// Gives one of the later nodes to a strongly connected component, all of whose other tau
    /// successors have theirs. Its own states are marked as [`OPEN`].
    #[inline(always)]
    pub fn add_component(&mut self, members: &[u32], node_of: &mut [u32]) -> Result<()> {
        if let &[state] = members {
            node_of[state as usize] = NO_NODE;
            if self.try_add_later(state, node_of)? {
                return Ok(());
            }
        }
        let (states, room) = (self.states, &mut self.edges[self.edge_count as usize..]);
        let leaves =
            |&edge: &W| !states.packing.is_internal(edge) || node_of[edge.low() as usize] < OPEN;
        let mut length = 0;
        if members.len() <= self.small_cycle {
            for row in members.iter().map(|&member| states.row(member)) {
                row.copy_to(&mut room[length..]);
                length += row.length;
            }
        } else {
            let edges = members.iter().flat_map(|&member| states.edges_of(member)).copied();
            for edge in edges.filter(leaves).chain([W::from(members[0])]) {
                room[length] = edge;
                length += 1;
            }
        }
        let exits = room[..length].iter().copied().filter(leaves);
        let node = match only_successor(exits, states.packing, |state| node_of[state]) {
            Some(successor) if !self.mark_divergence => successor,
            _ => {
                let node = self.push(length)?;
                self.cycles.push(node)?;
                node
            }
        };
        members.iter().for_each(|&member| node_of[member as usize] = node);
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, edge_count: usize) -> Result<u32> {
        self.edge_count += edge_count as u32;
        self.starts.push(self.edge_count)?;
        Ok(self.starts.len() as u32 - 2)
    }

    /// The graph, once every state has its node.
    pub fn finish(self, node_of: &[u32], control: &Control) -> Result<Graph<W>> {
        let Self { states, mut starts, origins, mut edges, .. } = self;
        if edges.is_empty() {
            edges = Buf::zeroed(self.edge_count as usize)?;
        }
        starts.shrink_to_fit()?;
        let length = control.thresholds().chunk_length;
        let mut rest = &mut edges[..self.edge_count as usize];
        let work = rest.len();
        let chunks = (0..starts.len() - 1).step_by(length).map(|first| {
            let end = (first + length).min(starts.len() - 1);
            let edges = rest.split_off_mut(..(starts[end] - starts[first]) as usize);
            let origins = &origins[first.min(origins.len())..end.min(origins.len())];
            let copied = starts[first + origins.len()] - starts[first];
            (origins, copied as usize, edges.expect("the starts add up to the edges"))
        });
        parallel::share(control, work, chunks, |(origins, copied, edges), worker| {
            copy_rows(states, origins, &mut edges[..copied]);
            retarget(edges, states.packing, node_of);
            worker.spend(origins.len() + 2 * edges.len())
        })?;
        drop(origins);
        let mut nodes = Graph { starts, edges, ..*states };
        thin_cycles(&mut nodes, &self.cycles, self.mark_divergence, control)?;
        nodes.edges.truncate(nodes.starts[nodes.starts.len() - 1] as usize);
        nodes.edges.shrink_to_fit()?;
        Ok(nodes)
    }
}

fn copy_rows<W: Word>(states: &Graph<W>, origins: &[u32], edges: &mut [W]) {
    let mut filled = 0;
    for (next, &origin) in origins.iter().enumerate() {
        states.prefetch_rows(&origins[next..]);
        filled += states.copy_row(origin, &mut edges[filled..]);
    }
}
