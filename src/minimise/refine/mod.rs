//! Refines a partition until it is branching bisimilarity.

mod jgkw;
mod signature;

use crate::error::Result;
use crate::minimise::prepare::{Graph, Partition};
use crate::options::{Engine, Stage};
use crate::runtime::control::Control;
use crate::runtime::word::Word;

/// Refines `partition` to the coarsest branching bisimulation within it, and returns whether JGKW ran.
pub(crate) fn refine<W: Word>(
    graph: &Graph<W>,
    partition: &mut Partition,
    control: &Control,
) -> Result<bool> {
    control.begin(Stage::Refine, 0)?;
    control.set_done(partition.block_count.into());
    if control.options().engine == Engine::Auto && signature::refine(graph, partition, control)? {
        return Ok(false);
    }
    jgkw::refine(graph, partition, control)?;
    Ok(true)
}
