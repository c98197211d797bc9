//! What is known about the truth of formulas in states, without looking further.

use super::dag::{Dag, Formula, Node, TRUE};
use crate::error::Result;
use crate::minimise::weak::graph::Sources;
use crate::minimise::weak::runs;
use crate::runtime::control::Control;
use crate::runtime::memory::{Buf, Map};

/// A formula and a state.
pub(super) type Question = (Formula, u32);

/// So many states in a row share an entry, as a deep formula may be asked of nearly all.
const GROUP: u32 = u32::BITS;

/// The answers that have been found.
#[derive(Default)]
pub(super) struct Answers(Map<Question, Group>);

#[derive(Clone, Copy, Default)]
struct Group {
    is_known: u32,
    holds: u32,
}

impl Answers {
    /// The memory held, in words.
    pub fn words(&self) -> usize {
        self.0.bytes() / size_of::<u64>()
    }

    pub fn get(&self, (formula, state): Question) -> Option<bool> {
        let (group, bit) = (self.0.get((formula, state / GROUP))?, 1 << (state % GROUP));
        (group.is_known & bit != 0).then_some(group.holds & bit != 0)
    }

    pub fn insert(&mut self, (formula, state): Question, holds: bool) -> Result<()> {
        let key = (formula, state / GROUP);
        let mut group = self.0.get(key).unwrap_or_default();
        group.is_known |= 1 << (state % GROUP);
        group.holds |= u32::from(holds) << (state % GROUP);
        self.0.insert(key, group)
    }
}

/// Answers for the formulas that ask for one action many times in a row. To follow such a run from
/// each of its states would take quadratic time.
pub(super) struct Runs<'a> {
    sources: &'a Sources,
    /// The label and length of each formula's run. The length is 0 if it is something else.
    asked: Buf<(u32, u32)>,
    /// The longest runs of all states, for the labels that have been asked for.
    longest: Buf<Buf<u32>>,
    index_of: Map<u32, usize>,
}

impl<'a> Runs<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Self { sources, asked: Buf::new(), longest: Buf::new(), index_of: Map::default() }
    }

    /// Looks at the formulas that are new.
    pub fn catch_up(&mut self, dag: &Dag) -> Result<()> {
        for formula in self.asked.len()..dag.count() {
            let step = match dag.node(formula as Formula) {
                Node::Silently(step) => Some(dag.node(step)),
                node => Some(node).filter(|_| self.sources.silent.is_empty()),
            };
            self.asked.push(match step {
                Some(Node::Step(label, TRUE)) => (label, 1),
                Some(Node::Step(label, rest)) => match self.asked[rest as usize] {
                    (same, length @ 1..) if same == label => (label, length + 1),
                    _ => (0, 0),
                },
                _ => (0, 0),
            })?;
        }
        Ok(())
    }

    pub fn get(&mut self, (formula, state): Question, control: &Control) -> Result<Option<bool>> {
        let (label, length) = self.asked[formula as usize];
        if length < control.thresholds().long_run {
            return Ok(None);
        }
        let index = self.index_of.get(label).unwrap_or(self.longest.len());
        if index == self.longest.len() {
            self.longest.push(runs::longest(self.sources, label, control)?)?;
            self.index_of.insert(label, index)?;
        }
        Ok(Some(self.longest[index][state as usize] >= length))
    }
}
