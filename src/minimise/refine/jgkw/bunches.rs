//! The partition of the non-inert transitions into bunches, and of these into action-block-slices.
//!
//! The transitions of an action-block-slice are adjacent in one array. One slice of each bunch is
//! its anchor, and all others wait. So a bunch is non-trivial while a slice of it waits, and the
//! smaller of that slice and the anchor has at most half of the bunch.
//!
//! Small slices go first. A large one often falls apart while it waits, and its transitions then
//! move once instead of at every step.

use std::mem;
use std::ops::Range;

use super::arrays::{Array, Pool};
use super::ids::{ActionSliceId, BunchId, GroupId, Id, IncomingId, MemberId, WaitingPlace};
use super::incoming::Incoming;
use super::shared::ships_with_size;
use crate::error::Result;
use crate::runtime::memory::Buf;

/// A transition as its bunch sees it.
#[derive(Clone, Copy, Default)]
pub(super) struct Member {
    pub incoming: IncomingId,
    pub group: GroupId,
}

/// The transitions of one bunch that have one label and end in one block.
#[derive(Clone, Copy, Default)]
pub(super) struct ActionBlockSlice {
    pub begin: MemberId,
    pub end: MemberId,
    pub bunch: BunchId,
    /// Which waiting list it is on, and where. For an anchor, `place` is `NONE`.
    pub list: u32,
    pub place: WaitingPlace,
    /// While the target block is divided: the slice that ends in the new block, or `NONE`.
    child: ActionSliceId,
}

const _: () = assert!(ships_with_size::<Member>(8) && ships_with_size::<ActionBlockSlice>(24));

impl ActionBlockSlice {
    fn len(&self) -> u32 {
        self.end - self.begin
    }
}

#[derive(Default)]
pub(super) struct Bunches {
    pub members: Array<MemberId, Member>,
    pub slices: Pool<ActionSliceId, ActionBlockSlice>,
    pub anchors: Array<BunchId, ActionSliceId>,
    /// By the logarithm of the size at which they began to wait.
    pub waiting: [Array<WaitingPlace, ActionSliceId>; 32],
    /// A bit for each waiting list that is not empty.
    waiting_lists: u32,
    /// The slices that have a child.
    divided: Buf<ActionSliceId>,
}

impl Bunches {
    /// Starts a bunch. Its first slice will be the anchor.
    pub fn new_bunch(&mut self) -> Result<BunchId> {
        self.anchors.add(ActionSliceId::NONE)
    }

    /// Makes a slice of `bunch` from a range of the members, which have yet to be told.
    pub fn add_slice(&mut self, bunch: BunchId, members: Range<MemberId>) -> Result<ActionSliceId> {
        let Range { start: begin, end } = members;
        let (place, child) = (WaitingPlace::NONE, ActionSliceId::NONE);
        self.slices.add(ActionBlockSlice { begin, end, bunch, list: 0, place, child })
    }

    /// Makes a complete slice the anchor of its bunch, or lets it wait if there is one.
    #[inline]
    pub fn enlist(&mut self, id: ActionSliceId) -> Result<()> {
        let slice = &mut self.slices[id];
        if self.anchors[slice.bunch].is_none() {
            self.anchors[slice.bunch] = id;
        } else {
            slice.list = slice.len().ilog2();
            slice.place = self.waiting[slice.list as usize].add(id)?;
            self.waiting_lists |= 1 << slice.list;
        }
        Ok(())
    }

    /// Lines 5 to 7: moves a small slice of some non-trivial bunch to a bunch of its own, and
    /// returns where its members are. If all bunches are trivial, there is none.
    pub fn split_off_small_slice(&mut self) -> Result<Option<Range<MemberId>>> {
        let list = self.waiting_lists.trailing_zeros() as usize;
        let Some(mut small) = self.waiting.get_mut(list).and_then(|list| list.pop()) else {
            return Ok(None);
        };
        self.waiting_lists ^= u32::from(self.waiting[list].is_empty()) << list;
        self.slices[small].place = WaitingPlace::NONE;
        let anchor = &mut self.anchors[self.slices[small].bunch];
        if self.slices[*anchor].len() < self.slices[small].len() {
            mem::swap(anchor, &mut small);
        }
        debug_assert!(self.slices[small].len() <= self.slices[*anchor].len());
        let slice = &mut self.slices[small];
        slice.bunch = self.anchors.add(small)?;
        Ok(Some(slice.begin..slice.end))
    }

    /// The slices that are next in turn, the first one last.
    #[inline]
    pub fn upcoming(&self) -> &[ActionSliceId] {
        &self.waiting[self.waiting_lists.trailing_zeros() as usize % self.waiting.len()]
    }

    /// Moves a transition whose target goes to a new block from its slice to that slice's child,
    /// which grows at the parent's end.
    #[inline]
    pub fn move_to_child(
        &mut self,
        incoming: &mut Array<IncomingId, Incoming>,
        transition: IncomingId,
    ) -> Result<()> {
        let (parent, member) = (incoming[transition].action_slice(), incoming[transition].member());
        let slice = self.slices[parent];
        if slice.child.is_none() {
            // A lone transition takes its slice along.
            if slice.len() == 1 {
                return Ok(());
            }
            self.slices[parent].child = self.slices.add(slice)?;
            self.divided.push(parent)?;
        }
        let last = slice.end - 1;
        self.slices[parent].end = last;
        incoming.prefetch(self.members[last.saturating_sub(4)].incoming);
        self.members.swap(member, last);
        incoming[self.members[member].incoming].set_member(member);
        incoming[transition] = Incoming::in_bunch(self.slices[parent].child, last);
        Ok(())
    }

    /// Completes the children. One that took all of its parent takes its place too.
    pub fn finish_division(&mut self) -> Result<()> {
        while let Some(parent) = self.divided.pop() {
            let slice = self.slices[parent];
            self.slices[parent].child = ActionSliceId::NONE;
            self.slices[slice.child].begin = slice.end;
            if slice.len() > 0 {
                self.enlist(slice.child)?;
                continue;
            }
            match slice.place {
                WaitingPlace::NONE => self.anchors[slice.bunch] = slice.child,
                place => self.waiting[slice.list as usize][place] = slice.child,
            }
            self.slices.release(parent)?;
        }
        Ok(())
    }
}
