//! Finds an order in which each state comes after its tau successors, cycles apart.
//!
//! A depth-first search could do all of this, but each of its steps waits for a cache miss. Most
//! steps of a generated system lead to a higher state, so a pass from the top down settles most
//! states in the order of memory. Further passes take those that had to wait, and leave the search
//! only what reaches a tau cycle or a long way back.

use super::contract::Contraction;
use super::cycles::ComponentSearch;
use super::rows::BATCH;
use super::{Graph, NO_NODE};
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::cpu::prefetch;
use crate::runtime::memory::Buf;
use crate::runtime::word::Word;

/// A pass pays if it settles more states than the last, or one in this many of those that wait.
const PASS_RATIO: usize = 16;

/// This keeps the work linear.
const MOST_PASSES: usize = 16;

/// A state, and one of its tau successors that had no node when it was last looked at.
#[derive(Clone, Copy)]
struct Waiting {
    state: u32,
    successor: u32,
}

/// Returns the graph of nodes, and each state's node.
pub(super) fn contract_in_order<W: Word>(
    states: &Graph<W>,
    mark_divergence: bool,
    control: &Control,
) -> Result<(Graph<W>, Buf<u32>)> {
    let mut node_of = Buf::filled(states.node_count() as usize, NO_NODE)?;
    let mut nodes = Contraction::new(states, mark_divergence)?;
    let mut waiting = first_pass(&mut nodes, &mut node_of, control)?;
    let (mut settled_before, mut settled) = (0, node_of.len() - waiting.len());
    for _ in 1..MOST_PASSES {
        if waiting.len() < control.thresholds().least_waiting_states
            || settled <= settled_before.min(waiting.len() / PASS_RATIO)
        {
            break;
        }
        let count = waiting.len();
        further_pass(&mut nodes, &mut node_of, &mut waiting, control)?;
        (settled_before, settled) = (settled, count - waiting.len());
    }

    let mut search = ComponentSearch::default();
    for &Waiting { state, .. } in &waiting {
        if node_of[state as usize] == NO_NODE && nodes.try_add(state, &mut node_of)?.is_some() {
            search.run(states, state, &mut node_of, control, |members, node_of| {
                nodes.add_component(members, node_of)
            })?;
        }
        control.spend(1 + states.positions(state).len())?;
    }
    drop((search, waiting));
    Ok((nodes.finish(&node_of, control)?, node_of))
}

#[inline(never)]
fn first_pass<W: Word>(
    nodes: &mut Contraction<W>,
    node_of: &mut [u32],
    control: &Control,
) -> Result<Buf<Waiting>> {
    let (length, starts) = (control.thresholds().chunk_length, &nodes.states.starts);
    let mut waiting = Buf::new();
    for first in (0..node_of.len()).step_by(length).rev() {
        let end = node_of.len().min(first + length);
        for state in (first as u32..end as u32).rev() {
            if let Some(successor) = nodes.try_add(state, node_of)? {
                waiting.push(Waiting { state, successor })?;
            }
        }
        control.spend(end - first + (starts[end] - starts[first]) as usize)?;
    }
    Ok(waiting)
}

/// Looks again at the states whose successor has got its node, and keeps those that still wait.
#[inline(never)]
fn further_pass<W: Word>(
    nodes: &mut Contraction<W>,
    node_of: &mut [u32],
    waiting: &mut Buf<Waiting>,
    control: &Control,
) -> Result<()> {
    let (states, mut ready) = (nodes.states, [0; BATCH]);
    for batch in waiting.chunks_mut(BATCH) {
        let mut count = 0;
        for (place, entry) in batch.iter().enumerate() {
            prefetch(&states.starts, entry.state as usize);
            ready[count] = place;
            count += usize::from(node_of[entry.successor as usize] != NO_NODE);
        }
        let mut work = batch.len();
        for &place in &ready[..count] {
            let row = states.positions(batch[place].state);
            prefetch(&states.edges, row.start);
            prefetch(&states.edges, row.end);
            work += row.len();
        }
        for &place in &ready[..count] {
            let entry = &mut batch[place];
            entry.successor = nodes.try_add(entry.state, node_of)?.unwrap_or(NO_NODE);
        }
        control.spend(work)?;
    }
    waiting.retain(|entry| entry.successor != NO_NODE);
    Ok(())
}
