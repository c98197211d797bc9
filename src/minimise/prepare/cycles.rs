//! Finds the strongly connected components of the tau steps: Tarjan's search, with an explicit
//! stack and one word for each state, as in Pearce's variant.

use super::{Graph, NO_NODE};
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::cpu::prefetch;
use crate::runtime::memory::Buf;
use crate::runtime::word::Word;

/// A state's mark is [`NO_NODE`] at first and its node at last. In between it is this bit, with
/// the lowest position in `open` that the state is known to reach.
const OPEN: u32 = 1 << 31;

/// A state on the current path.
#[derive(Clone, Copy)]
struct Visit {
    /// Where the state is in `open`.
    position: u32,
    next_edge: u32,
    end_edge: u32,
}

#[derive(Default)]
pub(super) struct ComponentSearch {
    path: Buf<Visit>,
    /// The visited states whose component is not complete.
    open: Buf<u32>,
}

impl ComponentSearch {
    /// Calls `settle` on each new component that `root` reaches, after those that it leads to.
    /// `settle` must replace the members' marks by nodes.
    pub fn run<W: Word>(
        &mut self,
        graph: &Graph<W>,
        root: u32,
        marks: &mut [u32],
        control: &Control,
        mut settle: impl FnMut(&[u32], &mut [u32]) -> Result<()>,
    ) -> Result<()> {
        self.enter(graph, root, marks, control)?;
        while let Some(visit) = self.path.last_mut() {
            let state = self.open[visit.position as usize] as usize;
            let mut lowest = marks[state];
            let mut unvisited = None;
            for &edge in &graph.edges[visit.next_edge as usize..visit.end_edge as usize] {
                if graph.packing.is_internal(edge) {
                    let target = graph.packing.target(edge);
                    let mark = marks[target as usize];
                    if mark == NO_NODE {
                        // The edge is read again on the way back, for the mark it then has.
                        unvisited = Some(target);
                        break;
                    }
                    lowest = if mark >= OPEN { lowest.min(mark) } else { lowest };
                }
                visit.next_edge += 1;
            }
            marks[state] = lowest;

            let position = visit.position;
            if let Some(target) = unvisited {
                self.enter(graph, target, marks, control)?;
                continue;
            }
            self.path.pop();
            if lowest == OPEN | position {
                settle(&self.open[position as usize..], marks)?;
                self.open.truncate(position as usize);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn enter<W: Word>(
        &mut self,
        graph: &Graph<W>,
        state: u32,
        marks: &mut [u32],
        control: &Control,
    ) -> Result<()> {
        let (position, edges) = (self.open.len() as u32, graph.positions(state));
        marks[state as usize] = OPEN | position;
        self.open.push(state)?;
        // The search goes on with the first edge at once, but comes back for the others.
        for &edge in graph.edges[edges.clone()].iter().skip(1) {
            prefetch(&graph.starts, graph.packing.target(edge) as usize);
        }
        self.path.push(Visit {
            position,
            next_edge: edges.start as u32,
            end_edge: edges.end as u32,
        })?;
        control.spend(2 * edges.len() + 2)
    }
}
