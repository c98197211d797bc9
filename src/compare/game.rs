//! The joint quotient as a graph, with the pairs of states that have to be equivalent.
//!
//! A root condition becomes one more such pair: two fresh states with the steps of the initial
//! states, where tau counts as visible. For branching bisimilarity they get all steps, as each must
//! be answered at once. For weak bisimilarity they get the tau steps, as only those are answered
//! differently at the root: by at least one tau step.

use super::joint::Joint;
use crate::error::Result;
use crate::lts::{TAU, Transition};
use crate::minimise::by_depth::{Blocks, Graph, Logic, Rounds, is_silent};
use crate::options::Stage;
use crate::runtime::control::Control;

pub(super) struct Game {
    pub graph: Graph,
    pub logic: Logic,
    /// The blocks of the initial states, and the fresh states.
    pairs: [[u32; 2]; 2],
}

impl Game {
    pub fn new(joint: &Joint, control: &Control) -> Result<Self> {
        let logic = Logic::from(control.options().equivalence);
        let fresh = [0, 1].map(|side| joint.quotient.block_count + side);
        let root_steps = joint.root_steps.iter().zip(fresh).flat_map(|(steps, source)| {
            let kept = steps.iter().filter(|step| logic != Logic::Weak || step.0 == TAU);
            kept.map(move |&(label, target)| Transition::new(source, label, target))
        });
        let graph = Graph::new(
            fresh[1] + 1,
            joint.quotient.transitions.iter().copied().chain(root_steps),
            |step| logic != Logic::Strong && step.source < fresh[0] && is_silent(step),
            control,
        )?;
        Ok(Self { graph, logic, pairs: [joint.roots, fresh] })
    }

    /// The pair that came apart first, if any did.
    pub fn parted_pair(&self, blocks: &Blocks) -> Option<[u32; 2]> {
        let parted = |&pair: &[u32; 2]| Some((blocks.parting(pair[0], pair[1])?, pair));
        self.pairs.iter().filter_map(parted).min().map(|(_, pair)| pair)
    }

    /// Whether the state's moves start without silent steps, in a formula too.
    pub fn moves_at_once(&self, state: u32) -> bool {
        self.logic == Logic::Strong || self.pairs[1].contains(&state)
    }

    /// Decides a weak equivalence, and returns the blocks that refute it, if any do.
    pub fn weak_refutation(&self, control: &Control) -> Result<Option<Blocks>> {
        control.begin(Stage::Refine, 0)?;
        let is_parted = |blocks: &Blocks| self.parted_pair(blocks).is_some();
        Ok(Some(Rounds::weak_blocks(&self.graph, is_parted, control)?).filter(is_parted))
    }
}
