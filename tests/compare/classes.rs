//! State classes, in reduction and in comparison.

use taumin::Equivalence::{Branching, DpBranching, DpWeak, Strong, Weak};
use taumin::{Engine, Equivalence, ErrorKind, NoFormula, TAU, Transition};
use taumin_testkit::formula::{Question, check_comparison};
use taumin_testkit::{ENGINES, Outcome, Setup, System, check, for_seeds, shapes};

use crate::{A, B, explain, system};

/// A Kripke structure: every step is tau, and a state's class is the set of its propositions.
fn kripke(classes: &[u32], edges: &[(u32, u32)]) -> System {
    let steps: Vec<_> = edges.iter().map(|&(source, target)| (source, TAU, target)).collect();
    System { classes: classes.into(), ..System::new(classes.len() as u32, &steps) }
}

#[track_caller]
fn assert_reduces(system: &System, equivalence: Equivalence, blocks: &[u32], edges: &[(u32, u32)]) {
    let steps: Vec<_> = edges.iter().map(|&(from, to)| Transition::new(from, TAU, to)).collect();
    for engine in ENGINES {
        let found = Outcome::of(&Setup::new(equivalence, engine).reduce(system).unwrap());
        assert_eq!((&*found.blocks, &found.quotient.transitions), (blocks, &steps), "{engine:?}");
    }
}

#[test]
fn a_cycle_through_two_classes_is_kept_and_is_no_divergence() {
    let ring = kripke(&[5, 5, 9, 9], &[(0, 1), (1, 2), (2, 3), (3, 0)]);
    for equivalence in [Branching, DpBranching] {
        assert_reduces(&ring, equivalence, &[0, 0, 1, 1], &[(0, 1), (1, 0)]);
    }
}

#[test]
fn states_of_one_class_on_one_cycle_can_differ() {
    let ring = kripke(&[0, 1, 0, 2], &[(0, 1), (1, 2), (2, 3), (3, 0)]);
    assert_reduces(&ring, Branching, &[0, 1, 2, 3], &[(0, 1), (1, 2), (2, 3), (3, 0)]);
}

#[test]
fn stuttering_for_ever_counts_only_with_divergence() {
    let structure = kripke(&[0, 0, 0, 1], &[(0, 1), (1, 0), (1, 3), (2, 3), (3, 2)]);
    assert_reduces(&structure, Branching, &[0, 0, 0, 1], &[(0, 1), (1, 0)]);
    assert_reduces(&structure, DpBranching, &[0, 0, 1, 2], &[(0, 0), (0, 2), (1, 2), (2, 1)]);
}

#[test]
fn random_kripke_structures() {
    for_seeds(600, |choices| {
        let mut structure = shapes::plain(choices, 16);
        structure.transitions.iter_mut().for_each(|step| step.label = TAU);
        let bound = choices.within(2..=3);
        structure.classes = (0..structure.state_count).map(|_| choices.below(bound)).collect();
        let equivalence = choices.pick(&[Branching, DpBranching, Strong]);
        for engine in ENGINES {
            check(&structure, &Setup { equivalence, engine, ..Setup::choose(choices) });
        }
    });
}

#[test]
fn classes_are_compared_by_value() {
    let long = kripke(&[5, 5, 9, 9], &[(0, 1), (1, 2), (2, 3), (3, 0)]);
    let short = |classes: [u32; 2]| kripke(&classes, &[(0, 1), (1, 0)]);
    assert!(explain(&long, &short([5, 9]), DpBranching).equivalent());
    for other in [[9, 5], [5, 8]] {
        let comparison = explain(&long, &short(other), DpBranching);
        assert!(!comparison.equivalent());
        assert_eq!(comparison.formula(), Err(NoFormula::OnlyClassesDiffer));
    }
}

#[test]
fn a_system_without_classes_has_class_0() {
    let plain = system(&[(0, A, 1)]);
    for (classes, expected) in [([0, 0], true), ([0, 1], false)] {
        let classed = System { classes: classes.into(), ..plain.clone() };
        assert_eq!(explain(&plain, &classed, Strong).equivalent(), expected);
        assert_eq!(explain(&classed, &plain, Strong).equivalent(), expected);
    }
}

#[test]
fn a_difference_in_the_steps_gets_its_formula_despite_classes() {
    let first = System { classes: vec![1, 2], ..system(&[(0, TAU, 1), (1, TAU, 0), (1, A, 1)]) };
    let second = System { classes: vec![3], ..system(&[(0, TAU, 0), (0, B, 0)]) };
    assert_eq!(check_comparison(&first, &second, &Question::new(DpBranching, false)), Ok(1));
}

#[test]
fn weak_bisimilarity_refuses_classes() {
    let (classed, plain) = (kripke(&[0, 1], &[(0, 1)]), system(&[]));
    for equivalence in [Weak, DpWeak] {
        let reduced = Setup::new(equivalence, Engine::Auto).reduce(&classed);
        assert_eq!(reduced.unwrap_err().kind(), ErrorKind::Unsupported);
        let compared = Question::new(equivalence, false).ask(&plain, &classed, false);
        assert_eq!(compared.unwrap_err().kind(), ErrorKind::Unsupported);
    }
}
