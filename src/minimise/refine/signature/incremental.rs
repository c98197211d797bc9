//! A round over only the nodes whose signature has changed.

use std::sync::atomic::Ordering::Relaxed;

use super::classes::UNTOUCHED;
use super::classifier::Classifier;
use super::dirty::DirtyNodes;
use super::members::Members;
use super::{Refiner, Verdict};
use crate::error::Result;
use crate::runtime::memory::Buf;
use crate::runtime::word::Word;

/// What incremental rounds need beyond what sweeps do. It is built only if it comes to them.
pub(super) struct Incremental<W> {
    dirty: DirtyNodes,
    members: Members,
    classifier: Classifier<W>,
    homes: Buf<u32>,
}

impl<W: Word> Refiner<'_, W> {
    pub(super) fn start_incremental(&self) -> Result<Incremental<W>> {
        let (block_of, sizes) = (&self.partition.block_of, self.blocks.sizes());
        let can_split = |node: u32| sizes[block_of[node as usize] as usize] > 1;
        let dirty = DirtyNodes::new(self.graph, can_split, self.control)?;
        let members = Members::new(&self.blocks, block_of)?;
        self.control.spend(block_of.len())?;
        Ok(Incremental {
            dirty,
            members,
            classifier: Classifier::new(self.control.thresholds()),
            homes: Buf::new(),
        })
    }

    pub(super) fn revisit(&mut self, state: &mut Incremental<W>) -> Result<Verdict> {
        let Incremental { dirty, members, classifier, homes } = state;
        let control = self.control;
        let moved = members.from(self.blocks.first_new());
        let progress = dirty.find(moved, &self.blocks, &self.partition.block_of, control)?;
        self.budget.credit(progress, control);

        let new_blocks = self.blocks.count() - self.blocks.first_new();
        classifier.classes.reset(dirty.nodes().len().min(4 * new_blocks as usize + 4))?;
        for nodes in dirty.nodes().chunks(control.thresholds().chunk_length) {
            if self.budget.remaining(control) == 0 {
                return Ok(Verdict::OutOfBudget);
            }
            control.spend(classifier.classify(&self.round(), nodes)?)?;
        }

        homes.clear();
        self.blocks.start_round()?;
        self.blocks.split(classifier.classes.all(), homes)?;
        control.spend(2 * homes.len())?;
        if self.blocks.count() == self.partition.block_count {
            return Ok(Verdict::Stable);
        }
        self.move_dirty(dirty.nodes(), homes, members)?;
        Ok(Verdict::Refined)
    }

    fn move_dirty(&mut self, dirty: &[u32], homes: &[u32], members: &mut Members) -> Result<()> {
        let (block_of, class_of) = (&mut *self.partition.block_of, &mut *self.class_of);
        let mut work = dirty.len();
        if members.len() + self.blocks.moved_count() > 2 * block_of.len() {
            members.compact(block_of);
            work += 2 * block_of.len();
        }
        members.make_room(&self.blocks)?;
        debug_assert!(members.len() <= 2 * block_of.len(), "positions must fit 32 bits");
        let is_untouched = |node: u32| class_of[node as usize].load(Relaxed) == UNTOUCHED;
        for &(block, home) in self.blocks.evicted() {
            work += members.move_some(block, home, block_of, is_untouched);
        }
        let first_new = self.blocks.first_new();
        for &node in dirty {
            let class = std::mem::replace(class_of[node as usize].get_mut(), UNTOUCHED);
            let home = homes[class as usize];
            if home >= first_new {
                block_of[node as usize] = home;
                members.add(home, node);
            }
        }
        self.control.spend(work)
    }
}
