//! Many sets of states at once, each in a lane of a bit vector, and their silent ancestors.
//!
//! Silent steps lead down, so one pass upwards closes all sets. It visits only their states.

use super::lists::Lists;
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// A bit for each set.
pub(super) type Lanes = [u64; 4];

pub(super) const LANE_COUNT: usize = 8 * size_of::<Lanes>();
pub(super) const NO_LANES: Lanes = [0; _];

pub(super) fn lane(index: usize) -> Lanes {
    std::array::from_fn(|word| u64::from(word == index / 64) << (index % 64))
}

#[inline(always)]
pub(super) fn either(first: Lanes, second: Lanes) -> Lanes {
    std::array::from_fn(|word| first[word] | second[word])
}

#[inline(always)]
pub(super) fn both(first: Lanes, second: Lanes) -> Lanes {
    std::array::from_fn(|word| first[word] & second[word])
}

#[inline(always)]
pub(super) fn is_empty(lanes: Lanes) -> bool {
    lanes.into_iter().fold(0, |all, word| all | word) == 0
}

pub(super) fn without(first: Lanes, second: Lanes) -> Lanes {
    both(first, second.map(|word| !word))
}

pub(super) struct Spread {
    lanes: Buf<Lanes>,
    /// States above this one are of no interest, and are left out of all sets.
    ceiling: u32,
    /// A bit for each state that the pass has yet to visit, and one for each word of those that is
    /// not zero. The latter are all within `busy`.
    waiting: Buf<u64>,
    waiting_words: Buf<u64>,
    busy: [usize; 2],
    visited: Buf<u32>,
}

const IDLE: [usize; 2] = [usize::MAX, 0];

impl Spread {
    pub fn new(state_count: u32) -> Result<Self> {
        let words = (state_count as usize).div_ceil(64);
        Ok(Self {
            lanes: Buf::zeroed(state_count as usize)?,
            ceiling: 0,
            waiting: Buf::zeroed(words)?,
            waiting_words: Buf::zeroed(words.div_ceil(64))?,
            busy: IDLE,
            visited: Buf::with_capacity(state_count as usize)?,
        })
    }

    /// Empties the sets, which are closed, and keeps the states above `ceiling` out from now on.
    pub fn restart(&mut self, ceiling: u32) {
        self.visited.iter().for_each(|&state| self.lanes[state as usize] = NO_LANES);
        self.visited.clear();
        self.ceiling = ceiling;
    }

    #[inline(always)]
    pub fn add(&mut self, state: u32, lanes: Lanes) {
        if state <= self.ceiling && !is_empty(lanes) {
            self.busy[0] = self.busy[0].min(state as usize / 4096);
            self.add_above(state, lanes);
        }
    }

    /// Like [`add`](Self::add) for a state that is above the first that waits.
    #[inline(always)]
    fn add_above(&mut self, state: u32, lanes: Lanes) {
        let state = state as usize;
        self.lanes[state] = either(self.lanes[state], lanes);
        self.waiting[state / 64] |= 1 << (state % 64);
        self.waiting_words[state / 4096] |= 1 << (state / 64 % 64);
        self.busy[1] = self.busy[1].max(state / 4096);
    }

    /// Adds to each set the states that reach it by those silent steps which `counts` accepts,
    /// given their source and target.
    pub fn close(
        &mut self,
        silent_sources: &Lists<u32>,
        counts: impl Fn(u32, u32) -> bool,
        control: &Control,
    ) -> Result<()> {
        while self.busy[0] <= self.busy[1] {
            let group = self.busy[0];
            if self.waiting_words[group] == 0 {
                self.busy[0] += 1;
                continue;
            }
            let word = 64 * group + self.waiting_words[group].trailing_zeros() as usize;
            let (mut work, mut bit) = (0, self.waiting[word].trailing_zeros());
            loop {
                let state = 64 * word as u32 + bit;
                self.visited.push(state)?;
                let (lanes, sources) = (self.lanes[state as usize], silent_sources.of(state));
                for &source in sources {
                    if source <= self.ceiling && counts(source, state) {
                        self.add_above(source, lanes);
                    }
                }
                work += 1 + sources.len();
                // A branch for the very next state lets the processor run ahead along a path.
                match self.waiting[word] >> bit >> 1 {
                    later if later & 1 == 1 => bit += 1,
                    0 => break,
                    later => bit += 1 + later.trailing_zeros(),
                }
            }
            self.waiting[word] = 0;
            self.waiting_words[group] &= !(1 << (word % 64));
            control.spend(work)?;
        }
        self.busy = IDLE;
        Ok(())
    }

    /// The states of the closed sets.
    pub fn states(&self) -> &[u32] {
        &self.visited
    }

    /// The sets that hold a state.
    #[inline(always)]
    pub fn of(&self, state: u32) -> &Lanes {
        &self.lanes[state as usize]
    }
}
