//! Each refusal names its line and its cause.

use std::io::{self, Read};
use std::path::Path;

use taumin::ErrorKind;
use taumin::aut::Reader;

use crate::{read, read_with};

#[track_caller]
fn check(text: impl AsRef<[u8]>, kind: ErrorKind, line: u32, cause: &str) {
    let (found, message) = read(text).unwrap_err();
    assert!(message.starts_with(&format!("line {line}: ")) && message.contains(cause), "{message}");
    assert_eq!(found, kind, "{message}");
}

#[test]
fn headers() {
    for (text, cause) in [
        ("", "the file is empty"),
        ("(0,a,1)\n", "expected the header"),
        ("des (0,0)", "expected the header"),
        ("des (0,0,1,1)", "expected the header"),
        ("des (0,0,1) (0,a,0)", "expected the header"),
        ("des (0,,1)", "the number of transitions is missing"),
        ("des (0,0,-1)", "must be a number, but is `-1`"),
        ("des (1,0,1)", "the initial state 1 is out of range"),
        ("des (0,0,0)", "the initial state 0 is out of range"),
        ("des (0,0,18446744073709551617)", "overflows"),
        ("des (0 1/2 1,0,2)", "probabilistic"),
    ] {
        check(text, ErrorKind::Malformed, 1, cause);
    }
    check("\r\n\ndes (0,0,2147483648)", ErrorKind::TooLarge, 3, "limit of 2147483647");
    check("des (0,4294967295,1)", ErrorKind::TooLarge, 1, "limit of 4294967294");
}

#[test]
fn transitions() {
    // After so many good lines, the bad one meets the fast path too.
    let good = "(1,\"a\",2)\r\n\n".repeat(300);
    for (line, cause) in [
        ("(3,\"a\",1)", "the source state 3 is out of range"),
        ("(1,\"a\",3)", "the target state 3 is out of range"),
        ("(4294967296,\"a\",1)", "the source state 4294967296 is out of range"),
        ("(1,\"a\",4294967297)", "the target state 4294967297 is out of range"),
        ("(1,\"a\",10000000000000001)", "out of range"),
        ("(1,\"a\",18446744073709551616)", "the target state overflows"),
        ("(1,\"a\",1 1/2 2)", "probabilistic"),
        ("(1,\"a\",1 2)", "must be a number"),
        ("(-1,\"a\",2)", "must be a number"),
        ("(,\"a\",2)", "the source state is missing"),
        ("(1,\"a\",)", "the target state is missing"),
        ("(1,,2)", "expected a label"),
        ("(1, ,2)", "expected a label"),
        ("(1, , 2)", "expected a label"),
        ("(1,2)", "expected two commas"),
        ("(1,\"a\",2", "ends in `)`"),
        ("(1,\"a\",2);", "ends in `)`"),
        ("(1,\"a\r\",2)", "ends in `)`"),
        ("1,\"a\",2)", "expected a transition"),
        ("\x1b[2J", "found `\\u{1b}[2J`"),
    ] {
        check(format!("des (0,601,3)\n{good}{line}\n{good}"), ErrorKind::Malformed, 602, cause);
    }
}

#[test]
fn counts() {
    let more = "des (0,1,1)\n(0,a,0)\n\n(0,a,0)\nnonsense\n";
    check(more, ErrorKind::Malformed, 4, "more transitions than the 1");
    check("des (0,2,1)\n(0,a,0)\n", ErrorKind::Malformed, 2, "ends after 1 of the 2");
}

#[test]
fn what_a_killed_generator_leaves() {
    for text in [
        include_str!("../cases/unfinished-1.aut"),
        include_str!("../cases/unfinished-2.aut"),
        include_str!("../cases/unfinished-3.aut"),
    ] {
        check(text, ErrorKind::Malformed, 1, "the file was never finished");
        check(&text[..text.len() - 5], ErrorKind::Malformed, 1, "the file was never finished");
    }
    check("des (0,0,1)   \n(0,a,0)\n", ErrorKind::Malformed, 2, "never finished");
}

#[test]
fn the_error_state_of_ltsa() {
    let text = include_str!("../cases/minus-one-state.aut");
    check(text, ErrorKind::Malformed, 4, "`-1`, which LTSA uses for its error state");
}

#[test]
fn no_part_of_a_file_gives_a_result() {
    for label in ["\"h(5,6)\"", "h(5,6)", "\"h(f(1,2),\"x\",6)\"", "\"h,6)\"", "\"h(\""] {
        let text = format!("des (0,2,20)\n(0,\"f(1,2)\",12)\n(12,{label},10)");
        assert_eq!(read(&text).unwrap().steps.len(), 2);
        for length in 0..text.len() {
            assert_eq!(read(&text[..length]).unwrap_err().0, ErrorKind::Malformed, "{length}");
        }
    }
    check("des (0,1,9)\n(0,\"f(1,2)", ErrorKind::Malformed, 2, "ends inside the label");
    check("des (0,1,9)\n(0,\"f(\"a\",2)", ErrorKind::Malformed, 2, "ends inside the label");
    for label in [r#""say \":-(\"""#, r#""SEND !"(" !1""#, r#""a" !1"#] {
        assert!(read(format!("des (0,1,2)\n(0,{label},1)")).is_ok(), "{label}");
    }
}

#[test]
fn other_formats_are_named() {
    let rows: [(&str, &[u8], &str); 6] = [
        ("a.aut", b"\x00\x8b\xaf\x83\x08", "mCRL2's binary .lts"),
        ("a.bcg", b"\x01\x00\x00\x02", "CADP's binary .bcg"),
        ("a.aut", b"\x01\x00\x00\x02", "a binary file"),
        ("a.aut", b"\x1f\x8b\x08\x00", "a compressed file"),
        ("a.aut", b"digraph G {}", "Graphviz"),
        ("a.fsm", b"---\n---\n1 2 \"a\"\n", "the .fsm format"),
    ];
    for (name, text, format) in rows {
        let message = read_with(Reader::new().name(Path::new(name)), text).unwrap_err().1;
        assert!(message.starts_with(name) && message.contains(format), "{message}");
    }
    assert_eq!(Reader::new().read(io::repeat(0)).unwrap_err().kind(), ErrorKind::Malformed);
}

#[test]
fn a_failed_read_is_not_the_end_of_the_file() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("the disk is on fire"))
        }
    }
    let error = Reader::new().read(b"des (0,1,1)\n(0,a,0)\n".chain(Broken)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
    assert_eq!(error.to_string(), "line 3: cannot read: the disk is on fire");

    let error = Reader::new().read_file("no/such.aut").unwrap_err();
    assert!(error.to_string().starts_with("no/such.aut: cannot open: "), "{error}");
}
