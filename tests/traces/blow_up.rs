//! Systems with exponentially many sets of states.

use std::ops::ControlFlow;
use std::sync::Mutex;

use taumin::{Equivalence, ErrorKind, Options, Preorder, Progress, Result, Stage};
use taumin_testkit::System;
use taumin_testkit::traces::{PREORDERS, nth_from_the_end};

/// After a first 1, it has a state for each of the last `n` steps that says which label that had.
/// So no set of its states lies within another.
fn remembering(n: u32) -> System {
    let mut system = nth_from_the_end(n);
    let (copy, start) = (n + 1, 2 * n + 3);
    let moved = |state| if state == 0 { 0 } else { copy + state };
    for step in system.transitions.clone() {
        system.add(moved(step.source), [0, 2, 1, 4][step.label as usize], moved(step.target));
    }
    (0..=n).for_each(|state| system.add(start, 1, state));
    System { state_count: start + 1, initial_state: start, ..system }
}

/// A 1, and then any of 1 and 2 for ever.
fn anything() -> System {
    System::new(2, &[(0, 1, 1), (1, 1, 1), (1, 2, 1)])
}

fn refines(left: &System, right: &System, preorder: Preorder, options: Options) -> Result<bool> {
    Ok(taumin::check_refinement(&left.to_lts()?, &right.to_lts()?, preorder, &options)?.holds())
}

type Call = fn(Options<'_>) -> Result<()>;

const CALLS: [(Stage, Call); 4] = [
    (Stage::Determinise, |options| {
        let options = options.equivalence(Equivalence::WeakTrace);
        taumin::reduce(&nth_from_the_end(40).to_lts()?, &options).map(drop)
    }),
    (Stage::Determinise, |options| {
        taumin::determinise(&nth_from_the_end(40).to_lts()?, &options).map(drop)
    }),
    (Stage::Search, |options| {
        refines(&anything(), &remembering(40), Preorder::Trace, options).map(drop)
    }),
    (Stage::Search, |options| {
        let options = options.equivalence(Equivalence::Trace);
        let mut wider = remembering(40).beside(&anything());
        wider.add(wider.initial_state, 1, wider.state_count - 1);
        taumin::compare(&wider.to_lts()?, &remembering(40).to_lts()?, &options).map(drop)
    }),
];

#[test]
fn a_blow_up_shows_progress_and_can_be_cancelled() {
    for (stage, call) in CALLS {
        let counts = Mutex::new(Vec::new());
        let watch = |progress: Progress| {
            let mut counts = counts.lock().unwrap();
            counts.extend((progress.stage == stage).then_some(progress.done));
            if counts.len() < 5 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let error = call(Options::new().progress(&watch)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Cancelled);
        let counts = counts.into_inner().unwrap();
        assert!(counts.is_sorted_by(|one, next| one < next), "{counts:?}");
    }
}

#[test]
fn a_blow_up_ends_at_the_memory_limit_and_says_why() {
    for (_, call) in CALLS {
        let error = call(Options::new().memory_limit(2 << 20)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::MemoryLimit);
        assert!(error.to_string().contains("exponentially"), "{error}");
    }
}

#[test]
fn a_smaller_one_has_all_its_states() {
    let options = Options::new().equivalence(Equivalence::Trace);
    let reduction = taumin::reduce(&nth_from_the_end(12).to_lts().unwrap(), &options).unwrap();
    assert_eq!((reduction.block_count(), reduction.transitions().len()), (4097, 2 * 4096 + 2048));
    assert!(refines(&anything(), &remembering(12), Preorder::Trace, options).unwrap());
}

#[test]
fn antichains_and_bisimilarity_avoid_it() {
    let options = Options::new().memory_limit(1 << 16);
    let (simple, hard) = (nth_from_the_end(40), remembering(40));
    let looping = System { initial_state: 1, ..anything() };
    for preorder in PREORDERS {
        assert!(refines(&looping, &simple, preorder, options).unwrap());
        assert!(refines(&hard, &hard, preorder, options).unwrap());
    }
}
