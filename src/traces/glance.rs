//! A glance at the shortest traces of two systems as they were given.
//!
//! A wrong implementation often goes wrong within a few steps. Finding that takes far less than
//! minimising it, so a small share of that work is spent on trying.

use std::ops::Range;

use super::graph::Tau;
use crate::error::Result;
use crate::lts::rows::Rows;
use crate::lts::{Lts, TAU};
use crate::options::Preorder;
use crate::runtime::control::Control;
use crate::runtime::memory::{Bits, Buf};
use crate::runtime::sort;

/// Gives a label of the left (0) or the right (1) system its number in both.
type Join<'a> = dyn FnMut(usize, u32) -> Result<u32> + 'a;

/// Whether a trace that only the left system has refutes the preorder, and is found at a glance.
pub(crate) fn fails_at_a_glance(
    systems: [&Lts; 2],
    preorder: Preorder,
    join: &mut Join<'_>,
    control: &Control,
) -> Result<bool> {
    let steps = systems.iter().map(|lts| lts.transition_count() as u64).sum::<u64>();
    let allowed = steps * control.thresholds().glance_work_per_16_steps / 16;
    // Whether the right diverges, and so allows any trace, does not show at a glance.
    if allowed == 0 || preorder == Preorder::FailuresDivergence {
        return Ok(false);
    }
    let side = |index| Side::new(index, systems[index], preorder.into(), control);
    let (mut left, mut right) = (side(0)?, side(1)?);
    let most_work = control.work() + allowed;

    // Each trace stands for itself, as the places of the steps that it can end with on either side.
    let (mut traces, mut next) = (Buf::collect([(0..1, 0..1)])?, 0);
    while let Some((ours, theirs)) = traces.get(next).cloned() {
        let Some(ours) = left.steps_after(ours, join, most_work)? else { break };
        let Some(theirs) = right.steps_after(theirs, join, most_work)? else { break };
        let mut start = ours.start;
        while start < ours.end {
            let label = left.steps[start].0;
            let answers = right.with_label(theirs.clone(), label);
            if answers.is_empty() {
                return Ok(true);
            }
            let moves = left.with_label(ours.clone(), label);
            start = moves.end;
            traces.push((moves, answers))?;
        }
        next += 1;
    }
    Ok(false)
}

struct Side<'a> {
    index: usize,
    lts: &'a Lts,
    rows: Rows<'a>,
    tau: Tau,
    control: &'a Control<'a>,
    /// The joint label and the target of each step so far, after one into the initial state.
    steps: Buf<(u32, u32)>,
    /// The rows of the states after the trace at hand.
    seen: Bits,
}

impl<'a> Side<'a> {
    fn new(index: usize, lts: &'a Lts, tau: Tau, control: &'a Control<'a>) -> Result<Self> {
        let rows = Rows::new(lts, control)?;
        let steps = Buf::filled(1, (TAU, lts.initial_state))?;
        Ok(Self { index, lts, seen: Bits::new(rows.count() as usize)?, rows, tau, control, steps })
    }

    /// Adds the sorted visible steps that can follow some earlier ones, and returns their places.
    /// There are none if the call's work passes `most_work` first.
    fn steps_after(
        &mut self,
        earlier: Range<usize>,
        join: &mut Join<'_>,
        most_work: u64,
    ) -> Result<Option<Range<usize>>> {
        let Self { lts, rows, steps, seen, control, .. } = self;
        let mut states = Buf::collect(steps[earlier].iter().map(|step| step.1))?;
        let (start, mut visited) = (steps.len(), Buf::new());
        while let Some(state) = states.pop() {
            if !seen.insert(rows.row_of(state)) {
                continue;
            }
            visited.push(rows.row_of(state))?;
            control.spend(1 + rows.steps(state).len())?;
            if control.work() > most_work {
                return Ok(None);
            }
            for step in rows.steps(state).map(|step| step.transition) {
                match lts.labels.number(step.label) {
                    TAU if self.tau == Tau::Silent => states.push(step.target)?,
                    label => steps.push((join(self.index, label)?, step.target))?,
                }
            }
        }
        visited.iter().for_each(|&row| seen.remove(row));
        sort::keep_set(steps, start);
        Ok(Some(start..steps.len()))
    }

    fn with_label(&self, places: Range<usize>, label: u32) -> Range<usize> {
        let steps = &self.steps[places.clone()];
        let before = steps.partition_point(|step| step.0 < label);
        places.start + before..places.start + steps.partition_point(|step| step.0 <= label)
    }
}
