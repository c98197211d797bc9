//! The generated families have their stated sizes, before and after reduction.

use taumin::Equivalence::Branching;
use taumin_testkit::families::{self, DINING, Sizes};
use taumin_testkit::{ENGINES, EQUIVALENCES, Setup, System, check, naive};

fn sizes(system: &System) -> Sizes {
    Sizes::new(system.state_count.into(), system.transitions.len() as u64)
}

#[test]
fn small_members_agree_with_the_naive_checker() {
    for family in families::all() {
        for size in *family.range.start()..=family.size_for(40) {
            let (system, name) = (family.system(size), family.name);
            assert_eq!(sizes(&system), family.sizes(size), "{name} {size}");
            assert!(system.transitions.is_sorted_by_key(|step| step.source), "{name} {size}");
            if let Some(expected) = family.quotient_sizes(size) {
                let quotient = naive::reduce(&system, Branching, false).quotient;
                assert_eq!(sizes(&quotient), expected, "{name} {size}");
            }
            for (equivalence, engine) in
                EQUIVALENCES.into_iter().flat_map(|e| ENGINES.map(|g| (e, g)))
            {
                check(&system, &Setup::new(equivalence, engine));
            }
        }
    }
}

#[test]
fn dining_has_the_published_sizes() {
    assert_eq!(DINING.sizes(14), Sizes::new(18_378_370, 164_329_284));
    assert_eq!(DINING.quotient_sizes(14), Some(Sizes::new(228_486, 2_067_856)));
    assert_eq!(sizes(&DINING.system(8)), Sizes::new(14_158, 72_336));
}
