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
use crate::runtime::short_lists::{Lanes, WINDOW, with_lanes};
use crate::runtime::word::Word;

/// A pass pays if it settles more states than the last, or one in this many of those that wait.
const PASS_RATIO: usize = 8;

/// If the first pass settles fewer than one in this many states, cycles block the others.
const FUTILE_RATIO: usize = 1024;

/// This keeps the work linear.
const MOST_PASSES: usize = 16;

/// A state, and one of its tau successors that had no node when it was last looked at.
#[derive(Clone, Copy)]
struct Waiting {
    state: u32,
    successor: u32,
}

/// What the passes leave to the search.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Left {
    Nothing,
    /// The search goes from the top down, so that it has only the steps back to follow.
    Cycles,
    /// Their targets are scattered, so the search is better off from the bottom up.
    ManyStepsBack,
}

/// Returns the graph of nodes, and each state's node.
pub(super) fn contract_in_order<W: Word>(
    states: &Graph<W>,
    mark_divergence: bool,
    control: &Control,
) -> Result<(Graph<W>, Buf<u32>)> {
    let mut node_of = Buf::filled(states.node_count() as usize, NO_NODE)?;
    let mut nodes = Contraction::new(states, mark_divergence, control)?;
    let is_small = node_of.len() < control.thresholds().least_waiting_states;
    let left =
        if is_small { Left::Cycles } else { make_passes(&mut nodes, &mut node_of, control)? };
    if left != Left::Nothing {
        search(&mut nodes, &mut node_of, left == Left::ManyStepsBack, control)?;
    }
    Ok((nodes.finish(&node_of, control)?, node_of))
}

fn make_passes<W: Word>(
    nodes: &mut Contraction<W>,
    node_of: &mut [u32],
    control: &Control,
) -> Result<Left> {
    nodes.begin_first_nodes()?;
    let mut waiting = with_lanes!(control.thresholds().vectors, |lanes| {
        first_pass(lanes, nodes, node_of, control)
    })?;
    let (mut settled_before, mut settled) =
        (node_of.len() / FUTILE_RATIO, node_of.len() - waiting.len());
    for _ in 1..MOST_PASSES {
        if waiting.len() < control.thresholds().least_waiting_states
            || settled <= settled_before.min(waiting.len() / PASS_RATIO)
        {
            break;
        }
        let count = waiting.len();
        further_pass(nodes, node_of, &mut waiting, control)?;
        (settled_before, settled) = (settled, count - waiting.len());
    }
    Ok(match waiting.len() {
        0 => Left::Nothing,
        count if are_steps_back_usual(&waiting, count) => Left::ManyStepsBack,
        _ => Left::Cycles,
    })
}

#[inline(always)]
fn first_pass<W: Word>(
    lanes: impl Lanes,
    nodes: &mut Contraction<W>,
    node_of: &mut [u32],
    control: &Control,
) -> Result<Buf<Waiting>> {
    let (length, states) = (control.thresholds().chunk_length, nodes.states);
    let (starts, edges) = (&*states.starts, &*states.edges);
    let (mut waiting, mut steps_back_are_usual) = (Buf::<Waiting>::new(), false);
    for first in (0..node_of.len()).step_by(length).rev() {
        let (end, waiting_before) = (node_of.len().min(first + length), waiting.len());
        for (row, state) in starts[first..=end].windows(2).zip(first as u32..end as u32).rev() {
            // No lower state has its node yet, so a tau step to one needs no closer look.
            let (start, length) = (row[0] as usize, (row[1] - row[0]) as usize);
            let successor = if steps_back_are_usual
                && length <= WINDOW
                && let Some(window) = edges[start..].first_chunk()
                && let least = lanes.least(window, length)
                && least <= W::from(state)
            {
                Some(least.low())
            } else {
                nodes.try_add(state, node_of)?
            };
            if let Some(successor) = successor {
                waiting.push(Waiting { state, successor })?;
            }
        }
        steps_back_are_usual = are_steps_back_usual(&waiting[waiting_before..], end - first);
        control.spend(end - first + (starts[end] - starts[first]) as usize)?;
    }
    Ok(waiting)
}

/// Whether most of so many states wait for one that is not higher.
fn are_steps_back_usual(waiting: &[Waiting], state_count: usize) -> bool {
    waiting.iter().filter(|entry| entry.successor <= entry.state).count() > state_count / 2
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

#[inline(never)]
fn search<W: Word>(
    nodes: &mut Contraction<W>,
    node_of: &mut [u32],
    ascends: bool,
    control: &Control,
) -> Result<()> {
    let (states, mut search) = (nodes.states, ComponentSearch::default());
    let count = states.node_count();
    nodes.begin_later_nodes()?;
    for root in (0..count).map(|index| if ascends { index } else { count - 1 - index }) {
        if node_of[root as usize] != NO_NODE {
            continue;
        }
        if !nodes.try_add_later(root, node_of)? {
            search.run(
                states,
                root,
                node_of,
                control,
                #[inline(always)]
                |members, node_of| nodes.add_component(members, node_of),
            )?;
        }
        control.spend(states.positions(root).len())?;
    }
    control.spend(count as usize)
}
