//! Adjacency lists in one array.

use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// A list of items for each state.
pub(crate) struct Lists<T> {
    starts: Buf<usize>,
    items: Buf<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Groups `entries` by their state, and keeps their order otherwise.
    pub fn new(
        state_count: u32,
        entries: impl Iterator<Item = (u32, T)> + Clone,
        control: &Control,
    ) -> Result<Self> {
        let mut starts: Buf<usize> = Buf::zeroed(state_count as usize + 2)?;
        entries.clone().for_each(|(state, _)| starts[state as usize + 2] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut items = Buf::filled(starts[starts.len() - 1], T::default())?;
        control.spend(starts.len() + items.len())?;
        for (state, item) in entries {
            let next = &mut starts[state as usize + 1];
            items[*next] = item;
            *next += 1;
            control.spend(1)?;
        }
        Ok(Self { starts, items })
    }

    #[inline]
    pub fn of(&self, state: u32) -> &[T] {
        &self.items[self.starts[state as usize]..self.starts[state as usize + 1]]
    }

    pub fn of_mut(&mut self, state: u32) -> &mut [T] {
        &mut self.items[self.starts[state as usize]..self.starts[state as usize + 1]]
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// Each item with its state.
    pub fn entries(&self) -> impl Iterator<Item = (u32, T)> + Clone {
        let states = 0..(self.starts.len() - 2) as u32;
        states.flat_map(|state| self.of(state).iter().map(move |&item| (state, item)))
    }

    /// The items of all states.
    pub fn all(&self) -> &[T] {
        &self.items
    }

    pub fn all_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
