//! The subset construction, one set at a time.

use super::graph::{Edge, Graph};
use super::sets::{Draft, NO_SET, Set, Sets};
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;
use crate::runtime::sort;

const NO_EDGE: u32 = u32::MAX;

pub(super) struct Subsets<'a> {
    pub sets: Sets,
    graph: &'a Graph,
    control: &'a Control<'a>,
    /// The closure of each set, as far as it was asked for.
    closures: Buf<Set>,
    draft: Draft,
    /// While a set's edges are listed, those of each letter form a chain: this has its last, and
    /// `earlier` the one before each.
    last: Buf<u32>,
    earlier: Buf<u32>,
    queue: Buf<u32>,
}

impl<'a> Subsets<'a> {
    pub fn new(graph: &'a Graph, control: &'a Control<'a>) -> Result<Self> {
        Ok(Self {
            sets: Sets::new(graph.state_count())?,
            graph,
            control,
            closures: Buf::new(),
            draft: Draft::new(graph.state_count())?,
            last: Buf::filled(graph.letter_count() as usize, NO_EDGE)?,
            earlier: Buf::zeroed(graph.edges().len())?,
            queue: Buf::new(),
        })
    }

    /// The set with all that its silent steps reach.
    #[inline]
    pub fn close(&mut self, set: Set) -> Result<Set> {
        match self.closures.get(set as usize) {
            _ if !self.graph.has_silent_edges() => Ok(set),
            Some(&closure) if closure != NO_SET => Ok(closure),
            _ => self.find_closure(set),
        }
    }

    fn find_closure(&mut self, set: Set) -> Result<Set> {
        let Self { sets, graph, control, closures, draft, queue, .. } = self;
        queue.clear();
        queue.extend(sets.members(set))?;
        draft.copy(sets, set);
        let mut visited = 0;
        while let Some(&state) = queue.get(visited) {
            let edges = graph.silent(state);
            for edge in edges {
                if draft.insert(edge.target) {
                    queue.push(edge.target)?;
                }
            }
            control.spend(1 + edges.len())?;
            visited += 1;
        }
        let closure = sets.intern(draft)?;
        closures.resize(sets.count(), NO_SET)?;
        (closures[set as usize], closures[closure as usize]) = (closure, closure);
        Ok(closure)
    }

    /// Adds an edge to `out` for each visible letter of the set, in their order. It leads to the set
    /// of the targets, which is not [closed](Self::close) yet.
    pub fn list_edges(&mut self, set: Set, out: &mut Buf<Edge>) -> Result<()> {
        let Self { sets, graph, control, draft, last, earlier, queue: letters, .. } = self;
        let (edges, last, earlier) = (graph.edges(), &mut **last, &mut **earlier);
        letters.clear();
        for span in sets.members(set).map(|state| graph.visible_span(state)) {
            control.spend(1 + 2 * span.len())?;
            for at in span {
                let letter = edges[at].letter;
                earlier[at] = std::mem::replace(&mut last[letter as usize], at as u32);
                if earlier[at] == NO_EDGE {
                    letters.push(letter)?;
                }
            }
        }
        for &letter in sort::into_set(letters)? {
            let mut at = std::mem::replace(&mut last[letter as usize], NO_EDGE);
            let mut target = edges[at as usize].target;
            if earlier[at as usize] != NO_EDGE {
                while at != NO_EDGE {
                    draft.insert(edges[at as usize].target);
                    at = earlier[at as usize];
                }
                target = sets.intern(draft)?;
            }
            out.push(Edge { letter, target })?;
            control.spend(sets.size(target))?;
        }
        Ok(())
    }
}

/// Adds to a lack of memory what took it, if that has outgrown the graph.
pub(super) fn blame_blow_up(error: Error, count: usize, things: &str, graph: &Graph) -> Error {
    if error.kind() == ErrorKind::Cancelled || count <= graph.state_count() as usize {
        return error;
    }
    let growth = "whose number can grow exponentially with the size of a system";
    Error::new(error.kind(), format_args!("{error}, after {count} {things}, {growth}"))
}
