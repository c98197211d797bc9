//! However a file is cut up, the outcome is the same. What is accepted survives being written and
//! read again in each format that takes it, and so does its quotient.

use std::collections::BTreeSet;

use taumin::{ErrorKind, Format, Hooks, Lts, Options, Reader};
use taumin_testkit::System;

/// Whatever a short file claims, it needs no more than copies of the longest text that is printed.
const MEMORY_LIMIT: usize = 512 << 20;

pub fn check(file: &[u8]) {
    let hidden: &[&[u8]] = if file.len().is_multiple_of(2) { &[] } else { &[b"a", b"tau"] };
    let options = Options::new().memory_limit(MEMORY_LIMIT);
    let tiny = options.hooks(Hooks { tiny_chunks: true, ..Hooks::default() });
    let [result, other] =
        [options, tiny].map(|way| Reader::new().hide(hidden).options(way).read(file));
    let observe =
        |result: &taumin::Result<Lts>| result.as_ref().map(System::of).map_err(|e| e.to_string());
    assert_eq!(observe(&result), observe(&other));
    let lts = match result {
        Ok(lts) => lts,
        Err(error) => {
            assert!(matches!(error.kind(), ErrorKind::Malformed | ErrorKind::TooLarge), "{error}");
            return assert!(!error.to_string().contains(char::is_control), "{error:?}");
        }
    };
    let quotient = taumin::reduce(&lts, &options.verify(true)).unwrap().to_lts().unwrap();
    // An `.fsm` file can need a line for each state.
    let systems = [&lts, &quotient].into_iter().filter(|system| system.state_count() < 1000);
    for system in systems {
        for format in [Format::Lts, Format::Fsm, Format::Aut] {
            let mut written = Vec::new();
            if let Err(refusal) = taumin::write(system, format, &mut written, &tiny) {
                assert!(written.is_empty(), "{refusal}");
                assert!(format != Format::Lts || !file.starts_with(b"\0\x8b"), "{refusal}");
                continue;
            }
            let copy = Reader::new().read(&*written).unwrap();
            assert_eq!(sizes(&copy), sizes(system));
            assert!(taumin::compare(&copy, &lts, &options).unwrap().equivalent());
        }
    }
}

fn sizes(lts: &Lts) -> [usize; 2] {
    [lts.transition_count(), BTreeSet::from_iter(lts.transitions().map(|step| step.label)).len()]
}
