//! Whether a state can get its node yet, and whether it needs one of its own.

use std::hint::select_unpredictable;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::NO_NODE;
use crate::lts::edge::Packing;
use crate::runtime::word::Word;

/// What a row says about its source. A state keeps the node that it has got, so a survey stays true
/// unless the state that it waits for gets one.
#[derive(Clone, Copy)]
pub(super) enum Survey {
    /// The lowest tau successor that has no node.
    WaitsFor(u32),
    /// It has only tau steps, and they all lead to this node.
    OnlyLeadsTo(u32),
    Distinct {
        edge_count: u32,
    },
}

impl Survey {
    /// An internal edge is just its target, and less than any other edge.
    #[inline(always)]
    pub fn of<W: Word>(row: &[W], packing: Packing, node_of: &[AtomicU32]) -> Self {
        let (mut least_waiting, mut greatest) = (!W::from(0), W::from(0));
        for &edge in row {
            let is_missing = !has_node(packing.target(edge), node_of);
            least_waiting = least_waiting.min(select_unpredictable(is_missing, edge, !W::from(0)));
            greatest = greatest.max(edge);
        }
        if packing.is_internal(least_waiting) {
            Self::WaitsFor(least_waiting.low())
        } else if packing.is_internal(greatest)
            && let Some(node) =
                only_successor(row.iter().copied(), packing, |state| node_of[state].load(Relaxed))
        {
            Self::OnlyLeadsTo(node)
        } else {
            Self::Distinct { edge_count: row.len() as u32 }
        }
    }

    #[inline(always)]
    pub fn still_holds(self, node_of: &[AtomicU32]) -> bool {
        !matches!(self, Self::WaitsFor(successor) if has_node(successor, node_of))
    }
}

#[inline(always)]
pub(super) fn has_node(state: u32, node_of: &[AtomicU32]) -> bool {
    node_of[state as usize].load(Relaxed) != NO_NODE
}

/// The node that `edges` lead to, if they are tau steps and all lead to one.
#[inline(always)]
pub(super) fn only_successor<W: Word>(
    edges: impl Iterator<Item = W>,
    packing: Packing,
    node_of: impl Fn(usize) -> u32,
) -> Option<u32> {
    let mut nodes =
        edges.map(|edge| packing.is_internal(edge).then(|| node_of(edge.low() as usize)));
    nodes.next()?.filter(|&first| nodes.all(|node| node == Some(first)))
}
