//! The record of the outgoing transitions.

use super::ids::{Id, IncomingId, SliceId, SlotId, StateId};
use super::shared::{Shared, ships_with_size};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Meaning {
    #[default]
    Nothing,
    Source,
    Target,
    IndexInSlice,
    Incoming,
    NextFree,
}

/// A slot holds a group or an inert transition, or is free.
#[derive(Clone, Copy, Default)]
#[cfg_attr(not(feature = "checking"), repr(align(16)))]
pub(super) struct Slot {
    /// The source or the target.
    state: Shared<Meaning>,
    /// The number of transitions, or 0 in a free slot.
    pub count: u32,
    /// A group's block-bunch-slice, or else `NONE`.
    pub slice: SliceId,
    /// The index in that slice, the incoming transition or the next free slot.
    link: Shared<Meaning>,
}

const _: () = assert!(ships_with_size::<Slot>(16));

/// A group: the transitions of one state in one bunch.
impl Slot {
    #[inline]
    #[track_caller]
    pub fn source(&self) -> StateId {
        StateId::new(self.state.read(Meaning::Source))
    }

    /// How many groups stand before this one in its slice.
    #[inline]
    #[track_caller]
    pub fn index_in_slice(&self) -> u32 {
        self.link.read(Meaning::IndexInSlice)
    }

    #[inline]
    pub fn set_index_in_slice(&mut self, index: u32) {
        self.link = Shared::new(Meaning::IndexInSlice, index);
    }
}

/// An inert transition.
impl Slot {
    #[inline]
    pub fn inert(target: StateId, incoming: IncomingId) -> Self {
        let state = Shared::new(Meaning::Target, target.number());
        let link = Shared::new(Meaning::Incoming, incoming.number());
        Self { state, count: 1, slice: SliceId::NONE, link }
    }

    #[inline]
    #[track_caller]
    pub fn target(&self) -> StateId {
        StateId::new(self.state.read(Meaning::Target))
    }

    /// The same transition at its target.
    #[inline]
    #[track_caller]
    pub fn incoming(&self) -> IncomingId {
        IncomingId::new(self.link.read(Meaning::Incoming))
    }

    #[inline]
    pub fn set_incoming(&mut self, incoming: IncomingId) {
        self.link = Shared::new(Meaning::Incoming, incoming.number());
    }
}

/// A free slot, which is a group of its source without transitions as soon as it is taken.
impl Slot {
    #[inline]
    pub fn free(source: StateId, next_free: SlotId) -> Self {
        let state = Shared::new(Meaning::Source, source.number());
        let link = Shared::new(Meaning::NextFree, next_free.number());
        Self { state, count: 0, slice: SliceId::NONE, link }
    }

    #[inline]
    #[track_caller]
    pub fn next_free(&self) -> SlotId {
        SlotId::new(self.link.read(Meaning::NextFree))
    }
}
