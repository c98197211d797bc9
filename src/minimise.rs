//! Prepare, refine, quotient: the pipeline behind every equivalence and every comparison.

use std::time::Instant;

use crate::control::Control;
use crate::lts::edge::Word;
use crate::lts::store::{Edges, Sources, Store};
use crate::memory::Buf;
use crate::prepare::prepare;
use crate::quotient::quotient;
use crate::refine::refine;
use crate::{Equivalence, Lts, Reduction, Result, Statistics};

/// What to minimise by. A weak equivalence stands for its branching form here.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    pub equivalence: Equivalence,
    pub reachable_only: bool,
}

/// Minimises a copy of the system's transitions.
pub(crate) fn minimise(lts: &Lts, goal: Goal, control: &Control) -> Result<Reduction> {
    let mut reduction = minimise_store(lts, lts.store.try_clone()?, goal, control)?;
    reduction.names = lts.names.try_clone()?;
    Ok(reduction)
}

/// Minimises the system in its own memory.
pub(crate) fn minimise_owned(mut lts: Lts, goal: Goal, control: &Control) -> Result<Reduction> {
    let store = lts.store.take();
    let mut reduction = minimise_store(&lts, store, goal, control)?;
    reduction.names = lts.names;
    Ok(reduction)
}

fn minimise_store(lts: &Lts, mut store: Store, goal: Goal, control: &Control) -> Result<Reduction> {
    // A label that was only hidden, or was part of a refused batch, has not been fitted in yet.
    store.fit(lts.state_count, lts.labels.index_count())?;
    if control.hooks().wide_edges {
        store.widen()?;
    }
    match store.edges {
        Edges::Narrow(edges) => run_stages(lts, store.sources, edges, goal, control),
        Edges::Wide(edges) => run_stages(lts, store.sources, edges, goal, control),
    }
}

fn run_stages<W: Word>(
    lts: &Lts,
    sources: Sources,
    edges: Buf<W>,
    goal: Goal,
    control: &Control,
) -> Result<Reduction> {
    let transitions = edges.len();
    let start = Instant::now();
    let mut prepared =
        prepare(lts, sources, edges, goal.equivalence, goal.reachable_only, control)?;
    let (prepared_at, work_before) = (Instant::now(), control.work());
    let used_jgkw = refine(&prepared.graph, &mut prepared.partition, control)?;
    let (refined_at, refine_work) = (Instant::now(), control.work() - work_before);
    let mut reduction = quotient(lts, prepared, control)?;
    reduction.statistics = Statistics {
        transitions,
        work: control.work(),
        refine_work,
        used_jgkw,
        prepare_time: prepared_at - start,
        refine_time: refined_at - prepared_at,
        quotient_time: refined_at.elapsed(),
    };
    Ok(reduction)
}
