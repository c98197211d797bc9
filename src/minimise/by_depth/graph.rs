//! A quotient, with its silent steps apart from its visible ones, in both directions.

use crate::error::Result;
use crate::lts::{TAU, Transition};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// A label and a target.
pub(crate) type Step = (u32, u32);

/// A list of items for each state.
pub(crate) struct Lists<T> {
    starts: Buf<usize>,
    items: Buf<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Groups `entries` by their state, and keeps their order otherwise.
    pub fn new(
        state_count: u32,
        entries: impl Iterator<Item = (u32, T)> + Clone,
        control: &Control,
    ) -> Result<Self> {
        let mut starts: Buf<usize> = Buf::zeroed(state_count as usize + 2)?;
        entries.clone().for_each(|(state, _)| starts[state as usize + 2] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut items = Buf::filled(starts[starts.len() - 1], T::default())?;
        control.spend(starts.len() + items.len())?;
        for (state, item) in entries {
            let next = &mut starts[state as usize + 1];
            items[*next] = item;
            *next += 1;
            control.spend(1)?;
        }
        Ok(Self { starts, items })
    }

    #[inline]
    pub fn of(&self, state: u32) -> &[T] {
        &self.items[self.starts[state as usize]..self.starts[state as usize + 1]]
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }
}

/// The silent steps form no cycle. A tau step that counts as visible keeps the label [`TAU`].
pub(crate) struct Graph {
    pub state_count: u32,
    pub silent: Lists<u32>,
    /// Sorted, as the transitions were.
    pub visible: Lists<Step>,
    pub silent_sources: Lists<u32>,
    pub visible_sources: Lists<u32>,
}

impl Graph {
    pub fn new(
        state_count: u32,
        transitions: impl Iterator<Item = Transition> + Clone,
        is_silent: impl Fn(&Transition) -> bool + Copy,
        control: &Control,
    ) -> Result<Self> {
        let silent = transitions.clone().filter(is_silent);
        let visible = transitions.filter(move |step| !is_silent(step));
        let forward = |step: Transition| (step.source, step.target);
        let labelled = |step: Transition| (step.source, (step.label, step.target));
        let backward = |step: Transition| (step.target, step.source);
        Ok(Self {
            state_count,
            silent: Lists::new(state_count, silent.clone().map(forward), control)?,
            visible: Lists::new(state_count, visible.clone().map(labelled), control)?,
            silent_sources: Lists::new(state_count, silent.map(backward), control)?,
            visible_sources: Lists::new(state_count, visible.map(backward), control)?,
        })
    }

    /// The number of states and steps.
    pub fn size(&self) -> usize {
        self.state_count as usize + self.silent.items.len() + self.visible.items.len()
    }
}

/// Whether a step of a branching quotient is silent. A tau loop is not: it marks divergence.
pub(crate) fn is_silent(step: &Transition) -> bool {
    step.label == TAU && step.source != step.target
}
