//! Finds an order in which each state comes after its tau successors, cycles apart.
//!
//! A depth-first search could do all of this, but each of its steps waits for a cache miss. Most
//! steps of a generated system lead to a higher state, so a pass from the top down settles most
//! states in the order of memory. Further passes take those that had to wait, and leave the search
//! only what reaches a tau cycle or a long way back.

use super::contract::Contraction;
use super::cycles::ComponentSearch;
use super::passes::{are_steps_back_usual, first_pass, further_pass};
use super::{Graph, NO_NODE};
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::{Buf, as_atomic};
use crate::runtime::word::Word;

/// A pass pays if it settles more states than the last, or one in this many of those that wait.
const PASS_RATIO: usize = 8;

/// If the first pass settles fewer than one in this many states, cycles block the others.
const FUTILE_RATIO: usize = 1024;

/// This keeps the work linear.
const MOST_PASSES: usize = 16;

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
    let node_of = as_atomic(node_of);
    let mut waiting = first_pass(nodes, node_of, control)?;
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
