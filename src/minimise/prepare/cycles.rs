//! Finds the strongly connected components of the tau steps: Tarjan's search, with an explicit
//! stack and one word for each state.

use super::{Graph, NO_NODE};
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::cpu::prefetch;
use crate::runtime::memory::Buf;
use crate::runtime::word::Word;

/// A state's mark is [`NO_NODE`] at first and its node at last. In between it is this bit, with
/// a position in `open` that the state is known to reach: its own, or a lower one.
pub(super) const OPEN: u32 = 1 << 31;

/// A state on the current path.
#[derive(Clone, Copy)]
struct Visit {
    /// Where the state is in `open`.
    position: u32,
    next_edge: u32,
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
    #[inline(always)]
    pub fn run<W: Word>(
        &mut self,
        graph: &Graph<W>,
        root: u32,
        marks: &mut [u32],
        control: &Control,
        mut settle: impl FnMut(&[u32], &mut [u32]) -> Result<()>,
    ) -> Result<()> {
        let (starts, edges, packing) = (&*graph.starts, &*graph.edges, graph.packing);
        let mut state = root as usize;
        'enter: loop {
            let mut visit = Visit { position: self.open.len() as u32, next_edge: starts[state] };
            let mut rest = &edges[starts[state] as usize..starts[state + 1] as usize];
            let mut lowest = visit.position;
            marks[state] = OPEN | lowest;
            self.open.push(state as u32)?;
            // The search goes on with the first edge at once, but comes back for the others.
            for &edge in rest.iter().skip(1) {
                prefetch(marks, packing.target(edge) as usize);
                prefetch(edges, starts[packing.target(edge) as usize] as usize);
            }
            control.spend(2 * rest.len() + 2)?;
            loop {
                for &edge in rest {
                    visit.next_edge += 1;
                    if packing.is_internal(edge) {
                        let mark = marks[edge.low() as usize];
                        if mark == NO_NODE {
                            marks[state] = OPEN | lowest;
                            self.path.push(visit)?;
                            state = edge.low() as usize;
                            continue 'enter;
                        }
                        // This makes a node greater than any position.
                        lowest = lowest.min(mark ^ OPEN);
                    }
                }
                if lowest == visit.position {
                    settle(&self.open[lowest as usize..], marks)?;
                    self.open.truncate(lowest as usize);
                }
                let Some(parent) = self.path.pop() else { return Ok(()) };
                (visit, state) = (parent, self.open[parent.position as usize] as usize);
                rest = &edges[visit.next_edge as usize..starts[state + 1] as usize];
                lowest = lowest.min(marks[state] ^ OPEN);
            }
        }
    }
}
