//! Algorithm 1, lines 5 to 19: split a bunch, then split blocks until they are stable again.
//!
//! Splitting one block never affects the splitters of another. So the splittable blocks take
//! turns, and the splitter list only holds what has come of the block whose turn it is.

use std::ops::Range;

use super::Engine;
use super::ids::{BlockId, Id, IdRange, MemberId, SliceId};
use super::slot::Slot;
use super::split::Splitter;
use super::states::Halves;
use crate::error::Result;

/// A block with transitions in the new bunch. Their sources are marked, which stands for the
/// primary splitter with all its transitions marked (section 5.2).
#[derive(Clone, Copy)]
pub(super) struct Splittable {
    pub block: BlockId,
    /// The block's slice of the old bunch, or `NONE` if the block keeps no slices.
    secondary: SliceId,
}

impl Engine<'_> {
    pub(super) fn run(&mut self) -> Result<()> {
        self.check_invariants();
        // Lines 5 to 7.
        while let Some(new_bunch) = self.bunches.split_off_small_slice()? {
            self.prefetch_upcoming_bunches();
            self.find_splittable_blocks(new_bunch)?;
            self.check_invariants();
            // Lines 13 to 29.
            while let Some(splittable) = self.splittable.pop() {
                self.apply_primary_splitter(splittable)?;
                self.check_invariants();
                while let Some(&splitter) = self.slices.splitters.last() {
                    self.apply_secondary_splitter(splitter)?;
                    self.check_invariants();
                }
            }
        }
        Ok(())
    }

    /// Lines 8 to 12.
    fn find_splittable_blocks(&mut self, new_bunch: Range<MemberId>) -> Result<()> {
        self.count_leaving_transitions(new_bunch.clone())?;
        for batch in new_bunch.batches() {
            self.control.spend(batch.len())?;
            self.prefetch_members(batch.clone());
            self.gathered.clear();
            for member in batch.ids() {
                // Line 8: a block-bunch-slice that goes to the new bunch as a whole stays as it is.
                if !self.slice_of(member).is_some_and(|slice| self.slices.leaves_whole(slice)) {
                    self.gathered.push(member)?;
                }
            }
            self.prefetch_bunch_moves(self.gathered.items(self.gathered.places()));
            for place in self.gathered.places().ids() {
                self.move_to_new_bunch(self.gathered.at(place))?;
            }
        }
        self.slices.finish_leaving();
        self.slices.finish_division(&mut self.states.blocks, &mut self.transitions.slots)
    }

    fn count_leaving_transitions(&mut self, new_bunch: Range<MemberId>) -> Result<()> {
        // Without tau transitions, no block ever has slices.
        if self.slices.entries.is_empty() {
            return Ok(());
        }
        for batch in new_bunch.batches() {
            self.control.spend(batch.len())?;
            self.prefetch_members(batch.clone());
            for member in batch.ids() {
                if let Some(slice) = self.slice_of(member) {
                    self.slices.count_leaving(slice)?;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn slice_of(&self, member: MemberId) -> Option<SliceId> {
        let slice = self.transitions.slots[self.bunches.members[member].group].slice;
        slice.is_some().then_some(slice)
    }

    /// Moves a transition to its source's group in the new bunch, and marks the source.
    #[inline]
    fn move_to_new_bunch(&mut self, member: MemberId) -> Result<()> {
        let Self { states, transitions, slices, .. } = self;
        let old_group = self.bunches.members[member].group;
        let Slot { count, slice: old_slice, .. } = transitions.slots[old_group];
        let source = transitions.slots[old_group].source();
        let block_id = states.records[source].block;
        let block = &mut states.blocks[block_id];
        if block.is_single() {
            return Ok(());
        }
        if block.marked_count() == 0 {
            // Line 9.
            block.has_slices &= block.has_inert_transitions();
            let secondary = if block.has_slices { old_slice } else { SliceId::NONE };
            self.splittable.push(Splittable { block: block_id, secondary })?;
        }
        let new_slice = match block.has_slices {
            true => Some(slices.give_room(old_slice, block_id, 1)?),
            false => None,
        };

        let is_last = count == 1;
        transitions.slots[old_group].count = count - 1;
        if is_last {
            if new_slice.is_some() {
                slices.remove(&mut transitions.slots, old_group);
            }
            transitions.release_slot(states, source, old_group.into());
        }
        // Line 10.
        let new_group = if states.mark(source) {
            let group = transitions.new_group(states, source);
            if let Some(new_slice) = new_slice {
                slices.insert_in_child(&mut transitions.slots, new_slice, group);
            }
            group
        } else {
            states.records[source].note.new_group()
        };
        transitions.slots[new_group].count += 1;
        self.bunches.members[member].group = new_group;
        let note = &mut states.records[source].note;
        match is_last {
            true => note.set_left_old_bunch(),
            false => note.set_new_group(new_group),
        }
        Ok(())
    }

    /// Lines 14 to 28 for a primary splitter.
    fn apply_primary_splitter(&mut self, splittable: Splittable) -> Result<()> {
        let Splittable { block, secondary } = splittable;
        if secondary.is_some() {
            // Line 9.
            self.slices.destabilise(&mut self.states.blocks, secondary)?;
        }
        let mut with_old_bottom_states = Some(block);
        // Lines 14 to 16.
        if let Some(halves) = self.split(block, None)? {
            self.drop_secondary_splitter(halves);
            with_old_bottom_states = self.separate_new_bottom_states(halves.reaching)?;
        }
        match with_old_bottom_states {
            Some(block) => self.mark_for_secondary_splitter(block),
            None => Ok(()),
        }
    }

    /// Lines 17 to 19: the bottom states of U have nothing in the new bunch, so they have a
    /// transition in the rest of the old one. The splitter list has at most two entries here.
    fn drop_secondary_splitter(&mut self, halves: Halves) {
        let slices = &mut self.slices;
        let mut splitters = slices.splitters.iter().copied();
        if let Some(slice) = splitters.find(|&s| slices.records[s].block == halves.unreaching) {
            slices.stabilise(&mut self.states.blocks, slice);
        }
    }

    /// Line 11, put off until the primary splitter has had the marks. Every bottom state of `block`
    /// has a transition in the new bunch, so its note tells whether it has one in the old bunch too.
    fn mark_for_secondary_splitter(&mut self, id: BlockId) -> Result<()> {
        let block = self.states.blocks[id];
        if block.is_single() {
            return Ok(());
        }
        // Marking moves a state backwards, to where this loop has been.
        for batch in (block.begin..block.non_bottom).batches().rev() {
            self.control.spend(batch.len())?;
            self.states.prefetch_records(batch.clone());
            for position in batch.ids().rev() {
                let state = self.states.order[position];
                if !self.states.records[state].note.has_left_old_bunch() {
                    self.states.mark(state);
                }
            }
        }
        // A block without slices has nothing on the splitter list, and the marks are all of R.
        if !block.has_slices && self.states.blocks[id].marked_count() > 0 {
            self.split(id, None)?;
        }
        Ok(())
    }

    /// Lines 14 to 28 for a secondary splitter.
    fn apply_secondary_splitter(&mut self, slice: SliceId) -> Result<()> {
        let record = &self.slices.records[slice];
        let (block, marked) = (record.block, record.marked_groups());
        // Line 15.
        self.slices.stabilise(&mut self.states.blocks, slice);
        self.control.spend(1)?;
        // Lines 14 and 16.
        if !self.states.blocks[block].is_single()
            && let Some(halves) = self.split(block, Some(Splitter { slice, marked }))?
        {
            self.separate_new_bottom_states(halves.reaching)?;
        }
        Ok(())
    }
}
