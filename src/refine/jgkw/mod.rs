//! The algorithm of Jansen, Groote, Keiren and Wijs.

use crate::Result;
use crate::control::Control;
use crate::error::error;
use crate::lts::edge::Word;
use crate::prepare::{Graph, Partition};

/// Refines `partition` to the coarsest branching bisimulation within it.
pub(super) fn refine<W: Word>(_: &Graph<W>, _: &mut Partition, _: &Control) -> Result<()> {
    Err(error!(Unsupported, "the jgkw engine is not built yet"))
}
