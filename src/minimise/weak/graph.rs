//! A quotient as the weak step reads it: backwards, with its silent steps apart from its visible
//! ones. The silent steps form no cycle.

use super::lists::Lists;
use crate::error::Result;
use crate::lts::{TAU, Transition};
use crate::runtime::control::Control;
use crate::runtime::memory::{Buf, Map};

/// A label, and the state at the other end.
pub(crate) type Step = (u32, u32);

/// Whether a step of a branching quotient is silent. A tau loop is not: it marks divergence.
pub(crate) fn is_silent(step: &Transition) -> bool {
    step.label == TAU && step.source != step.target
}

/// The steps into each state.
pub(crate) struct Sources {
    pub state_count: u32,
    pub silent: Lists<u32>,
    pub visible: Lists<Step>,
}

impl Sources {
    /// A silent step is given as its source and target.
    pub fn new(
        state_count: u32,
        silent: impl Iterator<Item = (u32, u32)> + Clone,
        visible: impl Iterator<Item = Transition> + Clone,
        control: &Control,
    ) -> Result<Self> {
        let visible = visible.map(|step| (step.target, (step.label, step.source)));
        Ok(Self {
            state_count,
            silent: Lists::new(state_count, silent.map(|(from, to)| (to, from)), control)?,
            visible: Lists::new(state_count, visible, control)?,
        })
    }
}

/// The label of the silent steps of an [`Ordered`] graph.
pub(super) const SILENT: u32 = 0;

/// A graph with new numbers for its states, so that silent steps lead down, and for its visible
/// labels, from 1 up.
pub(crate) struct Ordered {
    pub(super) sources: Sources,
    /// The new number of each state.
    pub(super) numbers: Buf<u32>,
    /// The new number of each visible label.
    pub(super) labels: Map<u32, u32>,
    /// For each label, its old number and how many visible steps have it.
    pub(super) uses: Buf<(u32, usize)>,
    /// For each state, the highest one that it or a lower one reaches by one step or none.
    pub(super) horizons: Buf<u32>,
}

impl Ordered {
    /// A silent step is given as its source and target.
    pub fn new(
        state_count: u32,
        silent: impl Iterator<Item = (u32, u32)> + Clone,
        visible: impl Iterator<Item = Transition> + Clone,
        control: &Control,
    ) -> Result<Self> {
        let numbers = number_upwards(state_count, silent.clone(), control)?;
        let new = |state: u32| numbers[state as usize];
        let mut sources = Sources::new(
            state_count,
            silent.map(|(source, target)| (new(source), new(target))),
            visible.map(|step| Transition::new(new(step.source), step.label, new(step.target))),
            control,
        )?;

        let (mut labels, mut uses) = (Map::default(), Buf::filled(1, (TAU, 0))?);
        for (label, _) in sources.visible.all_mut() {
            let number = labels.get(*label).unwrap_or(uses.len() as u32);
            if number as usize == uses.len() {
                labels.insert(*label, number)?;
                uses.push((*label, 0))?;
            }
            uses[number as usize].1 += 1;
            *label = number;
            control.spend(1)?;
        }
        let horizons = horizons(&sources, control)?;
        Ok(Self { sources, numbers, labels, uses, horizons })
    }
}

/// Numbers the states by the length of their longest silent path, so that the states a few steps
/// above any one are not far above it.
fn number_upwards(
    state_count: u32,
    silent: impl Iterator<Item = (u32, u32)> + Clone,
    control: &Control,
) -> Result<Buf<u32>> {
    let sources = Lists::new(state_count, silent.map(|(from, to)| (to, from)), control)?;
    // A state's entry counts its successors that have no number yet, until it gets its own.
    let mut entries: Buf<u32> = Buf::zeroed(state_count as usize)?;
    sources.all().iter().for_each(|&source| entries[source as usize] += 1);
    let mut order = Buf::with_capacity(state_count as usize)?;
    order.extend((0..state_count).filter(|&state| entries[state as usize] == 0))?;
    for number in 0..state_count {
        let state = order[number as usize];
        entries[state as usize] = number;
        for &source in sources.of(state) {
            entries[source as usize] -= 1;
            if entries[source as usize] == 0 {
                order.push(source)?;
            }
        }
        control.spend(1 + sources.of(state).len())?;
    }
    Ok(entries)
}

fn horizons(sources: &Sources, control: &Control) -> Result<Buf<u32>> {
    let mut horizons = Buf::collect(0..sources.state_count)?;
    for target in 0..sources.state_count {
        for &(_, source) in sources.visible.of(target) {
            horizons[source as usize] = target.max(source);
        }
        control.spend(1 + sources.visible.of(target).len())?;
    }
    (1..horizons.len())
        .for_each(|state| horizons[state] = horizons[state].max(horizons[state - 1]));
    Ok(horizons)
}
