//! Every engine and equivalence against the naive checker, with the invariants checked and the
//! hand-over at a point of the fuzzer's choice.

#![no_main]

use taumin_testkit::{Choices, check_any};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check_any(&mut Choices::fuzzed(bytes), 32));
