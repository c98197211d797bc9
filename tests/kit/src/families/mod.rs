//! Systems of any size whose branching quotient, with all states kept, is known.

mod dining;
mod hard;
mod lossy;

use std::ops::RangeInclusive;

use taumin::Transition;

pub use dining::DINING;
pub use hard::HARD;
pub use lossy::LOSSY;

use crate::System;

/// Takes the source, label and target of each transition.
type Emit<'a> = &'a mut dyn FnMut(u32, u32, u32);

/// How large a system is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    /// The number of states.
    pub states: u64,
    /// The number of transitions.
    pub transitions: u64,
}

impl Sizes {
    /// These sizes.
    pub fn new(states: u64, transitions: u64) -> Self {
        Self { states, transitions }
    }

    /// The sizes of a quotient.
    pub fn of(reduction: &taumin::Reduction) -> Self {
        Self::new(reduction.block_count().into(), reduction.transitions().len() as u64)
    }
}

/// One system for each size.
pub struct Family {
    /// What the family is called on the command line.
    pub name: &'static str,
    /// The sizes for which it has a member.
    pub range: RangeInclusive<u32>,
    /// What visible labels are called in a file.
    pub action: &'static str,
    sizes: fn(u64) -> (u64, u64),
    quotient: Option<fn(u64) -> (u64, u64)>,
    generate: fn(u32, Emit<'_>),
}

/// All families.
pub fn all() -> impl Iterator<Item = &'static Family> {
    [&DINING].into_iter().chain(HARD.iter().chain(LOSSY).copied())
}

/// The family of this name.
pub fn named(name: &str) -> Option<&'static Family> {
    all().find(|family| family.name == name)
}

impl Family {
    /// The sizes of a member.
    pub fn sizes(&self, size: u32) -> Sizes {
        let (states, transitions) = (self.sizes)(size.into());
        Sizes { states, transitions }
    }

    /// The sizes of a member's branching quotient, where they are known.
    pub fn quotient_sizes(&self, size: u32) -> Option<Sizes> {
        let (states, transitions) = self.quotient?(size.into());
        Some(Sizes { states, transitions })
    }

    /// The size of the smallest member with this many transitions, or else of the largest.
    pub fn size_for(&self, transitions: u64) -> u32 {
        let is_enough = |&size: &u32| self.sizes(size).transitions >= transitions;
        self.range.clone().find(is_enough).unwrap_or(*self.range.end())
    }

    /// Visits a member's transitions, in the order of their sources.
    pub fn for_each(&self, size: u32, mut visit: impl FnMut(Transition)) {
        assert!(self.range.contains(&size), "{} takes a size in {:?}", self.name, self.range);
        (self.generate)(size, &mut |from, label, to| visit(Transition::new(from, label, to)));
    }

    /// A member.
    pub fn system(&self, size: u32) -> System {
        let mut system = System::new(self.sizes(size).states as u32, &[]);
        self.for_each(size, |step| system.transitions.push(step));
        system
    }
}
