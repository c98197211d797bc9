//! What other tools, editors and shells make of one and the same system.

use std::io::{self, Read};

use taumin::aut::Reader;

use crate::{Contents, INTERNAL, read, steps_of};

const PLAIN: &str = "des (1,3,12)\n(1,\"tau\",11)\n(11,\"PUT !PAIR (1, NIL)\",0)\n(0,\"b\",1)\n";

fn expected() -> Contents {
    let steps = [(1, INTERNAL, 11), (11, "PUT !PAIR (1, NIL)", 0), (0, "b", 1)];
    let steps = steps.map(|(source, label, target)| (source, label.into(), target)).into();
    Contents { initial_state: 1, states: 12, steps, warnings: Vec::new() }
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn layouts() {
    let variants = [
        PLAIN.into(),
        "des (1, 3, 12)\n(1, i, 11)\n(11, \"PUT !PAIR (1, NIL)\", 0)\n(0, b, 1)\n".into(),
        PLAIN.replace("12)", "12)                         "),
        PLAIN.replace("des (", "DES("),
        PLAIN.replace('"', ""),
        PLAIN.replace('\n', "\r\n"),
        PLAIN.replace('\n', "\r"),
        PLAIN.replace('\n', "\r\r\n"),
        PLAIN.replace('\n', " \t\n\n \t"),
        PLAIN.replace(",\"", " \t, \t\"").replace("\",", "\" \t, \t").replace(")\n", "\t )\n"),
        PLAIN.replace("\n(", "\n( 000000000000000000000000"),
        format!("{}{PLAIN}", " \n".repeat(100)),
        format!("\u{feff}{PLAIN}"),
        PLAIN.trim_end().into(),
        format!("{PLAIN}\x04"),
        format!("{PLAIN}\x04\n"),
        format!("{}\x1a", PLAIN.trim_end()),
    ];
    for text in variants {
        assert_eq!(read(&text), Ok(expected()), "{text:?}");
    }
}

#[test]
fn utf16_in_either_order() {
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let marked = utf16(&format!("\u{feff}{}", PLAIN.replace('\n', "\r\n")), bytes);
        assert_eq!(read(&marked), Ok(expected()));
        assert_eq!(read(&marked[2..]), Ok(expected()));
        assert_eq!(read([&marked[..], b"\x1a"].concat()), Ok(expected()));

        // Long enough for surrogate pairs to straddle every buffer.
        let text = crate::loops(&["é→🦀"; 700]);
        assert_eq!(read(utf16(&format!("\u{feff}{text}"), bytes)).unwrap(), read(text).unwrap());
    }
}

#[test]
fn broken_utf16_is_refused_with_its_line() {
    let start = utf16("\u{feff}des (0,1,1)\n(0,a", u16::to_le_bytes);
    let rest = utf16(",0)\n", u16::to_le_bytes);
    for text in [[&start[..], &[0x00, 0xd8], &rest].concat(), [&start[..], b","].concat()] {
        assert_eq!(read(text).unwrap_err().1, "line 2: the UTF-16 text is broken or cut off");
    }
}

#[test]
fn a_stream_may_stutter() {
    struct Stutter<'a>(&'a [u8], bool);
    impl Read for Stutter<'_> {
        fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
            self.1 = !self.1;
            if self.1 {
                Err(io::ErrorKind::Interrupted.into())
            } else {
                self.0.read(&mut bytes[..1])
            }
        }
    }
    let lts = Reader::new().read(Stutter(format!("\u{feff}{PLAIN}").as_bytes(), false)).unwrap();
    assert_eq!(steps_of(&lts), expected().steps);
}

#[test]
fn a_header_costs_no_memory() {
    let reader = Reader::new().options(taumin::Options::new().memory_limit(256 << 10));
    let lts = reader.read(&b"des (2147483646,1,2147483647)\n(2147483646,a,7)"[..]).unwrap();
    assert_eq!(steps_of(&lts), [(2147483646, "a".into(), 7)]);
    let error = reader.read(&b"des (0,4294967294,2000000000)\n(0,a,1)\n"[..]).unwrap_err();
    assert!(error.to_string().contains("ends after 1 of the 4294967294"), "{error}");
}
