//! Algorithm 2, lines 3 to 26.
//!
//! Two coroutines search backwards along inert transitions, one for each part. They run in
//! lockstep, taking turns whose lengths have a fixed ratio, and one that has found more than half
//! of the block gives up. So the time is that of the search for the smaller part, within a constant
//! factor.

use std::ops::Range;

use super::Engine;
use super::arrays::Array;
use super::ids::{
    BATCH, BlockId, EntryId, Id, IdRange, IncomingId, Position, SliceId, SlotId, StateId,
    UntestedPlace,
};
use super::states::{Block, State};
use crate::error::Result;

/// Turns start at one step, for the many small splits, and double up to this many.
const LONGEST_TURN: u32 = 128;

/// The part that starts with fewer bottom states usually ends up smaller, and its turns are so many
/// times as long.
const FAVOUR: u32 = 4;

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
pub(super) struct Untested(Array<UntestedPlace, (StateId, u32)>);

impl Untested {
    /// Lines 8 to 11: counts one of a state's `successors` off, and returns whether any is left.
    #[inline]
    fn count_down(&mut self, id: StateId, state: &mut State, successors: u32) -> Result<bool> {
        if successors == 1 {
            return Ok(false);
        }
        let is_current = |place| self.0.get(place).is_some_and(|&(owner, _)| owner == id);
        match state.note.untested(is_current) {
            Some(place) => {
                let (_, left) = &mut self.0[place];
                *left -= 1;
                Ok(*left > 0)
            }
            None => {
                state.note.set_untested(self.0.add((id, successors - 1))?);
                Ok(true)
            }
        }
    }
}

/// The left column. U is the block's unmarked bottom states and its non-bottom states before `end`.
struct FindUnreaching {
    end: Position,
    /// The positions of the states whose predecessors are to be visited: these, and U from `next` on.
    batch: Range<Position>,
    next: Position,
    predecessors: Range<IncomingId>,
    /// The state of lines 13 to 17, and its slots that have yet to be looked at.
    suspect: Option<(StateId, Range<SlotId>)>,
}

/// The right column. R is the block's marked states.
struct FindReaching {
    /// The splitter's entries that line 4 has yet to visit.
    unmarked: Range<EntryId>,
    /// The positions of the states whose predecessors are to be visited: these two ranges, and the
    /// marked non-bottom states before `visited`.
    batch: Range<Position>,
    bottom_states: Range<Position>,
    visited: Position,
    predecessors: Range<IncomingId>,
}

impl Engine<'_> {
    /// Returns the position at which the non-bottom states of U end.
    pub(super) fn run_coroutines(
        &mut self,
        id: BlockId,
        splitter: Option<SliceId>,
        unmarked: Range<EntryId>,
    ) -> Result<Position> {
        let Block { begin, marked_bottom, non_bottom, end, .. } = self.states.blocks[id];
        // Line 4, left.
        self.untested.0.clear();
        let (batch, predecessors) = Default::default();
        let mut left =
            FindUnreaching { end: non_bottom, batch, next: begin, predecessors, suspect: None };
        let (batch, predecessors) = Default::default();
        let bottom_states = marked_bottom..non_bottom;
        let mut right = FindReaching { unmarked, batch, bottom_states, visited: end, predecessors };

        let favour_left = marked_bottom - begin < non_bottom - marked_bottom;
        let (left_share, right_share) = if favour_left { (FAVOUR, 1) } else { (1, FAVOUR) };
        let (mut left_status, mut right_status) = (Status::Running, Status::Running);
        let mut turn = 1;
        loop {
            if left_status == Status::Running {
                // Line 13.
                let splitter = splitter.filter(|_| !right.unmarked.is_empty());
                left_status = self.resume_unreaching(&mut left, id, splitter, left_share * turn)?;
                if left_status == Status::Finished {
                    debug_assert!(
                        (marked_bottom - begin) + (left.end - non_bottom) <= (end - begin) / 2
                    );
                    return Ok(left.end);
                }
            }
            if right_status == Status::Running {
                right_status = self.resume_reaching(&mut right, id, right_share * turn)?;
                if right_status == Status::Finished {
                    debug_assert!(self.states.blocks[id].marked_count() <= (end - begin) / 2);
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
        self.control.spend(steps as usize)?;
        let Self { states, transitions, untested, .. } = self;
        let block = states.blocks[id];
        for _ in 0..steps {
            if let Some((state, slots)) = &mut this.suspect {
                // Lines 14 to 16.
                let Some(slot) = slots.pop_front() else {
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
            } else if let Some(transition) = this.predecessors.pop_front() {
                // Lines 6 and 7.
                let state = transitions.incoming[transition].source();
                if states.records[state].position >= block.marked_non_bottom {
                    continue;
                }
                // Lines 8 to 12.
                let successors = states.inert_out(state).len() as u32;
                if untested.count_down(state, &mut states.records[state], successors)? {
                    continue;
                }
                // Line 13.
                let slots =
                    if splitter.is_some() { states.non_inert_out(state) } else { Range::default() };
                this.suspect = Some((state, slots));
            } else if let Some(position) = this.batch.pop_front() {
                this.predecessors = states.inert_in(states.order[position]);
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
                let run_end =
                    if this.next < block.non_bottom { block.marked_bottom } else { this.end };
                this.batch = (this.next..run_end).front(BATCH.min(steps));
                this.next = this.batch.end;
                states.prefetch_predecessors(&transitions.incoming, this.batch.clone());
            }
        }
        Ok(Status::Running)
    }

    /// Runs the right column for some steps.
    fn resume_reaching(
        &mut self,
        this: &mut FindReaching,
        id: BlockId,
        steps: u32,
    ) -> Result<Status> {
        if !this.unmarked.is_empty() {
            // Line 4.
            let entries = this.unmarked.clone().front(steps);
            this.unmarked.start = entries.end;
            self.mark_sources(entries)?;
            return Ok(Status::Running);
        }
        self.control.spend(steps as usize)?;
        let Self { states, transitions, .. } = self;
        for _ in 0..steps {
            if let Some(transition) = this.predecessors.pop_front() {
                // Lines 6 and 18.
                states.mark(transitions.incoming[transition].source());
            } else if let Some(position) = this.batch.pop_front() {
                this.predecessors = states.inert_in(states.order[position]);
            } else {
                // Line 5.
                let block = &states.blocks[id];
                if block.marked_count() > block.len() / 2 {
                    return Ok(Status::Aborted);
                }
                let most = BATCH.min(steps);
                if !this.bottom_states.is_empty() {
                    this.batch = this.bottom_states.clone().front(most);
                    this.bottom_states.start = this.batch.end;
                } else if this.visited == block.marked_non_bottom {
                    return Ok(Status::Finished);
                } else {
                    let start = this.visited.saturating_sub(most).max(block.marked_non_bottom);
                    (this.batch, this.visited) = (start..this.visited, start);
                }
                states.prefetch_predecessors(&transitions.incoming, this.batch.clone());
            }
        }
        Ok(Status::Running)
    }
}
