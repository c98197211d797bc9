//! Thousands of states that must give the quotient of the few that they were made from, or that
//! are changed and must give one that passes verification.

#![no_main]

use taumin_testkit::{Choices, check_any_inflated};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check_any_inflated(&mut Choices::fuzzed(bytes)));
