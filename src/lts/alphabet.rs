//! One numbering for the labels of two systems.
//!
//! Labels match by name. A label without a name borrows the one that the other system gives its
//! number, unless its own system uses that name already. If it still has none, it matches by
//! number. A multi-action also matches its sorted form, which is the name that a file gives it.
//! Between two `.lts` files, labels match by their terms instead. None of this depends on the order
//! of the systems.

use crate::error::{Result, error};
use crate::lts::actions::Splitter;
use crate::lts::vocabulary::twins;
use crate::lts::{Names, TAU};
use crate::runtime::control::Control;
use crate::runtime::memory::{Buf, Map};

/// What identifies a visible label across the systems.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Action<'a> {
    Named(&'a [u8]),
    Numbered(u32),
}

/// Numbers the visible actions from 1, as they are met.
pub(crate) struct Alphabet<'a> {
    names: [&'a Names; 2],
    by_label: [Map<u32, u32>; 2],
    /// With true for a label of the second system that only shares its name with one of the first.
    by_action: Map<(Action<'a>, bool), u32>,
    twins: Buf<u32>,
    actions: Buf<Action<'a>>,
}

impl<'a> Alphabet<'a> {
    pub fn new(names: [&'a Names; 2], control: &Control) -> Result<Self> {
        Ok(Self {
            names,
            by_label: Default::default(),
            by_action: Map::default(),
            twins: twins(names, control)?,
            actions: Buf::new(),
        })
    }

    /// The joint number of a label of the first (0) or second (1) system.
    pub fn join(&mut self, side: usize, label: u32) -> Result<u32> {
        if label == TAU {
            return Ok(TAU);
        } else if let Some(joint) = self.by_label[side].get(label) {
            return Ok(joint);
        }
        let key = match self.twins.get(label as usize).filter(|_| side == 1) {
            None => (self.identify(side, label)?, false),
            Some(&TAU) => (self.identify(side, label)?, self.has_namesake_with_term(label)),
            Some(&twin) => (self.identify(0, twin)?, false),
        };
        let joint = match self.by_action.get(key) {
            Some(joint) => joint,
            None => {
                self.actions.push(key.0)?;
                self.by_action.insert(key, self.actions.len() as u32)?;
                self.actions.len() as u32
            }
        };
        self.by_label[side].insert(label, joint)?;
        Ok(joint)
    }

    /// What a joint number other than tau stands for.
    pub fn action(&self, joint: u32) -> Action<'a> {
        self.actions[joint as usize - 1]
    }

    /// Whether either system has a visible label of this name.
    pub fn has_name(&self, name: &[u8]) -> bool {
        self.names.iter().any(|names| is_taken(names, name))
    }

    fn has_namesake_with_term(&self, label_of_second: u32) -> bool {
        let [first, second] = self.names;
        let namesake = second.name(label_of_second).and_then(|name| first.label(name));
        namesake.is_some_and(|label| first.term(label).is_some())
    }

    fn identify(&self, side: usize, label: u32) -> Result<Action<'a>> {
        let (own, other) = (self.names[side], self.names[1 - side]);
        if !own.is_printed(label) && own.version() != other.version() {
            let name = own.name(label).unwrap_or_default().escape_ascii();
            return Err(error!(
                Unsupported,
                "the label `{name}` is too long to print, so only an .lts file of the same \
                 version can be compared with this one"
            ));
        }
        let name =
            own.name(label).or_else(|| other.name(label).filter(|name| !is_taken(own, name)));
        let Some(name) = name else { return Ok(Action::Numbered(label)) };
        let mut splitter = Splitter::default();
        let sorted = splitter.retain(name, |_| true)?.map_or(name, |all| all.name);
        let twin =
            other.label(sorted).filter(|&twin| twin != TAU).and_then(|twin| other.name(twin));
        let is_free = !is_taken(other, name) && !is_taken(own, sorted);
        Ok(Action::Named(twin.filter(|_| is_free).unwrap_or(name)))
    }
}

/// The name of label 0 is only a spelling of tau, which a visible label of the other system may have.
fn is_taken(names: &Names, name: &[u8]) -> bool {
    names.label(name).is_some_and(|label| label != TAU)
}
