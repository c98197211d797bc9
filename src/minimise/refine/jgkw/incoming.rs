//! The record of the incoming transitions.

use super::ids::{ActionSliceId, GroupId, Id, LabelId, MemberId, SlotId, StateId};
use super::shared::{Shared, ships_with_size};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Meaning {
    Label,
    Group,
    ActionSlice,
    Member,
    Source,
    Slot,
}

/// A transition as its target sees it. A non-inert one never moves, so its position names it.
#[derive(Clone, Copy)]
pub(super) struct Incoming {
    /// The label, the action-block-slice or the source.
    owner: Shared<Meaning>,
    /// With these: the group, the member or the slot.
    link: Shared<Meaning>,
}

const _: () = assert!(ships_with_size::<Incoming>(8));

/// A non-inert transition before line 4.
impl Incoming {
    #[inline]
    pub fn labelled(label: LabelId, group: GroupId) -> Self {
        let owner = Shared::new(Meaning::Label, label.number());
        Self { owner, link: Shared::new(Meaning::Group, group.number()) }
    }

    #[inline]
    #[track_caller]
    pub fn label(self) -> LabelId {
        LabelId::new(self.owner.read(Meaning::Label))
    }

    #[inline]
    #[track_caller]
    pub fn group(self) -> GroupId {
        GroupId::new(self.link.read(Meaning::Group))
    }
}

/// A non-inert transition from line 4 on.
impl Incoming {
    #[inline]
    pub fn in_bunch(slice: ActionSliceId, member: MemberId) -> Self {
        let owner = Shared::new(Meaning::ActionSlice, slice.number());
        Self { owner, link: Shared::new(Meaning::Member, member.number()) }
    }

    /// One in no bunch: it repeats another, or leaves a single-state block.
    #[inline]
    pub fn dropped() -> Self {
        Self::in_bunch(ActionSliceId::NONE, MemberId::NONE)
    }

    /// This can be asked before line 4 too, as no label has the number of `NONE`.
    #[inline]
    #[track_caller]
    pub fn is_dropped(self) -> bool {
        ActionSliceId::new(self.owner.read_either(Meaning::ActionSlice, Meaning::Label)).is_none()
    }

    #[inline]
    #[track_caller]
    pub fn action_slice(self) -> ActionSliceId {
        ActionSliceId::new(self.owner.read(Meaning::ActionSlice))
    }

    #[inline]
    #[track_caller]
    pub fn member(self) -> MemberId {
        MemberId::new(self.link.read(Meaning::Member))
    }

    #[inline]
    pub fn set_member(&mut self, member: MemberId) {
        self.link = Shared::new(Meaning::Member, member.number());
    }
}

/// An inert transition.
impl Incoming {
    #[inline]
    pub fn inert(source: StateId, slot: SlotId) -> Self {
        let owner = Shared::new(Meaning::Source, source.number());
        Self { owner, link: Shared::new(Meaning::Slot, slot.number()) }
    }

    #[inline]
    #[track_caller]
    pub fn source(self) -> StateId {
        StateId::new(self.owner.read(Meaning::Source))
    }

    /// The same transition at its source.
    #[inline]
    #[track_caller]
    pub fn slot(self) -> SlotId {
        SlotId::new(self.link.read(Meaning::Slot))
    }

    #[inline]
    pub fn set_slot(&mut self, slot: SlotId) {
        self.link = Shared::new(Meaning::Slot, slot.number());
    }
}
