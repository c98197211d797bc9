//! What a writer needs to know, of a system or of a quotient.

use crate::error::Result;
use crate::lts::reduction::Reduction;
use crate::lts::state_labels::{Groups, StateLabels};
use crate::lts::{Lts, Names, Transition};
use crate::runtime::control::Control;

pub(super) trait System {
    fn state_count(&self) -> u32;
    fn initial_state(&self) -> u32;
    fn steps(&self) -> impl ExactSizeIterator<Item = Transition>;
    fn names(&self) -> &Names;
    fn state_labels(&self) -> &StateLabels;
    /// Which rows of the state labels each state has.
    fn groups(&self, control: &Control) -> Result<Groups>;
    /// What counts towards the memory limit.
    fn held_bytes(&self) -> usize;
}

impl System for Lts {
    fn state_count(&self) -> u32 {
        self.state_count
    }

    fn initial_state(&self) -> u32 {
        self.initial_state
    }

    fn steps(&self) -> impl ExactSizeIterator<Item = Transition> {
        self.transitions()
    }

    fn names(&self) -> &Names {
        &self.names
    }

    fn state_labels(&self) -> &StateLabels {
        &self.state_labels
    }

    fn groups(&self, control: &Control) -> Result<Groups> {
        self.state_labels.groups(|state| state, control)
    }

    fn held_bytes(&self) -> usize {
        self.bytes()
    }
}

impl System for Reduction {
    fn state_count(&self) -> u32 {
        self.block_count()
    }

    fn initial_state(&self) -> u32 {
        0
    }

    fn steps(&self) -> impl ExactSizeIterator<Item = Transition> {
        self.transitions.iter().copied()
    }

    fn names(&self) -> &Names {
        &self.names
    }

    fn state_labels(&self) -> &StateLabels {
        &self.state_labels
    }

    fn groups(&self, control: &Control) -> Result<Groups> {
        self.state_labels.groups(|state| self.block_or_none(state), control)
    }

    fn held_bytes(&self) -> usize {
        size_of_val(&*self.transitions) + self.names.bytes() + self.state_labels.bytes()
    }
}

/// Lets this state change places with state 0.
#[derive(Clone, Copy)]
pub(super) struct Swap(pub u32);

impl Swap {
    #[inline]
    pub fn apply(self, state: u32) -> u32 {
        if state == 0 || state == self.0 { state ^ self.0 } else { state }
    }
}
