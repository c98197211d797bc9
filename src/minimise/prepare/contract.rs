//! Builds the graph of nodes: tau successors first, and without what is plainly redundant.
//!
//! A tau cycle becomes one node (line 1 of the paper's Algorithm 1). A state or cycle whose only
//! steps are tau steps to one node is equivalent to that node, and becomes part of it.

use super::cycles::ComponentSearch;
use super::order::{TauOrder, sort_along_tau};
use super::{Graph, NO_NODE};
use crate::error::Result;
use crate::lts::edge::{Packing, VISIBLE_TAU};
use crate::runtime::control::Control;
use crate::runtime::cpu::prefetch;
use crate::runtime::memory::Buf;
use crate::runtime::parallel;
use crate::runtime::word::Word;

/// Returns the graph of nodes, and each state's node.
pub(super) fn contract<W: Word>(
    states: &Graph<W>,
    mark_divergence: bool,
    control: &Control,
) -> Result<(Graph<W>, Buf<u32>)> {
    let TauOrder { mut sorted, blockers: mut node_of } = sort_along_tau(states, control)?;
    let mut nodes = Graph { starts: Buf::filled(1, 0)?, edges: Buf::new(), ..*states };

    // What is not sorted comes first, since no tau step leads from there to a sorted state.
    let unsorted_count = node_of.len() - sorted.len();
    let mut roots = Buf::with_capacity(unsorted_count)?;
    if unsorted_count > 0 {
        roots.extend((0..states.node_count()).rev().filter(|&s| node_of[s as usize] != 0))?;
    }
    node_of.fill(NO_NODE);
    control.spend(2 * node_of.len())?;
    let mut search = ComponentSearch::default();
    for &root in &roots {
        if node_of[root as usize] == NO_NODE {
            search.run(states, root, &mut node_of, control, |members, node_of| {
                add_component(&mut nodes, states, members, node_of, mark_divergence)
            })?;
        }
    }
    drop((search, roots));

    sorted.reverse();
    let first_sorted = nodes.node_count() as usize;
    number_sorted(&mut nodes.starts, states, &mut sorted, &mut node_of, control)?;

    // Only now does every target have its node.
    let packing = states.packing;
    let mut edges = Buf::zeroed(nodes.starts[nodes.starts.len() - 1] as usize)?;
    let (of_components, of_sorted) = edges.split_at_mut(nodes.edges.len());
    of_components.copy_from_slice(&nodes.edges);
    retarget(of_components, packing, &node_of);
    control.spend(of_components.len())?;
    copy_rows(states, &sorted, &nodes.starts[first_sorted..], of_sorted, &node_of, control)?;
    Ok((Graph { edges, ..nodes }, node_of))
}

/// Gives a strongly connected component its node. The targets of its edges stay states.
fn add_component<W: Word>(
    nodes: &mut Graph<W>,
    states: &Graph<W>,
    members: &[u32],
    node_of: &mut [u32],
    mark_divergence: bool,
) -> Result<()> {
    let (packing, first_edge, node) = (states.packing, nodes.edges.len(), nodes.node_count());
    members.iter().for_each(|&member| node_of[member as usize] = node);
    if let &[state] = members
        && let Some(successor) = only_tau_successor(states.edges_of(state), packing, node_of)
        && successor != node
    {
        node_of[state as usize] = successor;
        return Ok(());
    }
    let mut is_cycle = false;
    for &edge in members.iter().flat_map(|&member| states.edges_of(member)) {
        if packing.is_internal(edge) && node_of[packing.target(edge) as usize] == node {
            is_cycle = true;
        } else {
            nodes.edges.push(edge)?;
        }
    }
    if is_cycle && mark_divergence {
        nodes.edges.push(packing.pack(VISIBLE_TAU, members[0]))?;
    }
    if let Some(successor) = only_tau_successor(&nodes.edges[first_edge..], packing, node_of) {
        members.iter().for_each(|&member| node_of[member as usize] = successor);
        nodes.edges.truncate(first_edge);
        return Ok(());
    }
    nodes.starts.push(nodes.edges.len() as u32)
}

/// Gives each of `sorted` its node, and keeps those in it that get one of their own.
fn number_sorted<W: Word>(
    starts: &mut Buf<u32>,
    states: &Graph<W>,
    sorted: &mut Buf<u32>,
    node_of: &mut [u32],
    control: &Control,
) -> Result<()> {
    let mut edge_count = starts[starts.len() - 1];
    let mut kept = 0;
    starts.reserve(sorted.len())?;
    for next in 0..sorted.len() {
        states.prefetch_rows(&sorted[next..]);
        if let Some(&soon) = sorted.get(next + 16) {
            prefetch(node_of, soon as usize);
        }
        let state = sorted[next];
        let row = states.edges_of(state);
        node_of[state as usize] = match only_tau_successor(row, states.packing, node_of) {
            Some(successor) => successor,
            None => {
                sorted[kept] = state;
                kept += 1;
                edge_count += row.len() as u32;
                starts.push(edge_count)?;
                starts.len() as u32 - 2
            }
        };
        control.spend(row.len() + 1)?;
    }
    sorted.truncate(kept);
    starts.shrink_to_fit()
}

/// The node that `row` leads to, if it has only tau steps and they all lead to one.
#[inline]
fn only_tau_successor<W: Word>(row: &[W], packing: Packing, node_of: &[u32]) -> Option<u32> {
    let (&first, others) = row.split_first()?;
    let node = |edge: W| node_of[packing.target(edge) as usize];
    let is_forward = row.iter().all(|&edge| packing.is_internal(edge))
        && others.iter().all(|&edge| node(edge) == node(first));
    is_forward.then(|| node(first))
}

/// Fills `edges` with the rows of `sources`, whose bounds are `starts`, and points them at nodes.
fn copy_rows<W: Word>(
    states: &Graph<W>,
    sources: &[u32],
    starts: &[u32],
    mut edges: &mut [W],
    node_of: &[u32],
    control: &Control,
) -> Result<()> {
    let (length, work) = (control.thresholds().chunk_length, edges.len());
    let chunks = sources.chunks(length).zip((0..).step_by(length)).map(|(sources, first)| {
        let edge_count = (starts[first + sources.len()] - starts[first]) as usize;
        (sources, edges.split_off_mut(..edge_count).expect("the starts add up to the edges"))
    });
    parallel::share(control, work, chunks, |(sources, edges), worker| {
        let mut filled = 0;
        for (next, &source) in sources.iter().enumerate() {
            states.prefetch_rows(&sources[next..]);
            filled += states.copy_row(source, &mut edges[filled..]);
        }
        retarget(edges, states.packing, node_of);
        worker.spend(sources.len() + 2 * edges.len())
    })
}

fn retarget<W: Word>(edges: &mut [W], packing: Packing, node_of: &[u32]) {
    for edge in edges {
        *edge = packing.retarget(*edge, node_of[packing.target(*edge) as usize]);
    }
}
