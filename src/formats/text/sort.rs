//! Sorts names eight bytes at a time.
//!
//! Labels share long prefixes, and comparing two of them where they lie misses the cache. So the
//! sort works on a copy of the next eight bytes, and goes deeper only among names that tie.

use crate::error::Result;
use crate::lts::Names;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

#[derive(Clone, Copy)]
struct Item {
    /// The next bytes, padded with zeroes, and how many of them are real.
    key: (u64, u8),
    label: u32,
}

/// For each of the labels from 1 on, its place from 1 on in the byte order of the names.
pub(in crate::formats) fn ranks(names: &Names, control: &Control) -> Result<Buf<u32>> {
    let mut items = Buf::collect(names.iter().map(|(label, _)| Item { key: (0, 0), label }))?;
    let mut ties = Buf::new();
    ties.push((0..items.len(), 0))?;
    while let Some((range, depth)) = ties.pop() {
        let mut start = range.start;
        let group = &mut items[range];
        for item in group.iter_mut() {
            let rest = &names.name(item.label).expect("the label is named")[depth..];
            let (mut bytes, length) = ([0; 8], rest.len().min(8));
            bytes[..length].copy_from_slice(&rest[..length]);
            item.key = (u64::from_be_bytes(bytes), length as u8);
            control.spend(1)?;
        }
        group.sort_unstable_by_key(|item| item.key);
        // No two names are the same, so those that tie have all eight bytes.
        for tie in group.chunk_by(|one, other| one.key == other.key) {
            if tie.len() > 1 {
                ties.push((start..start + tie.len(), depth + 8))?;
            }
            start += tie.len();
        }
    }
    let mut ranks = Buf::zeroed(items.len())?;
    items.iter().zip(1..).for_each(|(item, rank)| ranks[item.label as usize - 1] = rank);
    Ok(ranks)
}
