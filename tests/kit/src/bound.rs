//! The complexity bound, with its constants.

use taumin::{Engine, Reduction};

/// Work that any call may take, however small its input.
const FIXED_WORK: u64 = 256;

/// The most work that an engine may take for each unit of (m + n) log n.
pub fn constant(engine: Engine) -> f64 {
    if engine == Engine::Jgkw { 6.0 } else { 14.0 }
}

/// The work of a reduction, preparation and quotient included, divided by (m + n) log n.
///
/// The logarithm is to base 2 and taken of 16n, which allows for the linear passes where n is small.
pub fn relative_work(reduction: &Reduction) -> f64 {
    let statistics = reduction.statistics();
    let (states, transitions) = (f64::from(reduction.state_count().max(1)), statistics.transitions);
    let work = statistics.work.saturating_sub(FIXED_WORK) as f64;
    work / ((transitions as f64 + states) * (16.0 * states).log2())
}

/// Panics if a reduction of `input` took more work than the bound allows.
pub fn assert_within_bound(reduction: &Reduction, engine: Engine, input: &dyn std::fmt::Debug) {
    let work = relative_work(reduction);
    assert!(work <= constant(engine), "{engine:?} takes {work:.1} (m + n) log n on {input:?}");
}
