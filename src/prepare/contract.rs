//! Contracts tau cycles.

use super::{Graph, NO_NODE};
use crate::Result;
use crate::control::Control;
use crate::lts::edge::{VISIBLE_TAU, Word};
use crate::memory::{Bits, Buf};

pub(super) struct Contraction<W> {
    pub graph: Graph<W>,
    pub node_of: Buf<u32>,
}

const OPEN: u32 = 1 << 31;

pub(super) fn contract<W: Word>(
    graph: Graph<W>,
    reachable: Option<&Bits>,
    classes: &[u32],
    divergence: bool,
    control: &Control,
) -> Result<Contraction<W>> {
    let packing = graph.packing;
    let same = |a: u32, b: u32| classes.is_empty() || classes[a as usize] == classes[b as usize];
    let mut node_of = Buf::filled(graph.node_count() as usize, NO_NODE)?;
    let mut starts = Buf::filled(1, 0)?;
    let mut edges = Buf::with_capacity(graph.edges.len())?;
    let mut open: Buf<u32> = Buf::new();
    let mut path: Buf<(u32, usize, u32)> = Buf::new();
    for root in (0..graph.node_count()).rev() {
        if node_of[root as usize] != NO_NODE || reachable.is_some_and(|r| !r.contains(root)) {
            continue;
        }
        let mut enter = Some(root);
        loop {
            if let Some(state) = enter.take() {
                control.spend(2 * graph.edges_of(state).len() + 1)?;
                node_of[state as usize] = OPEN | open.len() as u32;
                path.push((state, graph.positions(state).start, open.len() as u32))?;
                open.push(state)?;
            }
            let Some((state, position, index)) = path.last_mut() else { break };
            let (state, index) = (*state, *index);
            if *position < graph.positions(state).end {
                let edge = graph.edges[*position];
                let target = packing.target(edge);
                if packing.is_internal(edge) && same(state, target) {
                    let mark = node_of[target as usize];
                    if mark == NO_NODE {
                        enter = Some(target);
                        continue;
                    } else if mark >= OPEN {
                        node_of[state as usize] = node_of[state as usize].min(mark);
                    }
                }
                *position += 1;
                continue;
            }
            path.pop();
            if node_of[state as usize] == OPEN | index {
                let node = starts.len() as u32 - 1;
                open[index as usize..].iter().for_each(|&member| node_of[member as usize] = node);
                for &member in &open[index as usize..] {
                    for &edge in graph.edges_of(member) {
                        let target = packing.target(edge);
                        if !packing.is_internal(edge) || node_of[target as usize] != node {
                            edges.push(edge)?;
                        } else if divergence {
                            edges.push(packing.pack(VISIBLE_TAU, target))?;
                        }
                    }
                }
                starts.push(edges.len() as u32)?;
                open.truncate(index as usize);
            }
        }
    }
    for edge in edges.iter_mut() {
        *edge = packing.retarget(*edge, node_of[packing.target(*edge) as usize]);
    }
    Ok(Contraction { graph: Graph { starts, edges, ..graph }, node_of })
}
