//! The O(m log n) algorithm of Jansen, Groote, Keiren and Wijs, from "A simpler O(m log n)
//! algorithm for branching bisimilarity on labelled transition systems".
//!
//! It refines two partitions against each other: the states in blocks, and the non-inert
//! transitions in bunches. If a block has a transition in a bunch, then so has each of its bottom
//! states. Each round moves a small part of a bunch to a bunch of its own and splits blocks until
//! that holds again, in time that is charged to the smaller half of whatever was split.
//!
//! Line numbers are those of the paper's Algorithm 1, and in [`split`] and [`coroutines`] those of
//! its Algorithm 2.

// What the data structures are made of.
mod arrays;
mod ids;
mod shared;

// The data structures of the paper's section 5.1.
mod bunches;
mod counter;
mod gathered;
mod incoming;
mod note;
mod slices;
mod slot;
mod states;
mod transitions;

// The algorithm.
mod coroutines;
mod divide;
mod main_loop;
mod new_bottom;
mod prefetch;
mod split;
mod start;

#[cfg(feature = "checking")]
mod invariants;

use bunches::Bunches;
use coroutines::Untested;
use gathered::Gathered;
use ids::Id;
use main_loop::Splittable;
use slices::Slices;
use states::States;
use transitions::{Crossing, Transitions};

use crate::error::Result;
use crate::minimise::prepare::{Graph, Partition};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;
use crate::runtime::word::Word;

struct Engine<'a> {
    control: &'a Control<'a>,
    states: States,
    transitions: Transitions,
    bunches: Bunches,
    slices: Slices,
    /// The blocks whose primary splitter has yet to be applied.
    splittable: Buf<Splittable>,
    untested: Untested,
    /// The tau transitions that have stopped being inert and are in no bunch yet.
    crossings: Buf<Crossing>,
    gathered: Gathered,
    #[cfg(feature = "checking")]
    checker: Option<invariants::Checker>,
}

/// Refines `partition` to the coarsest branching bisimulation within it.
pub(super) fn refine<W: Word>(
    graph: &Graph<W>,
    partition: &mut Partition,
    control: &Control,
) -> Result<()> {
    let mut engine = Engine::start(graph, partition, control)?;
    engine.run()?;
    partition.block_count = engine.states.blocks.end().number();
    for (block, state) in partition.block_of.iter_mut().zip(engine.states.records.iter()) {
        *block = state.block.number();
    }
    control.spend(partition.block_of.len())
}

#[cfg(not(feature = "checking"))]
impl Engine<'_> {
    fn check_invariants(&self) {}
}
