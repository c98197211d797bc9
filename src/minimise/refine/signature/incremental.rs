//! A round over only the nodes whose signature has changed.

use super::classifier::{Classifier, UNTOUCHED};
use super::dirty::DirtyNodes;
use super::members::Members;
use super::{Refiner, Verdict};
use crate::error::Result;
use crate::minimise::prepare::Graph;
use crate::runtime::memory::Buf;
use crate::runtime::word::Word;

/// What incremental rounds need beyond what sweeps do. It is built only if it comes to them.
pub(super) struct Incremental<'a, W> {
    dirty: DirtyNodes<'a>,
    members: Members,
    classifier: Classifier<W>,
    /// The class of each dirty node, and the block of each class.
    classes: Buf<u32>,
    homes: Buf<u32>,
}

impl<W: Word> Refiner<'_, W> {
    pub(super) fn start_incremental<'a>(
        &mut self,
        incoming: &'a Graph<u32>,
    ) -> Result<Incremental<'a, W>> {
        let block_of = &self.partition.block_of;
        self.class_of.iter_mut().for_each(|class| *class.get_mut() = UNTOUCHED);
        self.control.spend(block_of.len())?;
        Ok(Incremental {
            dirty: DirtyNodes::new(incoming, self.has_internal_edges)?,
            members: Members::new(&self.blocks, block_of)?,
            classifier: Classifier::new(self.control.thresholds()),
            classes: Buf::new(),
            homes: Buf::new(),
        })
    }

    pub(super) fn revisit(&mut self, state: &mut Incremental<W>) -> Result<Verdict> {
        let Incremental { dirty, members, classifier, classes, homes } = state;
        let control = self.control;
        let moved = members.from(self.blocks.first_new());
        let progress = dirty.find(moved, &self.blocks, &self.partition.block_of, control)?;
        self.budget.credit(progress, control);

        let new_blocks = self.blocks.count() - self.blocks.first_new();
        classifier.reset(dirty.nodes().len().min(4 * new_blocks as usize + 4))?;
        if !self.classify(classifier, &self.round(), dirty.nodes(), classes)? {
            return Ok(Verdict::OutOfBudget);
        }

        homes.clear();
        self.blocks.start_round()?;
        self.blocks.split(classifier.classes(), homes)?;
        control.spend(2 * homes.len())?;
        if self.blocks.count() == self.blocks.first_new() {
            return Ok(Verdict::Stable);
        }
        self.move_dirty(state)?;
        Ok(Verdict::Refined)
    }

    fn move_dirty(&mut self, state: &mut Incremental<W>) -> Result<()> {
        let Incremental { dirty, members, classes, homes, .. } = state;
        let block_of = &mut *self.partition.block_of;
        let mut work = dirty.nodes().len();
        if members.len() + self.blocks.moved_count() > 2 * block_of.len() {
            members.compact(block_of);
            work += 2 * block_of.len();
        }
        members.make_room(&self.blocks)?;
        debug_assert!(members.len() <= 2 * block_of.len(), "positions must fit 32 bits");
        for &(block, home) in self.blocks.evicted() {
            work += members.move_some(block, home, block_of, |node| !dirty.contains(node));
        }
        let first_new = self.blocks.first_new();
        for (&node, &class) in dirty.nodes().iter().zip(classes.iter()) {
            debug_assert!(class != UNTOUCHED, "a dirty node leads to a new block");
            if let Some(class) = self.class_of.get_mut(node as usize) {
                *class.get_mut() = UNTOUCHED;
            }
            let home = homes[class as usize];
            if home >= first_new {
                block_of[node as usize] = home;
                members.add(home, node);
            }
        }
        self.control.spend(work)
    }
}
