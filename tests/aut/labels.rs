//! The internal action, multi-actions, hiding and the numbering of labels.

use taumin::aut::{Internal, Reader};
use taumin_testkit::for_seeds;

use crate::{INTERNAL, loops, names, read, read_with, reader_for, written};

fn check(reader: Reader, rows: &[(&str, &str)]) {
    let (spelt, meant): (Vec<_>, Vec<_>) = rows.iter().copied().unzip();
    assert_eq!(names(&read_with(reader, loops(&spelt)).unwrap()), meant);
}

#[test]
fn a_label_is_what_lies_between_the_outer_commas() {
    let long = "x(1, 2)".repeat(30_000);
    let rows = [
        (" a b ", "a b"),
        ("\" a b \"", " a b "),
        ("f(1, 2),g", "f(1, 2),g"),
        ("\"\"", ""),
        ("\"", "\""),
        ("\"open", "\"open"),
        ("\"\"twice\"\"", "\"twice\""),
        ("\"say !\"hi\"\"", "say !\"hi\""),
        (r#""say(\"hi\")""#, r#"say(\"hi\")"#),
        ("\"a\0\"", "a\0"),
        ("a\0", "a\0"),
        ("a", "a"),
        (&long, &long),
    ];
    check(Reader::new(), &rows);
    assert_eq!(names(&read(b"des (0,1,1)\n(0,\"\xff\xe9\",0)").unwrap()), ["\u{ff}\u{e9}"]);
}

#[test]
fn the_internal_action() {
    let text = loops(&["tau", "\"tau\"", "i", "\"i\"", "TAU", "tau(1)"]);
    for (internal, meant, warnings) in [
        (Internal::Auto, [INTERNAL, INTERNAL, INTERNAL, INTERNAL, "TAU", "tau(1)"], 0),
        (Internal::Tau, [INTERNAL, INTERNAL, "i", "i", "TAU", "tau(1)"], 0),
        (Internal::I, ["tau", "tau", INTERNAL, INTERNAL, "TAU", "tau(1)"], 1),
    ] {
        let contents = read_with(reader_for(internal), &text).unwrap();
        assert_eq!((names(&contents), contents.warnings.len()), (meant.into(), warnings));
    }
    check(Reader::new(), &[("\"i\"", "i"), ("tau", INTERNAL)]);
}

#[test]
fn a_bare_i_anywhere_leaves_no_trace_of_a_quoted_one() {
    for labels in [["z|y", "a", "j", "\"i\"", "i"], ["7", "3", "\"i\"", "\"i\"", "i"]] {
        for_seeds(20, |choices| {
            let mut labels = labels.repeat(choices.pick(&[1, 40]));
            choices.shuffle(&mut labels);
            let text = loops(&labels);
            let bare = text.replace('"', "");
            assert_eq!(read(&text).unwrap().steps, read(&bare).unwrap().steps);
            let [one, other] =
                [text, bare].map(|text| Reader::new().read(text.as_bytes()).unwrap());
            assert!(one.transitions().eq(other.transitions()) && one.find_label("i").is_none());
            assert_eq!(written(&one), written(&other));
        });
    }
}

#[test]
fn a_quoted_i_gets_one_warning_where_nothing_is_internal() {
    let text = loops(&["\"i\"", "a", " \"i\""]);
    let warnings = read(&text).unwrap().warnings;
    assert!(warnings.len() == 1 && warnings[0].contains("--internal i"), "{warnings:?}");
    for reader in [reader_for(Internal::Tau), reader_for(Internal::I), Reader::new().hide(&[b"i"])]
    {
        assert_eq!(read_with(reader, &text).unwrap().warnings, [""; 0]);
    }
}

#[test]
fn multi_actions() {
    let rows = [
        ("b|a", "a|b"),
        ("\"c|a(2|1)|c\"", "a(2|1)|c|c"),
        ("f(b|a)", "f(b|a)"),
        ("b|a(", "b|a("),
        ("b|)a(", "b|)a("),
        ("b||a", "b||a"),
        ("b|a|", "b|a|"),
    ];
    check(Reader::new(), &rows);
}

#[test]
fn quotes_hold_any_text() {
    let plain = [
        r#"P !"z|a""#,
        r#"P !"z\"|a""#,
        r#"P !\"z|a\""#,
        r#"P !\"z\\\"|a\\\"\""#,
        r#"P !"z|a"#,
        r#"P !\"z|a"#,
        r#"P !'"' !"z|a" !'"'"#,
        r"P !'|'",
        r"P !'\'' !'|'",
        r"P !'\' !'|'",
        r"P !''' !'|'",
        r"P !'z|a'",
        r"P!'\x7c'!'|'",
    ];
    check(Reader::new(), &plain.map(|label| (label, label)));
    check(Reader::new().hide(&[b"P"]), &plain.map(|label| (label, INTERNAL)));
    let rows = [
        (r#"z(")|")|a"#, r#"a|z(")|")"#),
        (r#"z("\\")|a"#, r#"a|z("\\")"#),
        (r#"z(\"(\")|a"#, r#"a|z(\"(\")"#),
        (r#"z("it's")|a'"#, r#"a'|z("it's")"#),
        ("z('(')|a", "a|z('(')"),
        ("z('')|a'", "a'|z('')"),
    ];
    check(Reader::new(), &rows);
}

#[test]
fn primes_are_no_quotes() {
    let rows = [
        ("b'|a'", "a'|b'"),
        ("b''|a''", "a''|b''"),
        ("é'|a'", "a'|\u{c3}\u{a9}'"),
        ("b(x', y')|a(z')", "a(z')|b(x', y')"),
        ("b(1)'|a(1)'", "a(1)'|b(1)'"),
        ("p'out|p'in", "p'in|p'out"),
        ("'b|'a", "'a|'b"),
    ];
    check(Reader::new(), &rows);
}

#[test]
fn a_time_stamp_belongs_to_the_whole_multi_action() {
    let rows = [
        ("b|a @ 1", "a|b @ 1"),
        ("a @ 1|b", "a|b @ 1"),
        ("b(1)|a @ (5 / 2)", "a|b(1) @ (5 / 2)"),
        ("b|a(x @ 1)", "a(x @ 1)|b"),
        ("b@2|a@1", "a@1|b@2"),
        ("b @ 2|a @ 1", "a @ 1|b @ 2"),
    ];
    check(Reader::new(), &rows);
    let rows = [
        ("a|b @ 1", "a @ 1"),
        ("c|b|a @ 2", "a|c @ 2"),
        ("b(1)|b @ (5 / 2)", "tau @ (5 / 2)"),
        ("b @ 3", "tau @ 3"),
        ("tau @ 3", "tau @ 3"),
        ("b(x @ 1)", INTERNAL),
        ("b !\"x @ 1\"", INTERNAL),
        ("b @ home", INTERNAL),
        ("n@1", INTERNAL),
        ("b@1", "b@1"),
    ];
    check(Reader::new().hide(&[b"b", b"n@1"]), &rows);
    check(Reader::new().hide(&[b"b", b"tau"]), &[("b @ 3", INTERNAL), ("tau @ 3", INTERNAL)]);
}

#[test]
fn whatever_hiding_leaves_reads_back_the_same() {
    let parts = ["a", "b", "h", "i", "|", "|", "|h|", "'", "\"", "\\", "(", ")", " @ 1", " !"];
    for_seeds(300, |choices| {
        let mut label = || (0..choices.within(1..=9)).map(|_| choices.pick(&parts)).collect();
        let labels: Vec<String> = (0..50).map(|_| label()).collect();
        let text = loops(&labels.iter().map(String::as_str).collect::<Vec<_>>());
        let lts = Reader::new().hide(&[b"h"]).read(text.as_bytes()).unwrap();
        assert_eq!(read(written(&lts)).unwrap().steps, crate::steps_of(&lts));
    });
}

#[test]
fn a_multi_action_is_written_as_it_was_spelt() {
    let rewritten =
        |labels: &[&str]| written(&Reader::new().read(loops(labels).as_bytes()).unwrap());
    assert_eq!(rewritten(&["c|b|a"]), loops(&["\"c|b|a\""]).as_bytes());
    for (one, other, chosen) in
        [("c|b|a", "b|c|a", "\"b|c|a\""), ("a|a(1)", "a(1)|a", "\"a|a(1)\"")]
    {
        assert_eq!(rewritten(&[one, other]), loops(&[chosen; 2]).as_bytes());
        assert_eq!(rewritten(&[other, one]), loops(&[chosen; 2]).as_bytes());
    }
}

#[test]
fn hiding_goes_by_action_name() {
    let rows = [
        ("a", INTERNAL),
        ("\"a(1, 2)\"", INTERNAL),
        ("a !1", INTERNAL),
        ("a!1", INTERNAL),
        ("ab", "ab"),
        ("A", "A"),
        ("f(a)", "f(a)"),
        ("f(x|a)", "f(x|a)"),
        ("a(1)|b|a", INTERNAL),
        ("z|a(1)|y", "y|z"),
        ("a|ab", "ab"),
        ("a|tau", INTERNAL),
        ("z||a", "z||a"),
        ("a(|z", INTERNAL),
    ];
    check(Reader::new().hide(&[b"a", b"b"]), &rows);
}

#[test]
fn marks_end_a_name_or_belong_to_it() {
    let labels = ["G?1", "G\t!2", "G ?x", "Gx", "?coin", "!tea(1)", "milk?", "done!"];
    let rows: [(&str, &[&str]); _] = [
        ("G", &labels[..3]),
        ("G?1", &["G?1"]),
        ("?coin", &["?coin"]),
        ("!tea", &["!tea(1)"]),
        ("tea", &[]),
        ("milk", &["milk?"]),
        ("milk?", &["milk?"]),
        ("done", &["done!"]),
        ("done!", &["done!"]),
    ];
    for (name, hidden) in rows {
        let meant = |label| if hidden.contains(&label) { INTERNAL } else { label };
        check(Reader::new().hide(&[name.as_bytes()]), &labels.map(|label| (label, meant(label))));
    }
    let both = Reader::new().hide(&[b"milk", b"milk?"]);
    assert_eq!(read_with(both, loops(&["milk?"])).unwrap().warnings, [""; 0]);
}

#[test]
fn doubts_about_the_internal_action() {
    let rows: [(_, &[&[u8]], &[&str], _); _] = [
        (Internal::I, &[], &["tau", "a"], Some("--tau tau")),
        (Internal::I, &[b"a"], &["a|tau", "i"], Some("--tau tau")),
        (Internal::I, &[b"tau"], &["tau", "i"], None),
        (Internal::Auto, &[], &["i", "\"i\""], Some("replacing each bare `i` with \"tau\"")),
        (Internal::I, &[], &["i", "\"i\""], None),
        (Internal::Tau, &[], &["i", "\"i\""], None),
        (Internal::Auto, &[b"i"], &["i", "\"i\""], None),
        (Internal::Auto, &[], &[" i", " \"i\""], None),
        (Internal::Auto, &[], &["i", "\"i\"", "tau"], None),
        (Internal::Auto, &[], &["TAU", "a"], Some("--tau TAU")),
        (Internal::Tau, &[], &["\"τ\""], Some("--tau τ")),
        (Internal::I, &[], &["_tau"], Some("--tau _tau")),
        (Internal::Auto, &[b"TAU"], &["TAU"], None),
        (Internal::Auto, &[], &["TAU", "i"], None),
        (Internal::Auto, &[b"G"], &["\"G !1\""], Some("--internal i")),
        (Internal::Auto, &[b"G"], &[" G"], Some("--internal i")),
        (Internal::Auto, &[b"G"], &["\"G(!b)\""], None),
        (Internal::Auto, &[b"G"], &["\"G !1\"", "i"], None),
        (Internal::Tau, &[b"G"], &["\"G !1\""], None),
    ];
    for (internal, hidden, labels, advice) in rows {
        let warnings =
            read_with(reader_for(internal).hide(hidden), loops(labels)).unwrap().warnings;
        assert_eq!(warnings.len(), advice.iter().len(), "{labels:?}: {warnings:?}");
        assert!(advice.is_none_or(|advice| warnings[0].contains(advice)), "{warnings:?}");
    }
}

#[test]
fn a_name_that_matches_nothing_gets_one_warning() {
    let reader = Reader::new().hide(&[b"gone", b"b", b"tau", b"gone", b"a(1)"]);
    let warnings = read_with(reader, loops(&["a(1)|b", "tau"])).unwrap().warnings;
    let warning = |name| format!("nothing to hide: no action is named `{name}`");
    assert_eq!(warnings, [warning("gone"), warning("a(1)")]);
}

#[test]
fn very_many_labels_and_names_to_hide() {
    let labels: Vec<_> = (0..200_000).map(|n| format!("a{n}(1)|keep({})", n / 2)).collect();
    let hidden: Vec<_> = (0..200_000).map(|n| format!("a{n}")).collect();
    let hidden: Vec<_> = hidden.iter().map(String::as_bytes).collect();
    let text = loops(&labels.iter().map(String::as_str).collect::<Vec<_>>());
    let lts = Reader::new().hide(&hidden).read(text.as_bytes()).unwrap();
    for (step, n) in lts.transitions().zip(0..) {
        assert_eq!(lts.find_label(format!("keep({})", n / 2)), Some(step.label));
    }
}

#[test]
fn labels_are_numbered_in_the_order_of_their_names() {
    for_seeds(100, |choices| {
        let parts = ["a", "b", "\0", "é", "prefixed", "sevench"];
        let mut label = || (0..choices.within(1..=5)).map(|_| choices.pick(&parts)).collect();
        let labels: Vec<String> = (0..60).map(|_| label()).collect();
        let mut labels: Vec<_> = labels.iter().map(String::as_str).collect();
        let lts = Reader::new().read(loops(&labels).as_bytes()).unwrap();
        labels.sort();
        labels.dedup();
        let numbered: Vec<_> = (1..).map_while(|label| lts.label_name(label)).collect();
        assert_eq!(numbered, labels.iter().map(|label| label.as_bytes()).collect::<Vec<_>>());
    });
}
