//! The transitions by source and by target, for each state the non-inert ones first.
//!
//! The paper keeps a state's non-inert outgoing transitions sorted by bunch. All that it asks of
//! that order is which bunches the state has transitions in, so here the transitions of one state
//! in one bunch are a single group that counts them. A state has one [`Slot`] for each outgoing
//! transition, and so always room for its groups.

use std::mem;

use super::arrays::Array;
use super::ids::{GroupId, IncomingId, SlotId, StateId};
use super::incoming::Incoming;
use super::slot::Slot;
use super::states::States;

pub(super) type Slots = Array<SlotId, Slot>;

/// A tau transition that has just stopped being inert, and is in no bunch yet.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub source: StateId,
    pub incoming: IncomingId,
}

pub(super) struct Transitions {
    pub slots: Slots,
    pub incoming: Array<IncomingId, Incoming>,
}

impl Transitions {
    /// Starts a group of `source` without transitions.
    #[inline]
    pub fn new_group(&mut self, states: &mut States, source: StateId) -> GroupId {
        let first_free = &mut states.records[source].free_slot;
        let next_free = self.slots[*first_free].next_free();
        GroupId::in_slot(mem::replace(first_free, next_free))
    }

    #[inline]
    pub fn release_slot(&mut self, states: &mut States, source: StateId, slot: SlotId) {
        let next_free = mem::replace(&mut states.records[source].free_slot, slot);
        self.slots[slot] = Slot::free(source, next_free);
    }

    /// Takes a transition out of the inert ones of both its states. At each end, the first inert
    /// transition fills the gap.
    #[inline]
    pub fn make_non_inert(&mut self, states: &mut States, transition: IncomingId) -> Crossing {
        let (source, slot) = (self.incoming[transition].source(), self.incoming[transition].slot());
        let target = self.slots[slot].target();

        let first_slot = states.records[source].inert_out_begin;
        states.records[source].inert_out_begin += 1;
        let filler = self.slots[first_slot];
        self.slots[slot] = filler;
        self.incoming[filler.incoming()].set_slot(slot);

        let first_in = states.records[target].inert_in_begin;
        states.records[target].inert_in_begin += 1;
        let filler = self.incoming[first_in];
        self.incoming[transition] = filler;
        if first_in != transition {
            self.slots[filler.slot()].set_incoming(transition);
        }

        self.incoming[first_in] = Incoming::dropped();
        self.release_slot(states, source, first_slot);
        Crossing { source, incoming: first_in }
    }
}
