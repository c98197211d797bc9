//! Minimises and compares labelled transition systems modulo branching bisimilarity.
//!
//! ```
//! use taumin::{Lts, Options, TAU, Transition};
//!
//! let mut lts = Lts::new(3)?;
//! lts.add_transition(0, TAU, 1)?;
//! lts.add_transition(1, 7, 2)?;
//!
//! let reduction = taumin::reduce(&lts, &Options::new())?;
//! assert_eq!(reduction.block_count(), 2);
//! assert_eq!(reduction.block_of(1)?, Some(0));
//! assert_eq!(reduction.transitions(), [Transition::new(0, 7, 1)]);
//! # Ok::<(), taumin::Error>(())
//! ```
//!
//! Running out of memory is an [`Error`] like any other, and nothing recurses over the input.

// What every stage stands on.
mod control;
mod cpu;
mod error;
mod memory;
mod options;
mod parallel;
mod quiet;
mod sort;

// The stages, in the order in which data flows. None imports a later one.
mod lts;

mod prepare;

mod refine;

mod quotient;

mod minimise;

// What works on quotients.
mod compare;
mod rounds;
mod weak;

// The ways in and out.
pub mod aut;
// Empty to Rust code, unless `checking` is on.
#[cfg(feature = "capi")]
#[doc(hidden)]
pub mod capi;
mod info;
mod reduce;

#[cfg(feature = "checking")]
#[doc(hidden)]
pub use options::Hooks;

pub use compare::{Comparison, MAX_FORMULA_BYTES, NoFormula, compare, compare_owned};
pub use control::{Progress, Stage};
pub use error::{Error, ErrorKind, Result};
pub use info::{Info, info};
pub use lts::{Lts, MAX_STATES, MAX_TRANSITIONS, TAU, Transition};
pub use options::{Engine, Equivalence, Options};
pub use quotient::{Members, NO_BLOCK, Reduction, Statistics};
pub use reduce::{reduce, reduce_owned};

// The Rust blocks of these pages are tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/comparison.md")]
mod comparison_page {}
