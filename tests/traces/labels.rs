//! The labels of a counterexample are the host's and the file's own.

use taumin::Preorder::{FailuresDivergence, Trace, WeakFailures, WeakTrace};
use taumin::aut::{self, Reader};
use taumin::{Equivalence, Hooks, Lts, Options, TAU};
use taumin_testkit::System;

use crate::{explained, joined, path_of};

const LEFT: &str = r#"des (0,7,7)
(0,"h(1)",1)
(1,"z|h(2)|a",2)
(2,i,3)
(3,"h|g",4)
(4,"h(3)|b",5)
(5,"c|h",6)
(0,"a|z",6)
"#;
const RIGHT: &str = "des (0,4,3)\n(0,\"a|z\",1)\n(0,\"a|z\",2)\n(1,b,1)\n(1,\"y|h|x\",1)\n";

fn read(text: &str, keep: bool) -> Lts {
    Reader::new().hide(&[b"h", b"g"]).keep_hidden(keep).read(text.as_bytes()).unwrap()
}

#[test]
fn a_path_shows_labels_as_the_file_had_them() {
    let right = read(RIGHT, false);
    let refinement = explained(&read(LEFT, true), &right, WeakTrace);
    let found = refinement.counterexample().unwrap();
    assert_eq!(path_of(found), "h(1);z|h(2)|a;i;h|g;h(3)|b;c|h");
    assert!(found.path().map(|step| step.internal).eq([true, false, true, true, false, false]));
    assert!(found.path().map(|step| step.label.number).eq([TAU, 1, TAU, TAU, 2, 3]));

    let refinement = explained(&read(LEFT, false), &right, WeakTrace);
    assert_eq!(path_of(refinement.counterexample().unwrap()), "i;a|z;i;i;b;c");
}

#[test]
fn acceptances_show_what_is_left_of_a_label_and_each_system_s_own_numbers() {
    let left = read("des (0,3,3)\n(0,\"h|z|a\",1)\n(1,\"h|b\",2)\n(1,c,2)\n", true);
    let right = read("des (0,3,2)\n(0,\"a|z\",1)\n(1,A,1)\n(1,\"y|h|x\",1)\n", true);
    let refinement = explained(&left, &right, WeakFailures);
    let found = refinement.counterexample().unwrap();
    assert_eq!((&*path_of(found), &*joined(found.left_acceptance())), ("h|z|a", "b;c"));
    assert!(found.right_acceptances().map(joined).eq(["A;x|y"]));
    assert!(found.left_acceptance().map(|label| label.number).eq([2, 3]));
    assert!(found.right_acceptances().flatten().map(|label| label.number).eq([1, 3]));
}

#[test]
fn keeping_what_is_hidden_changes_nothing_else() {
    let seen = |keep, threads| {
        let hooks = Hooks { tiny_chunks: threads > 1, ..Hooks::default() };
        let options = Options::new().threads(threads).hooks(hooks);
        let reader = Reader::new().options(options).hide(&[b"h", b"g"]).keep_hidden(keep);
        let (lts, mut text) = (reader.read(LEFT.as_bytes()).unwrap(), Vec::new());
        aut::write(&lts, &mut text, &options).unwrap();
        let refinement = explained(&lts, &read(RIGHT, false), WeakTrace);
        (System::of(&lts), text, path_of(refinement.counterexample().unwrap()))
    };
    let (plain, kept) = (seen(false, 1), seen(true, 1));
    assert_eq!((&plain.0, &plain.1), (&kept.0, &kept.1));
    assert_eq!(seen(true, 3), kept);
}

#[test]
fn a_system_that_was_read_can_still_be_changed() {
    let mut left = read("des (0,2,3)\n(0,\"h|a\",1)\n(1,h,2)\n", true);
    left.hide_label(left.find_label("a").unwrap()).unwrap();
    left.add_transition(2, 9, 2).unwrap();
    let refinement = explained(&left, &Lts::new(1).unwrap(), WeakTrace);
    let found = refinement.counterexample().unwrap();
    assert_eq!(path_of(found), "h|a;h;9");
    assert!(found.path().map(|step| step.internal).eq([true, true, false]));
}

#[test]
fn a_label_that_the_host_hid_keeps_its_number_and_name() {
    let steps = [(0, 5, 1), (1, 6, 2), (2, TAU, 1)];
    let mut left = System { hidden: vec![5, 6], ..System::new(3, &steps) }.to_lts().unwrap();
    left.set_label_name(6, "retry").unwrap();
    let stop = Lts::new(1).unwrap();
    let refinement = explained(&left, &stop, FailuresDivergence);
    let found = refinement.counterexample().unwrap();
    assert_eq!(path_of(found), "5");
    assert_eq!(joined(found.cycle_steps().map(|step| step.label)), "retry;tau");
    assert_eq!(path_of(explained(&left, &stop, Trace).counterexample().unwrap()), "5");
}

/// Two labels of the left are one multi-action of the right, so states that differ become alike.
#[test]
fn labels_match_as_in_a_comparison() {
    let steps = [(0, TAU, 1), (0, 1, 2), (1, 2, 2), (2, 3, 2)];
    let mut left = System::new(3, &steps).to_lts().unwrap();
    for (label, name) in [(1, "c|b|a"), (2, "b|a|c"), (3, "d")] {
        left.set_label_name(label, name).unwrap();
    }
    let right = read("des (0,2,2)\n(0,\"a|b|c\",1)\n(0,A,1)\n", false);
    assert_eq!(path_of(explained(&left, &right, WeakTrace).counterexample().unwrap()), "c|b|a;d");
    let refinement = explained(&left, &right, WeakFailures);
    let found = refinement.counterexample().unwrap();
    assert_eq!((&*path_of(found), &*joined(found.left_acceptance())), ("tau", "b|a|c"));
}

#[test]
fn deterministic_systems_and_formulas_keep_the_names() {
    let lts = read("des (0,4,4)\n(0,b,1)\n(0,b,2)\n(1,h,3)\n(2,a,3)\n", false);
    let options = Options::new().equivalence(Equivalence::WeakTrace).formula(true);
    let (mut plain, mut reduced) = (Vec::new(), Vec::new());
    aut::write(&taumin::determinise(&lts, &options).unwrap(), &mut plain, &options).unwrap();
    aut::write_quotient(&taumin::reduce(&lts, &options).unwrap(), &mut reduced, &options).unwrap();
    assert_eq!(plain, b"des (0,3,3)\n(0,\"b\",1)\n(1,\"tau\",2)\n(1,\"a\",2)\n");
    assert_eq!(reduced, b"des (0,2,3)\n(0,\"b\",1)\n(1,\"a\",2)\n");

    let other = read("des (0,1,2)\n(0,b,1)\n", false);
    let comparison = taumin::compare(&other, &lts, &options).unwrap();
    assert_eq!(comparison.formula(), Ok("!<tau*><b><tau*><a>true"));
}
