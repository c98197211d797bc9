//! State labels and state numbers.

use taumin::{Equivalence, ErrorKind, Format, Options, Reader, Reduction};
use taumin_testkit::mcrl2::{Stream, file, file_of, items};
use taumin_testkit::{EQUIVALENCES, System, for_seeds, shapes};

use crate::{are_equivalent, assert_refused, read, read_with, sample, text, try_write, write};

fn quotient_file(reduction: &Reduction, format: Format) -> Vec<u8> {
    let mut file = Vec::new();
    taumin::write_quotient(reduction, format, &mut file, &Options::new()).unwrap();
    assert_eq!(file, write(&reduction.to_lts().unwrap(), format));
    file
}

fn state_labels(file: &[u8]) -> Vec<String> {
    items(file).into_iter().filter(|item| item.starts_with("[@")).collect()
}

#[test]
fn a_block_has_the_vectors_of_all_its_states_and_fsm_the_first() {
    for_seeds(150, |choices| {
        let system = System { classes: vec![], ..shapes::any(choices, 12) };
        if system.state_count > 256 {
            return;
        }
        let lts = read(file_of(&system));
        let options = Options::new().equivalence(choices.pick(&EQUIVALENCES));
        let options = options.reachable_only(choices.one_in(2));
        let reduction = taumin::reduce(&lts, &options).unwrap();
        let blocks = 0..reduction.block_count();
        let members = |block| reduction.members(block).unwrap();
        let joined = |block| Vec::from_iter(members(block).map(|s| format!("@node@(0 {s})")));
        let expected = Vec::from_iter(blocks.clone().map(|b| format!("[{}]", joined(b).join(" "))));
        let file = quotient_file(&reduction, Format::Lts);
        assert_eq!(state_labels(&file), expected);
        assert!(
            read(&file)
                .transitions()
                .map(|s| (s.source, s.target))
                .eq(reduction.transitions().iter().map(|s| (s.source, s.target)))
        );

        let fsm = String::from_utf8(quotient_file(&reduction, Format::Fsm)).unwrap();
        let firsts: String =
            blocks.map(|b| format!(" \"{}\"", members(b).next().unwrap())).collect();
        assert!(fsm.lines().nth(1).unwrap().ends_with(&format!("Nat {firsts}")), "{fsm}");
        assert_eq!(text(&read(&file), Format::Fsm), fsm);
        assert_eq!(quotient_file(&taumin::reduce_owned(lts, &options).unwrap(), Format::Lts), file);
    });
}

#[test]
fn joined_labels_are_joined_again() {
    let system = System::new(4, &[(0, 0, 1), (0, 0, 2), (1, 1, 3), (2, 1, 3)]);
    let strong = Options::new().equivalence(Equivalence::Strong).verify(true);
    let first = taumin::reduce(&read(file_of(&system)), &strong).unwrap();
    for lts in [first.to_lts().unwrap(), read(quotient_file(&first, Format::Lts))] {
        let file = quotient_file(&taumin::reduce(&lts, &Options::new()).unwrap(), Format::Lts);
        assert_eq!(state_labels(&file), ["[@node@(0 0) @node@(0 1) @node@(0 2)]", "[@node@(0 3)]"]);
    }
}

#[test]
fn there_are_none_on_request_or_after_a_reduction_by_traces() {
    let by_traces = Options::new().equivalence(Equivalence::WeakTrace);
    for name in ["timed.lts", "timed.fsm"] {
        let without = read_with(Reader::new().state_labels(false), sample(name)).unwrap();
        let reduced = taumin::reduce(&read(sample(name)), &by_traces).unwrap().to_lts().unwrap();
        for lts in [without, reduced] {
            assert!(text(&lts, Format::Fsm).starts_with("---\n---\n1 2"));
            assert!(name == "timed.fsm" || state_labels(&write(&lts, Format::Lts)).is_empty());
        }
    }
}

#[test]
fn records_come_in_any_order() {
    let mut stream = Stream::new(0x8308, &["n"]);
    for (state, value) in [(0, "5"), (1, "6"), (1, "7")] {
        let vector = stream.data(&format!("(%@single_node@ {value})"));
        stream.list_item(&[vector]);
        stream.item("initial_state", &[]);
        [1, state].into_iter().for_each(|number| stream.number(number));
        let label = stream.label(&format!("a {value}"));
        stream.item("probabilistic_transition", &[]);
        stream.number(state);
        stream.item("TimedMultAct", &label);
        [1, 0].into_iter().for_each(|number| stream.number(number));
    }
    let expected = "n(3) Nat  \"6\" \"5\" \"7\"\n---\n0\n1\n2\n---\n2 2 \"a(5)\"\n1 2 \"a(6)\"\n1 2 \"a(7)\"\n";
    assert_eq!(text(&read(stream.end()), Format::Fsm), expected);
}

#[test]
fn an_initial_state_that_mcrl2_would_lose_becomes_state_0() {
    let mut lts = read(file(&[(0, "a", 1), (1, "b", 1)]));
    lts.set_initial_state(1).unwrap();
    assert_eq!(read(write(&lts, Format::Lts)).initial_state(), 1);
    let last = lts.add_states(1).unwrap();
    lts.set_initial_state(last).unwrap();
    let copy = read(write(&lts, Format::Lts));
    assert_eq!(text(&copy, Format::Aut), "des (0,2,3)\n(2,\"a\",1)\n(1,\"b\",1)\n");
    assert!(are_equivalent(&copy, &lts));
}

#[test]
fn a_vector_of_the_wrong_length_cannot_be_tabulated() {
    for doublings in [0, 2, 80] {
        let mut stream = Stream::new(0x8308, &["m", "n"]);
        let value = stream.data("1");
        let tree = (0..doublings).fold(value, |half, _| stream.term("@node@", &[half, half]));
        stream.list_item(&[tree]);
        let outcome = try_write(&read(stream.finish(0)), Format::Fsm);
        assert_refused(outcome, ErrorKind::Malformed, "each of 2 parameters");
    }
}
