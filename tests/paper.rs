//! The JGKW engine against its paper: the worked examples, the invariants and the time budgets.

use taumin::{Engine, Equivalence, Hooks, TAU};
use taumin_testkit::bound::assert_within_bound;
use taumin_testkit::{Choices, Setup, System, check, families, for_seeds, inflate, shapes};

const A: u32 = 1;
const B: u32 = 2;
const C: u32 = 3;
const D: u32 = 4;

fn jgkw() -> Setup {
    Setup::new(Equivalence::Branching, Engine::Jgkw)
}

fn checked_jgkw() -> Setup {
    Setup { hooks: Hooks { check_invariants: true, ..Hooks::default() }, ..jgkw() }
}

#[track_caller]
fn assert_blocks(system: &System, expected: &[u32]) {
    let blocks: Vec<u32> = checked_jgkw().reduce(system).unwrap().blocks().collect();
    assert_eq!(blocks, expected);
    check(system, &checked_jgkw());
}

/// Example 3.3: the primary splitter parts s2 from the others, and the secondary one s0 from s1.
#[test]
fn figure_1_one_step() {
    let mut system = System::new(5, &[(0, A, 3), (1, TAU, 0), (1, B, 4), (2, B, 4)]);
    system.classes = vec![0, 0, 0, 1, 2];
    assert_blocks(&system, &[0, 1, 2, 3, 4]);
}

/// The tau transitions of figures 2 and 3.
const TAU_STEPS: [(u32, u32, u32); 7] =
    [(1, TAU, 3), (2, TAU, 1), (2, TAU, 3), (3, TAU, 5), (4, TAU, 2), (4, TAU, 3), (4, TAU, 5)];

/// Example 3.4 ends with U = {0}, U2 = {1}, R2 = {2, 4} and U1 = {3, 5}. The figure leaves the
/// labels and targets of the three bunches open, so each gets one label here.
#[test]
fn figure_2_new_bottom_states() {
    let new_bunch = [(1, A, 6), (3, A, 6), (5, A, 6)];
    let old_bunch = [(0, B, 6), (0, B, 7), (0, B, 8), (1, B, 6), (1, B, 7)];
    let other_bunch = [(0, D, 6), (2, D, 6), (5, D, 6)];
    let steps = [&TAU_STEPS[..], &new_bunch, &old_bunch, &other_bunch].concat();
    assert_blocks(&System::new(9, &steps), &[0, 1, 2, 3, 2, 3, 4, 4, 4]);
}

/// Figure 3 shows a partition under way, whose block B0 = {s1, s2, s4} has yet to lose s1.
#[test]
fn figure_3_data_structures() {
    let visible = [(0, D, 6), (0, C, 8), (1, B, 8), (1, A, 7), (2, D, 6), (3, A, 7), (5, A, 7)];
    let steps = [&TAU_STEPS[..], &visible, &[(5, D, 6), (7, B, 7), (8, B, 8)]].concat();
    let mut system = System::new(9, &steps);
    let expected = [0, 1, 2, 3, 2, 3, 4, 5, 5];
    assert_blocks(&system, &expected);
    system.classes = vec![3, 0, 0, 4, 0, 4, 1, 2, 2];
    assert_blocks(&system, &expected);
}

/// In the appendix, s1 becomes a bottom state with k + 2 bunches to be stable under.
#[test]
fn appendix_two_states() {
    let mut system = System::new(2, &[(1, TAU, 0)]);
    for label in 1..=40 {
        system.add(0, label, 0);
        system.add(1, label, 0);
    }
    assert_blocks(&system, &[0, 0]);
    system.add(1, 41, 1);
    assert_blocks(&system, &[0, 1]);
}

#[test]
fn the_invariants_hold_from_any_partition() {
    for_seeds(1500, |choices| {
        let mut setup = checked_jgkw();
        if choices.one_in(3) {
            setup.engine = Engine::Auto;
            setup.hooks.hand_over_after = Some(choices.below(3));
        }
        let most_states = choices.pick(&[6, 12, 30]);
        check(&shapes::any(choices, most_states), &setup);
    });
}

#[test]
fn the_invariants_hold_in_blocks_of_many_batches() {
    for_seeds(25, |choices| {
        let small = shapes::plain(choices, 10);
        let large = inflate(&small, Equivalence::Branching, 50, choices).system;
        let blocks = |system| checked_jgkw().reduce(system).unwrap().block_count();
        assert_eq!(blocks(&large), blocks(&small));
    });
}

/// A tau path whose states each have a label of their own, and whose last state has them all. The
/// labels become bunches while the path is one stable block. Then a large slice cuts the last state
/// off, and the path falls apart in a cascade of new bottom states, with all its slices unstable.
fn cascade(length: u32) -> System {
    let (last, sink) = (length, length + 1);
    let mut system = System::new(sink + 9, &[]);
    for state in 0..last {
        system.add(state, TAU, state + 1);
        system.add(state, B + state, sink);
        system.add(last, B + state, sink);
    }
    (sink..sink + 9).for_each(|deadlock| system.add(last - 1, A, deadlock));
    system
}

#[test]
fn a_cascade_of_new_bottom_states_keeps_the_bound() {
    check(&cascade(20), &checked_jgkw());
    let work_per_state = |length| {
        let reduction = jgkw().reduce(&cascade(length)).unwrap();
        assert_eq!(reduction.block_count(), length + 2);
        assert_within_bound(&reduction, Engine::Jgkw, &length);
        reduction.statistics().refine_work / u64::from(length)
    };
    let (short, long) = (work_per_state(100), work_per_state(10_000));
    assert!(long <= 2 * short, "{short} and then {long} units of work for each state");
}

/// With a hundred times the size, log n doubles at most. Anything that is not charged to the
/// smaller half grows a hundredfold on one of the families.
#[test]
fn the_work_per_transition_grows_like_log_n() {
    for family in families::all() {
        let work_per_transition = |transitions| {
            let mut system = family.system(family.size_for(transitions));
            system.renumber(&mut Choices::seeded(transitions));
            let work = jgkw().reduce(&system).unwrap().statistics().refine_work;
            work as f64 / system.transitions.len() as f64
        };
        let (small, large) = (work_per_transition(200), work_per_transition(20_000));
        assert!(large <= 2.5 * small, "{}: {small} and then {large}", family.name);
    }
}
