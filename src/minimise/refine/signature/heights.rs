//! Ranks the nodes of an acyclic graph by their height: the most visible steps on a path from them.

use super::layers::Layers;
use crate::error::Result;
use crate::minimise::prepare::Graph;
use crate::runtime::control::Control;
use crate::runtime::cpu::prefetch;
use crate::runtime::memory::Buf;
use crate::runtime::sort;
use crate::runtime::word::Word;

/// A node's mark is one of these, until it is its height counted from 1.
const UNSEEN: u32 = 0;
const ON_PATH: u32 = u32::MAX;

/// A node on the search's path, with the first edge that it has not dealt with.
#[derive(Clone, Copy)]
struct Visit {
    node: u32,
    next_edge: u32,
    height: u32,
}

/// The layers of equal height from the lowest up, or `None` as soon as a cycle shows.
pub(super) fn by_height<W: Word>(graph: &Graph<W>, control: &Control) -> Result<Option<Layers>> {
    if graph.edges.len() > control.thresholds().most_edges_for_heights {
        return Ok(None);
    }
    let Some((heights, highest)) = measure(graph, control)? else { return Ok(None) };
    let mut free: Buf<u32> = Buf::zeroed(highest as usize)?;
    heights.iter().for_each(|&height| free[height as usize - 1] += 1);
    sort::counts_to_starts(&mut free);
    let mut nodes = Buf::zeroed(heights.len())?;
    for (&height, node) in heights.iter().zip(0..) {
        let position = &mut free[height as usize - 1];
        nodes[*position as usize] = node;
        *position += 1;
    }
    control.spend(2 * nodes.len())?;
    let starts = [0].into_iter().chain(free.iter().copied());
    Layers::new(nodes, starts.zip(free.iter().copied())).map(Some)
}

/// Each node's height, and the highest. It searches depth first.
fn measure<W: Word>(graph: &Graph<W>, control: &Control) -> Result<Option<(Buf<u32>, u32)>> {
    let (count, packing) = (graph.node_count(), graph.packing);
    let (mut heights, mut path, mut highest) = (Buf::zeroed(count as usize)?, Buf::new(), 0);
    let marks: &mut [u32] = &mut heights;
    // Starting at the end where the sinks are, most nodes find their successors measured.
    let sinks_come_first = graph.edges_of(0).is_empty();
    for root in (0..count).map(|index| if sinks_come_first { index } else { count - 1 - index }) {
        if marks[root as usize] != UNSEEN {
            continue;
        }
        let begin = |node: u32| Visit { node, next_edge: graph.starts[node as usize], height: 1 };
        let mut visit = begin(root);
        'search: loop {
            let Visit { node, next_edge, mut height } = visit;
            marks[node as usize] = ON_PATH;
            let rest = &graph.edges[next_edge as usize..graph.starts[node as usize + 1] as usize];
            for (&edge, next_edge) in rest.iter().zip(next_edge..) {
                let target = packing.target(edge);
                prefetch(&graph.starts, target as usize);
                match marks[target as usize] {
                    ON_PATH => return Ok(None),
                    UNSEEN => {
                        path.push(Visit { node, next_edge, height })?;
                        control.spend(1)?;
                        visit = begin(target);
                        continue 'search;
                    }
                    below => height = height.max(below + u32::from(!packing.is_internal(edge))),
                }
            }
            (marks[node as usize], highest) = (height, highest.max(height));
            control.spend(1 + graph.positions(node).len())?;
            let Some(parent) = path.pop() else { break };
            visit = parent;
        }
    }
    Ok(Some((heights, highest)))
}
