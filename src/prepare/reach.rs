//! The states that the initial state can reach.

use super::Graph;
use crate::Result;
use crate::control::Control;
use crate::lts::edge::Word;
use crate::memory::{Bits, Buf};

/// Returns the reachable states, or `None` if all are.
pub(super) fn reachable<W: Word>(
    graph: &Graph<W>,
    initial_state: u32,
    control: &Control,
) -> Result<Option<Bits>> {
    let mut seen = Bits::new(graph.node_count() as usize)?;
    let mut queue = Buf::with_capacity(graph.node_count() as usize)?;
    seen.insert(initial_state);
    queue.push(initial_state)?;
    let mut next = 0;
    while let Some(&state) = queue.get(next) {
        next += 1;
        control.spend(graph.edges_of(state).len() + 1)?;
        for &edge in graph.edges_of(state) {
            let target = graph.packing.target(edge);
            if seen.insert(target) {
                queue.push(target)?;
            }
        }
    }
    Ok((seen.count() < graph.node_count() as usize).then_some(seen))
}
