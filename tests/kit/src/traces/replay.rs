//! Replays a counterexample as its user would, on the systems as they were given.

use std::collections::{BTreeMap, BTreeSet};

use taumin::{Counterexample, Equivalence, Label, Preorder, Step, TAU, Transition, Violation};

use super::definitions::{Labels, Observed, is_weak, sees_refusals};
use crate::{System, naive};

/// Up to this many states, the naive checker says which of them are bisimilar.
const FEW_STATES: u32 = 40;

/// Panics unless the counterexample shows that `left` does not refine `right`, and returns the
/// number of its visible steps. `right_label` gives the right system's label for one of the left.
pub fn replay(
    counterexample: &Counterexample,
    [left, right]: [&System; 2],
    preorder: Preorder,
    right_label: impl Fn(u32) -> u32,
) -> usize {
    let [ours, theirs] = [left, right].map(|system| Observed::new(system, is_weak(preorder)));
    let sees_divergence = preorder == Preorder::FailuresDivergence;
    let end = follow(left, left.initial_state, counterexample.path());
    assert_eq!(counterexample.end_state(), end);

    let (mut states, mut visible_steps) = (theirs.start(), 0);
    assert!(!(sees_divergence && theirs.can_diverge(&states)), "the right allows everything");
    for step in counterexample.path() {
        assert!(!states.is_empty(), "the path goes on after a step that cannot be followed");
        let label = if step.internal { TAU } else { right_label(step.label.number) };
        if !theirs.is_silent(label) {
            (states, visible_steps) = (theirs.after(&states, label), visible_steps + 1);
            assert!(!(sees_divergence && theirs.can_diverge(&states)), "the right allows the rest");
        }
    }

    let violation = counterexample.violation();
    assert_eq!(violation == Violation::Step, states.is_empty());
    assert_eq!(violation == Violation::Divergence, counterexample.cycle_steps().len() > 0);
    assert!(violation != Violation::Divergence || sees_divergence);
    assert!(counterexample.cycle_steps().all(|step| step.internal));
    assert_eq!(follow(left, end, counterexample.cycle_steps()), end, "the cycle is not closed");

    let own = numbers(counterexample.left_acceptance());
    let mut others: Vec<_> = counterexample.right_acceptances().map(numbers).collect();
    if violation != Violation::Refusal {
        assert!(own.is_empty() && others.is_empty());
        return visible_steps;
    }
    assert!(sees_refusals(preorder));
    assert_eq!(ours.acceptances(&[end].into()).get(&end), Some(&own), "the left's acceptance");
    let own: Labels = own.into_iter().map(right_label).collect();
    assert!(!others.iter().any(|other| other.is_subset(&own)), "the right can refuse as much");
    let expected = theirs.acceptances(&states);
    assert_eq!(BTreeSet::from_iter(&others), expected.values().collect());
    if right.state_count <= FEW_STATES {
        others.sort();
        assert_eq!(others, one_for_each_class(expected, right, preorder));
    }
    visible_steps
}

/// The state that the steps lead to, each of which the system must have.
fn follow<'a>(system: &System, mut state: u32, steps: impl Iterator<Item = Step<'a>>) -> u32 {
    let given: BTreeSet<_> = system.transitions.iter().collect();
    for step in steps {
        let label = step.label.number;
        assert_eq!(step.source, state);
        assert!(given.contains(&Transition::new(state, label, step.target)), "no step {step:?}");
        assert_eq!(step.internal, label == TAU || system.hidden.contains(&label), "{step:?}");
        state = step.target;
    }
    state
}

fn numbers<'a>(labels: impl Iterator<Item = Label<'a>>) -> Labels {
    let numbers: Vec<_> = labels.map(|label| label.number).collect();
    assert!(numbers.is_sorted_by(|one, next| one < next), "{numbers:?} is no sorted set");
    numbers.into_iter().collect()
}

fn one_for_each_class(
    acceptances: BTreeMap<u32, Labels>,
    system: &System,
    preorder: Preorder,
) -> Vec<Labels> {
    let equivalence =
        if is_weak(preorder) { Equivalence::DpBranching } else { Equivalence::Strong };
    let class_of = naive::classify(system, equivalence).class_of;
    let classified = acceptances.into_iter().map(|(at, labels)| (labels, class_of[at as usize]));
    BTreeSet::from_iter(classified).into_iter().map(|(labels, _)| labels).collect()
}
