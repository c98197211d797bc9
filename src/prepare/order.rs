//! Sorts the states along their tau steps, as far as no cycle is in the way.
//!
//! A depth-first search could do all of this, but each of its steps waits for a cache miss. Peeling
//! off states without tau predecessors (Kahn's method) knows its next states in advance. It leaves
//! the search only what lies on or behind a tau cycle.

use super::Graph;
use crate::Result;
use crate::lts::edge::Word;
use crate::memory::Buf;
use crate::parallel::Worker;

const WORK_PER_REPORT: usize = 1 << 14;

#[derive(Default)]
pub(super) struct TauOrder {
    /// The states that no tau cycle leads to, each before its tau successors.
    pub sorted: Buf<u32>,
    /// For each state, its tau steps from states that are not sorted. It is 0 for just the sorted.
    pub blockers: Buf<u32>,
}

pub(super) fn sort_along_tau<W: Word>(
    graph: &Graph<W>,
    window: usize,
    worker: &Worker,
) -> Result<TauOrder> {
    let packing = graph.packing;
    let state_count = graph.node_count() as usize;
    let mut blockers: Buf<u32> = Buf::zeroed(state_count)?;
    for edges in graph.edges.chunks(WORK_PER_REPORT) {
        for &edge in edges {
            blockers[packing.target(edge) as usize] += u32::from(packing.is_internal(edge));
        }
        worker.spend(edges.len())?;
    }

    // The states are let in a window at a time. That keeps the order near the input's, and with it
    // whatever locality the input has. A candidate is always written, and kept only if it is ready.
    let mut sorted: Buf<u32> = Buf::zeroed(state_count + 1)?;
    let (mut next, mut end, mut work) = (0, 0, 0);
    let mut scanned = 0;
    while scanned < state_count {
        let from = scanned;
        scanned = (scanned + window).min(state_count);
        for state in from..scanned {
            sorted[end] = state as u32;
            end += usize::from(blockers[state] == 0);
        }
        work += scanned - from;
        while next < end {
            graph.prefetch_rows(&sorted[next..end]);
            let row = graph.edges_of(sorted[next]);
            for &edge in row {
                let target = packing.target(edge);
                let is_tau = packing.is_internal(edge);
                let left = blockers[target as usize] - u32::from(is_tau);
                blockers[target as usize] = left;
                sorted[end] = target;
                end += usize::from(is_tau & (left == 0) & ((target as usize) < scanned));
            }
            next += 1;
            work += row.len() + 1;
            if work >= WORK_PER_REPORT {
                worker.spend(std::mem::take(&mut work))?;
            }
        }
    }
    worker.spend(work)?;
    sorted.truncate(end);
    Ok(TauOrder { sorted, blockers })
}
