//! A partition that remembers in which round any two states came apart.
//!
//! The largest part of a split block keeps its number, and each other part notes its parent. So a
//! state changes its block at most log n times, and that is also the depth of the family tree.

use std::cmp::Reverse;
use std::mem::replace;
use std::ops::Range;

use super::runs::Run;
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

#[derive(Clone, Copy)]
struct Block {
    /// The block's states are at `start..end`, with the marked ones before `marked_end`.
    start: u32,
    marked_end: u32,
    end: u32,
    parent: u32,
    /// The round in which it left its parent.
    born: u32,
}

pub(crate) struct Blocks {
    blocks: Buf<Block>,
    block_of: Buf<u32>,
    states: Buf<u32>,
    position_of: Buf<u32>,
    round: u32,
    /// What each of the first rounds split by, as long as that was a run.
    runs: Buf<Run>,
    /// Scratch: where the parts of a block end.
    ends: Buf<u32>,
}

impl Blocks {
    /// One block of all states, in round 0.
    pub fn new(state_count: u32) -> Result<Self> {
        let all = Block { start: 0, marked_end: 0, end: state_count, parent: 0, born: 0 };
        Ok(Self {
            blocks: Buf::filled(1, all)?,
            block_of: Buf::zeroed(state_count as usize)?,
            states: Buf::collect(0..state_count)?,
            position_of: Buf::collect(0..state_count)?,
            round: 0,
            runs: Buf::new(),
            ends: Buf::new(),
        })
    }

    pub fn count(&self) -> u32 {
        self.blocks.len() as u32
    }

    #[inline]
    pub fn of(&self, state: u32) -> u32 {
        self.block_of[state as usize]
    }

    pub fn members(&self, block: u32) -> &[u32] {
        let block = self.blocks[block as usize];
        &self.states[block.start as usize..block.end as usize]
    }

    #[inline]
    pub fn is_alone(&self, state: u32) -> bool {
        let block = self.blocks[self.of(state) as usize];
        block.end - block.start == 1
    }

    /// The block that a state was in after `round`.
    pub fn after_round(&self, round: u32, state: u32) -> u32 {
        let mut block = self.of(state);
        while self.blocks[block as usize].born > round {
            block = self.blocks[block as usize].parent;
        }
        block
    }

    /// The round in which two states came apart, if they did.
    pub fn parting(&self, first: u32, second: u32) -> Option<u32> {
        let (mut first, mut second, mut round) = (self.of(first), self.of(second), None);
        while first != second {
            let younger = self.blocks[first.max(second) as usize];
            (first, second, round) = (first.min(second), younger.parent, Some(younger.born));
        }
        round
    }

    /// The last round that split a block.
    fn last_split(&self) -> u32 {
        self.blocks[self.blocks.len() - 1].born
    }

    pub fn begin_round(&mut self) {
        self.round = self.last_split() + 1;
    }

    /// Notes that this round, if it split a block, did so by whether its states have `run`.
    pub fn note_run(&mut self, run: Run) -> Result<()> {
        self.runs.extend((self.last_split() == self.round).then_some(run))
    }

    /// The run that just one of two states has, if that is what parted them.
    pub fn parting_run(&self, first: u32, second: u32) -> Option<Run> {
        self.runs.get(self.parting(first, second)? as usize - 1).copied()
    }

    /// Marks a state unless it is alone, and returns whether it is the first of its block.
    #[inline]
    pub fn mark(&mut self, state: u32) -> bool {
        let block = &mut self.blocks[self.block_of[state as usize] as usize];
        let (position, free) = (self.position_of[state as usize], block.marked_end);
        if position < free || block.end - block.start == 1 {
            return false;
        }
        block.marked_end += 1;
        self.states.swap(position as usize, free as usize);
        self.position_of[self.states[position as usize] as usize] = position;
        self.position_of[state as usize] = free;
        free == block.start
    }

    /// Marks a whole block unless it has one state, and returns whether it did.
    pub fn mark_all(&mut self, block: u32) -> bool {
        let block = &mut self.blocks[block as usize];
        if block.end - block.start > 1 {
            block.marked_end = block.end;
        }
        block.marked_end > block.start
    }

    pub fn marked(&self, block: u32) -> &[u32] {
        let block = self.blocks[block as usize];
        &self.states[block.start as usize..block.marked_end as usize]
    }

    /// Splits a block by signature and unmarks it. Its unmarked states share one signature. Returns
    /// the numbers of the new blocks.
    pub fn split<S: Ord + Copy>(
        &mut self,
        number: u32,
        signature: impl Fn(u32) -> S,
        control: &Control,
    ) -> Result<Range<u32>> {
        let (block, first_new) = (self.blocks[number as usize], self.count());
        let members = &mut self.states[block.start as usize..block.end as usize];
        let (marked, unmarked) = members.split_at_mut((block.marked_end - block.start) as usize);
        let common = unmarked.first().map(|&state| signature(state));
        let key = |&state: &u32| Some(signature(state)).filter(|&own| Some(own) != common);
        control.spend(2 * marked.len())?;
        // The states that are like the unmarked ones end up next to them. The sort takes a factor
        // of the logarithm of the number of parts, so at most one pass for each new block.
        marked.sort_unstable_by_key(|state| Reverse(key(state)));
        for (&state, position) in marked.iter().zip(block.start..) {
            self.position_of[state as usize] = position;
        }

        let distinct = &marked[..marked.partition_point(|state| key(state).is_some())];
        self.ends.clear();
        let mut end = block.start;
        for part in distinct.chunk_by(|&left, &right| signature(left) == signature(right)) {
            end += part.len() as u32;
            self.ends.push(end)?;
        }
        self.ends.extend((end < block.end).then_some(block.end))?;
        let parts =
            self.ends.iter().scan(block.start, |start, &end| Some(replace(start, end)..end));
        let largest = parts.clone().max_by_key(Range::len).expect("no block is empty");
        for part in parts {
            let placed =
                Block { start: part.start, marked_end: part.start, end: part.end, ..block };
            if part == largest {
                self.blocks[number as usize] = placed;
                continue;
            }
            for &state in &self.states[part.start as usize..part.end as usize] {
                self.block_of[state as usize] = self.blocks.len() as u32;
            }
            self.blocks.push(Block { parent: number, born: self.round, ..placed })?;
        }
        Ok(first_new..self.count())
    }

    /// Gives each state the number at which `old_numbers` lists it.
    pub fn renumber(&mut self, old_numbers: &[u32]) -> Result<()> {
        for entries in [&mut self.block_of, &mut self.position_of] {
            *entries = Buf::collect(old_numbers.iter().map(|&old| entries[old as usize]))?;
        }
        for (&position, state) in self.position_of.iter().zip(0..) {
            self.states[position as usize] = state;
        }
        Ok(())
    }
}
