//! A system as plain data.

use std::fmt;

use taumin::{Lts, Result, TAU, Transition};

use crate::Choices;

/// Everything that a host can say about a system, label names aside.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct System {
    /// The number of states.
    pub state_count: u32,
    /// The initial state.
    pub initial_state: u32,
    /// The transitions, in any order and with any duplicates.
    pub transitions: Vec<Transition>,
    /// The labels that count as tau.
    pub hidden: Vec<u32>,
    /// The class of each state, or nothing.
    pub classes: Vec<u32>,
}

impl System {
    /// A system with these `(source, label, target)` steps, whose initial state is 0.
    pub fn new(state_count: u32, steps: &[(u32, u32, u32)]) -> Self {
        let mut system = Self { state_count, ..Self::default() };
        steps.iter().for_each(|&(source, label, target)| system.add(source, label, target));
        system
    }

    /// The states and transitions of `lts`, with hiding applied.
    pub fn of(lts: &Lts) -> Self {
        Self {
            state_count: lts.state_count(),
            initial_state: lts.initial_state(),
            transitions: lts.transitions().collect(),
            ..Self::default()
        }
    }

    /// Adds a transition.
    pub fn add(&mut self, source: u32, label: u32, target: u32) {
        self.transitions.push(Transition::new(source, label, target));
    }

    /// A state's class, which is 0 where there are none.
    pub fn class(&self, state: u32) -> u32 {
        self.classes.get(state as usize).copied().unwrap_or(0)
    }

    /// The transitions with hiding applied.
    pub fn steps(&self) -> impl Iterator<Item = Transition> {
        self.transitions.iter().map(|&step| match self.hidden.contains(&step.label) {
            true => Transition { label: TAU, ..step },
            false => step,
        })
    }

    /// Both systems side by side with hiding applied, the states of `other` after those of `self`.
    pub fn beside(&self, other: &Self) -> Self {
        let offset = self.state_count;
        let mut both = Self {
            state_count: offset + other.state_count,
            initial_state: self.initial_state,
            transitions: self.steps().collect(),
            ..Self::default()
        };
        other.steps().for_each(|t| both.add(t.source + offset, t.label, t.target + offset));
        if !(self.classes.is_empty() && other.classes.is_empty()) {
            for system in [self, other] {
                both.classes.extend((0..system.state_count).map(|state| system.class(state)));
            }
        }
        both
    }

    /// Numbers the states at random, and returns each state's new number.
    pub fn renumber(&mut self, choices: &mut Choices<'_>) -> Vec<u32> {
        let mut numbers: Vec<u32> = (0..self.state_count).collect();
        choices.shuffle(&mut numbers);
        for step in &mut self.transitions {
            step.source = numbers[step.source as usize];
            step.target = numbers[step.target as usize];
        }
        self.initial_state = numbers.get(self.initial_state as usize).copied().unwrap_or(0);
        for (class, &number) in self.classes.clone().into_iter().zip(&numbers) {
            self.classes[number as usize] = class;
        }
        numbers
    }

    /// The system in the library's form.
    pub fn to_lts(&self) -> Result<Lts> {
        let mut lts = Lts::new(self.state_count)?;
        lts.add_transitions(&self.transitions)?;
        self.annotate(&mut lts)?;
        Ok(lts)
    }

    /// Gives `lts` everything but the states and transitions.
    pub(crate) fn annotate(&self, lts: &mut Lts) -> Result<()> {
        if self.state_count > 0 {
            lts.set_initial_state(self.initial_state)?;
        }
        if !self.classes.is_empty() {
            lts.set_state_classes(&self.classes)?;
        }
        self.hidden.iter().try_for_each(|&label| lts.hide_label(label))
    }
}

/// Prints the expression that makes the system, ready to become a test.
impl fmt::Debug for System {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { state_count, initial_state, transitions, hidden, classes } = self;
        let steps: Vec<_> = transitions.iter().map(|t| (t.source, t.label, t.target)).collect();
        write!(
            formatter,
            "System {{ initial_state: {initial_state}, hidden: vec!{hidden:?}, \
             classes: vec!{classes:?}, ..System::new({state_count}, &{steps:?}) }}"
        )
    }
}
