//! The transitions, in the order in which they came.
//!
//! State space generators emit transitions grouped by source. As long as a host does so too, the
//! sources are not stored, and the store already is the graph that the algorithms work on.

use super::Transition;
use super::edge::Packing;
use crate::error::Result;
use crate::runtime::memory::Buf;
use crate::runtime::word::Word;

pub(crate) enum Sources {
    /// State `s` has the edges from `starts[s]` up to the next start, or to the end.
    Grouped { starts: Buf<u32> },
    /// The source of each edge.
    Listed(Buf<u32>),
}

impl Sources {
    pub fn into_list(self, edge_count: usize) -> Result<Buf<u32>> {
        match self {
            Self::Grouped { starts } => list_sources(&starts, edge_count),
            Self::Listed(sources) => Ok(sources),
        }
    }
}

fn list_sources(starts: &[u32], edge_count: usize) -> Result<Buf<u32>> {
    let mut sources = Buf::with_capacity(edge_count)?;
    let ends = starts.iter().skip(1).map(|&end| end as usize).chain([edge_count]);
    ends.zip(0..).try_for_each(|(end, source)| sources.resize(end, source))?;
    Ok(sources)
}

pub(crate) enum Edges {
    Narrow(Buf<u32>),
    Wide(Buf<u64>),
}

/// Evaluates `$body` with `$name` bound to the edges, whichever width they have.
macro_rules! with_edges {
    ($edges:expr, |$name:ident| $body:expr) => {
        match $edges {
            $crate::lts::store::Edges::Narrow($name) => $body,
            $crate::lts::store::Edges::Wide($name) => $body,
        }
    };
}
pub(crate) use with_edges;

/// Transitions whose labels are indices.
pub(crate) struct Store {
    pub sources: Sources,
    pub edges: Edges,
    pub packing: Packing,
}

impl Store {
    pub fn new(state_count: u32) -> Self {
        Self {
            sources: Sources::Grouped { starts: Buf::new() },
            edges: Edges::Narrow(Buf::new()),
            packing: Packing::for_states(state_count),
        }
    }

    pub fn len(&self) -> usize {
        with_edges!(&self.edges, |edges| edges.len())
    }

    pub fn bytes(&self) -> usize {
        let (Sources::Grouped { starts: sources } | Sources::Listed(sources)) = &self.sources;
        sources.bytes() + with_edges!(&self.edges, |edges| edges.bytes())
    }

    pub fn try_clone(&self) -> Result<Self> {
        let sources = match &self.sources {
            Sources::Grouped { starts } => Sources::Grouped { starts: Buf::copy_of(starts)? },
            Sources::Listed(sources) => Sources::Listed(Buf::copy_of(sources)?),
        };
        let edges = match &self.edges {
            Edges::Narrow(edges) => Edges::Narrow(Buf::copy_of(edges)?),
            Edges::Wide(edges) => Edges::Wide(Buf::copy_of(edges)?),
        };
        Ok(Self { sources, edges, packing: self.packing })
    }

    /// Moves the transitions out.
    pub fn take(&mut self) -> Self {
        let empty = Self { packing: self.packing, ..Self::new(0) };
        std::mem::replace(self, empty)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Transition> {
        let mut group = 0;
        (0..self.len()).map(move |position| {
            let source = match &self.sources {
                Sources::Listed(sources) => sources[position],
                Sources::Grouped { starts } => {
                    while starts.get(group + 1).is_some_and(|&next| next as usize <= position) {
                        group += 1;
                    }
                    group as u32
                }
            };
            let edge = match &self.edges {
                Edges::Narrow(edges) => u64::from(edges[position]),
                Edges::Wide(edges) => edges[position],
            };
            Transition::new(source, self.packing.label(edge), self.packing.target(edge))
        })
    }

    pub fn reserve(&mut self, additional: usize) -> Result<()> {
        if let Sources::Listed(sources) = &mut self.sources {
            sources.reserve(additional)?;
        }
        with_edges!(&mut self.edges, |edges| edges.reserve(additional))
    }

    /// Repacks the edges if they cannot hold this many states and labels.
    #[inline]
    pub fn fit(&mut self, state_count: u32, label_count: usize) -> Result<()> {
        let (old, new) = (self.packing, Packing::for_states(state_count));
        if !new.fits_narrow(label_count) {
            self.widen()?;
        }
        if new != old {
            with_edges!(&mut self.edges, |edges| repack(edges, old, new));
            self.packing = new;
        }
        Ok(())
    }

    pub fn widen(&mut self) -> Result<()> {
        if let Edges::Narrow(edges) = &self.edges {
            self.edges = Edges::Wide(Buf::collect(edges.iter().map(|&edge| u64::from(edge)))?);
        }
        Ok(())
    }

    /// Adds all of `batch` or, on failure, none. The store must [fit](Self::fit) it.
    #[inline]
    pub fn append(&mut self, batch: &[Transition], index_of: impl Fn(u32) -> u32) -> Result<()> {
        let Some(last) = batch.last() else {
            return Ok(());
        };
        let first_position = self.len();
        if let Sources::Grouped { starts } = &self.sources
            && !stays_grouped(starts, first_position, batch)
        {
            self.sources = Sources::Listed(list_sources(starts, first_position)?);
        }
        self.reserve(batch.len())?;
        match &mut self.sources {
            Sources::Listed(sources) => sources.extend(batch.iter().map(|item| item.source))?,
            Sources::Grouped { starts } => {
                let first_new = starts.len();
                starts.resize(last.source as usize + 1, u32::MAX)?;
                note_starts(starts, first_new, batch, first_position as u32);
            }
        }
        let packing = self.packing;
        let parts = batch.iter().map(|item| (index_of(item.label), item.target));
        with_edges!(&mut self.edges, |edges| edges.extend(parts.map(|(a, to)| packing.pack(a, to))))
    }
}

/// A source far beyond the edge count ends the grouping too: its starts could take gigabytes.
#[inline]
fn stays_grouped(starts: &[u32], edge_count: usize, batch: &[Transition]) -> bool {
    let descents = batch.windows(2).filter(|pair| pair[0].source > pair[1].source);
    batch[0].source as usize + 1 >= starts.len()
        && batch[batch.len() - 1].source as usize / 4 <= edge_count + batch.len() + 64
        && descents.count() == 0
}

/// Fills `starts[first_new..]` without a branch that depends on the out-degrees.
#[inline]
fn note_starts(starts: &mut [u32], first_new: usize, batch: &[Transition], first_position: u32) {
    let continued = batch.partition_point(|item| (item.source as usize) < first_new);
    for (offset, item) in batch.iter().enumerate().skip(continued).rev() {
        starts[item.source as usize] = first_position + offset as u32;
    }
    // A state without edges starts where the next one does.
    let mut next = u32::MAX;
    for start in starts[first_new..].iter_mut().rev() {
        next = next.min(*start);
        *start = next;
    }
}

fn repack<W: Word>(edges: &mut [W], old: Packing, new: Packing) {
    for edge in edges {
        *edge = new.pack(old.label(*edge), old.target(*edge));
    }
}
