//! Systems with far more states than transitions.
//!
//! Their reduction lists the blocks of some states, and has one block for all the rest. Those of
//! the rest that no step touches and that have class 0 are alike in the system and in the map. So
//! it is enough to check one of them.

use crate::error::Result;
use crate::lts::reduction::Reduction;
use crate::lts::{Lts, Transition};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;
use crate::runtime::sort;

/// The part of a system and of its map that has to be checked, numbered anew.
pub(super) struct Sample {
    pub lts: Lts,
    /// The number that each state has in the whole system.
    pub states: Buf<u32>,
    pub blocks: Buf<u32>,
}

pub(super) fn sample(whole: &Lts, reduction: &Reduction, control: &Control) -> Result<Sample> {
    let mut states = Buf::collect(whole.transitions().flat_map(|step| [step.source, step.target]))?;
    states.push(whole.initial_state)?;
    if let Some(listed) = &reduction.kept {
        states.extend((0..listed.count() as usize).map(|at| listed.old_number(at)))?;
    }
    sort::keep_set(&mut states, 0);
    // These are the states with a class, which so keep their numbers, and at least one of the rest.
    states.extend((0..whole.state_count).take(whole.classes.len() + states.len() + 1))?;
    control.spend(states.len())?;
    sort::keep_set(&mut states, 0);

    let renumber = |state| states.partition_point(|&other| other < state) as u32;
    let mut lts = Lts::new(states.len() as u32)?;
    for Transition { source, label, target } in whole.transitions() {
        lts.add_transition(renumber(source), label, renumber(target))?;
        control.spend(states.len().ilog2() as usize)?;
    }
    lts.initial_state = renumber(whole.initial_state);
    (lts.classes, lts.names) = (Buf::copy_of(&whole.classes)?, whole.names.try_clone()?);
    let blocks = Buf::collect(states.iter().map(|&state| reduction.block_or_none(state)))?;
    Ok(Sample { lts, states, blocks })
}
