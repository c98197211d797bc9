//! The preorders and the deterministic systems, straight from their definitions.
//!
//! All that they ask of a trace depends only on the states that it leads to. So going through all
//! traces by length, and skipping those that lead to the same states again, decides them.

use std::collections::{BTreeMap, BTreeSet};

use taumin::{Preorder, TAU};

use crate::System;

pub(super) type States = BTreeSet<u32>;
pub(super) type Labels = BTreeSet<u32>;

pub(super) fn is_weak(preorder: Preorder) -> bool {
    ![Preorder::Trace, Preorder::Failures].contains(&preorder)
}

pub(super) fn sees_refusals(preorder: Preorder) -> bool {
    ![Preorder::Trace, Preorder::WeakTrace].contains(&preorder)
}

/// A system as an observer sees it, for whom tau is silent or an ordinary label.
pub(super) struct Observed {
    initial_state: u32,
    steps: BTreeMap<u32, Vec<(u32, u32)>>,
    is_weak: bool,
}

impl Observed {
    pub fn new(system: &System, is_weak: bool) -> Self {
        let mut steps = BTreeMap::<_, Vec<_>>::new();
        for step in system.steps() {
            steps.entry(step.source).or_default().push((step.label, step.target));
        }
        Self { initial_state: system.initial_state, steps, is_weak }
    }

    pub fn is_silent(&self, label: u32) -> bool {
        self.is_weak && label == TAU
    }

    /// The states after the empty trace.
    pub fn start(&self) -> States {
        self.with_silent_steps([self.initial_state].into())
    }

    /// The states after one more label.
    pub fn after(&self, states: &States, label: u32) -> States {
        self.with_silent_steps(self.targets(states, |other| other == label))
    }

    /// The labels that make a trace longer.
    pub fn offers(&self, states: &States) -> Labels {
        self.steps_of(states).map(|step| step.0).filter(|&label| !self.is_silent(label)).collect()
    }

    /// The acceptance of each stable state.
    pub fn acceptances(&self, states: &States) -> BTreeMap<u32, Labels> {
        let labels = |state| self.steps_of(&[state].into()).map(|step| step.0).collect::<Labels>();
        let all = states.iter().map(|&state| (state, labels(state)));
        all.filter(|(_, labels)| !labels.iter().any(|&label| self.is_silent(label))).collect()
    }

    /// Whether there are silent paths of any length from these states, which have all that their
    /// silent steps lead to.
    pub fn can_diverge(&self, states: &States) -> bool {
        let mut ends = states.clone();
        loop {
            let later = self.targets(&ends, |label| self.is_silent(label));
            if later == ends {
                return !ends.is_empty();
            }
            ends = later;
        }
    }

    fn steps_of(&self, states: &States) -> impl Iterator<Item = (u32, u32)> {
        states.iter().filter_map(|state| self.steps.get(state)).flatten().copied()
    }

    fn targets(&self, states: &States, is_taken: impl Fn(u32) -> bool) -> States {
        self.steps_of(states).filter(|step| is_taken(step.0)).map(|step| step.1).collect()
    }

    fn with_silent_steps(&self, mut states: States) -> States {
        let mut new = states.clone();
        while !new.is_empty() {
            new = &self.targets(&new, |label| self.is_silent(label)) - &states;
            states.extend(&new);
        }
        states
    }
}

/// The length of a shortest trace at which `left` fails to refine `right`. Labels match by number.
pub(super) fn shortest_violation(
    left: &System,
    right: &System,
    preorder: Preorder,
) -> Option<usize> {
    let [left, right] = [left, right].map(|system| Observed::new(system, is_weak(preorder)));
    let sees_divergence = preorder == Preorder::FailuresDivergence;
    let mut seen = BTreeSet::new();
    let (mut level, mut length) = (vec![(left.start(), right.start())], 0);
    while !level.is_empty() {
        for (ours, theirs) in std::mem::take(&mut level) {
            if !seen.insert((ours.clone(), theirs.clone()))
                || (sees_divergence && right.can_diverge(&theirs))
            {
                continue;
            }
            let allowed = right.acceptances(&theirs);
            let is_allowed = |own: &Labels| allowed.values().any(|other| other.is_subset(own));
            if theirs.is_empty()
                || (sees_divergence && left.can_diverge(&ours))
                || (sees_refusals(preorder) && !left.acceptances(&ours).values().all(is_allowed))
            {
                return Some(length);
            }
            let longer = |label| (left.after(&ours, label), right.after(&theirs, label));
            level.extend(left.offers(&ours).into_iter().map(longer));
        }
        length += 1;
    }
    None
}

/// A state for each set of states that a trace leads to, numbered breadth first by label.
pub(super) fn determinise(system: &System, is_weak: bool) -> System {
    if system.state_count == 0 {
        return System::default();
    }
    let observed = Observed::new(system, is_weak);
    let mut sets = vec![observed.start()];
    let mut numbers = BTreeMap::from([(observed.start(), 0)]);
    let mut result = System::default();
    while let Some(states) = sets.get(result.state_count as usize).cloned() {
        for label in observed.offers(&states) {
            let target = *numbers.entry(observed.after(&states, label)).or_insert_with_key(|new| {
                sets.push(new.clone());
                sets.len() as u32 - 1
            });
            result.add(result.state_count, label, target);
        }
        result.state_count += 1;
    }
    result
}

/// Merges the states of a deterministic system that have the same traces, and numbers them anew.
pub(super) fn merge_equal_traces(system: &System) -> System {
    // After k rounds, two states share a class if they have the same traces of up to k steps.
    let mut classes = vec![0; system.state_count as usize];
    loop {
        let mut futures = vec![Vec::new(); classes.len()];
        for step in system.steps() {
            futures[step.source as usize].push((step.label, classes[step.target as usize]));
        }
        let mut first_with = BTreeMap::new();
        let class = |(future, state)| *first_with.entry(future).or_insert(state);
        let finer: Vec<u32> = futures.into_iter().zip(0..).map(class).collect();
        if finer == classes {
            break;
        }
        classes = finer;
    }
    let mut merged = system.clone();
    merged.transitions.iter_mut().for_each(|step| step.target = classes[step.target as usize]);
    determinise(&merged, false)
}
