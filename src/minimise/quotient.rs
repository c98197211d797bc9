//! Numbers the blocks canonically and builds the quotient.

use crate::error::Result;
use crate::lts::reduction::{NO_BLOCK, Reduction, Statistics};
use crate::lts::{Labels, Lts, Names, Transition};
use crate::minimise::prepare::{Graph, NO_NODE, Partition, Prepared, StateMap};
use crate::options::Stage;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;
use crate::runtime::numbering::FirstSight;
use crate::runtime::sort;
use crate::runtime::word::Word;

/// Builds the result from a prepared system whose partition is stable.
pub(crate) fn quotient<W: Word>(
    lts: &Lts,
    prepared: Prepared<W>,
    control: &Control,
) -> Result<Reduction> {
    control.begin(Stage::Quotient, 0)?;
    let Prepared { graph, mut partition, states } = prepared;
    let StateMap { kept, node_of, initial_state } = states;
    let blocks = number_blocks(&mut partition, node_of, initial_state, control)?;
    Ok(Reduction {
        state_count: lts.state_count,
        block_count: partition.block_count,
        kept,
        blocks,
        transitions: block_transitions(&graph, &partition, &lts.labels, control)?,
        names: Names::default(),
        statistics: Statistics::default(),
        member_index: Default::default(),
    })
}

/// Renumbers the partition: the initial state's block first, the others by their smallest state.
/// Returns each state's block, in the memory that held its node.
fn number_blocks(
    partition: &mut Partition,
    mut states: Buf<u32>,
    initial_state: u32,
    control: &Control,
) -> Result<Buf<u32>> {
    let mut numbers = FirstSight::new(partition.block_count as usize)?;
    let mut block_of = |node: u32| numbers.see(partition.block_of[node as usize] as usize);
    if let Some(&node) = states.get(initial_state as usize) {
        block_of(node);
    }
    for state in states.iter_mut() {
        *state = if *state == NO_NODE { NO_BLOCK } else { block_of(*state) };
    }
    partition.block_of.iter_mut().for_each(|block| *block = numbers.of(*block as usize));
    control.spend(states.len() + partition.block_of.len())?;
    Ok(states)
}

/// In a stable partition each bottom state has all steps of its block, so one of them is enough.
fn block_transitions<W: Word>(
    graph: &Graph<W>,
    partition: &Partition,
    labels: &Labels,
    control: &Control,
) -> Result<Buf<Transition>> {
    let mut lowest_nodes: Buf<u32> = Buf::zeroed(partition.block_count as usize)?;
    for (node, &block) in partition.block_of.iter().enumerate().rev() {
        lowest_nodes[block as usize] = node as u32;
    }
    let most = lowest_nodes.iter().map(|&node| graph.positions(node).len()).sum();
    let mut transitions = Buf::with_capacity(most)?;
    let mut steps: Buf<u64> = Buf::new();
    for (&node, source) in lowest_nodes.iter().zip(0..) {
        graph.prefetch_rows(&lowest_nodes[source as usize..]);
        steps.clear();
        steps.extend(graph.edges_of(node).iter().map(|&edge| {
            let label = labels.number(graph.packing.label(edge));
            let target = partition.block_of[graph.packing.target(edge) as usize];
            u64::from(label) << 32 | u64::from(target)
        }))?;
        control.spend(steps.len() + 1)?;
        let unpack = |&step: &u64| Transition::new(source, (step >> 32) as u32, step as u32);
        transitions.extend(sort::into_set(&mut steps)?.iter().map(unpack))?;
    }
    Ok(transitions)
}
