//! The meaning of a formula: the set of all states in which it holds.

use taumin::{Lts, TAU, Transition};

use super::{Formula, Path};
use crate::System;

impl Formula {
    /// Whether the formula holds in the initial state. Actions are label numbers in quotes.
    pub fn holds(&self, system: &System) -> bool {
        self.holds_with(system, &number)
    }

    /// Whether the formula holds in the initial state. Actions are names or, failing that, numbers.
    pub fn holds_in(&self, lts: &Lts) -> bool {
        let unnamed = |action: &[u8]| number(action).filter(|&n| lts.label_name(n).is_none());
        let named = |action: &[u8]| lts.find_label(action).filter(|&label| label != TAU);
        self.holds_with(&System::of(lts), &|action| named(action).or_else(|| unnamed(action)))
    }

    fn holds_with(&self, system: &System, label_of: &dyn Fn(&[u8]) -> Option<u32>) -> bool {
        let steps: Vec<_> = system.steps().collect();
        let model = Model { states: system.state_count as usize, steps: &steps, label_of };
        model.meaning(self)[system.initial_state as usize]
    }
}

fn number(action: &[u8]) -> Option<u32> {
    str::from_utf8(action).ok()?.parse().ok().filter(|&label| label != TAU)
}

struct Model<'a> {
    states: usize,
    steps: &'a [Transition],
    label_of: &'a dyn Fn(&[u8]) -> Option<u32>,
}

impl Model<'_> {
    fn meaning(&self, formula: &Formula) -> Vec<bool> {
        let everywhere = vec![true; self.states];
        match formula {
            Formula::True => everywhere,
            Formula::Not(inner) => self.meaning(inner).iter().map(|holds| !holds).collect(),
            Formula::And(parts) => {
                parts.iter().fold(everywhere, |all, part| both(&all, &self.meaning(part)))
            }
            Formula::Diverges(invariant) => {
                let invariant = self.meaning(invariant);
                fixpoint(everywhere, |set| both(&invariant, &self.before(Some(TAU), set)))
            }
            Formula::Diamond(path, inner) => {
                let after = self.meaning(inner);
                let optional_tau = |set: &[bool]| either(set, &self.before(Some(TAU), set));
                match path {
                    Path::Action(action) => self.before((self.label_of)(action), &after),
                    Path::Tau => self.before(Some(TAU), &after),
                    Path::OptionalTau => optional_tau(&after),
                    Path::AnyTaus => fixpoint(after, optional_tau),
                }
            }
        }
    }

    /// The states that have a step with this label into the set.
    fn before(&self, label: Option<u32>, set: &[bool]) -> Vec<bool> {
        let mut sources = vec![false; self.states];
        for step in self.steps.iter().filter(|step| Some(step.label) == label) {
            sources[step.source as usize] |= set[step.target as usize];
        }
        sources
    }
}

fn both(left: &[bool], right: &[bool]) -> Vec<bool> {
    left.iter().zip(right).map(|(left, right)| left & right).collect()
}

fn either(left: &[bool], right: &[bool]) -> Vec<bool> {
    left.iter().zip(right).map(|(left, right)| left | right).collect()
}

fn fixpoint(mut set: Vec<bool>, next: impl Fn(&[bool]) -> Vec<bool>) -> Vec<bool> {
    loop {
        let following = next(&set);
        if following == set {
            return set;
        }
        set = following;
    }
}
