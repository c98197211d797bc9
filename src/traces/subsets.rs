//! The subset construction, one set at a time.

use super::graph::{Edge, Graph};
use super::sets::{Draft, NO_SET, Set, Sets};
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;
use crate::runtime::sort;

pub(super) struct Subsets<'a> {
    pub sets: Sets,
    graph: &'a Graph,
    control: &'a Control<'a>,
    /// The closure of each set, as far as it was asked for.
    closures: Buf<Set>,
    draft: Draft,
    /// A place in `states` for each letter while edges are sorted, and otherwise 0.
    places: Buf<u32>,
    letters: Buf<u32>,
    states: Buf<u32>,
}

impl<'a> Subsets<'a> {
    pub fn new(graph: &'a Graph, control: &'a Control<'a>) -> Result<Self> {
        Ok(Self {
            sets: Sets::new(graph.state_count())?,
            graph,
            control,
            closures: Buf::new(),
            draft: Draft::new(graph.state_count())?,
            places: Buf::zeroed(graph.letter_count() as usize)?,
            letters: Buf::new(),
            states: Buf::new(),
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
        let Self { sets, graph, control, closures, draft, states: pending, .. } = self;
        pending.clear();
        pending.extend(sets.members(set).filter(|&state| draft.insert(state)))?;
        while let Some(state) = pending.pop() {
            let edges = graph.silent(state);
            for edge in edges {
                if draft.insert(edge.target) {
                    pending.push(edge.target)?;
                }
            }
            control.spend(1 + edges.len())?;
        }
        let closure = sets.intern(draft)?;
        closures.resize(sets.count(), NO_SET)?;
        (closures[set as usize], closures[closure as usize]) = (closure, closure);
        Ok(closure)
    }

    /// Adds an edge to `out` for each visible letter of the set, in their order. It leads to the set
    /// of the targets, which is not [closed](Self::close) yet.
    pub fn list_edges(&mut self, set: Set, out: &mut Buf<Edge>) -> Result<()> {
        let Self { sets, graph, control, draft, places, letters, states: targets, .. } = self;
        letters.clear();
        for edges in sets.members(set).map(|state| graph.visible(state)) {
            for edge in edges {
                if places[edge.letter as usize] == 0 {
                    letters.push(edge.letter)?;
                }
                places[edge.letter as usize] += 1;
            }
            control.spend(1 + edges.len())?;
        }
        let (letters, mut total) = (sort::into_set(letters)?, 0);
        for &letter in letters {
            total += std::mem::replace(&mut places[letter as usize], total);
        }
        targets.resize(total as usize, 0)?;
        for edges in sets.members(set).map(|state| graph.visible(state)) {
            for edge in edges {
                targets[places[edge.letter as usize] as usize] = edge.target;
                places[edge.letter as usize] += 1;
            }
            control.spend(1 + edges.len())?;
        }

        let mut start = 0;
        for &letter in letters {
            let end = std::mem::take(&mut places[letter as usize]) as usize;
            let target = match &targets[start..end] {
                &[only] => only,
                several => {
                    several.iter().for_each(|&state| _ = draft.insert(state));
                    sets.intern(draft)?
                }
            };
            out.push(Edge { letter, target })?;
            control.spend(end - start)?;
            start = end;
        }
        Ok(())
    }
}

/// Adds to a lack of memory what took it, which the size of the input does not suggest.
pub(super) fn blame_blow_up(error: Error, count: usize, things: &str) -> Error {
    match error.kind() {
        kind @ (ErrorKind::MemoryLimit | ErrorKind::OutOfMemory | ErrorKind::TooLarge) => {
            let growth = "whose number can grow exponentially with the size of a system";
            Error::new(kind, format_args!("{error}, after {count} {things}, {growth}"))
        }
        _ => error,
    }
}
