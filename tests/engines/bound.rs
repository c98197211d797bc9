//! The counted work is O((m + n) log n), on the inputs that make other methods quadratic.

use taumin::Engine;
use taumin::Equivalence::{Branching, DpBranching, Strong};
use taumin_testkit::bound::assert_within_bound;
use taumin_testkit::families::{self, Sizes};
use taumin_testkit::{Choices, Setup, for_seeds, shapes};

const TRANSITIONS: [u64; 3] = [1_000, 10_000, 100_000];

fn check_families(engine: Engine) {
    for family in families::all() {
        for (transitions, equivalence) in TRANSITIONS
            .into_iter()
            .map(|m| (m, Branching))
            .chain([(TRANSITIONS[1], Strong), (TRANSITIONS[1], DpBranching)])
        {
            let (size, setup) = (family.size_for(transitions), Setup::new(equivalence, engine));
            let mut system = family.system(size);
            // A lucky numbering must not be what keeps an engine within the bound.
            for numbering in ["as generated", "renumbered"] {
                let input = (family.name, size, numbering, equivalence);
                let reduction = setup.reduce(&system).unwrap();
                assert_within_bound(&reduction, engine, &input);
                assert!(reduction.statistics().work >= transitions, "work is missing: {input:?}");
                if let (Branching, Some(expected)) = (equivalence, family.quotient_sizes(size)) {
                    assert_eq!(Sizes::of(&reduction), expected, "{input:?}");
                }
                system.renumber(&mut Choices::seeded(transitions));
            }
        }
    }
}

#[test]
fn auto_keeps_the_bound_on_all_families() {
    check_families(Engine::Auto);
}

#[test]
fn jgkw_keeps_the_bound_on_all_families() {
    check_families(Engine::Jgkw);
}

#[test]
fn both_keep_the_bound_on_random_shapes() {
    for_seeds(300, |choices| {
        let setup = Setup::new(Branching, choices.pick(&taumin_testkit::ENGINES));
        let system = shapes::plain(choices, 1000);
        assert_within_bound(&setup.reduce(&system).unwrap(), setup.engine, &system);
    });
}

#[test]
fn jgkw_is_linear_in_the_labels_of_the_appendix() {
    let family = families::named("labels").unwrap();
    let work_per_label = |k: u32| {
        let reduction = Setup::new(Branching, Engine::Jgkw).reduce(&family.system(k)).unwrap();
        reduction.statistics().refine_work as f64 / f64::from(k)
    };
    let [small, medium, large] = [500, 5_000, 50_000].map(work_per_label);
    assert!(large >= 2.0, "each label has two transitions, but takes {large} units of work");
    // With a factor of log k, the last would be 1.7 times the first.
    assert!(medium.max(large) <= 1.02 * small, "{small}, {medium} and {large} for each label");
}
