//! Weak bisimilarity, as a second reduction of the branching quotient.
//!
//! Branching bisimilar states are weakly bisimilar, so the tau closure is only ever needed of a
//! system that is small and has no tau cycles. A tau loop there marks divergence, and counts as a
//! visible step.

use std::time::Instant;

use crate::control::{Control, Stage};
use crate::error::error;
use crate::memory::Buf;
use crate::rounds::{Blocks, Graph, Lists, Rounds, is_silent};
use crate::{Equivalence, Lts, NO_BLOCK, Reduction, Result, Transition};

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
    let blocks = {
        let transitions = reduction.transitions.iter().copied();
        let graph = Graph::new(reduction.block_count, transitions, is_silent, control)?;
        Rounds::weak_blocks(&graph, |_| false, control)?
    };
    let refined_at = Instant::now();
    if blocks.count() < reduction.block_count {
        merge(reduction, &blocks, control)?;
    }
    reduction.statistics.work = control.work();
    reduction.statistics.refine_time += refined_at - start;
    reduction.statistics.quotient_time += refined_at.elapsed();
    Ok(())
}

fn merge(reduction: &mut Reduction, blocks: &Blocks, control: &Control) -> Result<()> {
    control.begin(Stage::Quotient, 0)?;
    // The old numbers are canonical, so numbering in their order is canonical too.
    let mut numbers = Buf::filled(blocks.count() as usize, NO_BLOCK)?;
    let mut next = 0;
    for old in 0..reduction.block_count {
        let number = &mut numbers[blocks.of(old) as usize];
        if *number == NO_BLOCK {
            (*number, next) = (next, next + 1);
        }
    }
    let renumber = |old: u32| numbers[blocks.of(old) as usize];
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
        reduction.transitions.sort_and_dedup_from(start);
        control.spend(1 + steps.len())?;
    }
    Ok(())
}
