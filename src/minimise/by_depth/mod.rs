//! Refines a quotient round by round, by what its states can do after silent steps.
//!
//! The engines cannot do two things that this module does: it sees through the tau closure, which
//! gives weak bisimilarity, and it remembers when states came apart, which gives formulas. After
//! round k, two states share a block exactly if no formula of depth k tells them apart.
//!
//! Three things keep the closure affordable. Signatures are [shared sets](sets), so a tau path does
//! not copy them. A round recomputes only the signatures that the last one changed. And a state
//! that is alone in its block needs no signature, which in a minimal system is soon true of most.

mod blocks;
mod entries;
mod graph;
mod schedule;
mod sets;
mod signatures;

pub(crate) use blocks::Blocks;
pub(crate) use graph::{Graph, Lists, Step, is_silent};
use schedule::Schedule;
use signatures::Signatures;

use crate::error::Result;
use crate::options::Equivalence;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// What one round can observe.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Logic {
    /// One step.
    Strong,
    /// Silent steps and then one step, with the blocks on both sides of that step.
    Branching,
    /// At most one visible step among silent ones, with the block at the end.
    Weak,
}

impl From<Equivalence> for Logic {
    fn from(equivalence: Equivalence) -> Self {
        match equivalence {
            Equivalence::Strong | Equivalence::Trace => Self::Strong,
            Equivalence::Branching | Equivalence::DpBranching => Self::Branching,
            Equivalence::Weak | Equivalence::DpWeak | Equivalence::WeakTrace => Self::Weak,
        }
    }
}

/// When to give up.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// The highest value that the call's work counter may reach.
    pub work: u64,
    /// The most words of memory that may be held.
    pub words: usize,
}

impl Budget {
    const UNLIMITED: Self = Self { work: u64::MAX, words: usize::MAX };

    pub fn allows(self, words: usize, control: &Control) -> bool {
        control.work() <= self.work && words <= self.words
    }
}

pub(crate) struct Rounds<'a> {
    graph: &'a Graph,
    logic: Logic,
    blocks: Blocks,
    signatures: Signatures<'a>,
    schedule: Schedule,
    /// The size of the signatures at which the stale ones are thrown out, once that is known.
    most_words: Option<usize>,
}

impl<'a> Rounds<'a> {
    pub fn new(graph: &'a Graph, logic: Logic, control: &Control) -> Result<Self> {
        let mut rounds = Self {
            graph,
            logic,
            blocks: Blocks::new(graph.state_count)?,
            signatures: Signatures::new(graph, logic, control)?,
            schedule: Schedule::new(graph.state_count)?,
            most_words: None,
        };
        rounds.start_afresh(control)?;
        Ok(rounds)
    }

    /// The weakly bisimilar states, or a coarser partition as soon as `is_enough` accepts one.
    pub fn weak_blocks(
        graph: &'a Graph,
        is_enough: impl Fn(&Blocks) -> bool,
        control: &Control,
    ) -> Result<Blocks> {
        let patience = control.thresholds().rounds_in_step;
        let is_slow = |blocks: &Blocks| blocks.last_split() >= patience;
        let mut rounds = Self::new(graph, Logic::Weak, control)?;
        rounds.refine(|blocks| is_enough(blocks) || is_slow(blocks), Budget::UNLIMITED, control)?;
        rounds.schedule.delay_costly_blocks(control.thresholds().cheap_turn);
        rounds.refine(is_enough, Budget::UNLIMITED, control)?;
        Ok(rounds.into_blocks())
    }

    pub fn into_blocks(self) -> Blocks {
        self.blocks
    }

    /// Gives up on parting states in the earliest round possible, to get to the same end for less.
    ///
    /// States that come apart in round k still differ in a step, in terms of round k - 1.
    pub fn hurry(&mut self, control: &Control) -> Result<()> {
        self.signatures.sees_past_block = self.logic != Logic::Branching;
        self.schedule.delay_costly_blocks(control.thresholds().cheap_turn);
        self.start_afresh(control)
    }

    /// Refines until the blocks are stable or enough. Returns `false` if the budget ends first,
    /// and then only [`hurry`](Self::hurry) makes it possible to go on.
    pub fn refine(
        &mut self,
        is_enough: impl Fn(&Blocks) -> bool,
        budget: Budget,
        control: &Control,
    ) -> Result<bool> {
        let (mut due, mut moved, mut stale) = (Buf::new(), Buf::new(), Buf::new());
        while !is_enough(&self.blocks) {
            self.schedule.next_round(&mut due)?;
            if due.is_empty() {
                break;
            } else if !self.refresh(&due, budget, control)? {
                return Ok(false);
            }
            self.blocks.begin_round();
            moved.clear();
            for &block in &due {
                self.blocks.split(block, |state| self.signatures.of(state), &mut moved, control)?;
            }
            control.set_done(self.blocks.count().into());
            self.follow_up(&moved, &mut stale, control)?;
        }
        Ok(true)
    }

    fn refresh(&mut self, due: &[u32], budget: Budget, control: &Control) -> Result<bool> {
        for &block in due {
            let work_before = control.work();
            for &state in self.blocks.marked(block) {
                if !self.signatures.refresh(state, &self.blocks, budget, control)? {
                    return Ok(false);
                }
            }
            self.schedule.note_cost(block, control.work() - work_before);
        }
        Ok(true)
    }

    /// Marks the states whose signatures may have changed because `moved` have new blocks.
    fn follow_up(&mut self, moved: &[u32], stale: &mut Buf<u32>, control: &Control) -> Result<()> {
        let words = self.signatures.words();
        let most_words = *self.most_words.get_or_insert(2 * words + 8 * self.graph.size());
        // After so many moves few signatures are left to keep. It happens O(log n) times.
        let eighths = control.thresholds().upheaval_eighths;
        let is_upheaval = moved.len() > self.graph.state_count as usize * eighths / 8;
        if is_upheaval || (words > most_words && !moved.is_empty()) {
            return self.start_afresh(control);
        }
        self.signatures.invalidate(moved, &self.blocks, stale, control)?;
        for &state in stale.iter() {
            if self.blocks.mark(state) {
                self.schedule.add(self.blocks.of(state))?;
            }
        }
        Ok(())
    }

    fn start_afresh(&mut self, control: &Control) -> Result<()> {
        self.signatures.clear();
        self.schedule.clear();
        self.most_words = None;
        for block in 0..self.blocks.count() {
            if self.blocks.mark_all(block) {
                self.schedule.add(block)?;
            }
        }
        control.spend(self.graph.state_count as usize)
    }
}
