//! The steps of each state, read from the system's own store.

use std::ops::Range;

use crate::error::Result;
use crate::lts::Lts;
use crate::lts::store::{Edges, Sources};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

#[derive(Clone, Copy)]
pub(super) struct Step {
    /// Tau is 0, and a label has the same action in both systems.
    pub action: u32,
    pub target: u32,
}

pub(super) struct Graph<'a> {
    pub lts: &'a Lts,
    /// State `s` has the positions `starts[s]..starts[s + 1]`.
    starts: Buf<u32>,
    /// Where each position lies in the store. Empty if that is sorted by source already.
    places: Buf<u32>,
    /// The action of each of the store's label indices.
    actions: Buf<u32>,
}

impl<'a> Graph<'a> {
    pub fn new(
        lts: &'a Lts,
        mut action_of: impl FnMut(u32) -> Result<u32>,
        control: &Control,
    ) -> Result<Self> {
        let mut actions = Buf::new();
        for index in 0..lts.labels.index_count() as u32 {
            actions.push(action_of(lts.labels.number(index))?)?;
            control.spend(1)?;
        }
        let (state_count, step_count) = (lts.state_count as usize, lts.transition_count());
        let mut starts = Buf::filled(state_count + 1, step_count as u32)?;
        let mut places = Buf::new();
        match &lts.store.sources {
            Sources::Grouped { starts: known } => starts[..known.len()].copy_from_slice(known),
            Sources::Listed(sources) => places = sort_by_source(sources, &mut starts, control)?,
        }
        Ok(Self { lts, starts, places, actions })
    }

    pub fn states(&self) -> Range<u32> {
        0..self.lts.state_count
    }

    #[inline]
    pub fn positions(&self, state: u32) -> Range<u32> {
        self.starts[state as usize]..self.starts[state as usize + 1]
    }

    #[inline]
    pub fn step(&self, position: u32) -> Step {
        let place = self.places.get(position as usize).map_or(position, |&place| place) as usize;
        let store = &self.lts.store;
        let edge = match &store.edges {
            Edges::Narrow(edges) => u64::from(edges[place]),
            Edges::Wide(edges) => edges[place],
        };
        let action = self.actions[store.packing.label(edge) as usize];
        Step { action, target: store.packing.target(edge) }
    }

    #[inline]
    pub fn steps(&self, state: u32) -> impl ExactSizeIterator<Item = Step> {
        self.positions(state).map(|position| self.step(position))
    }
}

/// A counting sort, which fills `starts` and returns the place of each position.
fn sort_by_source(sources: &[u32], starts: &mut [u32], control: &Control) -> Result<Buf<u32>> {
    starts.fill(0);
    for &source in sources {
        starts[source as usize] += 1;
        control.spend(1)?;
    }
    for state in 1..starts.len() {
        starts[state] += starts[state - 1];
    }
    let mut places = Buf::zeroed(sources.len())?;
    for (place, &source) in sources.iter().enumerate().rev() {
        starts[source as usize] -= 1;
        places[starts[source as usize] as usize] = place as u32;
        control.spend(1)?;
    }
    Ok(places)
}
