//! The root conditions and the least depth of a formula, straight from their definitions.

use std::collections::{BTreeMap, BTreeSet};

use taumin::Equivalence::{self, Strong};
use taumin::TAU;

use crate::naive::{classify, closure};
use crate::{Setup, System};

/// Both systems side by side.
struct Pair {
    roots: [usize; 2],
    steps: Vec<Vec<(u32, usize)>>,
    /// The states that each state reaches by any number of tau steps.
    silent: Vec<BTreeSet<usize>>,
}

impl Pair {
    fn new(first: &System, second: &System) -> Self {
        let both = first.beside(second);
        let mut steps = vec![Vec::new(); both.state_count as usize];
        let mut taus = vec![Vec::new(); steps.len()];
        for step in both.steps() {
            steps[step.source as usize].push((step.label, step.target as usize));
            taus[step.source as usize].extend((step.label == TAU).then_some(step.target as usize));
        }
        let roots = [first.initial_state, first.state_count + second.initial_state];
        let silent = (0..steps.len()).map(|state| closure(&taus, state)).collect();
        Self { roots: roots.map(|root| root as usize), steps, silent }
    }

    /// Tau steps, one step with any label, and tau steps again.
    fn weak_steps(&self, state: usize) -> Vec<(u32, usize)> {
        let steps = self.silent[state].iter().flat_map(|&via| &self.steps[via]);
        steps
            .flat_map(|&(label, to)| self.silent[to].iter().map(move |&end| (label, end)))
            .collect()
    }
}

/// Whether the initial states are equivalent in the rooted form. Labels match by number.
///
/// Each step of one, tau too, is answered by the other with that very step or, for weak
/// bisimilarity, with that step among tau steps. The ends are equivalent in the unrooted form.
pub fn rooted_equivalent(first: &System, second: &System, equivalence: Equivalence) -> bool {
    let pair = Pair::new(first, second);
    let class_of = classify(&first.beside(second), equivalence).class_of;
    let answers_all = |mover: usize, other: usize| {
        let answers = match is_weak(equivalence) {
            true => pair.weak_steps(other),
            false => pair.steps[other].clone(),
        };
        pair.steps[mover].iter().all(|&(label, target)| {
            answers.iter().any(|&(same, end)| same == label && class_of[end] == class_of[target])
        })
    };
    let [left, right] = pair.roots;
    first.class(first.initial_state) == second.class(second.initial_state)
        && answers_all(left, right)
        && answers_all(right, left)
}

/// The least depth of a formula of the unrooted fragment that tells two systems without classes
/// apart, if there is one.
pub(super) fn least_depth(
    first: &System,
    second: &System,
    equivalence: Equivalence,
) -> Option<u32> {
    let pair = Pair::new(first, second);
    let diverges = classify(&first.beside(second), equivalence).diverges;
    // A move is the state before its step, its label or `None` for divergence, and its end.
    let moves_of = |state: usize| {
        let steps_at = |via: usize| {
            let steps = pair.steps[via].iter().map(|&(label, end)| (Some(label), end));
            let stay = (equivalence != Strong).then_some((Some(TAU), via));
            let extra = diverges[via].then_some((None, via)).into_iter().chain(stay);
            steps.chain(extra).map(move |(label, end)| (via, label, end))
        };
        let after_taus = pair.silent[state].iter().flat_map(|&via| steps_at(via));
        let drifting = |(_, label, to): (usize, Option<u32>, usize)| {
            pair.silent[to].iter().map(move |&end| (state, label, end))
        };
        match equivalence {
            Strong => steps_at(state).collect::<BTreeSet<_>>(),
            _ if is_weak(equivalence) => after_taus.flat_map(drifting).collect(),
            _ => after_taus.collect(),
        }
    };
    let moves: Vec<_> = (0..pair.steps.len()).map(moves_of).collect();

    let (mut blocks, mut block_count) = (vec![0; moves.len()], 1);
    for depth in 1.. {
        let mut numbers = BTreeMap::new();
        let renumber = |(moves, &block): (&BTreeSet<(usize, _, usize)>, &usize)| {
            let seen: BTreeSet<_> = moves.iter().map(|m| (blocks[m.0], m.1, blocks[m.2])).collect();
            let next = numbers.len();
            *numbers.entry((block, seen)).or_insert(next)
        };
        blocks = moves.iter().zip(&blocks).map(renumber).collect();
        if blocks[pair.roots[0]] != blocks[pair.roots[1]] {
            return Some(depth);
        } else if std::mem::replace(&mut block_count, numbers.len()) == numbers.len() {
            break;
        }
    }
    None
}

fn is_weak(equivalence: Equivalence) -> bool {
    Setup { equivalence, ..Setup::default() }.is_weak()
}
