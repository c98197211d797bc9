//! Lines 16 and 24: replace a block by its two parts, in time for the smaller one.
//!
//! The smaller part becomes a new block. Its outgoing transitions move to new block-bunch-slices,
//! its incoming ones to new action-block-slices, and the tau transitions between the two parts
//! stop being inert.

use super::Engine;
use super::states::{BlockId, Halves};
use crate::Result;

impl Engine<'_> {
    /// Divides a block as `States::cut` describes, and adds the tau transitions from R to U to
    /// the crossings.
    pub(super) fn divide(&mut self, id: BlockId, unreaching_end: u32) -> Result<Halves> {
        let Self { states, transitions, bunches, slices, control, .. } = self;
        let (had_slices, new) = (states.blocks[id].has_slices, states.blocks.end());
        let halves = states.cut(id, unreaching_end)?;
        control.set_done(states.blocks.len() as u64);

        let (mut inert_out, mut inert_in) = (0, 0);
        for position in states.blocks[new].begin..states.blocks[new].end {
            let state = states.order[position];
            states.records[state].block = new;
            let slots = if had_slices { states.non_inert_out(state) } else { 0..0 };
            let incoming = states.non_inert_in(state);
            control.spend(1 + slots.len() + incoming.len())?;
            for slot in slots {
                if transitions.slots[slot].count > 0 {
                    slices.move_to_child(&mut transitions.slots, slot, new)?;
                }
            }
            for transition in incoming {
                bunches.move_to_child(&mut transitions.incoming, transition)?;
            }
            inert_out += states.inert_out(state).len();
            inert_in += states.inert_in(state).len();
        }
        slices.finish_division(&mut states.blocks, &mut transitions.slots)?;
        bunches.finish_division()?;

        // A transition within the new block counts on both sides, and none leads from U to R.
        self.collect_crossings(new, halves, inert_out.abs_diff(inert_in))?;
        Ok(halves)
    }

    /// Finds the `count` tau transitions from R to U among those of the `new` block, makes them
    /// non-inert, and notes the new bottom states.
    fn collect_crossings(&mut self, new: BlockId, halves: Halves, count: usize) -> Result<()> {
        let Self { states, transitions, crossings, control, .. } = self;
        let complete = crossings.len() + count;
        let from_sources = new == halves.reaching;
        let block = states.blocks[new];
        // A new bottom state changes places with one that this loop has passed.
        let mut position = if from_sources { block.non_bottom } else { block.begin };
        while crossings.len() < complete {
            let state = states.order[position];
            position += 1;
            let inert = if from_sources { states.inert_out(state) } else { states.inert_in(state) };
            control.spend(1 + inert.len())?;
            for index in inert {
                let (other_end, transition) = match from_sources {
                    true => (transitions.slots[index].state, transitions.slots[index].link),
                    false => (transitions.incoming[index].owner, index),
                };
                if states.records[other_end].block != new {
                    let crossing = transitions.make_non_inert(states, transition);
                    crossings.push(crossing)?;
                    if states.inert_out(crossing.source).is_empty() {
                        states.make_bottom(crossing.source);
                    }
                }
            }
        }
        Ok(())
    }
}
