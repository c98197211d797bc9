//! The blocks that others have yet to be split by, in order of size.

use crate::error::Result;
use crate::runtime::memory::Buf;

/// Which blocks to take first.
#[derive(Clone, Copy)]
pub(super) enum Turn {
    /// They are cheap, so a long chain of splits takes little time for each link.
    Smallest,
    /// They tell the most about a system whose passes are all costly.
    Largest,
}

const RANKS: usize = u32::BITS as usize;

pub(super) struct Splitters {
    /// A block's rank is the number of bits in its size. An entry under an old rank is void.
    by_rank: [Buf<u32>; RANKS + 1],
    /// A bit for each rank that has entries.
    ranks: u64,
    /// Zero for a block that does not wait.
    rank_of: Buf<u8>,
}

impl Splitters {
    pub fn new(state_count: u32) -> Result<Self> {
        let by_rank = std::array::from_fn(|_| Buf::new());
        Ok(Self { by_rank, ranks: 0, rank_of: Buf::zeroed(state_count as usize)? })
    }

    /// Makes a block wait, or notes its new size.
    pub fn add(&mut self, block: u32, size: usize) -> Result<()> {
        let rank = size.ilog2() as u8 + 1;
        if std::mem::replace(&mut self.rank_of[block as usize], rank) != rank {
            self.by_rank[usize::from(rank)].push(block)?;
            self.ranks |= 1 << rank;
        }
        Ok(())
    }

    pub fn has(&self, block: u32) -> bool {
        self.rank_of[block as usize] != 0
    }

    /// Takes the next block of a turn, unless it has twice `size` states or more.
    pub fn take(&mut self, turn: Turn, size: usize) -> Option<u32> {
        while self.ranks != 0 {
            let rank = match turn {
                Turn::Smallest => self.ranks.trailing_zeros(),
                Turn::Largest => self.ranks.ilog2(),
            };
            if rank - 1 > size.ilog2() {
                break;
            }
            match self.by_rank[rank as usize].pop() {
                Some(block) if u32::from(self.rank_of[block as usize]) == rank => {
                    self.rank_of[block as usize] = 0;
                    return Some(block);
                }
                Some(_) => {}
                None => self.ranks &= !(1 << rank),
            }
        }
        None
    }
}
