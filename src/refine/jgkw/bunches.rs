//! The partition of the non-inert transitions into bunches, and of these into action-block-slices.
//!
//! The transitions of an action-block-slice are adjacent in one array. One slice of each bunch is
//! its anchor, and all others wait in one list. So a bunch is non-trivial while a slice of it
//! waits, and the smaller of that slice and the anchor has at most half of the bunch.

use std::mem;
use std::ops::Range;

use super::arrays::{Array, NONE, Pool};
use super::transitions::{GroupId, Incoming};
use crate::Result;
use crate::memory::Buf;

#[derive(Clone, Copy, Default)]
pub(super) struct Member {
    pub incoming: u32,
    pub group: GroupId,
}

/// The transitions of one bunch that have one label and end in one block.
#[derive(Clone, Copy, Default)]
pub(super) struct ActionBlockSlice {
    pub begin: u32,
    pub end: u32,
    pub bunch: u32,
    /// The index in the waiting list, or `NONE` for an anchor.
    pub place: u32,
    /// While the target block is divided: the slice that ends in the new block, or `NONE`.
    child: u32,
}

impl ActionBlockSlice {
    fn len(&self) -> u32 {
        self.end - self.begin
    }
}

#[derive(Default)]
pub(super) struct Bunches {
    pub members: Array<Member>,
    pub slices: Pool<ActionBlockSlice>,
    /// By bunch.
    pub anchors: Array<u32>,
    pub waiting: Array<u32>,
    /// The slices that have a child.
    divided: Buf<u32>,
}

impl Bunches {
    /// Starts a bunch. Its first slice will be the anchor.
    pub fn new_bunch(&mut self) -> Result<u32> {
        self.anchors.add(NONE)
    }

    /// Makes a slice of `bunch` from a range of the members, which have yet to be told.
    pub fn add_slice(&mut self, bunch: u32, members: Range<u32>) -> Result<u32> {
        let Range { start: begin, end } = members;
        let slice =
            self.slices.add(ActionBlockSlice { begin, end, bunch, place: NONE, child: NONE })?;
        match self.anchors[bunch] {
            NONE => self.anchors[bunch] = slice,
            _ => self.slices[slice].place = self.waiting.add(slice)?,
        }
        Ok(slice)
    }

    /// Lines 5 to 7: moves a small slice of some non-trivial bunch to a bunch of its own, and
    /// returns where its members are. If all bunches are trivial, there is none.
    pub fn split_off_small_slice(&mut self) -> Result<Option<Range<u32>>> {
        let Some(mut small) = self.waiting.pop() else {
            return Ok(None);
        };
        self.slices[small].place = NONE;
        let anchor = &mut self.anchors[self.slices[small].bunch];
        if self.slices[*anchor].len() < self.slices[small].len() {
            mem::swap(anchor, &mut small);
        }
        let slice = &mut self.slices[small];
        slice.bunch = self.anchors.add(small)?;
        Ok(Some(slice.begin..slice.end))
    }

    /// Moves a transition whose target goes to a new block from its slice to that slice's child,
    /// which grows at the parent's end.
    #[inline]
    pub fn move_to_child(&mut self, incoming: &mut Array<Incoming>, transition: u32) -> Result<()> {
        let Incoming { owner: parent, link: position } = incoming[transition];
        if parent == NONE {
            return Ok(());
        }
        let slice = self.slices[parent];
        if slice.child == NONE {
            if slice.len() == 1 {
                return Ok(());
            }
            self.slices[parent].child = self.slices.add(slice)?;
            self.divided.push(parent)?;
        }
        let last = slice.end - 1;
        self.slices[parent].end = last;
        self.members.swap(position as usize, last as usize);
        incoming[self.members[position].incoming].link = position;
        incoming[transition] = Incoming { owner: self.slices[parent].child, link: last };
        Ok(())
    }

    /// Completes the children. One that took all of its parent takes its place too.
    pub fn finish_division(&mut self) -> Result<()> {
        while let Some(parent) = self.divided.pop() {
            let slice = self.slices[parent];
            self.slices[parent].child = NONE;
            self.slices[slice.child].begin = slice.end;
            if slice.len() > 0 {
                self.slices[slice.child].place = self.waiting.add(slice.child)?;
                continue;
            }
            match slice.place {
                NONE => self.anchors[slice.bunch] = slice.child,
                place => self.waiting[place] = slice.child,
            }
            self.slices.release(parent)?;
        }
        Ok(())
    }
}
