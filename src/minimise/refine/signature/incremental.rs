//! A round over only the nodes whose signature has changed.

use super::classifier::{Classifier, UNTOUCHED};
use super::dirty::DirtyNodes;
use super::members::Members;
use super::{Refiner, Verdict, incoming};
use crate::error::Result;
use crate::runtime::memory::Buf;
use crate::runtime::word::Word;

/// Scans go on while each round moves this many times fewer nodes than the last.
const SCAN_RATIO: usize = 3;

/// What incremental rounds need beyond what sweeps do. It is built only if it comes to them.
pub(super) struct Incremental<W> {
    dirty: DirtyNodes,
    /// If fewer nodes than this have moved, the end is near and a scan will do.
    scan_limit: usize,
    members: Members,
    classifier: Classifier<W>,
    /// The class of each dirty node, and the block of each class.
    classes: Buf<u32>,
    homes: Buf<u32>,
}

impl<W: Word> Refiner<'_, W> {
    pub(super) fn start_incremental(&mut self) -> Result<Incremental<W>> {
        self.forget_classes();
        let block_of = &self.partition.block_of;
        self.control.spend(block_of.len())?;
        Ok(Incremental {
            dirty: DirtyNodes::new(block_of.len(), self.has_internal_edges)?,
            scan_limit: self.control.thresholds().first_scan_limit,
            members: Members::new(&self.blocks, block_of)?,
            classifier: Classifier::new(self.control.thresholds()),
            classes: Buf::new(),
            homes: Buf::new(),
        })
    }

    pub(super) fn revisit(&mut self, state: &mut Incremental<W>) -> Result<Verdict> {
        self.find_dirty(state)?;
        let Incremental { dirty, classifier, classes, homes, .. } = state;
        let new_blocks = self.blocks.count() - self.blocks.first_new();
        classifier.reset(dirty.nodes().len().min(4 * new_blocks as usize + 4))?;
        if !self.classify(classifier, &self.round(), dirty.nodes(), classes)? {
            return Ok(Verdict::OutOfBudget);
        }

        homes.clear();
        self.blocks.start_round()?;
        self.blocks.split(classifier.classes(), homes)?;
        self.control.spend(2 * homes.len())?;
        if self.blocks.count() == self.blocks.first_new() {
            return Ok(Verdict::Stable);
        }
        self.move_dirty(state)?;
        Ok(Verdict::Refined)
    }

    /// Scans and turning the graph round are no signs of a stall, nor of a system that needs ranks.
    fn find_dirty(&mut self, state: &mut Incremental<W>) -> Result<()> {
        let Self { graph, control, .. } = *self;
        let (blocks, block_of) = (&self.blocks, &*self.partition.block_of);
        let (moved, work_before) = (state.members.from(blocks.first_new()), control.work());
        let mut put_off_ranks =
            || self.work_to_rank = self.work_to_rank.saturating_add(control.work() - work_before);
        if self.incoming.is_none() && moved.len() < state.scan_limit {
            state.scan_limit = moved.len() / SCAN_RATIO;
            state.dirty.scan(graph, moved, blocks, block_of, control)?;
            put_off_ranks();
        } else {
            let incoming = incoming::get_or_make(&mut self.incoming, graph, control)?;
            put_off_ranks();
            let progress = state.dirty.search(incoming, moved, blocks, block_of, control)?;
            self.budget.credit(progress, control);
        }
        Ok(())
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
