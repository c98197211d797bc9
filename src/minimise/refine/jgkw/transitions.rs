//! The transitions by source and by target, for each state the non-inert ones first.
//!
//! The paper keeps a state's non-inert outgoing transitions sorted by bunch. All that it asks of
//! that order is which bunches the state has transitions in, so here the transitions of one state
//! in one bunch are a single [`Group`] that counts them. A state has one slot for each outgoing
//! transition, and so always room for its groups.

use std::mem;

use super::arrays::{Array, NONE};
use super::states::{StateId, States};

/// An index into [`Transitions::slots`].
pub(super) type GroupId = u32;

/// The transitions of one state in one bunch. A slot can also be unused or hold an inert transition.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub(super) struct Group {
    /// The source. For an inert transition, the target.
    pub state: StateId,
    /// The number of transitions, or 0 in an unused slot.
    pub count: u32,
    /// The block-bunch-slice, or `NONE` in an unused slot.
    pub slice: u32,
    /// The index within that slice. For an inert transition, its place in `incoming`; for an
    /// unused slot, the next one.
    pub link: u32,
}

impl Group {
    pub fn inert(target: StateId, incoming: u32) -> Self {
        Self { state: target, count: 1, slice: NONE, link: incoming }
    }
}

/// A transition as its target sees it. A non-inert one never moves, so its index names it.
#[derive(Clone, Copy, Default)]
pub(super) struct Incoming {
    /// The action-block-slice. For an inert transition, the source.
    pub owner: u32,
    /// The position among the bunches' members. For an inert transition, its slot.
    pub link: u32,
}

impl Incoming {
    /// A non-inert transition in no bunch: it repeats another, or leaves a single-state block.
    pub const DROPPED: Self = Self { owner: NONE, link: NONE };
}

/// A tau transition that has just stopped being inert, and is in no bunch yet.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub source: StateId,
    pub incoming: u32,
}

pub(super) struct Transitions {
    pub slots: Array<Group>,
    pub incoming: Array<Incoming>,
}

impl Transitions {
    /// Starts a group of `source` without transitions.
    #[inline]
    pub fn new_group(&mut self, states: &mut States, source: StateId) -> GroupId {
        let first_free = &mut states.records[source].free_slot;
        let next_free = self.slots[*first_free].link;
        let group = mem::replace(first_free, next_free);
        self.slots[group].state = source;
        group
    }

    #[inline]
    pub fn release_slot(&mut self, states: &mut States, source: StateId, slot: u32) {
        let link = mem::replace(&mut states.records[source].free_slot, slot);
        self.slots[slot] = Group { state: source, count: 0, slice: NONE, link };
    }

    /// Takes the transition at `position` of `incoming` out of the inert ones of both its states.
    /// At each end, the first inert transition fills the gap.
    #[inline]
    pub fn make_non_inert(&mut self, states: &mut States, position: u32) -> Crossing {
        let Incoming { owner: source, link: slot } = self.incoming[position];
        let target = self.slots[slot].state;

        let first_slot = states.records[source].inert_out_begin;
        states.records[source].inert_out_begin += 1;
        let filler = self.slots[first_slot];
        self.slots[slot] = filler;
        self.incoming[filler.link].link = slot;

        let first_in = states.records[target].inert_in_begin;
        states.records[target].inert_in_begin += 1;
        let filler = self.incoming[first_in];
        self.incoming[position] = filler;
        if first_in != position {
            self.slots[filler.link].link = position;
        }

        self.incoming[first_in] = Incoming::DROPPED;
        self.release_slot(states, source, first_slot);
        Crossing { source, incoming: first_in }
    }
}
