//! Systems with far more states than transitions.
//!
//! A header may announce two billion states and mention three. All that go unmentioned are alike,
//! so the first of them stands for the rest, and no array gets an entry for the others.

use crate::control::Control;
use crate::lts::edge::Word;
use crate::memory::Buf;
use crate::{Lts, Result};

/// The states that are kept, which are renumbered in their order.
pub(crate) struct KeptStates {
    states: Buf<u32>,
    /// The new number of the first unmentioned state.
    stand_in: u32,
}

impl KeptStates {
    /// Whether most states are sure to be unmentioned.
    pub(super) fn pay_off(lts: &Lts, edge_count: usize) -> bool {
        (lts.state_count as usize - lts.classes.len()) / 8 > edge_count + 1
    }

    /// Renumbers the states in `sources` and `edges`. Those that were given a class keep their
    /// numbers.
    pub(super) fn renumber<W: Word>(
        sources: &mut [u32],
        edges: &mut [W],
        lts: &Lts,
        control: &Control,
    ) -> Result<Self> {
        let packing = lts.store.packing;
        let mut states = Buf::copy_of(sources)?;
        states.extend(0..lts.classes.len() as u32)?;
        states.extend(edges.iter().map(|&edge| packing.target(edge)))?;
        states.push(lts.initial_state)?;
        let search_steps = states.len().ilog2() as usize + 1;
        control.spend(states.len() * search_steps)?;
        states.sort_and_dedup_from(0);

        let stand_in = states.iter().zip(0..).take_while(|&(&state, rank)| state == rank).count();
        states.push(stand_in as u32)?;
        states[stand_in..].rotate_right(1);
        let kept = Self { states, stand_in: stand_in as u32 };

        for (source, edge) in sources.iter_mut().zip(edges) {
            *source = kept.new_number(*source);
            *edge = packing.retarget(*edge, kept.new_number(packing.target(*edge)));
            control.spend(2 * search_steps)?;
        }
        Ok(kept)
    }

    pub(super) fn count(&self) -> u32 {
        self.states.len() as u32
    }

    pub fn stand_in(&self) -> u32 {
        self.stand_in
    }

    pub fn old_number(&self, new_number: usize) -> u32 {
        self.states[new_number]
    }

    pub fn new_number(&self, state: u32) -> u32 {
        self.states.binary_search(&state).map_or(self.stand_in, |rank| rank as u32)
    }
}
