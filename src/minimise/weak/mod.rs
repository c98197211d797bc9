//! Weak bisimilarity, as a second reduction of the branching quotient.
//!
//! Branching bisimilar states are weakly bisimilar, so the tau closure is only ever needed of a
//! system that is small and has no tau cycles. A tau loop there marks divergence, and counts as a
//! visible step.
//!
//! The closure is never stored. A [batch] of moves is [spread] backwards through the [graph]
//! instead, a bit for each. That first [refines](refine) the [blocks], and then finds the steps of
//! the quotient that are [implied].

mod batch;
pub(crate) mod blocks;
pub(crate) mod graph;
mod implied;
pub(crate) mod lists;
pub(crate) mod refine;
pub(crate) mod runs;
mod splitters;
mod spread;

use std::time::Instant;

use blocks::Blocks;
use graph::{Ordered, is_silent};
use lists::Lists;
use refine::Moves;

use crate::error::{Result, error};
use crate::lts::reduction::{NO_BLOCK, Reduction};
use crate::lts::{Lts, Transition};
use crate::options::{Equivalence, Stage};
use crate::runtime::control::Control;
use crate::runtime::numbering::FirstSight;
use crate::runtime::sort;

/// Refuses what a weak equivalence has no meaning for.
pub(crate) fn check_supported(lts: &Lts, equivalence: Equivalence) -> Result<()> {
    if equivalence.is_weak() && !lts.classes.is_empty() {
        return Err(error!(
            Unsupported,
            "state classes cannot be combined with weak bisimilarity: use a branching form"
        ));
    }
    Ok(())
}

/// Turns a branching reduction into the weak one.
pub(crate) fn coarsen(reduction: &mut Reduction, control: &Control) -> Result<()> {
    if !reduction.transitions.iter().any(is_silent) {
        return Ok(());
    }
    control.begin(Stage::Refine, 0)?;
    let start = Instant::now();
    let mut graph = ordered(reduction, control)?;
    let blocks = refine::refine(&graph, Moves::Weak, &[], control)?;
    let refined_at = Instant::now();
    control.begin(Stage::Quotient, 0)?;
    if blocks.count() < reduction.block_count {
        drop(graph);
        merge(reduction, &blocks, control)?;
        graph = ordered(reduction, control)?;
    }
    drop(blocks);
    implied::drop_steps(&mut reduction.transitions, &graph, control)?;
    reduction.statistics.work = control.work();
    reduction.statistics.refine_time += refined_at - start;
    reduction.statistics.quotient_time += refined_at.elapsed();
    Ok(())
}

fn ordered(reduction: &Reduction, control: &Control) -> Result<Ordered> {
    let steps = reduction.transitions.iter().copied();
    let silent = steps.clone().filter(is_silent).map(|step| (step.source, step.target));
    Ordered::new(reduction.block_count, silent, steps.filter(|step| !is_silent(step)), control)
}

fn merge(reduction: &mut Reduction, blocks: &Blocks, control: &Control) -> Result<()> {
    // The old numbers are canonical, so numbering in their order is canonical too.
    let mut numbers = FirstSight::new(blocks.count() as usize)?;
    for old in 0..reduction.block_count {
        numbers.see(blocks.of(old) as usize);
    }
    let renumber = |old: u32| numbers.of(blocks.of(old) as usize);
    for block in reduction.blocks.iter_mut().filter(|block| **block != NO_BLOCK) {
        *block = renumber(*block);
    }
    control.spend(reduction.block_count as usize + reduction.blocks.len())?;

    let kept = reduction.transitions.iter().filter_map(|step| {
        let (source, target) = (renumber(step.source), renumber(step.target));
        (source != target || !is_silent(step)).then_some((source, (step.label, target)))
    });
    let steps = Lists::new(blocks.count(), kept, control)?;
    reduction.block_count = blocks.count();
    reduction.transitions.clear();
    for source in 0..blocks.count() {
        let (start, steps) = (reduction.transitions.len(), steps.of(source));
        let from_source = |&(label, target): &_| Transition::new(source, label, target);
        reduction.transitions.extend(steps.iter().map(from_source))?;
        sort::keep_set(&mut reduction.transitions, start);
        control.spend(1 + steps.len())?;
    }
    Ok(())
}
