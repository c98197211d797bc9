//! Quotients and maps that someone claims, right and wrong, and the naive verdict on them.

use std::collections::BTreeSet;

use taumin::{Equivalence, NO_BLOCK, Transition};

use crate::{Choices, Outcome, System, naive};

/// The equivalences that can be verified.
pub const VERIFIABLE: [Equivalence; 3] =
    [Equivalence::Branching, Equivalence::DpBranching, Equivalence::Strong];

/// Whether `claim` is the naive checker's answer, in some numbering, for a part of the system that
/// holds the initial state and that no step leaves.
pub fn is_right(system: &System, claim: &Outcome, equivalence: Equivalence) -> bool {
    let Outcome { blocks, quotient } = claim;
    let is_kept = |state: u32| blocks[state as usize] != NO_BLOCK;
    let truth = naive::reduce(system, equivalence, false);

    // Each true block with the claimed blocks of its states. That must pair them off.
    let pairs = truth.blocks.iter().copied().zip(blocks.iter().copied());
    let pairs: BTreeSet<_> = pairs.filter(|pair| pair.1 != NO_BLOCK).collect();
    let claimed = |block| pairs.iter().find(|pair| pair.0 == block).map(|pair| pair.1);
    let mut used: Vec<_> = pairs.iter().map(|pair| pair.1).collect();
    used.sort_unstable();
    let is_one_to_one = pairs.iter().all(|pair| claimed(pair.0) == Some(pair.1))
        && used.into_iter().eq(0..quotient.state_count);

    let steps = truth.quotient.steps().filter_map(|step| {
        Some(Transition::new(claimed(step.source)?, step.label, claimed(step.target)?))
    });
    let has_its_class = |state| quotient.class(blocks[state as usize]) == system.class(state);
    let mut kept = (0..system.state_count).filter(|&state| is_kept(state));
    is_one_to_one
        && blocks.get(system.initial_state as usize).is_none_or(|&at| at == quotient.initial_state)
        && system.steps().all(|step| !is_kept(step.source) || is_kept(step.target))
        && steps.collect::<BTreeSet<_>>() == quotient.steps().collect()
        && (quotient.classes.is_empty() || kept.all(has_its_class))
}

/// Numbers the blocks at random, and shuffles the quotient's steps.
pub fn disguise(claim: &mut Outcome, choices: &mut Choices<'_>) {
    let numbers = claim.quotient.renumber(choices);
    for block in claim.blocks.iter_mut().filter(|block| **block != NO_BLOCK) {
        *block = numbers[*block as usize];
    }
    choices.shuffle(&mut claim.quotient.transitions);
}

/// Changes one thing about a claim with at least one block. It may still be right.
pub fn tamper(Outcome { blocks, quotient }: &mut Outcome, choices: &mut Choices<'_>) {
    let [block, other] = [(); 2].map(|()| choices.below(quotient.state_count));
    let state = choices.below(blocks.len() as u32) as usize;
    let (label, steps) = (choices.below(4), &mut quotient.transitions);
    let step = choices.below(steps.len().max(1) as u32) as usize;
    match choices.below(if steps.is_empty() { 6 } else { 10 }) {
        0 => steps.push(Transition::new(block, label, other)),
        1 => steps.push(Transition::new(block, taumin::TAU, block)),
        2 => blocks[state] = block,
        3 => blocks[state] = choices.pick(&[NO_BLOCK, quotient.state_count]),
        4 => quotient.initial_state = block,
        // A twin of the state's block, which has the same steps and takes the state.
        5 => {
            let twin = quotient.state_count;
            let own = steps.iter().filter(|step| step.source == blocks[state]);
            steps.extend(own.map(|&step| Transition { source: twin, ..step }).collect::<Vec<_>>());
            (blocks[state], quotient.state_count) = (twin, twin + 1);
        }
        6 => drop(steps.swap_remove(step)),
        7 => steps[step].target = block,
        8 => steps[step].label = label,
        _ => steps.push(steps[step]),
    }
}
