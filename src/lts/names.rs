//! The names of labels. No algorithm looks at them; files and formulas do.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use crate::Result;
use crate::error::error;
use crate::memory::{Buf, Table};

#[derive(Clone, Copy)]
struct Entry {
    label: u32,
    start: usize,
    end: usize,
}

/// A one-to-one map between some labels and their names, which are any bytes.
#[derive(Default)]
pub(crate) struct Names {
    text: Buf<u8>,
    entries: Buf<Entry>,
    by_label: Table<u32>,
    by_name: Table<u32>,
    hasher: RandomState,
}

impl Names {
    pub fn bytes(&self) -> usize {
        self.text.bytes() + self.entries.bytes() + self.by_label.bytes() + self.by_name.bytes()
    }

    pub fn try_clone(&self) -> Result<Self> {
        let mut copy = Self::default();
        self.iter().try_for_each(|(label, name)| copy.insert(label, name))?;
        Ok(copy)
    }

    /// The labels and their names, in the order in which they were named.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (u32, &[u8])> {
        self.entries.iter().map(|entry| (entry.label, &self.text[entry.start..entry.end]))
    }

    pub fn name(&self, label: u32) -> Option<&[u8]> {
        let is_match = |&at: &u32| self.entries[at as usize].label == label;
        let &at = self.by_label.find(self.hasher.hash_one(label), is_match)?;
        Some(name_at(&self.text, &self.entries, at))
    }

    pub fn label(&self, name: &[u8]) -> Option<u32> {
        let is_match = |&at: &u32| name_at(&self.text, &self.entries, at) == name;
        let &at = self.by_name.find(self.hasher.hash_one(name), is_match)?;
        Some(self.entries[at as usize].label)
    }

    pub fn set(&mut self, label: u32, name: &[u8]) -> Result<()> {
        let shown = name.escape_ascii();
        match (self.label(name), self.name(label)) {
            (None, None) => self.insert(label, name),
            (Some(owner), _) if owner == label => Ok(()),
            (Some(owner), _) => {
                Err(error!(InvalidArgument, "the name \"{shown}\" belongs to label {owner}"))
            }
            (None, Some(old)) => {
                let old = old.escape_ascii();
                Err(error!(InvalidArgument, "label {label} is already named \"{old}\""))
            }
        }
    }

    /// Both the label and the name are new.
    fn insert(&mut self, label: u32, name: &[u8]) -> Result<()> {
        let Self { text, entries, by_label, by_name, hasher } = self;
        text.reserve(name.len())?;
        entries.reserve(1)?;
        let hash_label = |&at: &u32| hasher.hash_one(entries[at as usize].label);
        let hash_name = |&at: &u32| hasher.hash_one(name_at(text, entries, at));
        by_name.reserve_one(hash_name)?;

        // Only the first of these steps can still fail, so a failure changes nothing.
        let at = entries.len() as u32;
        by_label.insert(hasher.hash_one(label), at, hash_label)?;
        by_name.insert(hasher.hash_one(name), at, hash_name)?;
        entries.push(Entry { label, start: text.len(), end: text.len() + name.len() })?;
        text.extend_from_slice(name)
    }
}

fn name_at<'a>(text: &'a [u8], entries: &[Entry], at: u32) -> &'a [u8] {
    let entry = entries[at as usize];
    &text[entry.start..entry.end]
}
