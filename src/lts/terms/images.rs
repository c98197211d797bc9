//! Carries terms over to another table or to a file, each of them once.

use super::{NO_TERM, Term, Terms};
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// The numbers that some terms of one table have elsewhere.
#[derive(Default)]
pub(crate) struct Images {
    /// [`NO_TERM`] for a term that has none yet.
    pub of: Buf<u32>,
    pending: Buf<Term>,
    arguments: Buf<u32>,
}

impl Images {
    /// The image of `root`. For each part of it that has none, `make` gets the term and the images
    /// of its arguments. Arguments are taken from last to first, as mCRL2 writes them.
    #[inline]
    pub fn get_or_make(
        &mut self,
        terms: &Terms,
        root: Term,
        control: &Control,
        mut make: impl FnMut(Term, &[u32]) -> Result<u32>,
    ) -> Result<u32> {
        let Self { of, pending, arguments } = self;
        match of.get(root as usize) {
            Some(&NO_TERM) => {}
            Some(&image) => return Ok(image),
            None => of.resize(root as usize + 1, NO_TERM)?,
        }
        pending.push(root)?;
        while let Some(&term) = pending.last() {
            let depth = pending.len();
            if of[term as usize] == NO_TERM {
                arguments.clear();
                for &argument in terms.arguments(term) {
                    match of[argument as usize] {
                        NO_TERM => pending.push(argument)?,
                        image => arguments.push(image)?,
                    }
                }
                if pending.len() > depth {
                    continue;
                }
                of[term as usize] = make(term, arguments)?;
                control.spend(1 + arguments.len())?;
            }
            pending.pop();
        }
        Ok(of[root as usize])
    }
}
