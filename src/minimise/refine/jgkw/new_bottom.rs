//! Algorithm 1, lines 20 to 28: tau transitions that stop being inert, and new bottom states.
//!
//! A new bottom state may lack a transition in any bunch of its block. So these states are first
//! split off from the old bottom states, into a block N, and then each slice of N is suspect.

use super::Engine;
use super::bunches::Member;
use super::counter::Count::BottomSources;
use super::ids::{BATCH, BlockId, GroupId, Id, IdRange, SliceId};
use super::incoming::Incoming;
use super::transitions::Crossing;
use crate::error::Result;

impl Engine<'_> {
    /// Deals with the crossings from the `reaching` part of a split. Returns the block that its
    /// old bottom states are in afterwards, if it has any.
    pub(super) fn separate_new_bottom_states(
        &mut self,
        reaching: BlockId,
    ) -> Result<Option<BlockId>> {
        // Line 20.
        let to_unreaching = self.crossings.len();
        if to_unreaching == 0 {
            return Ok(Some(reaching));
        }
        // Line 21, with the sources marked instead of the transitions (section 5.2).
        for batch in self.crossings.chunks(BATCH as usize) {
            self.control.spend(batch.len())?;
            self.states.mark_all(batch.iter().map(|crossing| crossing.source));
        }
        // Lines 22 to 24. N is the part that reaches the crossings, and R' the other one.
        let halves = self.split(reaching, None)?;
        let new_bottom = halves.map_or(reaching, |halves| halves.reaching);
        if !self.states.blocks[new_bottom].is_single() {
            let crossings = self.add_bunch_of_crossings(new_bottom, to_unreaching)?;
            self.destabilise_slices(new_bottom)?;
            debug_assert!(self.slices.records[crossings].is_stable(), "section 5.2");
        }
        self.crossings.clear();
        Ok(halves.map(|halves| halves.unreaching))
    }

    /// Lines 21 and 25: makes one bunch of the crossings, which all start in `block`. The first
    /// `to_unreaching` of them end in U, and the others in R'. Returns the block-bunch-slice.
    fn add_bunch_of_crossings(&mut self, block: BlockId, to_unreaching: usize) -> Result<SliceId> {
        let count = self.crossings.len();
        let bunch = self.bunches.new_bunch()?;
        let block_slice = self.slices.add(&mut self.states.blocks, block, count as u32)?;
        for part in [0..to_unreaching, to_unreaching..count] {
            if part.is_empty() {
                continue;
            }
            let begin = self.bunches.members.end();
            let action_slice = self.bunches.add_slice(bunch, begin..begin + part.len() as u32)?;
            self.bunches.enlist(action_slice)?;
            for index in part {
                self.prefetch_upcoming_crossings(index);
                let crossing = self.crossings[index];
                let group = self.join_group(crossing, block_slice);
                let member =
                    self.bunches.members.add(Member { incoming: crossing.incoming, group })?;
                self.transitions.incoming[crossing.incoming] =
                    Incoming::in_bunch(action_slice, member);
                self.control.spend(1)?;
            }
        }
        Ok(block_slice)
    }

    /// Counts a crossing in its source's group in `slice`, which the source's note points at.
    fn join_group(&mut self, Crossing { source, .. }: Crossing, slice: SliceId) -> GroupId {
        let Self { states, transitions, slices, .. } = self;
        let is_current = |group: GroupId| {
            states.non_inert_out(source).contains(&group.into())
                && transitions.slots[group].slice == slice
        };
        let group = states.records[source].note.crossing_group(is_current).unwrap_or_else(|| {
            let group = transitions.new_group(states, source);
            slices.insert(&mut transitions.slots, slice, group);
            states.records[source].note.set_crossing_group(group);
            group
        });
        transitions.slots[group].count += 1;
        group
    }

    /// Lines 26 and 27, for a block whose bottom states are all new.
    ///
    /// A slice in which each of them has a transition stays stable, which covers the two that
    /// section 5.2 exempts. Slices that are splitters already are only marked, and never searched for.
    fn destabilise_slices(&mut self, id: BlockId) -> Result<()> {
        // For a moment, the stable slices count the marks that they would get.
        self.for_groups_of_bottom_states(id, |engine, group| {
            let slice = &mut engine.slices.records[engine.transitions.slots[group].slice];
            if slice.is_stable() {
                slice.counter.increment(BottomSources);
            }
        })?;
        // Line 26.
        let block = self.states.blocks[id];
        let mut next = block.stable_slices;
        while next.is_some() {
            let (slice, record) = (next, &mut self.slices.records[next]);
            next = record.next;
            if record.counter.take(BottomSources) < block.bottom_count() {
                self.slices.destabilise(&mut self.states.blocks, slice)?;
            }
            self.control.spend(1)?;
        }
        // Line 27.
        self.for_groups_of_bottom_states(id, |engine, group| {
            engine.slices.mark(&mut engine.transitions.slots, group);
        })
    }

    fn for_groups_of_bottom_states(
        &mut self,
        id: BlockId,
        visit: impl Fn(&mut Self, GroupId),
    ) -> Result<()> {
        let block = self.states.blocks[id];
        for batch in (block.begin..block.non_bottom).batches() {
            self.prefetch_non_inert(batch.clone(), true);
            self.gather_groups(batch)?;
            for place in self.gathered.places().ids() {
                visit(self, self.gathered.at(place));
            }
        }
        Ok(())
    }
}
