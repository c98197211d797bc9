//! Finds the states that can make each of many moves, in two passes.
//!
//! A move is a label and a set of targets, and has a lane. The first pass finds the states that
//! reach the targets silently. Steps with the label lead back from there, and the second pass finds
//! the states that reach those silently.

use super::graph::{Ordered, SILENT};
use super::spread::{LANE_COUNT, Lanes, NO_LANES, Spread, both, either, lane};
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

pub(super) struct Batch<'a> {
    graph: &'a Ordered,
    /// The states that are at the end of each move, and those at its start.
    pub ends: Spread,
    pub starts: Spread,
    /// The lanes of each label in the batch, after an entry for all other labels.
    masks: Buf<(u32, Lanes)>,
    mask_of: Buf<u16>,
    /// The most moves that it takes.
    pub width: usize,
}

impl<'a> Batch<'a> {
    pub fn new(graph: &'a Ordered, control: &Control) -> Result<Self> {
        Ok(Self {
            graph,
            ends: Spread::new(graph.sources.state_count)?,
            starts: Spread::new(graph.sources.state_count)?,
            masks: Buf::filled(1, (SILENT, NO_LANES))?,
            mask_of: Buf::zeroed(graph.uses.len())?,
            width: control.thresholds().moves_per_batch.min(LANE_COUNT),
        })
    }

    /// Begins with moves of these labels, and no states yet. Only the starts up to `ceiling` will
    /// be found, and only the ends that those need.
    pub fn begin(&mut self, labels: impl Iterator<Item = u32>, ceiling: u32) -> Result<()> {
        self.masks.iter().for_each(|&(label, _)| self.mask_of[label as usize] = 0);
        self.masks.truncate(1);
        for (index, label) in labels.enumerate() {
            let mask = &mut self.mask_of[label as usize];
            if *mask == 0 {
                *mask = self.masks.len() as u16;
                self.masks.push((label, NO_LANES))?;
            }
            let lanes = &mut self.masks[usize::from(*mask)].1;
            *lanes = either(*lanes, lane(index));
        }
        self.starts.restart(ceiling);
        self.ends.restart(self.graph.horizons[ceiling as usize]);
        Ok(())
    }

    /// The lanes of the moves with this label.
    #[inline(always)]
    pub fn lanes_of(&self, label: u32) -> Lanes {
        self.masks[usize::from(self.mask_of[label as usize])].1
    }

    /// Adds to the starts of each move the sources of the visible steps with its label into its
    /// ends, which are closed.
    pub fn step_back(&mut self, control: &Control) -> Result<()> {
        for &end in self.ends.states() {
            let (lanes, steps) = (*self.ends.of(end), self.graph.sources.visible.of(end));
            for &(label, source) in steps {
                self.starts.add(source, both(lanes, self.lanes_of(label)));
            }
            control.spend(1 + steps.len())?;
        }
        Ok(())
    }
}
