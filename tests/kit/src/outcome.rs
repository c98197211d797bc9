//! The whole result of a reduction, as plain data.

use std::collections::{BTreeMap, BTreeSet};

use taumin::{Equivalence, NO_BLOCK, Reduction, TAU, Transition};

use crate::System;
use crate::naive::{Classification, closure};

/// Each state's block, and the quotient.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The block of each state, or [`NO_BLOCK`].
    pub blocks: Vec<u32>,
    /// The quotient, with sorted transitions and without classes.
    pub quotient: System,
}

impl Outcome {
    /// What the library found.
    pub fn of(reduction: &Reduction) -> Self {
        let (state_count, transitions) = (reduction.block_count(), reduction.transitions().into());
        let quotient = System { state_count, transitions, ..System::default() };
        Self { blocks: reduction.blocks().collect(), quotient }
    }

    /// The canonical numbering and the quotient that follow from the equivalence classes.
    pub(crate) fn expected(
        system: &System,
        Classification { class_of, diverges }: &Classification,
        equivalence: Equivalence,
        reachable_only: bool,
    ) -> Self {
        let kept = kept_states(system, reachable_only);
        let mut numbers = BTreeMap::new();
        let mut blocks = vec![NO_BLOCK; class_of.len()];
        for &state in kept.get(&(system.initial_state as usize)).into_iter().chain(&kept) {
            let next = numbers.len() as u32;
            blocks[state] = *numbers.entry(class_of[state]).or_insert(next);
        }

        let block = |state: u32| blocks[state as usize];
        let steps = (system.steps())
            .map(|step| Transition::new(block(step.source), step.label, block(step.target)))
            .filter(|step| step.source != NO_BLOCK)
            .filter(|step| equivalence == Equivalence::Strong || !is_tau_loop(step));
        let loops = (kept.iter().filter(|&&state| diverges[state]))
            .map(|&state| Transition::new(blocks[state], TAU, blocks[state]));
        let transitions = steps.chain(loops).collect::<BTreeSet<_>>().into_iter().collect();
        let quotient =
            System { state_count: numbers.len() as u32, transitions, ..System::default() };
        Self { blocks, quotient }
    }
}

pub(crate) fn is_tau_loop(step: &Transition) -> bool {
    step.label == TAU && step.source == step.target
}

fn kept_states(system: &System, reachable_only: bool) -> BTreeSet<usize> {
    let state_count = system.state_count as usize;
    if !reachable_only || state_count == 0 {
        return (0..state_count).collect();
    }
    let mut successors = vec![Vec::new(); state_count];
    for step in &system.transitions {
        successors[step.source as usize].push(step.target as usize);
    }
    closure(&successors, system.initial_state as usize)
}
