//! Algorithm 2: split a block into R, the states that can inertly reach the splitter, and U.
//!
//! Two coroutines search backwards along inert transitions, one for each part. They take turns of
//! equal length, and one that has found more than half of the block gives up. So the time is that
//! of the search for the smaller part, within a constant factor.

use std::ops::Range;

use super::Engine;
use super::arrays::Array;
use super::slices::SliceId;
use super::states::{Block, BlockId, Halves, State, StateId};
use crate::Result;

/// Turns start short, for the many small splits, and double up to this many steps.
const LONGEST_TURN: u32 = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Running,
    /// Lines 21 to 23.
    Aborted,
    /// Lines 24 and 25.
    Finished,
}

/// For some states, how many of their inert successors are not known to be in U. A state's note
/// points at its entry, and an entry names its state, so stale notes do no harm.
#[derive(Default)]
pub(super) struct Untested(Array<(StateId, u32)>);

impl Untested {
    /// Lines 8 to 11: counts one of a state's `successors` off, and returns how many are left.
    #[inline]
    fn count_down(&mut self, id: StateId, state: &mut State, successors: u32) -> Result<u32> {
        match self.0.get_mut(state.note as usize) {
            Some((owner, left)) if *owner == id => {
                *left -= 1;
                Ok(*left)
            }
            _ => {
                state.note = self.0.add((id, successors - 1))?;
                Ok(successors - 1)
            }
        }
    }
}

/// The left column. U is the block's unmarked bottom states and its non-bottom states before `end`.
struct FindUnreaching {
    end: u32,
    /// The position of the next state whose predecessors are to be visited.
    next: u32,
    predecessors: Range<u32>,
    /// The state of lines 13 to 17, and its slots that have yet to be looked at.
    suspect: Option<(StateId, Range<u32>)>,
}

/// The right column. R is the block's marked states.
struct FindReaching {
    /// The splitter's entries that line 4 has yet to visit.
    unmarked: Range<u32>,
    /// The states whose predecessors are to be visited: these, and the marked non-bottom states
    /// before `visited`.
    bottom_states: Range<u32>,
    visited: u32,
    predecessors: Range<u32>,
}

impl Engine<'_> {
    /// Splits a block, unless U is empty, and leaves no marks in it.
    ///
    /// R starts with the marked states and the sources of the slice's marked transitions, whose
    /// number comes with it. They include every bottom state that has a transition in the splitter.
    /// Without a slice, the marked states are all that have one.
    pub(super) fn split(
        &mut self,
        id: BlockId,
        splitter: Option<(SliceId, u32)>,
    ) -> Result<Option<Halves>> {
        // Line 2.
        let mut unmarked = 0..0;
        if let Some((slice, marked)) = splitter {
            let slice = self.slices.records[slice];
            for &group in self.slices.entries.range(slice.begin..slice.begin + marked) {
                self.states.mark(self.transitions.slots[group].state);
            }
            self.control.spend(marked as usize)?;
            unmarked = slice.begin + marked..slice.begin + slice.len;
        }
        let block = self.states.blocks[id];
        if block.marked_bottom == block.begin {
            self.states.blocks[id].unmark();
            return Ok(None);
        }
        let unreaching_end = match block.has_inert_transitions() {
            true => self.run_coroutines(id, splitter.map(|(slice, _)| slice), unmarked)?,
            false => block.end,
        };
        self.divide(id, unreaching_end).map(Some)
    }

    /// Lines 3 to 26. Returns the position at which the non-bottom states of U end.
    fn run_coroutines(
        &mut self,
        id: BlockId,
        splitter: Option<SliceId>,
        unmarked: Range<u32>,
    ) -> Result<u32> {
        let Block { begin, marked_bottom, non_bottom, end, .. } = self.states.blocks[id];
        // Line 4, left.
        self.untested.0.clear();
        let mut left =
            FindUnreaching { end: non_bottom, next: begin, predecessors: 0..0, suspect: None };
        let bottom_states = marked_bottom..non_bottom;
        let mut right = FindReaching { unmarked, bottom_states, visited: end, predecessors: 0..0 };

        let (mut left_status, mut right_status) = (Status::Running, Status::Running);
        let mut turn = 1;
        loop {
            if left_status == Status::Running {
                self.control.spend(turn as usize)?;
                // Line 13.
                let unfinished_splitter = splitter.filter(|_| !right.unmarked.is_empty());
                left_status = self.resume_unreaching(&mut left, id, unfinished_splitter, turn)?;
                if left_status == Status::Finished {
                    return Ok(left.end);
                }
            }
            if right_status == Status::Running {
                self.control.spend(turn as usize)?;
                right_status = self.resume_reaching(&mut right, id, turn);
                if right_status == Status::Finished {
                    return Ok(self.states.blocks[id].marked_non_bottom);
                }
            }
            turn = LONGEST_TURN.min(2 * turn);
        }
    }

    /// Runs the left column for some steps. `splitter` is given if R may lack some of its sources.
    fn resume_unreaching(
        &mut self,
        this: &mut FindUnreaching,
        id: BlockId,
        splitter: Option<SliceId>,
        steps: u32,
    ) -> Result<Status> {
        let Self { states, transitions, untested, .. } = self;
        let block = states.blocks[id];
        for _ in 0..steps {
            if let Some((state, slots)) = &mut this.suspect {
                // Lines 14 to 16.
                let Some(slot) = slots.next() else {
                    // Line 18. Line 4 on the right may have ended while the test was paused.
                    if states.records[*state].position < block.marked_non_bottom {
                        states.move_to(*state, this.end);
                        this.end += 1;
                    }
                    this.suspect = None;
                    continue;
                };
                if Some(transitions.slots[slot].slice) == splitter {
                    this.suspect = None;
                }
            } else if let Some(transition) = this.predecessors.next() {
                // Lines 6 and 7.
                let state = transitions.incoming[transition].owner;
                if states.records[state].position >= block.marked_non_bottom {
                    continue;
                }
                // Lines 8 to 12.
                let successors = states.inert_out(state).len() as u32;
                if successors > 1
                    && untested.count_down(state, &mut states.records[state], successors)? > 0
                {
                    continue;
                }
                // Line 13.
                let slots = if splitter.is_some() { states.non_inert_out(state) } else { 0..0 };
                this.suspect = Some((state, slots));
            } else {
                // Line 5.
                let size = (block.marked_bottom - block.begin) + (this.end - block.non_bottom);
                if size > block.len() / 2 {
                    return Ok(Status::Aborted);
                }
                if this.next == block.marked_bottom {
                    this.next = block.non_bottom;
                }
                if this.next == this.end {
                    return Ok(Status::Finished);
                }
                this.predecessors = states.inert_in(states.order[this.next]);
                this.next += 1;
            }
        }
        Ok(Status::Running)
    }

    /// Runs the right column for some steps.
    fn resume_reaching(&mut self, this: &mut FindReaching, id: BlockId, steps: u32) -> Status {
        let Self { states, transitions, slices, .. } = self;
        for _ in 0..steps {
            if let Some(entry) = this.unmarked.next() {
                // Line 4.
                states.mark(transitions.slots[slices.entries[entry]].state);
            } else if let Some(transition) = this.predecessors.next() {
                // Lines 6 and 18.
                states.mark(transitions.incoming[transition].owner);
            } else {
                // Line 5.
                let block = &states.blocks[id];
                if block.marked_count() > block.len() / 2 {
                    return Status::Aborted;
                }
                let position = match this.bottom_states.next() {
                    Some(position) => position,
                    None if this.visited == block.marked_non_bottom => return Status::Finished,
                    None => {
                        this.visited -= 1;
                        this.visited
                    }
                };
                this.predecessors = states.inert_in(states.order[position]);
            }
        }
        Status::Running
    }
}
