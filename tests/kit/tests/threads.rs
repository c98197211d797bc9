//! Every threaded path on tiny inputs, for a race detector to watch.
//!
//! It stands here because this package is quick to build with a sanitizer or for another platform.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use taumin::aut::Reader;
use taumin::{Engine, ErrorKind, Hooks, Options, Result};
use taumin_testkit::formula::{Question, check_comparison, choose_pair};
use taumin_testkit::{Choices, Outcome, Setup, System, aut, check, for_seeds, inflate, shapes};

fn threaded(choices: &mut Choices<'_>) -> Setup {
    let setup = Setup::choose(choices);
    let hooks = Hooks { tiny_chunks: true, check_invariants: false, ..setup.hooks };
    Setup { extra_threads: choices.within(1..=3) as usize, hooks, ..setup }
}

/// Enough for the helpers to get their share before the caller's thread has done it all.
fn hundreds_of_states(setup: &Setup, choices: &mut Choices<'_>) -> System {
    inflate(&shapes::plain(choices, 24), setup.equivalence, 40, choices).system
}

fn reduce_text(text: &[u8], options: Options<'_>) -> Result<Vec<u8>> {
    let lts = Reader::new().options(options).read(text)?;
    let mut quotient = Vec::new();
    taumin::aut::write_quotient(&taumin::reduce(&lts, &options)?, &mut quotient, &options)?;
    Ok(quotient)
}

#[test]
fn reductions_and_comparisons_are_right() {
    for_seeds(100, |choices| {
        let setup = threaded(choices);
        check(&shapes::any(choices, 24), &setup);
        let [first, second] = choose_pair(choices, 8);
        let _ = check_comparison(&first, &second, &Question { setup, rooted: false });
    });
}

#[test]
fn many_threads_find_what_one_does() {
    for_seeds(100, |choices| {
        let setup = Setup { engine: Engine::Auto, ..threaded(choices) };
        let system = hundreds_of_states(&setup, choices);
        let outcome = |setup: Setup| Outcome::of(&setup.reduce(&system).unwrap());
        assert!(outcome(setup) == outcome(Setup { extra_threads: 0, ..setup }), "{setup:?}");
    });
}

#[test]
fn the_counted_work_does_not_depend_on_how_the_threads_run() {
    for_seeds(30, |choices| {
        let setup = Setup { engine: Engine::Auto, ..threaded(choices) };
        let system = hundreds_of_states(&setup, choices);
        let work = || setup.reduce(&system).unwrap().statistics().work;
        assert_eq!(work(), work(), "{setup:?}");
    });
}

#[test]
fn a_file_is_reduced_or_the_call_stops_cleanly() {
    for_seeds(30, |choices| {
        let (setup, mut text) = (threaded(choices), Vec::new());
        aut::write_system(&hundreds_of_states(&setup, choices), "a", &mut text).unwrap();
        let expected = reduce_text(&text, setup.options().threads(1)).unwrap();
        assert!(reduce_text(&text, setup.options()).unwrap() == expected, "{setup:?}");

        let (polls, last_poll) = (AtomicU32::new(0), choices.below(text.len() as u32 / 4));
        let cancel = |_| match polls.fetch_add(1, Relaxed) < last_poll {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        };
        let polling = setup.options().hooks(Hooks { poll_always: true, ..setup.hooks });
        let limit = 1 << choices.within(12..=20);
        for (options, kind) in [
            (polling.progress(&cancel), ErrorKind::Cancelled),
            (setup.options().memory_limit(limit), ErrorKind::MemoryLimit),
        ] {
            match reduce_text(&text, options) {
                Ok(quotient) => assert!(quotient == expected, "{setup:?}"),
                Err(error) => assert_eq!(error.kind(), kind, "{error}"),
            }
        }
    });
}

#[test]
fn threads_of_the_host_share_a_system_and_a_result() {
    for_seeds(10, |choices| {
        let setup = threaded(choices);
        let lts = setup.build(&hundreds_of_states(&setup, choices)).unwrap();
        let reduce = || taumin::reduce(&lts, &setup.options()).unwrap();
        let shared = reduce();
        // The first to ask for members builds their index.
        let read = || {
            let members = shared.members(0).unwrap();
            assert!(members.eq((0..).zip(shared.blocks()).filter(|m| m.1 == 0).map(|m| m.0)));
            assert!(Outcome::of(&reduce()) == Outcome::of(&shared), "{setup:?}");
        };
        std::thread::scope(|scope| (0..3).for_each(|_| drop(scope.spawn(read))));
    });
}
