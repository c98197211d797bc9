//! Reduction by any equivalence.

use crate::error::Result;
use crate::lts::Lts;
use crate::lts::reduction::Reduction;
use crate::minimise::stages::{minimise, minimise_owned};
use crate::options::Options;
use crate::runtime::control::Control;
use crate::{minimise, traces, verify};

/// Computes the blocks of equivalent states and the quotient.
///
/// For a trace equivalence, the quotient is the minimal deterministic system with the same traces,
/// and states have no blocks.
pub fn reduce(lts: &Lts, options: &Options<'_>) -> Result<Reduction> {
    if options.verify {
        verify::check_supported(options.equivalence)?;
        let reduction = as_hooked(minimise::reduce(lts, options)?, options);
        return verify::verify_reduction(lts, &reduction, options).map(|()| reduction);
    }
    let Some(preorder) = options.equivalence.inclusion() else {
        return Ok(as_hooked(minimise::reduce(lts, options)?, options));
    };
    traces::check_supported(lts)?;
    Control::run(options, lts.bytes(), |control| {
        let quotient = minimise(lts, traces::goal(preorder), control)?;
        traces::reduce_further(quotient, preorder, control)
    })
}

/// Like [`reduce`], but works in the system's memory instead of in a copy.
pub fn reduce_owned(lts: Lts, options: &Options<'_>) -> Result<Reduction> {
    if options.verify {
        return reduce(&lts, options);
    }
    let Some(preorder) = options.equivalence.inclusion() else {
        return Ok(as_hooked(minimise::reduce_owned(lts, options)?, options));
    };
    traces::check_supported(&lts)?;
    Control::run(options, lts.bytes(), |control| {
        let quotient = minimise_owned(lts, traces::goal(preorder), control)?;
        traces::reduce_further(quotient, preorder, control)
    })
}

#[cfg(not(feature = "checking"))]
fn as_hooked(reduction: Reduction, _: &Options<'_>) -> Reduction {
    reduction
}

/// Plants the fault that a test asked for.
#[cfg(feature = "checking")]
fn as_hooked(mut reduction: Reduction, options: &Options<'_>) -> Reduction {
    if options.hooks.lose_a_step {
        reduction.transitions.pop();
    }
    reduction
}
