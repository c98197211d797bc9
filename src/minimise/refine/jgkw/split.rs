//! Algorithm 2: split a block into R, the states that can inertly reach the splitter, and U.

use std::ops::Range;

use super::Engine;
use super::ids::{BlockId, EntryId, IdRange, SliceId};
use super::slices::Slice;
use super::states::Halves;
use crate::error::Result;

/// A splitter from the list, and how many of its groups were marked there.
#[derive(Clone, Copy)]
pub(super) struct Splitter {
    pub slice: SliceId,
    pub marked: u32,
}

impl Engine<'_> {
    /// Splits a block, unless U is empty, and leaves no marks in it.
    ///
    /// R starts with the marked states and the sources of the splitter's marked transitions. They
    /// include every bottom state that has a transition in the splitter. If no `splitter` is given,
    /// the marked states are all that have one.
    pub(super) fn split(
        &mut self,
        id: BlockId,
        splitter: Option<Splitter>,
    ) -> Result<Option<Halves>> {
        #[cfg(feature = "checking")]
        let expected = self.reaching_by_definition(id, splitter);
        // Line 2.
        let mut unmarked = Range::default();
        if let Some(Splitter { slice, marked }) = splitter {
            let Slice { begin, len, .. } = self.slices.records[slice];
            self.mark_sources(begin..begin + marked)?;
            unmarked = begin + marked..begin + len;
        }
        let block = self.states.blocks[id];
        let halves = if block.marked_bottom == block.begin {
            self.states.blocks[id].unmark();
            None
        } else if block.has_inert_transitions() {
            // Lines 3 to 26.
            let unreaching_end = self.run_coroutines(id, splitter.map(|s| s.slice), unmarked)?;
            Some(self.divide(id, unreaching_end)?)
        } else {
            Some(self.divide(id, block.end)?)
        };
        #[cfg(feature = "checking")]
        self.check_reaching(halves.map_or(id, |halves| halves.reaching), expected);
        Ok(halves)
    }

    /// Adds the sources of some entries of a slice to R.
    pub(super) fn mark_sources(&mut self, entries: Range<EntryId>) -> Result<()> {
        let slots = &self.transitions.slots;
        for batch in entries.batches() {
            self.control.spend(batch.len())?;
            let groups = self.slices.entries.range(batch);
            groups.iter().for_each(|&group| slots.prefetch(group));
            self.states.mark_all(groups.iter().map(|&group| slots[group].source()));
        }
        Ok(())
    }
}
