//! Looks for a pair of a left state and a set of right states at which a preorder fails.
//!
//! This is the antichain algorithm of Laveaux, Groote and Willemse, "Correct and efficient
//! antichain algorithms for refinement checking" (LMCS 2021), with two changes. Both systems lie in
//! one quotient, so a pair is settled as soon as its set holds its state. And the pairs are taken
//! in levels of equally many visible steps, so the first violation is a shortest one.

use super::acceptances::Acceptances;
use super::antichain::Antichain;
use super::counterexample::Violation;
use super::graph::{Edge, Graph};
use super::sets::Set;
use super::subsets::{Subsets, blame_blow_up};
use crate::error::{Result, error};
use crate::lts::reduction::Reduction;
use crate::options::{Preorder, Stage};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// A counterexample in the quotient.
pub(crate) struct Witness {
    /// The left state that the path starts in.
    pub start: u32,
    /// The label and the target of each step.
    pub path: Buf<(u32, u32)>,
    pub violation: Violation,
    /// For a refusal, the labels of each stable right state.
    pub acceptances: Buf<Buf<u32>>,
}

/// Decides whether the first state of each of `claims` refines the second. `quotient` is one by the
/// preorder's bisimilarity.
pub(crate) fn find_violation(
    quotient: &Reduction,
    claims: &[[u32; 2]],
    preorder: Preorder,
    control: &Control,
) -> Result<Option<Witness>> {
    if claims.iter().all(|[left, right]| left == right) {
        return Ok(None);
    }
    control.begin(Stage::Search, 0)?;
    let transitions = quotient.transitions.iter().copied();
    let graph = &Graph::new(quotient.block_count, transitions, preorder.into(), control)?;
    let mut search = Search {
        graph,
        preorder,
        control,
        subsets: Subsets::new(graph, control)?,
        acceptances: Acceptances::new(graph)?,
        antichain: Antichain::new(graph.state_count())?,
        pairs: Buf::new(),
        level_start: 0,
        known: Buf::new(),
        set_edges: Buf::new(),
    };
    let (outcome, count) = (search.run(claims), search.pairs.len());
    drop(search);
    outcome.map_err(|error| blame_blow_up(error, count, "pairs of a state and a set", graph))
}

const NO_PARENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Pair {
    state: u32,
    /// The right states after the trace that led to `state`.
    set: Set,
    parent: u32,
    /// The letter of the step from the parent.
    letter: u32,
    is_settled: bool,
}

/// What has been worked out for a set.
#[derive(Clone, Copy, Default)]
struct Known {
    /// Where its edges start among those of all sets, and how many they are.
    edges: Option<(usize, u32)>,
    diverges: Option<bool>,
}

struct Search<'a> {
    graph: &'a Graph,
    preorder: Preorder,
    control: &'a Control<'a>,
    subsets: Subsets<'a>,
    acceptances: Acceptances<'a>,
    antichain: Antichain,
    /// All pairs, level by level.
    pairs: Buf<Pair>,
    /// The first pair of the level that new pairs join.
    level_start: u32,
    known: Buf<Known>,
    set_edges: Buf<Edge>,
}

impl Search<'_> {
    fn run(&mut self, claims: &[[u32; 2]]) -> Result<Option<Witness>> {
        for &[left, right] in claims {
            let set = self.subsets.close(right)?;
            self.add(NO_PARENT, Edge { letter: 0, target: left }, set)?;
        }
        while (self.level_start as usize) < self.pairs.len() {
            let mut level = self.level_start..self.level_start;
            while (level.end as usize) < self.pairs.len() {
                if let Some(violation) = self.examine(level.end)? {
                    return self.witness(level.end, violation, None).map(Some);
                }
                level.end += 1;
            }
            self.level_start = level.end;
            for pair in level {
                if let Some(edge) = self.advance(pair)? {
                    return self.witness(pair, Violation::Step, Some(edge)).map(Some);
                }
            }
        }
        Ok(None)
    }

    /// Checks what a pair does without a visible step, and adds where its silent steps lead.
    fn examine(&mut self, pair: u32) -> Result<Option<Violation>> {
        let Pair { state, set, is_settled, .. } = self.pairs[pair as usize];
        self.control.spend(1)?;
        if is_settled {
            return Ok(None);
        } else if self.preorder == Preorder::FailuresDivergence {
            if self.diverges(set)? {
                self.pairs[pair as usize].is_settled = true;
                return Ok(None);
            } else if self.graph.has_silent_loop(state) {
                return Ok(Some(Violation::Divergence));
            }
        }
        if self.preorder.sees_refusals()
            && self.graph.is_stable(state)
            && !self.acceptances.is_matched((state, set), &self.subsets.sets, self.control)?
        {
            return Ok(Some(Violation::Refusal));
        }
        self.graph.silent(state).iter().try_for_each(|&edge| self.add(pair, edge, set))?;
        Ok(None)
    }

    /// Adds where the visible steps of a pair lead, or returns one that its set cannot follow.
    fn advance(&mut self, pair: u32) -> Result<Option<Edge>> {
        let Pair { state, set, is_settled, .. } = self.pairs[pair as usize];
        if is_settled || self.graph.visible(state).is_empty() {
            return Ok(None);
        }
        let (start, count) = self.edges_of(set)?;
        for &edge in self.graph.visible(state) {
            let answers = &self.set_edges[start..][..count as usize];
            let Ok(at) = answers.binary_search_by_key(&edge.letter, |answer| answer.letter) else {
                return Ok(Some(edge));
            };
            let set = self.subsets.close(answers[at].target)?;
            self.add(pair, edge, set)?;
        }
        Ok(None)
    }

    fn add(&mut self, parent: u32, Edge { letter, target: state }: Edge, set: Set) -> Result<()> {
        let Self { pairs, subsets: Subsets { sets, .. }, control, .. } = self;
        control.spend(4)?;
        if sets.contains(set, state) {
            return Ok(());
        }
        let number = pairs.len() as u32;
        if number == NO_PARENT {
            return Err(error!(TooLarge, "the search has too many pairs"));
        }
        // A pair of an earlier level goes on, since it may fail in fewer steps.
        let supersede = |old: u32| pairs[old as usize].is_settled |= old >= self.level_start;
        if self.antichain.insert((state, set), number, sets, supersede, control)? {
            pairs.push(Pair { state, set, parent, letter, is_settled: false })?;
            control.set_done(pairs.len() as u64);
        }
        Ok(())
    }

    fn known(&mut self, set: Set) -> Result<Known> {
        self.known.resize(self.subsets.sets.count(), Known::default())?;
        Ok(self.known[set as usize])
    }

    fn edges_of(&mut self, set: Set) -> Result<(usize, u32)> {
        if let Some(edges) = self.known(set)?.edges {
            return Ok(edges);
        }
        let start = self.set_edges.len();
        self.subsets.list_edges(set, &mut self.set_edges)?;
        let count = (self.set_edges.len() - start) as u32;
        Ok(*self.known[set as usize].edges.insert((start, count)))
    }

    fn diverges(&mut self, set: Set) -> Result<bool> {
        if let Some(diverges) = self.known(set)?.diverges {
            return Ok(diverges);
        }
        let mut diverges = false;
        for state in self.subsets.sets.members(set) {
            diverges |= self.graph.has_silent_loop(state);
            self.control.spend(1 + self.graph.silent(state).len())?;
        }
        Ok(*self.known[set as usize].diverges.insert(diverges))
    }

    fn witness(&mut self, end: u32, violation: Violation, last: Option<Edge>) -> Result<Witness> {
        let (graph, mut pair) = (self.graph, self.pairs[end as usize]);
        let mut acceptances = Buf::new();
        if violation == Violation::Refusal {
            for state in self.subsets.sets.members(pair.set) {
                if graph.is_stable(state) {
                    acceptances.push(self.acceptances.labels(state, self.control)?)?;
                }
                self.control.spend(1)?;
            }
        }
        let mut path = Buf::collect(last.map(|edge| (graph.label(edge.letter), edge.target)))?;
        while pair.parent != NO_PARENT {
            path.push((graph.label(pair.letter), pair.state))?;
            pair = self.pairs[pair.parent as usize];
            self.control.spend(1)?;
        }
        path.reverse();
        Ok(Witness { start: pair.state, path, violation, acceptances })
    }
}
