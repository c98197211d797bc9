//! Follows a path of the quotient in the system that it was made from.
//!
//! Each state of a block can take each step of the block, after tau steps that stay inside it.
//! Such steps also lead to a stable state if the block is stable, and to a cycle if it has a loop.

use super::graph::Tau;
use crate::error::Result;
use crate::lts::rows::{Rows, Stored};
use crate::lts::{Lts, TAU};
use crate::runtime::control::Control;
use crate::runtime::memory::{Bits, Buf};

/// How the left system maps to the quotient.
pub(crate) struct Projection<'a> {
    pub block_of: &'a dyn Fn(u32) -> u32,
    /// The quotient's label for each label index.
    pub labels: &'a [u32],
}

pub(super) struct Walk<'a> {
    pub rows: Rows<'a>,
    /// Where the walk is.
    pub state: u32,
    /// The steps that it took.
    pub steps: Buf<Stored>,
    projection: &'a Projection<'a>,
    tau: Tau,
    control: &'a Control<'a>,
    /// The rows that the running search has met, and the steps by which it did. Each comes with
    /// the number of those up to and including the step before it.
    seen: Bits,
    queue: Buf<(Stored, usize)>,
}

impl<'a> Walk<'a> {
    pub fn new(
        lts: &'a Lts,
        projection: &'a Projection<'a>,
        tau: Tau,
        control: &'a Control<'a>,
    ) -> Result<Self> {
        let rows = Rows::new(lts, control)?;
        let seen = Bits::new(rows.count() as usize)?;
        let (state, steps, queue) = (lts.initial_state, Buf::new(), Buf::new());
        Ok(Self { rows, state, steps, projection, tau, control, seen, queue })
    }

    /// Takes the step of the quotient with this label and target.
    pub fn follow(&mut self, label: u32, block: u32) -> Result<()> {
        self.take_nearest(|walk, step| walk.label(step) == label && walk.block(step) == block)
    }

    pub fn go_to_stable_state(&mut self) -> Result<()> {
        let is_stable = |walk: &Self, state| walk.inert_step(state).is_none();
        if is_stable(self, self.state) {
            return Ok(());
        }
        // A state that has been seen is known to be unstable, and may have many steps.
        self.take_nearest(|walk, step| {
            let target = step.transition.target;
            walk.is_inert(step)
                && !walk.seen.contains(walk.rows.row_of(target))
                && is_stable(walk, target)
        })
    }

    /// Goes to a state on a tau cycle, and returns the steps of that cycle.
    pub fn go_to_cycle(&mut self) -> Result<Buf<Stored>> {
        // Each state of the block has an inert step, so any walk along those closes a cycle.
        let (mut on_cycle, mut passed) = (self.state, Bits::new(self.rows.count() as usize)?);
        while passed.insert(self.rows.row_of(on_cycle)) {
            self.control.spend(self.rows.steps(on_cycle).len())?;
            on_cycle = self.inert_step(on_cycle).expect("the block diverges").transition.target;
        }
        let enters = |walk: &Self, step: Stored| {
            step.transition.target == on_cycle && walk.label(step) == TAU
        };
        if self.state != on_cycle {
            self.take_nearest(enters)?;
        }
        let path = std::mem::take(&mut self.steps);
        self.take_nearest(enters)?;
        Ok(std::mem::replace(&mut self.steps, path))
    }

    /// Takes as few inert steps as possible, and then one that is wanted.
    fn take_nearest(&mut self, is_wanted: impl Fn(&Self, Stored) -> bool) -> Result<()> {
        self.queue.clear();
        self.seen.insert(self.rows.row_of(self.state));
        let (mut state, mut visited) = (self.state, 0);
        let last = loop {
            self.control.spend(1 + 2 * self.rows.steps(state).len())?;
            if let Some(step) = self.rows.steps(state).find(|&step| is_wanted(self, step)) {
                break step;
            }
            for step in self.rows.steps(state) {
                if self.is_inert(step) && self.seen.insert(self.rows.row_of(step.transition.target))
                {
                    self.queue.push((step, visited))?;
                }
            }
            state = self.queue.get(visited).expect("the block has the step").0.transition.target;
            visited += 1;
        };

        let first = self.steps.len();
        self.steps.push(last)?;
        while let Some(at) = visited.checked_sub(1) {
            self.steps.push(self.queue[at].0)?;
            visited = self.queue[at].1;
        }
        self.steps[first..].reverse();
        for state in self.queue.iter().map(|item| item.0.transition.target).chain([self.state]) {
            self.seen.remove(self.rows.row_of(state));
        }
        self.state = last.transition.target;
        Ok(())
    }

    fn inert_step(&self, state: u32) -> Option<Stored> {
        self.rows.steps(state).find(|&step| self.is_inert(step))
    }

    fn is_inert(&self, step: Stored) -> bool {
        self.tau == Tau::Silent
            && self.label(step) == TAU
            && self.block(step) == (self.projection.block_of)(step.transition.source)
    }

    fn label(&self, step: Stored) -> u32 {
        self.projection.labels[step.transition.label as usize]
    }

    fn block(&self, step: Stored) -> u32 {
        (self.projection.block_of)(step.transition.target)
    }
}
