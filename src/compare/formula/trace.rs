//! The formula that says whether a system has a trace.

use super::dag::{Dag, Node, TRUE};
use super::text;
use crate::error::Result;
use crate::lts::alphabet::Alphabet;
use crate::options::Stage;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// The text that says that the trace is present, or that it is not. `None` if it is too long.
pub(in crate::compare) fn of_trace(
    trace: impl DoubleEndedIterator<Item = u32>,
    is_weak: bool,
    is_present: bool,
    alphabet: &Alphabet<'_>,
    control: &Control,
) -> Result<Option<Buf<u8>>> {
    control.begin(Stage::Explain, 0)?;
    let (mut dag, mut formula) = (Dag::new()?, TRUE);
    for label in trace.rev() {
        formula = dag.add(Node::Step(label, formula))?;
        if is_weak {
            formula = dag.add(Node::Silently(formula))?;
        }
        control.spend(4)?;
    }
    if !is_present {
        formula = dag.add(Node::Not(formula))?;
    }
    text::write(&dag, formula, alphabet, control)
}
