//! The action names to hide, and which of them have occurred.

use super::warning::Warning;
use crate::error::Result;
use crate::lts::Names;
use crate::lts::actions::action_names;
use crate::runtime::memory::{Bits, Buf};

pub(super) struct Hiding<'a> {
    list: &'a [&'a [u8]],
    names: Names,
    matched: Bits,
}

impl<'a> Hiding<'a> {
    pub fn new(list: &'a [&'a [u8]]) -> Result<Self> {
        let mut names = Names::default();
        list.iter().try_for_each(|name| names.intern(name, name).map(drop))?;
        Ok(Self { list, matched: Bits::new(names.len() + 1)?, names })
    }

    /// For the text of an action.
    pub fn hides(&mut self, action: &[u8]) -> bool {
        !self.list.is_empty()
            && action_names(action).map(|name| self.hides_name(name)).contains(&true)
    }

    pub fn hides_name(&mut self, name: &[u8]) -> bool {
        self.names.label(name).map(|at| self.matched.insert(at)).is_some()
    }

    pub fn report_unmatched(&mut self, warnings: &mut Buf<Warning<'a>>) -> Result<()> {
        for &name in self.list {
            // Marking it keeps a name that is listed twice from being reported twice.
            if self.names.label(name).is_some_and(|at| self.matched.insert(at)) {
                warnings.push(Warning::NothingToHide(name))?;
            }
        }
        Ok(())
    }
}
