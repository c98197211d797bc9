//! `info` against counts taken straight from the definitions.

use std::collections::BTreeSet;

use taumin::{Lts, MAX_STATES, Options, TAU, Transition};
use taumin_testkit::{for_seeds, shapes};

fn counts(lts: &Lts, options: &Options) -> [usize; 6] {
    let info = taumin::info(lts, options).unwrap();
    let states = [info.tau_cycles, info.deadlocks, info.unreachable_states].map(|n| n as usize);
    [info.visible_labels, info.tau_steps, info.duplicates, states[0], states[1], states[2]]
}

/// The states that one or more of the `steps` lead to.
fn after(state: u32, steps: &[Transition]) -> BTreeSet<u32> {
    let (mut found, mut open) = (BTreeSet::new(), vec![state]);
    while let Some(state) = open.pop() {
        let targets = steps.iter().filter(|step| step.source == state).map(|step| step.target);
        open.extend(targets.filter(|&target| found.insert(target)));
    }
    found
}

#[test]
fn random_systems() {
    for_seeds(1000, |choices| {
        let system = shapes::any(choices, 14);
        let steps: Vec<_> = system.steps().collect();
        let (taus, visible): (Vec<_>, Vec<_>) = steps.iter().partition(|step| step.label == TAU);
        let mut inert: Vec<Transition> = taus.clone();
        inert.retain(|step| system.class(step.source) == system.class(step.target));
        let states = || 0..system.state_count;
        let reach: Vec<_> = states().map(|state| after(state, &inert)).collect();
        let first_on_cycle = |&state: &u32| {
            reach[state as usize].iter().find(|&&o| reach[o as usize].contains(&state))
                == Some(&state)
        };
        let reachable = after(system.initial_state, &steps);
        let expected = [
            visible.iter().map(|step| step.label).collect::<BTreeSet<_>>().len(),
            taus.len(),
            steps.len() - steps.iter().collect::<BTreeSet<_>>().len(),
            states().filter(first_on_cycle).count(),
            states().filter(|&state| steps.iter().all(|step| step.source != state)).count(),
            states().filter(|s| *s != system.initial_state && !reachable.contains(s)).count(),
        ];
        let lts = system.to_lts().unwrap();
        assert_eq!(counts(&lts, &Options::new()), expected, "{system:?}");
        let offers: BTreeSet<_> = steps.iter().map(|step| (step.source, step.label)).collect();
        let deterministic = offers.len() == steps.iter().collect::<BTreeSet<_>>().len();
        assert_eq!(taumin::info(&lts, &Options::new()).unwrap().deterministic, deterministic);
    });
}

#[test]
fn unmentioned_states_cost_nothing() {
    let mut lts = Lts::new(MAX_STATES).unwrap();
    lts.add_transition(0, 5, 2_000_000_000).unwrap();
    lts.add_transition(7, TAU, 7).unwrap();
    let rest = MAX_STATES as usize - 2;
    assert_eq!(counts(&lts, &Options::new().memory_limit(1 << 16)), [1, 1, 0, 1, rest, rest]);
}
