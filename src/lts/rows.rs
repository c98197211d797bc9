//! The steps of each state of a system as the host gave it.

use crate::error::Result;
use crate::lts::reduction::KeptStates;
use crate::lts::store::{Sources, with_edges};
use crate::lts::{Lts, Transition};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;
use crate::runtime::sort;

/// A transition with its label index, and its position among those of the system.
#[derive(Clone, Copy)]
pub(crate) struct Stored {
    pub transition: Transition,
    pub position: u32,
}

/// Each state has a row, except that the unmentioned states of a sparse system share one.
pub(crate) struct Rows<'a> {
    lts: &'a Lts,
    kept: Option<KeptStates>,
    starts: Buf<u32>,
    /// The positions in the order of the rows. Empty if that is their own order.
    positions: Buf<u32>,
}

impl<'a> Rows<'a> {
    pub fn new(lts: &'a Lts, control: &Control) -> Result<Self> {
        let store = &lts.store;
        let mut rows = Self { lts, kept: None, starts: Buf::new(), positions: Buf::new() };
        if lts.state_count as usize / 8 > store.len() + 1 {
            let mut states = Buf::filled(1, lts.initial_state)?;
            states.extend(store.iter().flat_map(|step| [step.source, step.target]))?;
            control.spend(states.len())?;
            sort::keep_set(&mut states, 0);
            rows.kept = Some(KeptStates::new(states)?);
        }

        let count = rows.kept.as_ref().map_or(lts.state_count, KeptStates::count) as usize;
        if let (Sources::Grouped { starts }, None) = (&store.sources, &rows.kept) {
            rows.starts = Buf::with_capacity(count + 1)?;
            rows.starts.extend_from_slice(starts)?;
            rows.starts.resize(count + 1, store.len() as u32)?;
            return control.spend(count).map(|()| rows);
        }

        // Counting two places ahead makes each row's start the cursor of the row before it.
        let mut starts: Buf<u32> = Buf::zeroed(count + 2)?;
        let is_listed = matches!(store.sources, Sources::Listed(_));
        for step in store.iter() {
            starts[rows.row_of(step.source) as usize + 1 + usize::from(is_listed)] += 1;
            control.spend(1)?;
        }
        sort::counts_to_ends(&mut starts, 0);
        if is_listed {
            rows.positions = Buf::zeroed(store.len())?;
            for (step, position) in store.iter().zip(0..) {
                let cursor = &mut starts[rows.row_of(step.source) as usize + 1];
                rows.positions[*cursor as usize] = position;
                *cursor += 1;
                control.spend(1)?;
            }
        }
        starts.truncate(count + 1);
        Ok(Self { starts, ..rows })
    }

    pub fn count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    #[inline]
    pub fn row_of(&self, state: u32) -> u32 {
        self.kept.as_ref().map_or(state, |kept| kept.new_number(state))
    }

    /// A state for each row in turn.
    pub fn states(&self) -> impl Iterator<Item = u32> {
        let state = |row| self.kept.as_ref().map_or(row, |kept| kept.old_number(row as usize));
        (0..self.count()).map(state)
    }

    /// The steps of a state, in the order in which they were added.
    #[inline]
    pub fn steps(&self, source: u32) -> impl ExactSizeIterator<Item = Stored> {
        let (store, row) = (&self.lts.store, self.row_of(source) as usize);
        (self.starts[row]..self.starts[row + 1]).map(move |at| {
            let position = self.positions.get(at as usize).copied().unwrap_or(at);
            with_edges!(&store.edges, |edges| {
                let edge = edges[position as usize];
                let (label, target) = (store.packing.label(edge), store.packing.target(edge));
                Stored { transition: Transition::new(source, label, target), position }
            })
        })
    }
}
