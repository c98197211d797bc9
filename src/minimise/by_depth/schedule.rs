//! Which blocks to look at in the next round.
//!
//! A long chain of cheap splits can disturb one costly block after each of its links. So a block
//! whose last turn cost about 2^c gets a turn only in rounds whose number 2^c divides. Each block
//! then takes a like share of the time, and the costly one sees many links at once.
//!
//! Two blocks can also keep each other costly, by taking turns. So a costly block sits out half of
//! its turns, four in a row, which leaves the other alone for long enough to become cheap.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use crate::error::Result;
use crate::runtime::memory::Buf;

const RANKS: usize = 32;

pub(super) struct Schedule {
    waiting: [Buf<u32>; RANKS],
    rank_of: Buf<u8>,
    clock: u64,
    /// What one round of waiting is worth, or `None` while no block waits.
    work_per_round: Option<u64>,
}

impl Schedule {
    pub fn new(state_count: u32) -> Result<Self> {
        let rank_of = Buf::zeroed(state_count as usize)?;
        Ok(Self { waiting: Default::default(), rank_of, clock: 0, work_per_round: None })
    }

    /// From now on, costly blocks wait.
    pub fn delay_costly_blocks(&mut self, cheap_turn: u64) {
        self.work_per_round = Some(cheap_turn);
    }

    pub fn clear(&mut self) {
        self.waiting.iter_mut().for_each(Buf::clear);
        self.rank_of.fill(0);
    }

    pub fn add(&mut self, block: u32) -> Result<()> {
        self.waiting[usize::from(self.rank_of[block as usize])].push(block)
    }

    pub fn note_cost(&mut self, block: u32, work: u64) {
        if let Some(unit) = self.work_per_round {
            self.rank_of[block as usize] = (work / unit + 1).ilog2().min(RANKS as u32 - 1) as u8;
        }
    }

    /// Fills `due` with the blocks of the next round that has any.
    pub fn next_round(&mut self, due: &mut Buf<u32>) -> Result<()> {
        due.clear();
        while due.is_empty()
            && let Some(lowest) = self.waiting.iter().position(|blocks| !blocks.is_empty())
        {
            self.clock = (self.clock | ((1 << lowest) - 1)).wrapping_add(1);
            let ranks = 0..=self.clock.trailing_zeros();
            for (rank, blocks) in ranks.zip(&mut self.waiting) {
                let sits_out = |block: &u32| rank > 0 && coin(*block, self.clock >> rank >> 2);
                due.extend(blocks.iter().copied().filter(|block| !sits_out(block)))?;
                blocks.retain(sits_out);
            }
        }
        Ok(())
    }
}

/// An arbitrary choice that is the same in every run.
fn coin(block: u32, period: u64) -> bool {
    FixedState::default().hash_one((block, period)) >> 63 == 1
}
