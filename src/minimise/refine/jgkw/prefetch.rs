//! Hints that let cache misses overlap. They change nothing, and cost a constant per item.
//!
//! Moving a transition follows a chain of pointers through large arrays. So the loops work in
//! batches, and before each batch its chains are followed side by side, one link at a time.

use std::ops::Range;

use super::Engine;
use super::arrays::Array;
use super::ids::{
    ActionSliceId, BATCH, GroupId, Id, IdRange, IncomingId, MemberId, Position, StateId,
};
use super::incoming::Incoming;
use super::states::States;

impl States {
    /// Loads the records of the states at some positions, and returns these states.
    #[inline]
    pub fn prefetch_records(&self, positions: Range<Position>) -> &[StateId] {
        let states = self.order.range(positions);
        states.iter().for_each(|&state| self.prefetch_record(state));
        states
    }

    /// Loads a state's record, and the next one, which ends its ranges.
    #[inline]
    pub fn prefetch_record(&self, state: StateId) {
        self.records.prefetch(state);
        self.records.prefetch(state.next());
    }

    /// Loads the record of a state that marking will soon displace from before `boundary`.
    #[inline]
    pub fn prefetch_displaced(&self, boundary: Position) {
        self.records.prefetch(self.order[boundary.saturating_sub(8)]);
    }

    /// Loads the inert predecessors of the states at some positions.
    #[inline]
    pub fn prefetch_predecessors(
        &self,
        incoming: &Array<IncomingId, Incoming>,
        positions: Range<Position>,
    ) {
        let states = self.prefetch_records(positions);
        states.iter().for_each(|&state| incoming.prefetch(self.records[state].inert_in_begin));
        for &state in states {
            for transition in incoming.range(self.inert_in(state).front(BATCH)) {
                self.prefetch_record(transition.source());
            }
        }
    }
}

impl Engine<'_> {
    /// Most new bunches are too small for a batch. So this follows the first member of each of the
    /// next few, the further the sooner its turn comes.
    #[inline]
    pub(super) fn prefetch_upcoming_bunches(&self) {
        let Self { bunches, states, transitions, .. } = self;
        let [.., fifth, fourth, third, second, first] = *bunches.upcoming() else {
            return;
        };
        let group = |slice: ActionSliceId| bunches.members[bunches.slices[slice].begin].group;
        let source = |slice| transitions.slots[group(slice)].source();
        bunches.slices.prefetch(fifth);
        bunches.members.prefetch(bunches.slices[fourth].begin);
        bunches.anchors.prefetch(bunches.slices[fourth].bunch);
        transitions.slots.prefetch(group(third));
        bunches.slices.prefetch(bunches.anchors[bunches.slices[third].bunch]);
        states.records.prefetch(source(second));
        states.blocks.prefetch(states.records[source(first)].block);
    }

    /// Loads the groups of some members of a bunch, and their slices.
    #[inline]
    pub(super) fn prefetch_members(&self, members: Range<MemberId>) {
        let members = self.bunches.members.range(members);
        members.iter().for_each(|member| self.transitions.slots.prefetch(member.group));
        for member in members {
            self.slices.records.prefetch(self.transitions.slots[member.group].slice);
        }
    }

    /// Loads what it takes to mark the sources of some members and move them to a new bunch.
    #[inline]
    pub(super) fn prefetch_bunch_moves(&self, members: impl Iterator<Item = MemberId> + Clone) {
        let groups = members.map(|member| self.bunches.members[member].group);
        let sources = groups.clone().map(|group| self.transitions.slots[group].source());
        sources.clone().for_each(|source| self.states.records.prefetch(source));
        self.prefetch_removals(groups);
        for source in sources.map(|source| &self.states.records[source]) {
            self.states.order.prefetch(source.position);
            self.states.blocks.prefetch(source.block);
            self.transitions.slots.prefetch(source.free_slot);
        }
    }

    /// Loads what it takes to remove some groups from their slices.
    #[inline]
    pub(super) fn prefetch_removals(&self, groups: impl Iterator<Item = GroupId> + Clone) {
        let (slots, slices) = (&self.transitions.slots, &self.slices);
        let groups = groups.map(|group| &slots[group]).filter(|group| group.slice.is_some());
        groups.clone().for_each(|group| slices.records.prefetch(group.slice));
        for group in groups.clone() {
            let slice = &slices.records[group.slice];
            slices.entries.prefetch(slice.begin + group.index_in_slice());
            slices.entries.prefetch(slice.begin + slice.len - 1);
            slices.entries.prefetch(slice.limit - 1);
        }
        for (group, before) in groups.zip(1..) {
            let slice = &slices.records[group.slice];
            slots.prefetch(slices.entries[slice.begin + slice.len.saturating_sub(before)]);
        }
    }

    /// Loads the non-inert transitions of the states at some positions.
    #[inline]
    pub(super) fn prefetch_non_inert(&self, positions: Range<Position>, with_outgoing: bool) {
        for &state in self.states.prefetch_records(positions) {
            let record = &self.states.records[state];
            self.transitions.incoming.prefetch(record.in_begin);
            self.transitions.incoming.prefetch(record.inert_in_begin.saturating_sub(1));
            if with_outgoing {
                self.transitions.slots.prefetch(record.out_begin);
                self.transitions.slots.prefetch(record.inert_out_begin.saturating_sub(1));
            }
        }
    }

    /// Loads what it takes to move some transitions to new action-block-slices.
    #[inline]
    pub(super) fn prefetch_target_moves(
        &self,
        transitions: impl Iterator<Item = IncomingId> + Clone,
    ) {
        let (incoming, bunches) = (&self.transitions.incoming, &self.bunches);
        let transitions = transitions.map(|transition| incoming[transition]);
        for transition in transitions.clone() {
            bunches.slices.prefetch(transition.action_slice());
            bunches.members.prefetch(transition.member());
        }
        let lasts = transitions.map(|transition| bunches.slices[transition.action_slice()].end - 1);
        lasts.clone().for_each(|last| bunches.members.prefetch(last.saturating_sub(4)));
        lasts.for_each(|last| incoming.prefetch(bunches.members[last].incoming));
    }

    /// Loads what it takes to put the crossings some way after `index` into their bunch.
    #[inline]
    pub(super) fn prefetch_upcoming_crossings(&self, index: usize) {
        if let Some(crossing) = self.crossings.get(index + 16) {
            self.states.records.prefetch(crossing.source);
            self.transitions.incoming.prefetch(crossing.incoming);
        }
        if let Some(crossing) = self.crossings.get(index + 8) {
            self.transitions.slots.prefetch(self.states.records[crossing.source].free_slot);
        }
    }

    /// Loads the outgoing or the incoming inert transitions of the states at some positions.
    #[inline]
    pub(super) fn prefetch_inert(&self, positions: Range<Position>, outgoing: bool) {
        for &state in self.states.prefetch_records(positions) {
            let record = &self.states.records[state];
            match outgoing {
                true => self.transitions.slots.prefetch(record.inert_out_begin),
                false => self.transitions.incoming.prefetch(record.inert_in_begin),
            }
        }
    }

    /// Loads what it takes to make some transitions non-inert.
    #[inline]
    pub(super) fn prefetch_crossings(&self, ids: impl Iterator<Item = IncomingId> + Clone) {
        let (slots, incoming) = (&self.transitions.slots, &self.transitions.incoming);
        let records = &self.states.records;
        ids.clone().for_each(|id| incoming.prefetch(id));
        let transitions = ids.map(|id| incoming[id]);
        let first_out = |transition: Incoming| records[transition.source()].inert_out_begin;
        let first_in =
            |transition: Incoming| records[slots[transition.slot()].target()].inert_in_begin;
        for transition in transitions.clone() {
            slots.prefetch(transition.slot());
            slots.prefetch(first_out(transition));
        }
        for transition in transitions.clone() {
            incoming.prefetch(first_in(transition));
            incoming.prefetch(slots[first_out(transition)].incoming());
        }
        transitions.for_each(|transition| slots.prefetch(incoming[first_in(transition)].slot()));
    }
}
