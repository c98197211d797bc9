//! How often a state can do one action in a row, with any silent steps between.
//!
//! Equivalent states agree on that. Splitters would find it out one number a pass, and a queue or a
//! timer has many numbers.

use super::graph::Sources;
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// So many steps with one label.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub label: u32,
    pub length: u32,
}

/// The length of a run that need not end.
pub(crate) const ENDLESS: u32 = u32::MAX;

/// For each state, the most steps with `label` on a path that has no other visible step.
pub(crate) fn longest(sources: &Sources, label: u32, control: &Control) -> Result<Buf<u32>> {
    let state_count = sources.state_count as usize;
    let steps_into = |state: u32| {
        let visible = sources.visible.of(state).iter().filter(|step| step.0 == label);
        let silent = sources.silent.of(state).iter().map(|&source| (source, 0));
        silent.chain(visible.map(|step| (step.1, 1)))
    };
    let work = |state| 1 + sources.silent.of(state).len() + sources.visible.of(state).len();
    // How many successors of each state have no length yet.
    let mut open: Buf<usize> = Buf::zeroed(state_count)?;
    for state in 0..sources.state_count {
        steps_into(state).for_each(|(source, _)| open[source as usize] += 1);
        control.spend(work(state))?;
    }
    let mut lengths: Buf<u32> = Buf::zeroed(state_count)?;
    let mut ready = Buf::with_capacity(state_count)?;
    ready.extend((0..sources.state_count).filter(|&state| open[state as usize] == 0))?;
    let mut next = 0;
    while let Some(&state) = ready.get(next) {
        for (source, gain) in steps_into(state) {
            lengths[source as usize] = lengths[source as usize].max(lengths[state as usize] + gain);
            open[source as usize] -= 1;
            if open[source as usize] == 0 {
                ready.push(source)?;
            }
        }
        control.spend(work(state))?;
        next += 1;
    }
    // The others reach a cycle, and every cycle has a visible step.
    for (length, _) in lengths.iter_mut().zip(&open).filter(|entry| *entry.1 > 0) {
        *length = ENDLESS;
    }
    Ok(lengths)
}
