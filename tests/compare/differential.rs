//! Verdicts and formulas against the definitions.

use taumin::{NoFormula, TAU};
use taumin_testkit::formula::{Question, check_comparison, choose_pair};
use taumin_testkit::{System, for_seeds, runs_all_seeds};

use crate::A;

#[test]
fn random_pairs() {
    let (mut equivalent, mut only_classes, mut deep) = (0, 0, 0);
    for_seeds(4000, |choices| {
        let most_states = choices.pick(&[4, 8, 8, 20]);
        let [first, second] = choose_pair(choices, most_states);
        match check_comparison(&first, &second, &Question::choose(choices)) {
            Err(NoFormula::Equivalent) => equivalent += 1,
            Err(NoFormula::OnlyClassesDiffer) => only_classes += 1,
            Ok(3..) => deep += 1,
            _ => {}
        }
    });
    let counts = [equivalent, only_classes, deep];
    assert!(!runs_all_seeds() || counts.iter().all(|&count| count >= 10), "too few: {counts:?}");
}

/// The systems over tau and `a` with this many states and at most this many steps.
fn tiny_systems(states: u32, most_steps: u32) -> Vec<System> {
    let step = |bit: u32| (bit / 2 / states, [TAU, A][bit as usize % 2], bit / 2 % states);
    let bits = 2 * states * states;
    let system = |set: u32| {
        let steps: Vec<_> = (0..bits).filter(|bit| set >> bit & 1 == 1).map(step).collect();
        System::new(states, &steps)
    };
    (0..1 << bits).filter(|set: &u32| set.count_ones() <= most_steps).map(system).collect()
}

#[test]
fn all_pairs_of_two_state_systems_with_few_steps() {
    let mut systems = tiny_systems(2, 3);
    // A second state that is not reached adds nothing.
    systems.retain(|system| system.steps().any(|step| (step.source, step.target) == (0, 1)));
    systems.extend(tiny_systems(1, 2));
    for (index, first) in systems.iter().enumerate() {
        for (second, question) in systems[..=index].iter().flat_map(with_each_question) {
            let _ = check_comparison(first, second, &question);
        }
    }
}

#[test]
fn neighbouring_states_of_all_three_state_systems_with_few_steps() {
    for (first, question) in tiny_systems(3, 3).iter().flat_map(with_each_question) {
        let _ = check_comparison(first, &System { initial_state: 1, ..first.clone() }, &question);
    }
}

fn with_each_question(system: &System) -> impl Iterator<Item = (&System, Question)> {
    Question::all().map(move |question| (system, question))
}
