//! The graph that sets of states are formed on.

use crate::error::Result;
use crate::lts::edge::FIRST_VISIBLE;
use crate::lts::{Labels, TAU, Transition};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// A step of a state or of a set of states.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// The place of the label among those of the graph, in the order of their numbers.
    pub letter: u32,
    pub target: u32,
}

/// What becomes of tau steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tau {
    Ordinary,
    Silent,
}

pub(super) struct Graph {
    /// Where each state's silent edges start, and where its others do.
    starts: Buf<[u32; 2]>,
    edges: Buf<Edge>,
    /// The label of each letter.
    labels: Buf<u32>,
    has_silent_edges: bool,
}

impl Graph {
    /// The transitions come in the order of their sources, and a state's silent ones come first.
    pub fn new(
        state_count: u32,
        transitions: impl Iterator<Item = Transition>,
        tau: Tau,
        control: &Control,
    ) -> Result<Self> {
        let mut starts: Buf<[u32; 2]> = Buf::with_capacity(state_count as usize + 1)?;
        let mut edges = Buf::with_capacity(transitions.size_hint().0)?;
        let (mut seen, mut has_silent_edges) = (Labels::default(), false);
        for Transition { source, label, target } in transitions {
            starts.resize(source as usize + 1, [edges.len() as u32; 2])?;
            edges.push(Edge { letter: seen.intern(label)?, target })?;
            if label == TAU && tau == Tau::Silent {
                starts[source as usize][1] += 1;
                has_silent_edges = true;
            }
            control.spend(1)?;
        }
        starts.resize(state_count as usize + 1, [edges.len() as u32; 2])?;

        let mut labels = Buf::collect(seen.visible().iter().map(|label| label.number))?;
        labels.push(TAU)?;
        labels.sort_unstable();
        let mut letters: Buf<u32> = Buf::zeroed(FIRST_VISIBLE as usize + labels.len())?;
        labels.iter().zip(0..).for_each(|(&label, at)| letters[seen.index(label) as usize] = at);
        edges.iter_mut().for_each(|edge| edge.letter = letters[edge.letter as usize]);
        control.spend(starts.len() + edges.len())?;
        Ok(Self { starts, edges, labels, has_silent_edges })
    }

    pub fn state_count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    pub fn letter_count(&self) -> u32 {
        self.labels.len() as u32
    }

    #[inline]
    pub fn label(&self, letter: u32) -> u32 {
        self.labels[letter as usize]
    }

    pub fn has_silent_edges(&self) -> bool {
        self.has_silent_edges
    }

    #[inline]
    pub fn silent(&self, state: u32) -> &[Edge] {
        let [start, end] = self.starts[state as usize];
        &self.edges[start as usize..end as usize]
    }

    #[inline]
    pub fn visible(&self, state: u32) -> &[Edge] {
        let (start, end) = (self.starts[state as usize][1], self.starts[state as usize + 1][0]);
        &self.edges[start as usize..end as usize]
    }

    pub fn is_stable(&self, state: u32) -> bool {
        self.silent(state).is_empty()
    }

    /// In a quotient, each tau cycle has become such a loop.
    pub fn has_silent_loop(&self, state: u32) -> bool {
        self.silent(state).iter().any(|edge| edge.target == state)
    }
}
