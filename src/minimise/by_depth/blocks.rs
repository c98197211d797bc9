//! A partition that remembers in which round any two states came apart.
//!
//! The largest part of a split block keeps its number, and each other part notes its parent. So a
//! state changes its block at most log n times, and that is also the depth of the family tree.

use std::ops::Range;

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
    /// Scratch: marked states with their signatures.
    sorted: Buf<(Option<u64>, u32)>,
}

impl Blocks {
    /// One block of all states, in round 0.
    pub(super) fn new(state_count: u32) -> Result<Self> {
        let all = Block { start: 0, marked_end: 0, end: state_count, parent: 0, born: 0 };
        Ok(Self {
            blocks: Buf::filled(1, all)?,
            block_of: Buf::zeroed(state_count as usize)?,
            states: Buf::collect(0..state_count)?,
            position_of: Buf::collect(0..state_count)?,
            round: 0,
            sorted: Buf::new(),
        })
    }

    pub fn count(&self) -> u32 {
        self.blocks.len() as u32
    }

    #[inline]
    pub fn of(&self, state: u32) -> u32 {
        self.block_of[state as usize]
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
    pub fn last_split(&self) -> u32 {
        self.blocks[self.blocks.len() - 1].born
    }

    pub(super) fn begin_round(&mut self) {
        self.round = self.last_split() + 1;
    }

    /// Marks a state unless it is alone, and returns whether it is the first of its block.
    #[inline]
    pub(super) fn mark(&mut self, state: u32) -> bool {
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
    pub(super) fn mark_all(&mut self, block: u32) -> bool {
        let block = &mut self.blocks[block as usize];
        if block.end - block.start > 1 {
            block.marked_end = block.end;
        }
        block.marked_end > block.start
    }

    pub(super) fn marked(&self, block: u32) -> &[u32] {
        let block = self.blocks[block as usize];
        &self.states[block.start as usize..block.marked_end as usize]
    }

    /// Splits a block by signature and unmarks it. Its unmarked states share one signature.
    pub(super) fn split(
        &mut self,
        number: u32,
        signature: impl Fn(u32) -> u64,
        moved: &mut Buf<u32>,
        control: &Control,
    ) -> Result<()> {
        let block = self.blocks[number as usize];
        let unmarked = &self.states[block.marked_end as usize..block.end as usize];
        let common = unmarked.first().map(|&state| signature(state));
        let mut sorted = std::mem::take(&mut self.sorted);
        sorted.clear();
        let keyed = |&state: &u32| (Some(signature(state)).filter(|&s| Some(s) != common), state);
        sorted.extend(self.marked(number).iter().map(keyed))?;
        control.spend(2 * sorted.len())?;
        // The states that are like the unmarked ones end up next to them.
        sorted.sort_unstable_by(|left, right| right.cmp(left));
        for (&(_, state), position) in sorted.iter().zip(block.start..) {
            self.states[position as usize] = state;
            self.position_of[state as usize] = position;
        }

        let distinct = &sorted[..sorted.partition_point(|entry| entry.0.is_some())];
        let sizes = distinct.chunk_by(|left, right| left.0 == right.0).map(|part| part.len());
        let parts = sizes.scan(block.start, |start, size| {
            let end = *start + size as u32;
            Some(std::mem::replace(start, end)..end)
        });
        let parts = parts.chain(std::iter::once(block.start + distinct.len() as u32..block.end));
        let largest = parts.clone().max_by_key(Range::len).expect("there is a last part");
        for part in parts.filter(|part| !part.is_empty()) {
            let placed =
                Block { start: part.start, marked_end: part.start, end: part.end, ..block };
            if part == largest {
                self.blocks[number as usize] = placed;
                continue;
            }
            let members = &self.states[part.start as usize..part.end as usize];
            let new = self.count();
            members.iter().for_each(|&state| self.block_of[state as usize] = new);
            moved.extend_from_slice(members)?;
            self.blocks.push(Block { parent: number, born: self.round, ..placed })?;
        }
        self.sorted = sorted;
        Ok(())
    }
}
