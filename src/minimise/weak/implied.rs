//! Drops the steps of a weak quotient that other steps imply.
//!
//! A step is implied if a longer path is the same weak step. Silent steps form no cycle, so each
//! weak step has a longest path, and no step of that is implied: all can go at once. What is left
//! depends on the weak steps alone, so equivalent systems keep the same. A tau loop is left too.
//!
//! A move is here a label with one target, so there are at most (k + 1) n, and no more than steps.

use super::batch::Batch;
use super::graph::{Ordered, SILENT, is_silent};
use super::lists::Lists;
use super::spread::{NO_LANES, both, either, is_empty, lane, without};
use crate::error::Result;
use crate::lts::Transition;
use crate::runtime::control::Control;
use crate::runtime::memory::{Bits, Buf};

/// Takes the implied steps out of the transitions that `graph` was made from.
pub(super) fn drop_steps(
    transitions: &mut Buf<Transition>,
    graph: &Ordered,
    control: &Control,
) -> Result<()> {
    let indices = by_move(transitions, graph, control)?;
    let mut finder = Finder {
        graph,
        batch: Batch::new(graph, control)?,
        moves: Buf::new(),
        steps: Buf::new(),
        implied: Bits::new(transitions.len())?,
    };
    let new = |state: u32| graph.numbers[state as usize];
    let move_of = |&index: &u32| move_of(&transitions[index as usize]);
    for alike in indices.all().chunk_by(|left, right| move_of(left) == move_of(right)) {
        let lane = finder.moves.len() as u32;
        for &index in alike {
            let source = new(transitions[index as usize].source);
            finder.steps.push(Step { index, source, lane })?;
        }
        let (label, target) = move_of(&alike[0]);
        let label = label.and_then(|label| graph.labels.get(label)).unwrap_or(SILENT);
        finder.moves.push((label, new(target)))?;
        if finder.moves.len() == finder.batch.width {
            finder.run_batch(control)?;
        }
    }
    finder.run_batch(control)?;
    let mut indices = 0..;
    transitions.retain(|_| indices.next().is_some_and(|index| !finder.implied.contains(index)));
    Ok(())
}

/// The label of a step, unless it is silent, and its target.
fn move_of(step: &Transition) -> (Option<u32>, u32) {
    (Some(step.label).filter(|_| !is_silent(step)), step.target)
}

/// The indices of the steps of each move, in the order of their highest sources. So a batch need
/// not look far above any of its sources.
fn by_move(transitions: &[Transition], graph: &Ordered, control: &Control) -> Result<Lists<u32>> {
    let step = |&index: &u32| &transitions[index as usize];
    let targets = transitions.iter().zip(0..).map(|(step, index)| (step.target, index));
    let mut into = Lists::new(graph.sources.state_count, targets, control)?;
    let mut highest = Buf::with_capacity(transitions.len())?;
    for target in 0..graph.sources.state_count {
        let indices = into.of_mut(target);
        indices.sort_unstable_by_key(|index| move_of(step(index)));
        for alike in indices.chunk_by(|left, right| move_of(step(left)) == move_of(step(right))) {
            let sources = alike.iter().map(|index| graph.numbers[step(index).source as usize]);
            highest.resize(highest.len() + alike.len(), sources.fold(0, u32::max))?;
        }
        control.spend(1 + indices.len())?;
    }
    let entries = highest.iter().copied().zip(into.all().iter().copied());
    Lists::new(graph.sources.state_count, entries, control)
}

/// A transition, and the lane of its move.
struct Step {
    index: u32,
    source: u32,
    lane: u32,
}

struct Finder<'a> {
    graph: &'a Ordered,
    batch: Batch<'a>,
    /// The label and target of each move of the next batch, and their steps.
    moves: Buf<(u32, u32)>,
    steps: Buf<Step>,
    implied: Bits,
}

impl Finder<'_> {
    /// Finds the states that can make each move in more steps than one.
    fn run_batch(&mut self, control: &Control) -> Result<()> {
        let Self { graph, batch, moves, steps, implied } = self;
        let silent = &graph.sources.silent;
        let Some(ceiling) = steps.iter().map(|step| step.source).max() else { return Ok(()) };
        batch.begin(moves.iter().map(|&(label, _)| label), ceiling)?;

        // Silent steps come first, and then the step itself from a lower state.
        steps.iter().for_each(|step| batch.ends.add(step.source, lane(step.lane as usize)));
        batch.ends.close(silent, |_, _| false, control)?;
        for &via in batch.ends.states() {
            silent.of(via).iter().for_each(|&source| batch.starts.add(source, *batch.ends.of(via)));
        }
        batch.ends.restart(graph.horizons[ceiling as usize]);

        // Or silent steps come last.
        let mut next_lanes = (0..).map(lane);
        for alike in moves.chunk_by(|left, right| left.1 == right.1) {
            let lanes = next_lanes.by_ref().take(alike.len()).fold(NO_LANES, either);
            let (lanes, sources) = (without(lanes, batch.lanes_of(SILENT)), silent.of(alike[0].1));
            sources.iter().for_each(|&source| batch.ends.add(source, lanes));
            control.spend(1 + sources.len())?;
        }
        batch.ends.close(silent, |_, _| true, control)?;
        batch.step_back(control)?;
        batch.starts.close(silent, |_, _| true, control)?;

        for step in steps.iter() {
            if !is_empty(both(*batch.starts.of(step.source), lane(step.lane as usize))) {
                implied.insert(step.index);
            }
        }
        control.spend(2 * steps.len())?;
        moves.clear();
        steps.clear();
        Ok(())
    }
}
