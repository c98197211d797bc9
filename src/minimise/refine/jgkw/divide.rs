//! Lines 16 and 24: replace a block by its two parts, in time for the smaller one.
//!
//! The smaller part becomes a new block. Its outgoing transitions move to new block-bunch-slices,
//! its incoming ones to new action-block-slices, and the tau transitions between the two parts
//! stop being inert.

use std::ops::Range;

use super::Engine;
use super::gathered::Item;
use super::ids::{BlockId, GroupId, IdRange, IncomingId, Position, SlotId, StateId};
use super::states::{Halves, States};
use super::transitions::Transitions;
use crate::error::Result;

/// An inert transition as one of its ends sees it.
trait InertEnd: Item {
    const IS_SOURCE: bool;

    fn all_of(states: &States, state: StateId) -> Range<Self>;

    fn other_end(self, transitions: &Transitions) -> StateId;

    fn incoming(self, transitions: &Transitions) -> IncomingId;
}

impl InertEnd for SlotId {
    const IS_SOURCE: bool = true;

    fn all_of(states: &States, source: StateId) -> Range<Self> {
        states.inert_out(source)
    }

    fn other_end(self, transitions: &Transitions) -> StateId {
        transitions.slots[self].target()
    }

    fn incoming(self, transitions: &Transitions) -> IncomingId {
        transitions.slots[self].incoming()
    }
}

impl InertEnd for IncomingId {
    const IS_SOURCE: bool = false;

    fn all_of(states: &States, target: StateId) -> Range<Self> {
        states.inert_in(target)
    }

    fn other_end(self, transitions: &Transitions) -> StateId {
        transitions.incoming[self].source()
    }

    fn incoming(self, _: &Transitions) -> IncomingId {
        self
    }
}

impl Engine<'_> {
    /// Divides a block as `States::cut` describes, and adds the tau transitions from R to U to
    /// the crossings.
    pub(super) fn divide(&mut self, id: BlockId, unreaching_end: Position) -> Result<Halves> {
        let (had_slices, new) = (self.states.blocks[id].has_slices, self.states.blocks.end());
        let halves = self.states.cut(id, unreaching_end)?;
        self.control.set_done(self.states.blocks.len() as u64);

        let (mut inert_out, mut inert_in) = (0, 0);
        for batch in (self.states.blocks[new].begin..self.states.blocks[new].end).batches() {
            self.prefetch_non_inert(batch.clone(), had_slices);
            for position in batch.clone().ids() {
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
        for batch in (self.states.blocks[new].begin..self.states.blocks[new].end).batches() {
            if self.crossings.len() == complete {
                break;
            }
            match new == halves.reaching {
                true => self.collect_crossings::<SlotId>(batch, new)?,
                false => self.collect_crossings::<IncomingId>(batch, new)?,
            }
        }
        Ok(halves)
    }

    fn move_outgoing(&mut self, positions: Range<Position>, new: BlockId) -> Result<()> {
        self.gather_groups(positions)?;
        for batch in self.gathered.places().batches() {
            self.prefetch_removals(self.gathered.items(batch.clone()));
            for group in self.gathered.items(batch) {
                self.slices.move_to_child(&mut self.transitions.slots, group, new)?;
            }
        }
        Ok(())
    }

    fn move_incoming(&mut self, positions: Range<Position>) -> Result<()> {
        self.gather(positions, States::non_inert_in)?;
        self.gathered.retain(|id: IncomingId| !self.transitions.incoming[id].is_dropped());
        for batch in self.gathered.places().batches() {
            self.prefetch_target_moves(self.gathered.items(batch.clone()));
            for transition in self.gathered.items(batch) {
                self.bunches.move_to_child(&mut self.transitions.incoming, transition)?;
            }
        }
        Ok(())
    }

    /// Makes the inert transitions between the `new` block and the other part non-inert, and notes
    /// the new bottom states. It takes those whose end `E` is at one of the `positions`.
    ///
    /// A transition or a state that moves here changes places with an earlier one. So what has yet
    /// to be visited stays where it is.
    fn collect_crossings<E: InertEnd>(
        &mut self,
        positions: Range<Position>,
        new: BlockId,
    ) -> Result<()> {
        self.prefetch_inert(positions.clone(), E::IS_SOURCE);
        self.gather(positions, E::all_of)?;
        let Self { states, transitions, gathered, .. } = self;
        for end in gathered.items::<E>(gathered.places()) {
            states.prefetch_record(end.other_end(transitions));
        }
        gathered.retain(|end: E| states.records[end.other_end(transitions)].block != new);

        for batch in self.gathered.places().batches() {
            let ends = self.gathered.items::<E>(batch);
            self.prefetch_crossings(ends.clone().map(|end| end.incoming(&self.transitions)));
            for end in ends {
                let transition = end.incoming(&self.transitions);
                let crossing = self.transitions.make_non_inert(&mut self.states, transition);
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
    pub(super) fn gather_groups(&mut self, positions: Range<Position>) -> Result<()> {
        // Each slot is taken for a group, and then the free ones are left out.
        self.gather(positions, |states, state| {
            let slots = states.non_inert_out(state);
            GroupId::in_slot(slots.start)..GroupId::in_slot(slots.end)
        })?;
        self.gathered.retain(|group: GroupId| self.transitions.slots[group].count > 0);
        Ok(())
    }

    /// Lists some transitions of the states at `positions`.
    #[inline]
    fn gather<I: Item>(
        &mut self,
        positions: Range<Position>,
        transitions: impl Fn(&States, StateId) -> Range<I>,
    ) -> Result<()> {
        self.gathered.clear();
        for &state in self.states.order.range(positions.clone()) {
            self.gathered.extend(transitions(&self.states, state))?;
        }
        self.control.spend(positions.len() + self.gathered.places().len())
    }
}
