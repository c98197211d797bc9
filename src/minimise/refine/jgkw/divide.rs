//! Lines 16 and 24: replace a block by its two parts, in time for the smaller one.
//!
//! The smaller part becomes a new block. Its outgoing transitions move to new block-bunch-slices,
//! its incoming ones to new action-block-slices, and the tau transitions between the two parts
//! stop being inert.

use std::ops::Range;

use super::Engine;
use super::arrays::{NONE, batches};
use super::states::{BlockId, Halves, StateId, States};
use crate::error::Result;

impl Engine<'_> {
    /// Divides a block as `States::cut` describes, and adds the tau transitions from R to U to
    /// the crossings.
    pub(super) fn divide(&mut self, id: BlockId, unreaching_end: u32) -> Result<Halves> {
        let (had_slices, new) = (self.states.blocks[id].has_slices, self.states.blocks.end());
        let halves = self.states.cut(id, unreaching_end)?;
        self.control.set_done(self.states.blocks.len() as u64);

        let (mut inert_out, mut inert_in) = (0, 0);
        for batch in batches(self.states.blocks[new].begin..self.states.blocks[new].end) {
            self.prefetch_non_inert(batch.clone(), had_slices);
            for position in batch.clone() {
                let state = self.states.order[position];
                self.states.records[state].block = new;
                inert_out += self.states.inert_out(state).len();
                inert_in += self.states.inert_in(state).len();
            }
            if had_slices {
                self.move_outgoing(batch.clone(), new)?;
            }
            self.move_incoming(batch)?;
        }
        self.slices.finish_division(&mut self.states.blocks, &mut self.transitions.slots)?;
        self.bunches.finish_division()?;

        // A transition within the new block counts on both sides, and none leads from U to R.
        let complete = self.crossings.len() + inert_out.abs_diff(inert_in);
        for batch in batches(self.states.blocks[new].begin..self.states.blocks[new].end) {
            if self.crossings.len() == complete {
                break;
            }
            self.collect_crossings(batch, new, new == halves.reaching)?;
        }
        Ok(halves)
    }

    fn move_outgoing(&mut self, positions: Range<u32>, new: BlockId) -> Result<()> {
        self.gather_groups(positions)?;
        for batch in batches(0..self.gathered.end()) {
            self.prefetch_removals(self.gathered.range(batch.clone()).iter().copied());
            for &group in self.gathered.range(batch) {
                self.slices.move_to_child(&mut self.transitions.slots, group, new)?;
            }
        }
        Ok(())
    }

    fn move_incoming(&mut self, positions: Range<u32>) -> Result<()> {
        self.gather(positions, States::non_inert_in)?;
        self.gathered.retain(|&transition| self.transitions.incoming[transition].owner != NONE);
        for batch in batches(0..self.gathered.end()) {
            self.prefetch_target_moves(self.gathered.range(batch.clone()));
            for &transition in self.gathered.range(batch) {
                self.bunches.move_to_child(&mut self.transitions.incoming, transition)?;
            }
        }
        Ok(())
    }

    /// Makes the inert transitions that leave or else enter the `new` block at some positions
    /// non-inert, and notes the new bottom states.
    ///
    /// A transition or a state that moves here changes places with an earlier one. So what has yet
    /// to be visited stays where it is.
    fn collect_crossings(
        &mut self,
        positions: Range<u32>,
        new: BlockId,
        leave: bool,
    ) -> Result<()> {
        self.prefetch_inert(positions.clone(), leave);
        self.gather(positions, if leave { States::inert_out } else { States::inert_in })?;
        let Self { states, transitions, gathered, .. } = self;
        let other_end = |index: u32| match leave {
            true => transitions.slots[index].state,
            false => transitions.incoming[index].owner,
        };
        gathered.iter().for_each(|&index| states.prefetch_record(other_end(index)));
        gathered.retain(|&index| states.records[other_end(index)].block != new);

        let position = |engine: &Self, index: u32| {
            let index = engine.gathered[index];
            if leave { engine.transitions.slots[index].link } else { index }
        };
        for batch in batches(0..self.gathered.end()) {
            self.prefetch_crossings(batch.clone().map(|index| position(self, index)));
            for index in batch {
                let position = position(self, index);
                let crossing = self.transitions.make_non_inert(&mut self.states, position);
                self.crossings.push(crossing)?;
                if self.states.inert_out(crossing.source).is_empty() {
                    self.states.make_bottom(crossing.source);
                }
            }
        }
        Ok(())
    }

    /// Lists the groups of the states at `positions`.
    #[inline]
    pub(super) fn gather_groups(&mut self, positions: Range<u32>) -> Result<()> {
        self.gather(positions, States::non_inert_out)?;
        self.gathered.retain(|&slot| self.transitions.slots[slot].count > 0);
        Ok(())
    }

    /// Lists some transitions of the states at `positions`, so that they can be taken in batches.
    #[inline]
    fn gather(
        &mut self,
        positions: Range<u32>,
        transitions: impl Fn(&States, StateId) -> Range<u32>,
    ) -> Result<()> {
        self.gathered.clear();
        for &state in self.states.order.range(positions.clone()) {
            self.gathered.extend(transitions(&self.states, state))?;
        }
        self.control.spend(positions.len() + self.gathered.len())
    }
}
