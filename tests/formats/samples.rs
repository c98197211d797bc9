//! Files that mCRL2 wrote.

use taumin::{ErrorKind, Format, Lts, Options, Reader, aut};

use crate::{are_equivalent, assert_refused, read, read_with, sample, text, try_write, write};

const SYSTEMS: [&str; 5] = ["dead", "one", "odd", "timed", "values"];

#[test]
fn an_lts_file_converts_to_the_bytes_that_mcrl2_wrote() {
    for name in SYSTEMS {
        let lts = read(sample(&format!("{name}.lts")));
        for (format, extension) in
            [(Format::Lts, "lts"), (Format::Fsm, "fsm"), (Format::Aut, "aut")]
        {
            let [found, expected] = [write(&lts, format), sample(&format!("{name}.{extension}"))];
            assert_eq!(found.escape_ascii().to_string(), expected.escape_ascii().to_string());
        }
    }
}

#[test]
fn so_does_an_fsm_file() {
    for name in SYSTEMS {
        let lts = read(sample(&format!("{name}.fsm")));
        assert_eq!(write(&lts, Format::Fsm), sample(&format!("{name}.fsm")));
        assert_eq!(write(&lts, Format::Aut), sample(&format!("{name}.aut")));
    }
}

#[test]
fn a_system_equals_itself_in_any_format_and_no_other() {
    let in_all_formats = |name| {
        ["lts", "fsm", "aut"].map(|extension| (name, read(sample(&format!("{name}.{extension}")))))
    };
    let systems: Vec<_> = SYSTEMS.into_iter().flat_map(in_all_formats).collect();
    for (name, lts) in &systems {
        for (other_name, other) in &systems {
            assert_eq!(are_equivalent(lts, other), name == other_name, "{name}, {other_name}");
        }
    }
}

#[test]
fn probabilistic_systems_are_refused_by_name() {
    for name in ["prob.lts", "prob.fsm"] {
        let outcome = read_with(Reader::new(), sample(name));
        assert_refused(outcome, ErrorKind::Malformed, "probabilistic systems are not supported");
    }
}

#[test]
fn text_does_not_become_lts() {
    for lts in [read(sample("one.aut")), read(sample("one.fsm")), Lts::new(1).unwrap()] {
        let outcome = try_write(&lts, Format::Lts);
        assert_refused(outcome, ErrorKind::Unsupported, "`ltsconvert --lps=MODEL.lps");
    }
    let mut lts = read(sample("one.lts"));
    lts.add_transition(0, 2, 0).unwrap();
    assert_refused(try_write(&lts, Format::Lts), ErrorKind::InvalidArgument, "label 2 cannot");
    lts.hide_label(2).unwrap();
    assert_eq!(
        text(&read(write(&lts, Format::Lts)), Format::Fsm),
        "---\n---\n1 1 \"a\"\n1 1 \"tau\"\n"
    );
}

#[test]
fn a_format_that_is_asked_for_is_the_only_one() {
    let formats = [(Format::Aut, "one.aut"), (Format::Lts, "one.lts"), (Format::Fsm, "one.fsm")];
    for (format, own) in formats {
        for (_, name) in formats {
            let outcome = Reader::new().format(format).read(&*sample(name));
            assert_eq!(
                outcome.err().map(|e| e.kind()),
                (name != own).then_some(ErrorKind::Malformed)
            );
        }
    }
    assert_refused(
        aut::Reader::new().read(&*sample("one.lts")),
        ErrorKind::Malformed,
        "binary .lts",
    );
    let drawing = Reader::new().format(Format::Dot).read(&b"digraph {}"[..]);
    assert_refused(drawing, ErrorKind::Unsupported, "cannot be read");
}

#[test]
fn content_counts_for_more_than_a_name() {
    let directory = tempfile::tempdir().unwrap();
    let lts = read(sample("timed.lts"));
    for format in [Format::Aut, Format::Lts, Format::Fsm] {
        for name in ["a.aut", "a.lts", "a.fsm", "a.dot", "a"] {
            let path = directory.path().join(name);
            taumin::write_file(&lts, format, &path, &Options::new()).unwrap();
            assert!(are_equivalent(&Reader::new().read_file(&path).unwrap(), &lts));
        }
    }
    assert_eq!(
        ["a.LTS", "a.gv", "a.txt"].map(Format::of_path),
        [Some(Format::Lts), Some(Format::Dot), None]
    );
}

#[test]
fn a_drawing_marks_the_initial_state_and_has_every_label() {
    let mut lts = read("des (1,1,2)\n(1,\"a(\"x\")\",0)\n");
    lts.add_transition(0, 9, 0).unwrap();
    let drawing = text(&lts, Format::Dot);
    for part in ["  0;\n  1 [shape=doublecircle", r#"1 -> 0 [label="a(\"x\")"];"#, r#"[label="9"]"#]
    {
        assert!(drawing.contains(part), "{drawing}");
    }
}
