//! Whether a set of right states can refuse all that a stable left state refuses.

use super::graph::Graph;
use super::sets::{Draft, NO_SET, Set, Sets};
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::{Buf, Map};

pub(super) struct Acceptances<'a> {
    graph: &'a Graph,
    /// Sets of letters.
    sets: Sets,
    draft: Draft,
    /// Each state's acceptance, as far as it was asked for.
    of_state: Buf<Set>,
    /// The acceptances that were matched, each with the set of several states that did so.
    matched: Map<(Set, Set), ()>,
}

impl<'a> Acceptances<'a> {
    pub fn new(graph: &'a Graph) -> Result<Self> {
        Ok(Self {
            graph,
            sets: Sets::new(graph.letter_count())?,
            draft: Draft::new(graph.letter_count())?,
            of_state: Buf::filled(graph.state_count() as usize, NO_SET)?,
            matched: Map::default(),
        })
    }

    /// Whether a stable state of `set`, one of `state_sets`, accepts no more than `state` does.
    pub fn is_matched(
        &mut self,
        (state, set): (u32, Set),
        state_sets: &Sets,
        control: &Control,
    ) -> Result<bool> {
        let own = self.of(state, control)?;
        let is_worth_noting = !state_sets.has_one_member(set);
        if is_worth_noting && self.matched.get((own, set)).is_some() {
            return Ok(true);
        }
        for other in state_sets.members(set) {
            control.spend(self.sets.size(own) + 1)?;
            if !self.graph.is_stable(other) {
                continue;
            }
            let acceptance = self.of(other, control)?;
            if self.sets.is_subset(acceptance, own) {
                if is_worth_noting {
                    self.matched.insert((own, set), ())?;
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The labels of a state, in increasing order.
    pub fn labels(&mut self, state: u32, control: &Control) -> Result<Buf<u32>> {
        let acceptance = self.of(state, control)?;
        Buf::collect(self.sets.members(acceptance).map(|letter| self.graph.label(letter)))
    }

    fn of(&mut self, state: u32, control: &Control) -> Result<Set> {
        let known = &mut self.of_state[state as usize];
        if *known == NO_SET {
            let edges = self.graph.visible(state);
            edges.iter().for_each(|edge| _ = self.draft.insert(edge.letter));
            *known = self.sets.intern(&mut self.draft)?;
            control.spend(edges.len())?;
        }
        Ok(*known)
    }
}
