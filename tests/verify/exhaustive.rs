//! All tiny systems, with all their partitions.

use std::collections::BTreeSet;

use taumin::{Equivalence, NO_BLOCK, TAU, Transition};
use taumin_testkit::claims::{VERIFIABLE, is_right};
use taumin_testkit::{Outcome, System, naive};

use crate::flaw;

/// Each subset of the steps between so many states, with the labels below `labels`.
fn all_systems(states: u32, labels: u32) -> impl Iterator<Item = System> + Clone {
    (0..1_u32 << (states * labels * states)).map(move |mask| {
        let step = |bit: u32| (bit / states / labels, bit / states % labels, bit % states);
        let steps: Vec<_> = (0..32).filter(|bit| mask >> bit & 1 == 1).map(step).collect();
        System::new(states, &steps)
    })
}

/// Each partition once, with its blocks in the order of their first state.
fn partitions(states: u32) -> Vec<Vec<u32>> {
    (0..states).fold(vec![Vec::new()], |shorter, _| {
        let longer = |blocks: &Vec<u32>| {
            let fresh = blocks.iter().max().map_or(0, |last| last + 1);
            (0..=fresh).map(|block| [blocks, &[block][..]].concat()).collect::<Vec<_>>()
        };
        shorter.iter().flat_map(longer).collect()
    })
}

/// The partition's quotient, with each choice of tau loops for the blocks that hold a tau step.
fn claims(system: &System, blocks: &[u32]) -> Vec<Outcome> {
    let block = |state: u32| blocks[state as usize];
    let image =
        |step: Transition| Transition::new(block(step.source), step.label, block(step.target));
    let steps: BTreeSet<_> = system.steps().map(image).collect();
    let (loops, others): (Vec<_>, Vec<_>) =
        steps.into_iter().partition(|step| step.label == TAU && step.source == step.target);
    let claim = |mask: u32| {
        let chosen = loops.iter().zip(0..).filter(|(_, bit)| mask >> bit & 1 == 1);
        let transitions = others.iter().chain(chosen.map(|pair| pair.0)).copied().collect();
        let state_count = blocks.iter().max().map_or(0, |last| last + 1);
        let quotient = System { state_count, transitions, ..System::default() };
        Outcome { blocks: blocks.into(), quotient }
    };
    (0..1 << loops.len()).map(claim).collect()
}

fn only_the_right_claim_is_accepted(system: &System, partitions: &[Vec<u32>]) {
    let lts = system.to_lts().unwrap();
    let claims: Vec<_> = partitions.iter().flat_map(|blocks| claims(system, blocks)).collect();
    for equivalence in VERIFIABLE {
        let accepted = claims.iter().filter(|claim| flaw(&lts, claim, equivalence).is_none());
        let mut accepted: Vec<_> = accepted.cloned().collect();
        accepted.iter_mut().for_each(|claim| claim.quotient.transitions.sort());
        let right = naive::reduce(system, equivalence, false);
        assert_eq!(accepted, [right], "{equivalence:?} on {system:?}");
    }
}

/// Whether no other numbering of the states gives a lesser list of steps.
fn is_first_numbering(system: &System, numberings: &[Vec<u32>]) -> bool {
    let mask = |new: &Vec<u32>| -> u64 {
        let (count, new) = (system.state_count, |state: u32| new[state as usize]);
        system.steps().map(|t| 1 << ((new(t.source) * 2 + t.label) * count + new(t.target))).sum()
    };
    let own = mask(&(0..system.state_count).collect());
    numberings.iter().all(|numbering| own <= mask(numbering))
}

/// Each list of `length` items.
fn lists(items: &[u32], length: u32) -> Vec<Vec<u32>> {
    let longer =
        |list: &Vec<u32>| items.iter().map(|&x| [list, &[x][..]].concat()).collect::<Vec<_>>();
    (0..length).fold(vec![Vec::new()], |shorter, _| shorter.iter().flat_map(longer).collect())
}

fn up_to_renumbering(states: u32, labels: u32) -> impl Iterator<Item = System> {
    let mut numberings = lists(&(0..states).collect::<Vec<_>>(), states);
    numberings.retain(|numbers| (0..states).all(|state| numbers.contains(&state)));
    all_systems(states, labels).filter(move |system| is_first_numbering(system, &numberings))
}

#[test]
fn three_states_with_tau_and_one_action() {
    let partitions = partitions(3);
    let check = |system: &System| only_the_right_claim_is_accepted(system, &partitions);
    assert_eq!((up_to_renumbering(3, 2).inspect(check).count(), partitions.len()), (44_224, 5));
}

#[test]
fn four_states_with_tau_and_two_classes() {
    let partitions = partitions(4);
    for system in up_to_renumbering(4, 1) {
        for classes in [vec![], vec![0, 0, 0, 1], vec![1, 0, 0, 1]] {
            only_the_right_claim_is_accepted(&System { classes, ..system.clone() }, &partitions);
        }
    }
}

/// Here the claim is any quotient and any map at all.
#[test]
fn up_to_two_states_against_every_claim() {
    let judge = |system: &System, claim: &Outcome, equivalence: Equivalence| {
        let flaw = flaw(&system.to_lts().unwrap(), claim, equivalence);
        let is_right = is_right(system, claim, equivalence);
        assert_eq!(flaw.is_none(), is_right, "{flaw:?}: {equivalence:?} {system:?} {claim:?}");
    };
    for (states, labels) in [(0, 2), (1, 2), (2, 1)] {
        let quotients = (0..=2).flat_map(|blocks| all_systems(blocks, labels));
        for (quotient, blocks) in quotients.flat_map(|quotient| {
            lists(&[0, 1, NO_BLOCK], states).into_iter().map(move |map| (quotient.clone(), map))
        }) {
            let claim = Outcome { blocks, quotient };
            for system in all_systems(states, labels) {
                let apart = System { classes: (0..states).collect(), ..system.clone() };
                for equivalence in VERIFIABLE {
                    judge(&system, &claim, equivalence);
                    judge(&apart, &claim, equivalence);
                }
            }
        }
    }
}
