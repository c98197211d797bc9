//! Passes over the states from the top down, which give a node to each state that can have one.
//!
//! Only the caller's thread gives nodes. In the first pass helpers survey the states a little ahead
//! of it, and it repeats the surveys that no longer hold. So the nodes are the same however the
//! threads run.

use std::ops::Range;
use std::sync::atomic::AtomicU32;

use super::contract::Contraction;
use super::rows::BATCH;
use super::survey::{Survey, has_node};
use super::{Graph, NO_NODE};
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::cpu::prefetch;
use crate::runtime::memory::Buf;
use crate::runtime::parallel::pipeline;
use crate::runtime::short_lists::{Lanes, WINDOW, with_lanes};
use crate::runtime::word::Word;

/// A state, and the lowest tau successor that had no node when it was last looked at.
#[derive(Clone, Copy)]
pub(super) struct Waiting {
    state: u32,
    successor: u32,
}

#[derive(Default)]
struct Piece {
    states: Range<u32>,
    /// From the highest state down, if they were made ahead.
    surveys: Buf<Survey>,
}

/// Looks at all states, and returns those that have to wait.
pub(super) fn first_pass<W: Word>(
    nodes: &mut Contraction<W>,
    node_of: &[AtomicU32],
    control: &Control,
) -> Result<Buf<Waiting>> {
    let (states, thresholds) = (nodes.states, control.thresholds());
    let helpers = helpers_that_pay(states, control);
    let (mut waiting, mut looks_back) = (Buf::new(), false);
    let mut end = states.node_count();

    let fill = |piece: &mut Piece| {
        piece.states = end.saturating_sub(2 * thresholds.chunk_length as u32)..end;
        end = piece.states.start;
        Ok(!piece.states.is_empty())
    };
    let work = |piece: &mut Piece, (): &mut ()| {
        piece
            .surveys
            .resize(if helpers > 0 { piece.states.len() } else { 0 }, Survey::WaitsFor(0))?;
        for (survey, state) in piece.surveys.iter_mut().zip(piece.states.clone().rev()) {
            *survey = Survey::of(states.edges_of(state), states.packing, node_of);
        }
        Ok(())
    };
    let drain = |piece: &mut Piece| {
        let waiting_before = waiting.len();
        let (Range { start, end }, mut surveys) = (piece.states.clone(), piece.surveys.iter());
        with_lanes!(thresholds.vectors, |lanes| {
            for state in (start..end).rev() {
                let survey = match surveys.next() {
                    Some(&survey) if survey.still_holds(node_of) => survey,
                    _ => first_survey(lanes, states, state, looks_back, node_of),
                };
                if let Some(successor) = nodes.try_add(state, survey, node_of)? {
                    waiting.push(Waiting { state, successor })?;
                }
            }
            looks_back = are_steps_back_usual(&waiting[waiting_before..], piece.states.len());
            let edges = states.starts[end as usize] - states.starts[start as usize];
            control.spend(piece.states.len() + edges as usize)
        })
    };
    pipeline::run_with(helpers, fill, work, drain)?;
    Ok(waiting)
}

/// A short tau step leads to a state that a helper is ahead of. The survey of a step back is too
/// quick to be worth handing over.
fn helpers_that_pay<W: Word>(states: &Graph<W>, control: &Control) -> usize {
    let (helpers, lead) =
        (pipeline::helpers_for_pass(control, states.size()), control.thresholds().cached_nodes / 8);
    let is_short = |state: u32, edge: W| {
        states.packing.is_internal(edge) && edge.low().wrapping_sub(state) < lead
    };
    let is_back = |state: u32, edge: W| edge <= W::from(state);
    if helpers > 0 && states.seldom_has(3, is_short) && states.seldom_has(2, is_back) {
        helpers
    } else {
        0
    }
}

/// No lower state has its node in the first pass, so a tau step to one needs no closer look.
#[inline(always)]
fn first_survey<W: Word>(
    lanes: impl Lanes,
    states: &Graph<W>,
    state: u32,
    looks_back: bool,
    node_of: &[AtomicU32],
) -> Survey {
    let row = states.row(state);
    if looks_back
        && row.length <= WINDOW
        && let Some(window) = row.words.first_chunk()
        && let least = lanes.least(window, row.length)
        && least <= W::from(state)
    {
        return Survey::WaitsFor(least.low());
    }
    Survey::of(row.exact(), states.packing, node_of)
}

/// Whether most of so many states wait for one that is not higher.
pub(super) fn are_steps_back_usual(waiting: &[Waiting], state_count: usize) -> bool {
    waiting.iter().filter(|entry| entry.successor <= entry.state).count() > state_count / 2
}

/// Looks again at the states whose successor has got its node, and keeps those that still wait.
#[inline(never)]
pub(super) fn further_pass<W: Word>(
    nodes: &mut Contraction<W>,
    node_of: &[AtomicU32],
    waiting: &mut Buf<Waiting>,
    control: &Control,
) -> Result<()> {
    let (states, mut ready) = (nodes.states, [0; BATCH]);
    for batch in waiting.chunks_mut(BATCH) {
        let mut count = 0;
        for (place, entry) in batch.iter().enumerate() {
            prefetch(&states.starts, entry.state as usize);
            ready[count] = place;
            count += usize::from(has_node(entry.successor, node_of));
        }
        let mut work = batch.len();
        for &place in &ready[..count] {
            let row = states.positions(batch[place].state);
            prefetch(&states.edges, row.start);
            prefetch(&states.edges, row.end);
            work += row.len();
        }
        for &place in &ready[..count] {
            let entry = &mut batch[place];
            let survey = Survey::of(states.edges_of(entry.state), states.packing, node_of);
            entry.successor = nodes.try_add(entry.state, survey, node_of)?.unwrap_or(NO_NODE);
        }
        control.spend(work)?;
    }
    waiting.retain(|entry| entry.successor != NO_NODE);
    Ok(())
}
