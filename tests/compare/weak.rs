//! Weak reduction, its bound, and what it costs on systems whose tau closure is quadratic.

use std::collections::BTreeSet;

use taumin::Equivalence::{Branching, DpWeak, Weak};
use taumin::{Engine, Equivalence, Hooks, Options, Reduction, TAU, Transition};
use taumin_testkit::families::{self, LOSSY, Sizes};
use taumin_testkit::formula::choose_pair;
use taumin_testkit::{Choices, Setup, System, check, for_seeds, runs_all_seeds};

use crate::{A, B, C, system};

fn reduce(system: &System, equivalence: Equivalence) -> Reduction {
    Setup::new(equivalence, Engine::Auto).reduce(system).unwrap()
}

#[test]
fn random_systems_with_shortcuts() {
    let mut coarser = 0;
    for_seeds(1500, |choices| {
        let [first, second] = choose_pair(choices, 14);
        let both = System { classes: Vec::new(), ..first.beside(&second) };
        check(
            &both,
            &Setup { equivalence: choices.pick(&[Weak, DpWeak]), ..Setup::choose(choices) },
        );
        let [weak, branching] = [Weak, Branching].map(|e| reduce(&both, e).block_count());
        coarser += u32::from(weak < branching);
    });
    assert!(coarser >= 20 || !runs_all_seeds(), "only {coarser} merged");
}

#[test]
fn a_block_keeps_the_tau_loop_of_any_member_and_no_other_tau_step_of_its_own() {
    // State 0 is state 1 with a shortcut.
    let steps = [(0, TAU, 1), (0, A, 3), (1, TAU, 1), (1, A, 2), (2, TAU, 3), (2, B, 4), (3, C, 4)];
    let rest = [(0, A, 1), (1, TAU, 2), (1, B, 3), (2, C, 3)];
    let rest = rest.map(|(source, label, target)| Transition::new(source, label, target));
    let [weak, divergent] = [Weak, DpWeak].map(|e| reduce(&system(&steps), e));
    assert!(weak.blocks().eq([0, 0, 1, 2, 3]) && divergent.blocks().eq(weak.blocks()));
    assert_eq!(weak.transitions(), rest);
    assert_eq!(divergent.transitions(), [&[Transition::new(0, TAU, 0)], &rest[..]].concat());
}

#[test]
fn a_step_is_implied_with_silent_steps_before_it_after_it_or_in_its_place() {
    let needed = [
        (0, TAU, 1),
        (0, C, 0),
        (1, TAU, 1),
        (1, TAU, 2),
        (1, A, 3),
        (2, TAU, 2),
        (2, B, 2),
        (3, TAU, 4),
        (3, C, 3),
    ];
    let implied = [(0, TAU, 2), (0, A, 3), (0, A, 4), (1, A, 4), (0, B, 2), (0, C, 2), (3, C, 4)];
    let reduction = reduce(&system(&[&needed[..], &implied].concat()), DpWeak);
    assert_eq!(reduction.transitions(), system(&needed).transitions);
}

#[test]
fn without_tau_steps_it_costs_no_more_than_branching() {
    let fan = families::named("fan").unwrap().system(500);
    let [weak, branching] = [Weak, Branching].map(|e| reduce(&fan, e).statistics().work);
    assert_eq!(weak, branching);
}

/// The system beside a copy that is only weakly bisimilar, so that no state is ever alone in its
/// block: each state has one more step, to a choice, and the copies also have its shortcut.
fn with_weak_twin(original: &System) -> System {
    let mut both = original.beside(original);
    let (choice, label) = (both.state_count, u32::MAX);
    for state in 0..choice {
        both.add(state, label, choice);
    }
    (original.state_count..choice).for_each(|state| both.add(state, label, choice + 1));
    both.add(choice, TAU, choice + 1);
    both.add(choice, label - 1, choice + 1);
    both.state_count += 2;
    both
}

/// Two tau paths with a label for each state, and a tau step from each state of one to the other.
fn two_rails(length: u32) -> System {
    let mut rails = System::new(2 * length + 3, &[]);
    for state in 0..2 * length {
        rails.add(state, 1 + state, 2 * length + 2);
        rails.add(state, TAU, state + 2);
        rails.add(state, TAU, state | 1);
    }
    rails
}

/// A tau path on which each state has its own label, back to its start.
fn loops_back(length: u32) -> System {
    let steps = (0..length).flat_map(|state| [(state, TAU, state + 1), (state, 1 + state, 0)]);
    system(&steps.collect::<Vec<_>>())
}

#[test]
fn long_tau_paths_and_long_chains_take_quasilinear_work_and_memory() {
    const SIZE: u32 = 5_000;
    let named = ["chain", "fan", "comb", "ladder", "tree"]
        .map(|name| (name, families::named(name).unwrap().system(SIZE)));
    let others = [("two rails", two_rails(SIZE)), ("loops back", loops_back(SIZE))];
    for (name, original) in named.into_iter().chain(others) {
        let both = with_weak_twin(&original);
        let size = both.transitions.len();
        let options = Options::new().equivalence(Weak).memory_limit(1000 * size);
        let weak = taumin::reduce(&both.to_lts().unwrap(), &options).expect(name);
        let blocks: Vec<u32> = weak.blocks().collect();
        let half = original.state_count as usize;
        assert!(blocks[..half] == blocks[half..2 * half], "{name}: twins are apart");
        assert!(blocks[..half].iter().copied().eq(reduce(&original, Branching).blocks()), "{name}");
        let work = weak.statistics().work - reduce(&both, Branching).statistics().work;
        println!("{name}: {}", work / size as u64);
        assert!(work <= 40 * size as u64 * u64::from(size.ilog2()), "{name}: {work} for {size}");
    }
}

/// The work of a weak reduction beyond that of the branching one, and the quotient that it is spent on.
fn weak_work(system: &System, hooks: Hooks) -> (u64, Sizes) {
    let [weak, branching] = [Weak, Branching]
        .map(|e| Setup { hooks, ..Setup::new(e, Engine::Auto) }.reduce(system).unwrap());
    (weak.statistics().work - branching.statistics().work, Sizes::of(&branching))
}

#[test]
fn the_work_is_within_the_bound_on_all_families() {
    // Without the runs, the lossy families do take a pass for each split.
    let hooks = Hooks { no_common_labels: true, ..Hooks::default() };
    for (family, transitions) in families::all().flat_map(|family| [(family, 300), (family, 3000)])
    {
        let mut original = family.system(family.size_for(transitions));
        original.renumber(&mut Choices::seeded(transitions));
        for system in [with_weak_twin(&original), original] {
            let labels: BTreeSet<_> = system.steps().map(|step| step.label).collect();
            let (work, Sizes { states: n, transitions: m }) = weak_work(&system, hooks);
            let batches = 8 + n + n * labels.len() as u64 / 256;
            let bound = 4 * batches * (m + n) + u64::from(system.state_count);
            assert!(work <= bound, "{}: {work} for {n} and {m}", family.name);
        }
    }
}

#[test]
fn lossy_models_take_few_passes_and_little_memory() {
    for family in LOSSY {
        let size = family.size_for(30_000);
        let mut system = family.system(size);
        system.renumber(&mut Choices::seeded(size.into()));
        let (work, Sizes { states, transitions }) = weak_work(&system, Hooks::default());
        assert!(work <= 150 * (states + transitions), "{}: {work}", family.name);

        let limit = 100 * (states + transitions) as usize;
        let options = Options::new().equivalence(Weak).memory_limit(limit);
        let weak = taumin::reduce(&system.to_lts().unwrap(), &options).expect(family.name);
        assert_eq!(u64::from(weak.block_count()), states, "{}", family.name);
    }
}
