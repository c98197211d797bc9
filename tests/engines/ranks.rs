//! Layered sweeps finish deep systems in a few rounds.

use taumin::Equivalence::{Branching, Strong};
use taumin::{Engine, Equivalence, Hooks, Lts, Options, TAU, Transition};
use taumin_testkit::{Setup, families};

const LANE_LENGTH: u32 = 200;

/// Three lanes from state 0 back to it. The third differs from the others in its last step alone.
fn lanes(silent_step: Option<u32>) -> Lts {
    let mut lts = Lts::new(1 + 3 * LANE_LENGTH).unwrap();
    for (lane, last_label) in [(0, 2), (1, 2), (2, 3)] {
        let first = 1 + lane * LANE_LENGTH;
        let mut steps = vec![Transition::new(0, 4, first)];
        for (state, step) in (first..first + LANE_LENGTH - 1).zip(0..) {
            steps.push(Transition::new(state, 1, state + 1));
            if silent_step == Some(step) {
                steps.push(Transition::new(state, TAU, state + 1));
            }
        }
        steps.push(Transition::new(first + LANE_LENGTH - 1, last_label, 0));
        lts.add_transitions(&steps).unwrap();
    }
    lts
}

fn finishes(lts: &Lts, equivalence: Equivalence, rank_after: u32, rounds: u32) -> bool {
    let hooks =
        Hooks { rank_after: Some(rank_after), hand_over_after: Some(rounds), ..Hooks::default() };
    let reduction = taumin::reduce(lts, &Options::new().equivalence(equivalence).hooks(hooks));
    let reduction = reduction.unwrap();
    assert_eq!(reduction.block_count(), 1 + 2 * LANE_LENGTH);
    !reduction.statistics().used_jgkw
}

#[test]
fn a_difference_travels_along_a_lane_in_one_layered_sweep() {
    for (equivalence, silent_step) in [(Strong, None), (Branching, Some(100))] {
        let lts = lanes(silent_step);
        assert!(finishes(&lts, equivalence, 1, 4), "{equivalence:?}");
        assert!(!finishes(&lts, equivalence, u32::MAX, 40), "{equivalence:?}");
    }
}

#[test]
fn an_acyclic_system_takes_one_round() {
    for name in ["chain", "ladder", "stairs", "tree"] {
        let family = families::named(name).unwrap();
        let system = family.system(family.size_for(5_000));
        for equivalence in [Strong, Branching] {
            let hooks = Hooks { hand_over_after: Some(1), ..Hooks::default() };
            let setup = Setup { hooks, ..Setup::new(equivalence, Engine::Auto) };
            assert!(!setup.reduce(&system).unwrap().statistics().used_jgkw, "{name}");
        }
    }
}
