//! The Rust API at its edges: empty and extreme inputs, refusals, and calls from several threads.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::thread;

use taumin::Equivalence::{Branching, DpBranching, Strong};
use taumin::{
    Engine, Error, ErrorKind, Lts, MAX_STATES, MAX_TRANSITIONS, NO_BLOCK, Options, Progress,
    Reduction, Result, Stage, TAU, Transition, reduce,
};
use taumin_testkit::families::{self, DINING, Sizes};
use taumin_testkit::{ENGINES, EQUIVALENCES, Outcome, Setup, System};

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, kind: ErrorKind, mention: &str) {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(mention), "{error}");
}

fn reduced(lts: &Lts) -> Reduction {
    reduce(lts, &Options::new()).unwrap()
}

#[test]
fn a_system_without_states_has_no_blocks() {
    let mut lts = Lts::new(0).unwrap();
    assert_refused(lts.set_initial_state(0), ErrorKind::StateOutOfRange, "state 0");
    assert_refused(lts.add_transition(0, TAU, 0), ErrorKind::StateOutOfRange, "0 states");
    lts.add_transitions(&[]).unwrap();
    lts.set_state_classes(&[]).unwrap();
    let reduction = reduced(&lts);
    assert_eq!((reduction.block_count(), reduction.blocks().len()), (0, 0));
    assert_refused(reduction.block_of(0), ErrorKind::StateOutOfRange, "state 0");
    assert_eq!(reduction.to_lts().unwrap().state_count(), 0);
}

#[test]
fn a_batch_with_one_bad_transition_adds_none() {
    let system = System::new(3, &[(0, 1, 1), (1, 2, 2)]);
    let mut lts = system.to_lts().unwrap();
    let good = (0..2000).map(|label| Transition::new(2, label, 0));
    for bad in [Transition::new(3, 1, 0), Transition::new(0, 1, u32::MAX)] {
        let batch: Vec<_> = good.clone().chain([bad]).collect();
        assert_refused(lts.add_transitions(&batch), ErrorKind::StateOutOfRange, "3 states");
        assert_eq!(System::of(&lts), system);
        assert_eq!(reduced(&lts).transitions(), system.transitions);
    }
}

#[test]
fn input_past_the_limits_is_refused() {
    assert_refused(Lts::new(MAX_STATES + 1), ErrorKind::TooLarge, "2147483647");
    let mut lts = Lts::new(MAX_STATES - 1).unwrap();
    assert_refused(lts.add_states(u32::MAX), ErrorKind::TooLarge, "2147483647");
    assert_eq!(lts.add_states(1).unwrap(), MAX_STATES - 1);
    assert_refused(lts.add_states(1), ErrorKind::TooLarge, "2147483648 states");
    lts.add_transition(0, 1, MAX_STATES - 1).unwrap();
    for additional in [MAX_TRANSITIONS, usize::MAX] {
        assert_refused(lts.reserve(additional), ErrorKind::TooLarge, "4294967294");
    }
    assert_eq!((lts.state_count(), lts.transition_count()), (MAX_STATES, 1));
}

/// Little work and little memory stand for "at once", since no test asserts a time.
#[test]
fn two_billion_states_with_three_transitions_are_answered_at_once() {
    let (middle, last) = (1 << 30, MAX_STATES - 1);
    let steps = [(middle, 1, last), (last, 2, 5), (7, 2, last)];
    let lts = System { initial_state: middle, ..System::new(MAX_STATES, &steps) }.to_lts().unwrap();
    for (equivalence, engine) in EQUIVALENCES.into_iter().flat_map(|e| ENGINES.map(|g| (e, g))) {
        let options = Setup::new(equivalence, engine).options().memory_limit(1 << 20);
        let blocks = |options: Options<'_>| {
            let reduction = reduce(&lts, &options).unwrap();
            assert!(reduction.statistics().work < 10_000);
            [middle, 0, 5, 7, last - 1, last].map(|state| reduction.block_of(state).unwrap())
        };
        assert_eq!(blocks(options), [0, 1, 1, 2, 1, 3].map(Some));
        let reachable = [Some(0), None, Some(1), None, None, Some(2)];
        assert_eq!(blocks(options.reachable_only(true)), reachable);
    }
}

#[test]
fn states_added_after_the_classes_cost_nothing_either() {
    let mut lts = System::new(3, &[(0, TAU, 1)]).to_lts().unwrap();
    lts.set_state_classes(&[0, 5, 5]).unwrap();
    lts.add_states(MAX_STATES - 3).unwrap();
    lts.add_transition(MAX_STATES - 1, TAU, 2).unwrap();
    let reduction = reduce(&lts, &Options::new().memory_limit(1 << 20)).unwrap();
    let blocks = [0, 1, 2, 3, 99, MAX_STATES - 1].map(|state| reduction.block_of(state).unwrap());
    assert_eq!(blocks, [0, 1, 1, 2, 2, 0].map(Some));
}

#[test]
fn ten_million_tau_steps_fit_a_small_stack() {
    let run = || {
        for (name, equivalence, engine, sizes) in [
            ("tau-path", Branching, Engine::Auto, Sizes::new(2, 1)),
            ("tau-cycle", DpBranching, Engine::Jgkw, Sizes::new(2, 2)),
        ] {
            let lts = families::named(name).unwrap().system(10_000_000).to_lts().unwrap();
            let options = Setup::new(equivalence, engine).options().reachable_only(true);
            assert_eq!(Sizes::of(&taumin::reduce_owned(lts, &options).unwrap()), sizes);
        }
        // Preparation removes those, but this tau path reaches the engines whole.
        let ladder = families::named("ladder").unwrap();
        for engine in ENGINES {
            let reduction = Setup::new(Branching, engine).reduce(&ladder.system(100_000)).unwrap();
            assert_eq!(Some(Sizes::of(&reduction)), ladder.quotient_sizes(100_000));
        }
    };
    thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn hiding_covers_earlier_and_later_transitions() {
    let mut lts = Lts::new(3).unwrap();
    lts.add_transition(0, u32::MAX, 1).unwrap();
    for label in [u32::MAX, u32::MAX, TAU, 99] {
        lts.hide_label(label).unwrap();
    }
    lts.add_transition(1, u32::MAX, 2).unwrap();
    assert_eq!(System::of(&lts), System::new(3, &[(0, TAU, 1), (1, TAU, 2)]));
    assert_eq!(reduced(&lts).block_count(), 1);
}

#[test]
fn classes_cover_each_state_and_later_states_have_class_0() {
    let mut lts = Lts::new(2).unwrap();
    lts.set_state_classes(&[u32::MAX, 0]).unwrap();
    assert_refused(lts.set_state_classes(&[1]), ErrorKind::InvalidArgument, "2 states");
    lts.add_states(1000).unwrap();
    assert!(reduced(&lts).blocks().eq([0].into_iter().chain([1; 1001])));
}

#[test]
fn names_are_one_to_one_and_outlive_the_system() {
    let mut lts = System::new(2, &[(0, 5, 1)]).to_lts().unwrap();
    lts.set_label_name(5, b"\xff").unwrap();
    lts.set_label_name(5, b"\xff").unwrap();
    assert_refused(lts.set_label_name(5, "b"), ErrorKind::InvalidArgument, "label 5");
    assert_refused(lts.set_label_name(6, b"\xff"), ErrorKind::InvalidArgument, "label 5");
    assert_eq!((lts.find_label("b"), lts.label_name(6)), (None, None));
    let reduction = taumin::reduce_owned(lts, &Options::new()).unwrap();
    assert_eq!(reduction.label_name(5), Some(&b"\xff"[..]));
    assert_eq!(reduction.to_lts().unwrap().find_label(b"\xff"), Some(5));
}

#[test]
fn an_unreachable_state_has_no_block() {
    let lts = System { initial_state: 2, ..System::new(3, &[(2, 1, 0)]) }.to_lts().unwrap();
    let reduction = reduce(&lts, &Options::new().reachable_only(true)).unwrap();
    assert_eq!(reduction.block_of(1).unwrap(), None);
    assert!(reduction.blocks().rev().eq([0, NO_BLOCK, 1]));
    assert_refused(reduction.block_of(3), ErrorKind::StateOutOfRange, "state 3");
}

#[test]
fn a_quotient_is_its_own_quotient() {
    let lts = DINING.system(5).to_lts().unwrap();
    for equivalence in [Strong, Branching, DpBranching] {
        let options = Options::new().equivalence(equivalence);
        let once = reduce(&lts, &options).unwrap();
        let twice = reduce(&once.to_lts().unwrap(), &options).unwrap();
        assert!(twice.blocks().eq(0..once.block_count()));
        assert_eq!(twice.transitions(), once.transitions());
    }
}

#[test]
fn several_threads_reduce_one_system_at_once() {
    fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(Lts, Reduction, Options<'_>, Error)>();

    let lts = &DINING.system(8).to_lts().unwrap();
    let expected = &Outcome::of(&reduced(lts));
    thread::scope(|scope| {
        for (engine, threads) in ENGINES.into_iter().flat_map(|e| [(e, 0), (e, usize::MAX)]) {
            let options = Options::new().engine(engine).threads(threads);
            scope.spawn(move || assert!(Outcome::of(&reduce(lts, &options).unwrap()) == *expected));
        }
    });
}

#[test]
fn the_callback_hears_of_each_stage_on_the_callers_thread_and_may_use_the_library() {
    let (lts, larger) = (DINING.system(5).to_lts().unwrap(), DINING.system(9).to_lts().unwrap());
    let (caller, stages) = (thread::current().id(), Mutex::new(Vec::new()));
    let callback = |progress: Progress| {
        assert_eq!(thread::current().id(), caller);
        // This takes more memory than the outer call's limit.
        assert_eq!(Some(Sizes::of(&reduced(&larger))), DINING.quotient_sizes(9));
        stages.lock().unwrap().push(progress.stage);
        ControlFlow::Continue(())
    };
    reduce(&lts, &Options::new().threads(2).memory_limit(1 << 19).progress(&callback)).unwrap();
    let mut stages = stages.into_inner().unwrap();
    stages.dedup();
    assert_eq!(stages, [Stage::Prepare, Stage::Refine, Stage::Quotient]);
}
