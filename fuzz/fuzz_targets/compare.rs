//! Verdicts against the definitions, and formulas against an evaluator of their own, for every
//! equivalence and its rooted form.

#![no_main]

use taumin_testkit::Choices;
use taumin_testkit::formula::{Question, check_comparison, choose_pair};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let choices = &mut Choices::fuzzed(bytes);
    let question = Question::choose(choices);
    let [first, second] = choose_pair(choices, 16);
    let _ = check_comparison(&first, &second, &question);
});
