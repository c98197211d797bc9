//! Determinisation, and the reduction by traces that is built on it.

use std::time::Instant;

use super::check_supported;
use super::graph::{Graph, Tau};
use super::subsets::{Subsets, blame_blow_up};
use crate::error::Result;
use crate::lts::reduction::{Reduction, Statistics};
use crate::lts::rows::Rows;
use crate::lts::{Lts, Transition};
use crate::minimise::stages::minimise_owned;
use crate::minimise::{Goal, weak};
use crate::options::{Equivalence, Options, Preorder, Stage};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

const UNNUMBERED: u32 = u32::MAX;

/// The subset construction, with tau as an ordinary label.
///
/// The states of the result are the sets of states that the traces lead to, numbered breadth first
/// by label. It has the label names, and is not minimised. There can be exponentially many states.
///
/// ```
/// use taumin::{Lts, Options, Transition};
///
/// let mut lts = Lts::new(3)?;
/// lts.add_transition(0, 7, 1)?;
/// lts.add_transition(0, 7, 2)?;
/// let deterministic = taumin::determinise(&lts, &Options::new())?;
/// assert!(deterministic.transitions().eq([Transition::new(0, 7, 1)]));
/// # Ok::<(), taumin::Error>(())
/// ```
pub fn determinise(lts: &Lts, options: &Options<'_>) -> Result<Lts> {
    check_supported(lts)?;
    Control::run(options, lts.bytes(), |control| {
        control.begin(Stage::Prepare, 0)?;
        let mut result = Lts::new(0)?;
        if lts.state_count > 0 {
            let rows = Rows::new(lts, control)?;
            let transitions = rows.states().flat_map(|state| rows.steps(state)).map(|step| {
                let Transition { source, label, target } = step.transition;
                Transition::new(rows.row_of(source), lts.labels.number(label), rows.row_of(target))
            });
            let graph = Graph::new(rows.count(), transitions, Tau::Ordinary, control)?;
            let initial_state = rows.row_of(lts.initial_state);
            drop(rows);
            add_sets(&graph, initial_state, &mut result, u64::MAX, control)?;
        }
        result.names = lts.names.try_clone()?;
        Ok(result)
    })
}

/// Turns the reachable quotient by the preorder's bisimilarity into the minimal deterministic
/// system with the same traces.
pub(crate) fn reduce_further(
    mut quotient: Reduction,
    preorder: Preorder,
    control: &Control,
) -> Result<Reduction> {
    if quotient.block_count == 0 {
        return Ok(quotient);
    }
    quotient.blocks = Buf::new();
    let (start, first) = (Instant::now(), quotient.statistics);
    let deterministic = determinise_quotient(&mut quotient, preorder.into(), control)?;
    let Reduction { state_count, names, .. } = { quotient };
    let determinising = start.elapsed();

    // Blocks are numbered by their smallest state, which keeps the order breadth first.
    let goal = Goal { equivalence: Equivalence::Strong, reachable_only: false };
    let result = minimise_owned(deterministic, goal, control)?;
    let last = result.statistics;
    let statistics = Statistics {
        work: last.work,
        refine_work: first.refine_work + last.refine_work,
        used_jgkw: first.used_jgkw || last.used_jgkw,
        prepare_time: first.prepare_time + last.prepare_time,
        refine_time: first.refine_time + determinising + last.refine_time,
        quotient_time: first.quotient_time + last.quotient_time,
        ..first
    };
    Ok(Reduction { state_count, kept: None, blocks: Buf::new(), names, statistics, ..result })
}

fn determinise_quotient(quotient: &mut Reduction, tau: Tau, control: &Control) -> Result<Lts> {
    let mut result = Lts::new(0)?;
    let mut graph = graph_of(quotient, tau, control)?;
    if graph.has_silent_edges() {
        // Weak bisimilarity can save many sets, but is not cheap. So it comes in only once the sets
        // have cost about as much as it may.
        let patience = u64::from(graph.state_count()) * graph.edges().len() as u64 / 64;
        if add_sets(&graph, 0, &mut result, control.work() + patience, control)? {
            return Ok(result);
        }
        drop(graph);
        result = Lts::new(0)?;
        weak::coarsen(quotient, control)?;
        graph = graph_of(quotient, tau, control)?;
    }
    quotient.transitions = Buf::new();
    add_sets(&graph, 0, &mut result, u64::MAX, control)?;
    Ok(result)
}

fn graph_of(quotient: &Reduction, tau: Tau, control: &Control) -> Result<Graph> {
    let graph =
        Graph::new(quotient.block_count, quotient.transitions.iter().copied(), tau, control)?;
    if graph.has_silent_edges() { graph.with_closures_together(control) } else { Ok(graph) }
}

/// Gives an empty system a state for each set that a trace leads to. Returns false if the call's
/// work passes `most_work` first.
fn add_sets(
    graph: &Graph,
    initial_state: u32,
    out: &mut Lts,
    most_work: u64,
    control: &Control,
) -> Result<bool> {
    control.begin(Stage::Determinise, 0)?;
    let mut explore = || {
        let mut subsets = Subsets::new(graph, control)?;
        let mut queue = Buf::filled(1, subsets.close(initial_state)?)?;
        let mut numbers = Buf::filled(subsets.sets.count(), UNNUMBERED)?;
        numbers[queue[0] as usize] = out.add_states(1)?;
        let (mut edges, mut transitions, mut source) = (Buf::new(), Buf::new(), 0);
        while let Some(&set) = queue.get(source as usize) {
            if control.work() > most_work {
                return Ok(false);
            }
            edges.clear();
            subsets.list_edges(set, &mut edges)?;
            transitions.clear();
            for edge in &edges {
                let target = subsets.close(edge.target)?;
                numbers.resize(subsets.sets.count(), UNNUMBERED)?;
                let number = &mut numbers[target as usize];
                if *number == UNNUMBERED {
                    *number = out.add_states(1)?;
                    queue.push(target)?;
                }
                transitions.push(Transition::new(source, graph.label(edge.letter), *number))?;
            }
            out.add_transitions(&transitions)?;
            control.set_done(queue.len() as u64);
            control.spend(4 * (1 + edges.len()))?;
            source += 1;
        }
        Ok(true)
    };
    explore()
        .map_err(|error| blame_blow_up(error, out.state_count as usize, "sets of states", graph))
}
