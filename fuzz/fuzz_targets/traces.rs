//! The preorders, the trace equivalences and determinisation against their definitions, with each
//! counterexample replayed.

#![no_main]

use taumin_testkit::{Choices, traces};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    traces::check_any(&mut Choices::fuzzed(bytes), 10);
});
