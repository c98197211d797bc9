//! Right answers for random systems, in another numbering and with a change or two.

use taumin_testkit::claims::{VERIFIABLE, disguise, is_right, tamper};
use taumin_testkit::{Outcome, Setup, for_seeds, inflate, naive, shapes};

use crate::flaw;

#[test]
fn the_verdict_is_that_of_the_naive_checker() {
    for_seeds(10_000, |choices| {
        let (setup, system) = (Setup::choose(choices), shapes::any(choices, 12));
        let (lts, equivalence) = (setup.build(&system).unwrap(), choices.pick(&VERIFIABLE));
        let mut claim = naive::reduce(&system, equivalence, setup.reachable_only);
        disguise(&mut claim, choices);
        assert_eq!(flaw(&lts, &claim, equivalence), None, "{equivalence:?} {system:?} {claim:?}");
        for _ in 0..system.state_count.min(2) {
            tamper(&mut claim, choices);
            let flaw = flaw(&lts, &claim, equivalence);
            let is_right = is_right(&system, &claim, equivalence);
            assert_eq!(flaw.is_none(), is_right, "{flaw:?}: {equivalence:?} {system:?} {claim:?}");
        }
    });
}

#[test]
fn one_misplaced_state_among_thousands_is_found() {
    for_seeds(100, |choices| {
        let equivalence = choices.pick(&VERIFIABLE);
        let system = inflate(&shapes::any(choices, 24), equivalence, 300, choices).system;
        let setup = Setup { equivalence, ..Setup::default() };
        let (lts, right) = (system.to_lts().unwrap(), Outcome::of(&setup.reduce(&system).unwrap()));
        for _ in 0..system.state_count.min(10) {
            let (mut claim, state) = (right.clone(), choices.below(system.state_count) as usize);
            claim.blocks[state] = choices.below(right.quotient.state_count);
            assert_eq!(flaw(&lts, &claim, equivalence).is_none(), claim == right, "state {state}");
        }
    });
}
