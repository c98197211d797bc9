//! A system from a file that does not say beforehand how many states it has.

use crate::error::Result;
use crate::lts::edge::FIRST_VISIBLE;
use crate::lts::{Lts, Transition};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// Its states are below [`MAX_STATES`](crate::lts::MAX_STATES), and its labels are indices.
pub(super) struct Growing<'a> {
    lts: Lts,
    batch: Buf<Transition>,
    last_index: u32,
    control: &'a Control<'a>,
}

impl<'a> Growing<'a> {
    pub fn new(control: &'a Control<'a>) -> Result<Self> {
        Ok(Self { lts: Lts::new(1)?, batch: Buf::new(), last_index: FIRST_VISIBLE - 1, control })
    }

    pub fn state_count(&self) -> u32 {
        self.lts.state_count
    }

    #[inline]
    pub fn mention(&mut self, state: u32) {
        self.lts.state_count = self.lts.state_count.max(state + 1);
    }

    pub fn set_initial_state(&mut self, state: u32) {
        self.mention(state);
        self.lts.initial_state = state;
    }

    #[inline]
    pub fn add(&mut self, source: u32, label: u32, target: u32) -> Result<()> {
        self.mention(source.max(target));
        self.last_index = self.last_index.max(label);
        self.batch.push(Transition::new(source, label, target))?;
        if self.batch.len() < self.control.thresholds().chunk_length {
            Ok(())
        } else {
            self.store()
        }
    }

    pub fn finish(mut self) -> Result<Lts> {
        self.store().map(|()| self.lts)
    }

    fn store(&mut self) -> Result<()> {
        let Self { lts, batch, .. } = self;
        lts.check_room(batch.len())?;
        lts.store.fit(lts.state_count, self.last_index as usize + 1)?;
        lts.store.append(batch, |index| index)?;
        self.control.set_done(lts.store.len() as u64);
        self.control.spend(4 * batch.len())?;
        batch.clear();
        Ok(())
    }
}
