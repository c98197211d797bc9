//! What is written reads back as the same system, or is refused.

use std::fs;

use taumin::aut::{self, Internal, Reader};
use taumin::{ErrorKind, Lts, Options, TAU};

use crate::{INTERNAL, loops, names, read, read_with, reader_for, written};

/// One state with a tau loop, and a loop for each name.
fn named(labels: &[&[u8]]) -> Lts {
    let mut lts = Lts::new(1).unwrap();
    lts.add_transition(0, TAU, 0).unwrap();
    for (name, label) in labels.iter().zip(1..) {
        lts.add_transition(0, label, 0).unwrap();
        lts.set_label_name(label, name).unwrap();
    }
    lts
}

#[test]
fn awkward_names_survive() {
    let labels: [&[u8]; _] = [
        b"i", b"", b" a ", b"\"", b"\"a\"", b"\"tau\"", b"a\",0)", b"\\", b"\xff\0", b"\x04", b"|",
    ];
    let lts = named(&labels);
    assert_eq!(read(written(&lts)).unwrap().steps, crate::steps_of(&lts));
}

#[test]
fn unnamed_labels_keep_clear_of_the_names() {
    let mut lts = named(&[b"7", b"7_"]);
    for label in [7, u32::MAX, 8] {
        lts.add_transition(0, label, 0).unwrap();
    }
    lts.hide_label(8).unwrap();
    let contents = read(written(&lts)).unwrap();
    assert_eq!(names(&contents), [INTERNAL, "7", "7_", "7__", "4294967295", INTERNAL]);
}

#[test]
fn what_would_not_read_back_is_refused_before_any_output() {
    let mut tau_and_i = Reader::new().read(loops(&["i"]).as_bytes()).unwrap();
    for (label, name) in [(1, "i"), (2, "tau")] {
        tau_and_i.add_transition(0, label, 0).unwrap();
        tau_and_i.set_label_name(label, name).unwrap();
    }
    for (lts, cause) in [
        (named(&[b"a\nb"]), "line break"),
        (named(&[b"a\r"]), "line break"),
        (named(&[b"tau"]), "read back as the internal action"),
        (tau_and_i, "read back as the internal action"),
        (named(&[b"b|a|c", b"c|a|b"]), "same multi-action as label 1"),
        (Lts::new(0).unwrap(), "needs a state"),
    ] {
        let mut text = Vec::new();
        let error = aut::write(&lts, &mut text, &Options::new()).unwrap_err();
        assert_eq!((error.kind(), text.len()), (ErrorKind::InvalidArgument, 0));
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_visible_tau_can_be_written_where_the_internal_action_is_i() {
    let mut lts = named(&[b"tau"]);
    lts.set_label_name(TAU, "i").unwrap();
    let contents = read_with(reader_for(Internal::I), written(&lts)).unwrap();
    assert_eq!(names(&contents), [INTERNAL, "tau"]);
}

#[test]
fn a_visible_i_is_never_written_beside_a_bare_one() {
    let mut lts = Reader::new().read(loops(&["i"]).as_bytes()).unwrap();
    lts.add_transition(0, 1, 0).unwrap();
    lts.set_label_name(1, "i").unwrap();
    assert_eq!(names(&read(written(&lts)).unwrap()), [INTERNAL, "i"]);
}

#[test]
fn the_internal_action_is_spelt_as_it_was_read() {
    let rows: [(_, &[&str], _); _] = [
        (Internal::Auto, &["i", "h"], "i"),
        (Internal::Auto, &["tau"], "\"tau\""),
        (Internal::Auto, &["i", "tau"], "\"tau\""),
        (Internal::Auto, &["h"], "\"tau\""),
        (Internal::I, &["\"i\""], "i"),
    ];
    for (internal, labels, spelling) in rows {
        let lts = reader_for(internal).hide(&[b"h"]).read(loops(labels).as_bytes()).unwrap();
        let options = Options::new().equivalence(taumin::Equivalence::Strong);
        let reduction = taumin::reduce(&lts, &options).unwrap();
        let mut text = Vec::new();
        aut::write_quotient(&reduction, &mut text, &options).unwrap();
        assert_eq!(text, loops(&[spelling]).as_bytes());
        assert_eq!(written(&reduction.to_lts().unwrap()), text);
    }
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("out.aut");
    fs::write(&path, "precious").unwrap();
    let error = aut::write_file(&named(&[b"\n"]), &path, &Options::new()).unwrap_err();
    assert!(error.to_string().contains("out.aut: label 1"), "{error}");
    assert_eq!(fs::read(&path).unwrap(), b"precious");

    aut::write_file(&named(&[b"a"]), &path, &Options::new()).unwrap();
    assert_eq!(Reader::new().read_file(&path).unwrap().transition_count(), 2);
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 1);
}
