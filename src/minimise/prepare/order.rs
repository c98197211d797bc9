//! Sorts the states along their tau steps, as far as no cycle is in the way.
//!
//! A depth-first search could do all of this, but each of its steps waits for a cache miss. Peeling
//! off states without tau predecessors (Kahn's method) knows its next states in advance. It leaves
//! the search only what lies on or behind a tau cycle.

use super::Graph;
use crate::error::Result;
use crate::lts::edge::Packing;
use crate::runtime::control::Control;
use crate::runtime::cpu::prefetch;
use crate::runtime::memory::Buf;
use crate::runtime::word::Word;

/// How many rows are collected before their targets are visited.
const BATCH: usize = 128;

pub(super) struct TauOrder {
    /// The states that no tau cycle leads to, each before its tau successors.
    pub sorted: Buf<u32>,
    /// For each state, its tau steps from states that are not sorted. It is 0 for just the sorted.
    pub blockers: Buf<u32>,
}

pub(super) fn sort_along_tau<W: Word>(graph: &Graph<W>, control: &Control) -> Result<TauOrder> {
    let count = graph.node_count() as usize;
    let mut order = TauOrder {
        sorted: Buf::zeroed(count + 1)?,
        blockers: count_tau_steps_into(graph, control)?,
    };
    let (sorted, blockers) = (&mut *order.sorted, &mut *order.blockers);
    let mut edges = Buf::new();
    let (mut next, mut end) = (0, 0);

    // The states are admitted a window at a time. That keeps the order near the input's, and with
    // it the input's locality. A candidate is always written, and kept only if it is ready.
    let window = control.thresholds().chunk_length;
    for first in (0..count).step_by(window) {
        let admitted = count.min(first + window);
        for (state, &blockers) in (first..).zip(&blockers[first..admitted]) {
            sorted[end] = state as u32;
            end += usize::from(blockers == 0);
        }
        control.spend(admitted - first)?;
        while next < end {
            let batch = BATCH.min(end - next);
            let filled = collect_rows(graph, &sorted[next..end], batch, &mut edges)?;
            next += batch;
            for &edge in keep_taus(&mut edges[..filled], graph.packing, blockers) {
                let target = graph.packing.target(edge);
                blockers[target as usize] -= 1;
                sorted[end] = target;
                end +=
                    usize::from((blockers[target as usize] == 0) & ((target as usize) < admitted));
            }
            control.spend(batch + filled)?;
        }
    }
    order.sorted.truncate(end);
    Ok(order)
}

/// Copies the rows of the first `count` of `states` to `edges`, and returns their total length.
fn collect_rows<W: Word>(
    graph: &Graph<W>,
    states: &[u32],
    count: usize,
    edges: &mut Buf<W>,
) -> Result<usize> {
    let mut filled = 0;
    for (position, &state) in states[..count].iter().enumerate() {
        graph.prefetch_rows(&states[position..]);
        let needed = filled + graph.positions(state).len();
        if edges.len() < needed {
            edges.resize(2 * needed, W::from(0))?;
        }
        filled += graph.copy_row(state, &mut edges[filled..]);
    }
    Ok(filled)
}

/// Filters `edges` without a branch, and starts to fetch their targets' `blockers`.
fn keep_taus<'a, W: Word>(edges: &'a mut [W], packing: Packing, blockers: &[u32]) -> &'a [W] {
    let mut kept = 0;
    for position in 0..edges.len() {
        let edge = edges[position];
        prefetch(blockers, packing.target(edge) as usize);
        edges[kept] = edge;
        kept += usize::from(packing.is_internal(edge));
    }
    &edges[..kept]
}

fn count_tau_steps_into<W: Word>(graph: &Graph<W>, control: &Control) -> Result<Buf<u32>> {
    let (packing, mut counts) = (graph.packing, Buf::zeroed(graph.node_count() as usize)?);
    for edges in graph.edges.chunks(control.thresholds().chunk_length) {
        let counts = &mut *counts;
        for &edge in edges {
            counts[packing.target(edge) as usize] += u32::from(packing.is_internal(edge));
        }
        control.spend(edges.len())?;
    }
    Ok(counts)
}
