//! The states that the initial state can reach.
//!
//! A generator numbers states as it finds them, so each has a lower predecessor. One pass over the
//! edges in their order confirms that. A breadth-first search takes over where it does not hold.

use super::Graph;
use crate::Result;
use crate::lts::edge::Word;
use crate::memory::Buf;
use crate::parallel::Worker;

const STATES_PER_REPORT: usize = 4096;

/// Returns which states are reachable, or `None` if all are.
pub(super) fn reachable<W: Word>(
    graph: &Graph<W>,
    initial_state: u32,
    worker: &Worker,
) -> Result<Option<Buf<bool>>> {
    let mut seen = Buf::zeroed(graph.node_count() as usize)?;
    seen[initial_state as usize] = true;
    let expanded = expand_in_order(graph, &mut seen, worker)?;
    if expanded < seen.len() {
        search(graph, &mut seen, expanded, worker)?;
    }
    Ok(seen[expanded..].contains(&false).then_some(seen))
}

/// Follows the edges of the states 0, 1, 2, ... up to the first unseen one, which it returns.
fn expand_in_order<W: Word>(graph: &Graph<W>, seen: &mut [bool], worker: &Worker) -> Result<usize> {
    let (mut next, mut work) = (0, 0);
    loop {
        let run = seen[next..].iter().take(STATES_PER_REPORT).take_while(|&&seen| seen).count();
        let edges = &graph.edges[graph.starts[next] as usize..graph.starts[next + run] as usize];
        edges.iter().for_each(|&edge| seen[graph.packing.target(edge) as usize] = true);
        next += run;
        work += run + edges.len();
        if run == 0 || work >= STATES_PER_REPORT {
            worker.spend(std::mem::take(&mut work))?;
        }
        if run == 0 {
            return Ok(next);
        }
    }
}

/// Continues from the seen states that are not among the first `expanded`.
fn search<W: Word>(
    graph: &Graph<W>,
    seen: &mut [bool],
    expanded: usize,
    worker: &Worker,
) -> Result<()> {
    // Every target is written to the queue, and stays only if it is new: there is no branch to miss.
    let mut queue: Buf<u32> = Buf::zeroed(seen.len() - expanded + 1)?;
    let mut end = 0;
    for (state, &seen) in seen.iter().enumerate().skip(expanded) {
        queue[end] = state as u32;
        end += usize::from(seen);
    }
    let (mut next, mut work) = (0, seen.len());
    while next < end {
        graph.prefetch_rows(&queue[next..end]);
        let row = graph.edges_of(queue[next]);
        for &edge in row {
            let target = graph.packing.target(edge);
            queue[end] = target;
            end += usize::from(!std::mem::replace(&mut seen[target as usize], true));
        }
        next += 1;
        work += row.len() + 1;
        if next % STATES_PER_REPORT == 0 {
            worker.spend(std::mem::take(&mut work))?;
        }
    }
    worker.spend(work)
}
