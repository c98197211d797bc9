//! Small cases whose answers are worked out here, and the limits of the calls.

use std::ops::ControlFlow;

use taumin::Preorder::{Failures, FailuresDivergence, Trace, WeakFailures, WeakTrace};
use taumin::{
    Engine, Equivalence, ErrorKind, Lts, MAX_STATES, Options, Progress, Stage, TAU, Transition,
    Violation,
};
use taumin_testkit::traces::{self, PREORDERS, TRACE_EQUIVALENCES};
use taumin_testkit::{Setup, System};

use crate::{explained, joined, path_of};

const A: u32 = 1;
const B: u32 = 2;
const C: u32 = 3;

fn verdicts(left: &System, right: &System) -> [Option<(Violation, usize)>; 5] {
    PREORDERS.map(|preorder| traces::check_refinement(left, right, preorder, &Setup::default()))
}

#[test]
fn an_early_choice_has_the_traces_of_a_late_one_and_more_failures() {
    let early = System::new(4, &[(0, A, 1), (0, A, 2), (1, B, 3), (2, C, 3)]);
    let late = System::new(3, &[(0, A, 1), (1, B, 2), (1, C, 2)]);
    let refusal = Some((Violation::Refusal, 1));
    assert_eq!(verdicts(&early, &late), [None, None, refusal, refusal, refusal]);
    assert_eq!(verdicts(&late, &early), [None; 5]);
}

#[test]
fn divergence_is_not_stable_and_allows_everything() {
    let (stop, spin) = (System::new(1, &[]), System::new(2, &[(0, TAU, 1), (1, TAU, 0)]));
    let (step, endless) = (Some((Violation::Step, 1)), Some((Violation::Divergence, 0)));
    let refusal = Some((Violation::Refusal, 0));
    assert_eq!(verdicts(&spin, &stop), [step, None, step, None, endless]);
    assert_eq!(verdicts(&stop, &spin), [None, None, refusal, refusal, None]);
    assert_eq!(verdicts(&System::new(1, &[(0, A, 0)]), &spin)[4], None);
}

#[test]
fn tau_steps_do_not_make_a_counterexample_longer() {
    // Three tau steps and a wrong step, or two visible steps of which the second is wrong.
    let steps = [(0, A, 4), (4, C, 5), (0, TAU, 1), (1, TAU, 2), (2, TAU, 3), (3, B, 5)];
    let [left, right] = [System::new(6, &steps), System::new(1, &[(0, A, 0), (0, TAU, 0)])];
    let [left, right] = [left, right].map(|system| system.to_lts().unwrap());
    let path = |preorder| path_of(explained(&left, &right, preorder).counterexample().unwrap());
    assert_eq!([path(WeakTrace), path(Trace)], ["tau;tau;tau;2", "1;3"]);
}

/// State 2 is first met with the set {1, 2}, and a step later with {1}, which must not displace it.
#[test]
fn a_smaller_set_that_comes_later_does_not_delay_the_counterexample() {
    let left = System::new(4, &[(0, A, 1), (0, B, 2), (1, A, 2), (2, C, 3)]);
    let right = System::new(5, &[(0, A, 3), (3, A, 1), (0, B, 1), (0, B, 2), (2, A, 4)]);
    assert_eq!(verdicts(&left, &right)[..2], [Some((Violation::Step, 2)); 2]);
}

#[test]
fn a_refusal_lists_each_stable_right_state_that_is_not_bisimilar_to_another() {
    let choices = [(0, TAU, 1), (0, TAU, 2), (0, TAU, 3), (0, TAU, 4)];
    let steps = [(1, A, 5), (2, A, 5), (3, A, 1), (4, A, 5), (4, B, 5)];
    let right = System::new(6, &[&choices[..], &steps].concat()).to_lts().unwrap();
    let left = System::new(2, &[(0, TAU, 1), (1, B, 1)]).to_lts().unwrap();
    let refinement = explained(&left, &right, WeakFailures);
    let found = refinement.counterexample().unwrap();
    assert_eq!((&*path_of(found), &*joined(found.left_acceptance())), ("tau", "2"));
    assert!(found.right_acceptances().map(joined).eq(["1", "1", "1;2"]));
}

#[test]
fn state_classes_and_systems_without_states_are_refused() {
    let plain = System::new(2, &[(0, A, 1)]);
    let classified = System { classes: vec![0, 1], ..plain.clone() }.to_lts().unwrap();
    let (plain, empty) = (plain.to_lts().unwrap(), Lts::new(0).unwrap());
    for (odd, kind) in [(&classified, ErrorKind::Unsupported), (&empty, ErrorKind::InvalidArgument)]
    {
        for [left, right] in [[odd, &plain], [&plain, odd]] {
            for preorder in PREORDERS {
                let refusal = taumin::check_refinement(left, right, preorder, &Options::new());
                assert_eq!(refusal.unwrap_err().kind(), kind);
            }
            for options in TRACE_EQUIVALENCES.map(|e| Options::new().equivalence(e)) {
                assert_eq!(taumin::compare(left, right, &options).unwrap_err().kind(), kind);
            }
        }
    }
    for equivalence in TRACE_EQUIVALENCES {
        let options = Options::new().equivalence(equivalence);
        let refusals = [
            taumin::reduce(&classified, &options).unwrap_err(),
            taumin::determinise(&classified, &options).unwrap_err(),
        ];
        assert_eq!(refusals.map(|error| error.kind()), [ErrorKind::Unsupported; 2]);
        traces::check_reduction(&System::default(), &Setup::new(equivalence, Engine::Auto));
    }
}

#[test]
fn two_billion_states_take_no_memory() {
    let last = MAX_STATES - 1;
    let steps = [(last, TAU, 7), (7, A, 1 << 30), (7, A, 3), (3, B, last)];
    let left = System { initial_state: last, ..System::new(MAX_STATES, &steps) }.to_lts().unwrap();
    let right = System::new(2, &[(0, A, 1)]).to_lts().unwrap();
    let options = Options::new().memory_limit(1 << 16).counterexample(true);

    let refinement = taumin::check_refinement(&left, &right, WeakTrace, &options).unwrap();
    assert!(refinement.counterexample().unwrap().path().map(|step| step.source).eq([last, 7, 3]));
    assert_eq!(taumin::determinise(&left, &options).unwrap().state_count(), 3);
    let reduction = taumin::reduce(&left, &options.equivalence(Equivalence::WeakTrace)).unwrap();
    assert_eq!((reduction.state_count(), reduction.block_count()), (MAX_STATES, 2));
}

#[test]
fn long_paths_and_cycles_need_no_stack() {
    const LENGTH: u32 = 100_000;
    let check = || {
        let mut left = System::new(2 * LENGTH, &[(2 * LENGTH - 1, TAU, LENGTH)]);
        (1..2 * LENGTH).for_each(|to| left.add(to - 1, if to <= LENGTH { A } else { TAU }, to));
        let left = left.to_lts().unwrap();
        let right = System::new(1, &[(0, A, 0)]).to_lts().unwrap();
        let lengths = |preorder| {
            let refinement = explained(&left, &right, preorder);
            let found = refinement.counterexample().unwrap();
            [found.path().len(), found.cycle_steps().len()].map(|length| length as u32)
        };
        assert_eq!(lengths(FailuresDivergence), [LENGTH, LENGTH]);
        assert_eq!(lengths(Failures), [LENGTH, 0]);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}

/// So few sets cost less than weak bisimilarity would, which the reduction then does without.
#[test]
fn a_long_ring_with_one_tau_step() {
    let mut ring = System::new(3000, &[(2999, TAU, 0), (2999, B, 0)]);
    (1..3000).for_each(|state| ring.add(state - 1, A, state));
    let options = Options::new().equivalence(Equivalence::WeakTrace);
    let reduction = taumin::reduce(&ring.to_lts().unwrap(), &options).unwrap();
    let mut expected = ring.transitions[2..].to_vec();
    expected.extend([Transition::new(2999, A, 1), Transition::new(2999, B, 0)]);
    assert_eq!(reduction.transitions(), expected);
}

#[test]
fn an_early_wrong_step_is_found_without_minimising() {
    let mut long = System::new(1000, &[(0, TAU, 1), (2, B, 0)]);
    (2..1000).for_each(|state| long.add(state - 1, A, state));
    let [left, right] = [long, System::new(1, &[(0, A, 0)])].map(|one| one.to_lts().unwrap());
    let refuse_refining = |progress: Progress| match progress.stage {
        Stage::Refine => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let options = Options::new().progress(&refuse_refining);
    for preorder in [Trace, WeakTrace, Failures, WeakFailures] {
        assert!(!taumin::check_refinement(&left, &right, preorder, &options).unwrap().holds());
    }
}
