//! `auto` keeps to signatures where they pay, and soon gives them up where they do not.
//!
//! JGKW would repair most faults of the signature engine, so right answers alone say too little.

use taumin::Equivalence::{Branching, Strong};
use taumin::{Engine, Equivalence, Hooks, Statistics};
use taumin_testkit::Setup;
use taumin_testkit::families::{self, Sizes};

/// What a family of about 20,000 transitions costs, and its states and transitions together.
fn cost(name: &str, setup: Setup) -> (Statistics, u64) {
    let family = families::named(name).unwrap();
    let size = family.size_for(20_000);
    let reduction = setup.reduce(&family.system(size)).unwrap();
    if let (Branching, Some(expected)) = (setup.equivalence, family.quotient_sizes(size)) {
        assert_eq!(Sizes::of(&reduction), expected, "{name}");
    }
    let statistics = reduction.statistics();
    (statistics, u64::from(reduction.state_count()) + statistics.transitions as u64)
}

fn auto(equivalence: Equivalence, hooks: Hooks) -> Setup {
    Setup { hooks, ..Setup::new(equivalence, Engine::Auto) }
}

#[test]
fn signatures_finish_what_they_make_progress_on() {
    for name in
        ["dining", "chain", "fibonacci", "ladder", "tree", "labels", "random", "stairs", "islands"]
    {
        for equivalence in [Branching, Strong] {
            let (statistics, _) = cost(name, auto(equivalence, Hooks::default()));
            assert!(!statistics.used_jgkw, "{name} under {equivalence:?}");
        }
    }
}

#[test]
fn a_stall_ends_after_linear_work() {
    for name in ["fan", "comb", "flat"] {
        let (with_signatures, size) = cost(name, auto(Branching, Hooks::default()));
        let (alone, _) = cost(name, Setup::new(Branching, Engine::Jgkw));
        assert!(with_signatures.used_jgkw, "{name}");
        let wasted = (with_signatures.work - alone.work) / size;
        assert!((8..24).contains(&wasted), "{name} wastes {wasted} units for each transition");
    }
}

#[test]
fn sweeps_go_on_while_much_moves() {
    let work = |incremental_after| {
        cost("dining", auto(Branching, Hooks { incremental_after, ..Hooks::default() })).0.work
    };
    assert_eq!(work(None), work(Some(u32::MAX)));
    assert!(work(None) < work(Some(1)));
}

#[test]
fn threads_share_the_sweeps() {
    // Each thread scans all nodes for those of its own blocks, which shows in the work.
    let setup = auto(Branching, Hooks { tiny_chunks: true, ..Hooks::default() });
    let work = |extra_threads| cost("dining", Setup { extra_threads, ..setup }).0.work;
    assert!(work(0) < work(1) && work(1) < work(2));
}

#[test]
fn the_ceiling_ends_sweeps_that_never_would() {
    let hooks = Hooks { incremental_after: Some(u32::MAX), ..Hooks::default() };
    let (statistics, size) = cost("fan", auto(Branching, hooks));
    let (alone, _) = cost("fan", Setup::new(Branching, Engine::Jgkw));
    // There are between 2^12 and 2^13 states.
    assert_eq!((statistics.work - alone.work + size * 6) / (size * 13), 8);
}

#[test]
fn a_round_is_abandoned_when_the_ceiling_is_passed() {
    // With every hash alike, the first round alone would be quadratic.
    let hooks = Hooks { colliding_hashes: true, tiny_chunks: true, ..Hooks::default() };
    for incremental_after in [None, Some(1)] {
        for name in ["tree", "random"] {
            let (statistics, size) =
                cost(name, auto(Branching, Hooks { incremental_after, ..hooks }));
            assert!(statistics.used_jgkw && statistics.work < 200 * size, "{name}: {statistics:?}");
        }
    }
}

#[test]
fn colliding_hashes_pass_the_ceiling_by_less_than_two_passes() {
    for (name, equivalence) in [("tree", Branching), ("random", Branching), ("random", Strong)] {
        let hooks = Hooks { colliding_hashes: true, ..Hooks::default() };
        let (statistics, size) = cost(name, auto(equivalence, hooks));
        let (alone, _) = cost(name, Setup::new(equivalence, Engine::Jgkw));
        // There are fewer than 2^14 states.
        assert!(statistics.used_jgkw, "{name}");
        assert!(statistics.work < alone.work + (8 * 14 + 2) * size, "{name}: {statistics:?}");
    }
}

#[test]
fn tests_can_force_the_hand_over() {
    // Dining philosophers need two rounds that split, and one that confirms.
    let used_jgkw = |rounds| {
        let hooks = Hooks { hand_over_after: Some(rounds), ..Hooks::default() };
        cost("dining", auto(Branching, hooks)).0.used_jgkw
    };
    assert_eq!([0, 1, 2, 3].map(used_jgkw), [true, true, true, false]);
}
