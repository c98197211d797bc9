//! All tiny systems, against the naive checker.

use taumin::Equivalence::Branching;
use taumin::{Engine, Hooks, TAU};
use taumin_testkit::{Choices, ENGINES, EQUIVALENCES, Outcome, Setup, System, check, naive};

type Step = (u32, u32, u32);

fn all_steps(states: u32, labels: u32) -> Vec<Step> {
    let step = |index| (index / states / labels, index / states % labels, index % states);
    (0..states * labels * states).map(step).collect()
}

fn subsets(steps: &[Step]) -> impl Iterator<Item = Vec<Step>> {
    let subset = move |mask: u32| (0..).zip(steps).filter(move |(bit, _)| mask >> bit & 1 == 1);
    (0..1 << steps.len()).map(move |mask| subset(mask).map(|(_, &step)| step).collect())
}

/// Branching bisimilarity by each engine alone, and by one after the other.
fn check_engines(system: &System) {
    let expected = naive::reduce(system, Branching, false);
    let lts = system.to_lts().unwrap();
    let ways = [
        (Engine::Auto, None, None),
        (Engine::Auto, None, Some(1)),
        (Engine::Auto, Some(1), None),
        (Engine::Jgkw, None, None),
    ];
    for (engine, hand_over_after, incremental_after) in ways {
        let hooks = Hooks { hand_over_after, incremental_after, ..Hooks::default() };
        let setup = Setup { hooks, ..Setup::new(Branching, engine) };
        let found = Outcome::of(&taumin::reduce(&lts, &setup.options()).unwrap());
        assert_eq!(found, expected, "{setup:?}\n{system:?}");
    }
}

#[test]
fn up_to_two_states_under_every_question() {
    let questions = EQUIVALENCES.into_iter().flat_map(|equivalence| {
        ENGINES.into_iter().flat_map(move |engine| {
            let setup = Setup::new(equivalence, engine);
            [setup, Setup { reachable_only: true, ..setup }]
        })
    });
    for setup in questions {
        for states in 0..=2 {
            for steps in subsets(&all_steps(states, 2)) {
                let system = System::new(states, &steps);
                check(&system, &setup);
                check(&System { classes: (0..states).collect(), ..system }, &setup);
            }
        }
    }
}

/// Each system is taken in one of its numberings, and then once more in any numbering and setup.
#[test]
fn three_states_with_tau_and_one_action() {
    const NUMBERINGS: [[u32; 3]; 5] = [[0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let mask = |steps: &[Step], new: [u32; 3]| -> u32 {
        steps.iter().map(|&(s, a, t)| 1 << (6 * new[s as usize] + 3 * a + new[t as usize])).sum()
    };
    let is_first = |steps: &Vec<Step>| {
        NUMBERINGS.iter().all(|&numbering| mask(steps, [0, 1, 2]) <= mask(steps, numbering))
    };
    let choices = &mut Choices::seeded(0);
    let mut count = 0;
    for steps in subsets(&all_steps(3, 2)).filter(is_first) {
        let mut system = System::new(3, &steps);
        check_engines(&system);
        system.renumber(choices);
        check(&system, &Setup { extra_threads: 0, ..Setup::choose(choices) });
        count += 1;
    }
    assert_eq!(count, 44_224, "the number of systems up to renumbering");
}

/// The engines never see a tau cycle, so these are the inputs that matter to them.
#[test]
fn four_states_with_any_tau_dag_and_up_to_three_visible_steps() {
    let (taus, visible): (Vec<_>, Vec<_>) =
        all_steps(4, 2).into_iter().partition(|step| step.1 == TAU);
    let descending: Vec<_> = taus.into_iter().filter(|step| step.0 > step.2).collect();
    for visible in subsets(&visible).filter(|steps| steps.len() <= 3) {
        for taus in subsets(&descending) {
            check_engines(&System::new(4, &[taus.as_slice(), &visible].concat()));
        }
    }
}
