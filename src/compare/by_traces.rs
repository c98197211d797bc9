//! Trace equivalence: inclusion both ways, in one search.

use super::comparison::{Comparison, NoFormula};
use super::formula;
use super::joint::Joint;
use crate::error::Result;
use crate::lts::TAU;
use crate::lts::alphabet::Alphabet;
use crate::options::Preorder;
use crate::runtime::control::Control;
use crate::traces;

pub(super) fn decide(
    joint: &Joint,
    alphabet: &Alphabet<'_>,
    inclusion: Preorder,
    control: &Control,
) -> Result<Comparison> {
    let [first, second] = joint.roots;
    let claims = [[first, second], [second, first]];
    let formula = match traces::find_violation(&joint.quotient, &claims, inclusion, control)? {
        None => Err(NoFormula::Equivalent),
        Some(_) if !control.options().formula => Err(NoFormula::NotRequested),
        Some(witness) => {
            let is_weak = inclusion.is_weak();
            let labels = witness.path.iter().map(|step| step.0);
            let trace = labels.filter(|&label| !(is_weak && label == TAU));
            formula::of_trace(trace, is_weak, witness.start == first, alphabet, control)?
                .ok_or(NoFormula::TooLarge)
        }
    };
    Ok(Comparison { formula })
}
