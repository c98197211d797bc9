//! Tarjan's strongly connected components, without recursion.

use super::graph::{Graph, Step};
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

pub(super) struct Component<'a> {
    pub states: &'a [u32],
    lows: &'a [u32],
}

impl Component<'_> {
    /// Whether a followed step from this component to `target` stays in it.
    #[inline]
    pub fn holds(&self, target: u32) -> bool {
        self.lows[target as usize] != DONE
    }
}

/// A state on the path of the search.
#[derive(Clone, Copy)]
struct Frame {
    state: u32,
    /// The height of the stack of open states, with this one on top.
    height: u32,
    /// The position of its first step that has not been dealt with.
    next: u32,
}

/// Visits the components of the steps that `follows` accepts, each after all that it leads to.
pub(super) fn for_each_component(
    graph: &Graph<'_>,
    follows: impl Fn(u32, Step) -> bool,
    control: &Control,
    mut visit: impl FnMut(Component<'_>) -> Result<()>,
) -> Result<()> {
    // For an open state, the least height of an open state that it is known to reach.
    let mut lows = Buf::filled(graph.states().len(), UNSEEN)?;
    let (mut open, mut path) = (Buf::new(), Buf::new());
    let enter = |state: u32, open: &mut Buf<u32>, lows: &mut [u32]| {
        open.push(state)?;
        lows[state as usize] = open.len() as u32;
        let positions = graph.positions(state);
        control.spend(1 + positions.len())?;
        Ok(Frame { state, height: open.len() as u32, next: positions.start })
    };
    // Most steps of a generated system lead to higher states, so this order keeps paths short.
    for root in graph.states().rev() {
        if lows[root as usize] != UNSEEN {
            continue;
        }
        let mut frame = enter(root, &mut open, &mut lows)?;
        'search: loop {
            let Frame { state, height, next } = frame;
            for position in next..graph.positions(state).end {
                let step = graph.step(position);
                if !follows(state, step) {
                    continue;
                } else if lows[step.target as usize] == UNSEEN {
                    // The search comes back to this step once it has been to the target.
                    path.push(Frame { next: position, ..frame })?;
                    frame = enter(step.target, &mut open, &mut lows)?;
                    continue 'search;
                }
                lows[state as usize] = lows[state as usize].min(lows[step.target as usize]);
            }
            if lows[state as usize] == height {
                let states = &open[height as usize - 1..];
                visit(Component { states, lows: &lows })?;
                states.iter().for_each(|&state| lows[state as usize] = DONE);
                open.truncate(height as usize - 1);
            }
            let Some(parent) = path.pop() else { break };
            frame = parent;
        }
    }
    Ok(())
}
