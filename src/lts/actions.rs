//! The actions in a label: `lock(1)|read` has two, and their order does not matter.

use crate::error::Result;
use crate::runtime::memory::Buf;

/// The name by which an action is hidden: `a` for `a`, `a(1)` and `a !1`.
pub(crate) fn action_name(action: &[u8]) -> &[u8] {
    &action[..memchr::memchr3(b'(', b' ', b'!', action).unwrap_or(action.len())]
}

/// A label with some of its actions left out.
pub(crate) struct Remainder<'a> {
    /// The actions in byte order.
    pub name: &'a [u8],
    /// The actions in the order that the label had.
    pub spelling: &'a [u8],
}

/// Room for taking labels apart.
#[derive(Default)]
pub(crate) struct Splitter {
    /// Where each action starts and ends.
    actions: Buf<(usize, usize)>,
    name: Buf<u8>,
    spelling: Buf<u8>,
}

impl Splitter {
    /// What is left of `label` with only the actions that `keep` accepts, if anything.
    pub fn retain<'a>(
        &'a mut self,
        label: &'a [u8],
        mut keep: impl FnMut(&[u8]) -> bool,
    ) -> Result<Option<Remainder<'a>>> {
        if !label.contains(&b'|') || !self.split(label)? {
            return Ok(keep(label).then_some(Remainder { name: label, spelling: label }));
        }
        self.actions.retain(|&(start, end)| keep(&label[start..end]));
        if self.actions.is_empty() {
            return Ok(None);
        }
        join(&self.actions, label, &mut self.spelling)?;
        self.actions.sort_unstable_by_key(|&(start, end)| &label[start..end]);
        join(&self.actions, label, &mut self.name)?;
        Ok(Some(Remainder { name: &self.name, spelling: &self.spelling }))
    }

    /// Splits at each `|` outside parentheses. Returns false if the label is one plain action,
    /// because its parentheses do not balance or a part is empty.
    fn split(&mut self, label: &[u8]) -> Result<bool> {
        self.actions.clear();
        let (mut start, mut depth) = (0, 0_usize);
        for (at, &byte) in label.iter().enumerate() {
            match byte {
                b'(' => depth += 1,
                b')' if depth == 0 => return Ok(false),
                b')' => depth -= 1,
                b'|' if depth == 0 => {
                    self.actions.push((start, at))?;
                    start = at + 1;
                }
                _ => {}
            }
        }
        self.actions.push((start, label.len()))?;
        Ok(depth == 0 && self.actions.iter().all(|(start, end)| start < end))
    }
}

fn join(actions: &[(usize, usize)], label: &[u8], joined: &mut Buf<u8>) -> Result<()> {
    joined.clear();
    for &(start, end) in actions {
        joined.extend_from_slice(&label[start..end])?;
        joined.push(b'|')?;
    }
    joined.pop();
    Ok(())
}
