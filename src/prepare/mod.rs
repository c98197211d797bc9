//! Turns a stored system into the graph and the first partition that the engines start from.
//!
//! The equivalence ends here: the engines only know branching bisimilarity. Strong bisimilarity
//! is that with tau made visible, and divergence is a visible loop on each contracted tau cycle.

mod contract;
mod graph;
mod group;
mod reach;
mod sparse;

pub(crate) use graph::{Graph, Partition};
pub(crate) use sparse::KeptStates;

use crate::control::{Control, Stage};
use crate::lts::edge::{FIRST_VISIBLE, INTERNAL, Packing, VISIBLE_TAU, Word};
use crate::lts::store::Sources;
use crate::memory::{Buf, Map};
use crate::{Equivalence, Lts, Result, TAU};

/// The node of a state that is not reachable.
pub(crate) const NO_NODE: u32 = u32::MAX;

/// What the engines may rely on: an [`INTERNAL`] edge within a block of `partition` leads to a
/// lower node. So there are no inert cycles, and a block's lowest node is a bottom state.
pub(crate) struct Prepared<W> {
    pub graph: Graph<W>,
    pub partition: Partition,
    pub states: StateMap,
}

/// How the host's states map to nodes.
pub(crate) struct StateMap {
    /// If present, it renumbers the host's states first.
    pub kept: Option<KeptStates>,
    pub node_of: Buf<u32>,
    /// The initial state, as an index into `node_of`.
    pub initial_state: u32,
}

/// Prepares `lts`, whose transitions were moved or copied to `sources` and `edges`.
pub(crate) fn prepare<W: Word>(
    lts: &Lts,
    sources: Sources,
    mut edges: Buf<W>,
    equivalence: Equivalence,
    reachable_only: bool,
    control: &Control,
) -> Result<Prepared<W>> {
    control.begin(Stage::Prepare, 0)?;
    let packing = lts.store.packing;
    apply_hiding(lts, &mut edges, packing, equivalence, control)?;
    let (starts, kept) = group_edges(lts, sources, &mut edges, control)?;
    let graph = Graph { starts, edges, packing, label_count: lts.labels.index_count() };
    let initial_state =
        kept.as_ref().map_or(lts.initial_state, |k| k.new_number(lts.initial_state));

    let reachable = match reachable_only && lts.state_count > 0 {
        true => reach::reachable(&graph, initial_state, control)?,
        false => None,
    };
    let mut classes = Buf::copy_of(&lts.classes)?;
    if !classes.is_empty() {
        classes.resize(lts.state_count as usize, 0)?;
    }
    let divergence = equivalence.preserves_divergence();
    let contract::Contraction { graph, node_of } =
        contract::contract(graph, reachable.as_ref(), &classes, divergence, control)?;
    let partition = partition_by_class(graph.node_count(), &node_of, &classes, control)?;
    Ok(Prepared { graph, partition, states: StateMap { kept, node_of, initial_state } })
}

/// Gives tau and the hidden labels the index that tau has under this equivalence.
fn apply_hiding<W: Word>(
    lts: &Lts,
    edges: &mut [W],
    packing: Packing,
    equivalence: Equivalence,
    control: &Control,
) -> Result<()> {
    let tau = if equivalence == Equivalence::Strong { VISIBLE_TAU } else { INTERNAL };
    if tau == INTERNAL && !lts.labels.visible().iter().any(|label| label.hidden) {
        return Ok(());
    }
    let mut new_index = Buf::filled(lts.labels.index_count(), tau)?;
    for index in (FIRST_VISIBLE..).take(lts.labels.visible().len()) {
        if lts.labels.number(index) != TAU {
            new_index[index as usize] = index;
        }
    }
    for edge in edges.iter_mut() {
        *edge = packing.pack(new_index[packing.label(*edge) as usize], packing.target(*edge));
    }
    control.spend(edges.len())
}

fn group_edges<W: Word>(
    lts: &Lts,
    sources: Sources,
    edges: &mut [W],
    control: &Control,
) -> Result<(Buf<u32>, Option<KeptStates>)> {
    if lts.classes.is_empty() && KeptStates::pay_off(lts.state_count, edges.len()) {
        let mut sources = sources.into_list(edges.len())?;
        let packing = lts.store.packing;
        let kept = KeptStates::renumber(&mut sources, edges, packing, lts.initial_state, control)?;
        return Ok((group::by_source(sources, edges, kept.count(), control)?, Some(kept)));
    }
    let starts = match sources {
        Sources::Listed(sources) => group::by_source(sources, edges, lts.state_count, control)?,
        Sources::Grouped { mut starts } => {
            starts.resize(lts.state_count as usize + 1, edges.len() as u32)?;
            starts
        }
    };
    Ok((starts, None))
}

fn partition_by_class(
    node_count: u32,
    node_of: &[u32],
    classes: &[u32],
    control: &Control,
) -> Result<Partition> {
    let mut block_of = Buf::zeroed(node_count as usize)?;
    let mut block_of_class = Map::default();
    let mut block_count = 0;
    for (&node, &class) in node_of.iter().zip(classes).filter(|&(&node, _)| node != NO_NODE) {
        let block = block_of_class.get(class).unwrap_or(block_count);
        if block == block_count {
            block_of_class.insert(class, block)?;
            block_count += 1;
        }
        block_of[node as usize] = block;
        control.spend(1)?;
    }
    Ok(Partition { block_of, block_count: block_count.max(node_count.min(1)) })
}
