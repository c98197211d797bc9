//! What an `.lts` file declares, and the term that each of its labels is.

use super::terms::{Images, Interner, Term, Terms};
use super::{Names, TAU};
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::{Buf, Map};

pub(crate) struct Vocabulary {
    /// Of the file format, which decides how numbers are built.
    pub version: u16,
    pub terms: Terms,
    pub declarations: Declarations,
    /// By label number, from tau on.
    pub labels: Buf<LabelTerm>,
}

#[derive(Default)]
pub(crate) struct Declarations {
    /// The sorts, aliases, constructors, mappings and equations, and how many there are of each.
    pub data: Buf<Term>,
    pub data_counts: [usize; 5],
    /// Two lists.
    pub parameters: Term,
    pub actions: Term,
}

#[derive(Clone, Copy)]
pub(crate) struct LabelTerm {
    /// A list of `Action(ActId(name, sorts), arguments)`.
    pub actions: Term,
    pub time: Term,
    /// If not, the label's name is only a stand-in.
    pub is_printed: bool,
}

impl Vocabulary {
    pub fn bytes(&self) -> usize {
        self.terms.bytes() + self.declarations.data.bytes() + self.labels.bytes()
    }

    pub fn try_clone(&self) -> Result<Self> {
        let data = Buf::copy_of(&self.declarations.data)?;
        Ok(Self {
            version: self.version,
            terms: self.terms.try_clone()?,
            declarations: Declarations { data, ..self.declarations },
            labels: Buf::copy_of(&self.labels)?,
        })
    }

    /// A number for each label, which is the same for equal labels if `joint` is. With
    /// `only_sorts`, the labels count as equal if their actions have the same declarations.
    fn keys(&self, joint: &mut Interner, only_sorts: bool, control: &Control) -> Result<Buf<Term>> {
        let (mut keys, mut parts, mut copies) = (Buf::new(), Buf::new(), Images::default());
        for label in &self.labels {
            let mut import = |term| joint.import(&self.terms, &mut copies, term, control);
            parts.clear();
            for action in self.terms.elements(label.actions) {
                let part = if only_sorts { self.terms.arguments(action)[0] } else { action };
                parts.push(import(part)?)?;
            }
            let time = import(if only_sorts { self.labels[0].time } else { label.time })?;
            keys.push(joint.sorted_label(&mut parts, time)?)?;
            control.spend(1 + parts.len())?;
        }
        Ok(keys)
    }
}

/// If both systems come from `.lts` files: for each label of the second, the label of the first that
/// is the same term, or else [`TAU`]. Names cannot tell, as the Pos 1 and the Nat 1 print alike.
pub(super) fn twins([first, second]: [&Names; 2], control: &Control) -> Result<Buf<u32>> {
    let (Some(one), Some(other)) = (&first.vocabulary, &second.vocabulary) else {
        return Ok(Buf::new());
    };
    // Two versions have different terms for one number, so there the text must stand in for values.
    let only_sorts = one.version != other.version;
    let mut joint = Interner::default();
    let own_keys = one.keys(&mut joint, only_sorts, control)?;
    let other_keys = other.keys(&mut joint, only_sorts, control)?;
    let mut by_key = Map::default();
    own_keys.iter().zip(0..).try_for_each(|(&key, label)| by_key.insert(key, label))?;
    let twin = |(&key, label): (&Term, u32)| {
        if !only_sorts {
            return by_key.get(key);
        }
        let namesake = first.label(second.name(label)?)?;
        (own_keys.get(namesake as usize) == Some(&key)).then_some(namesake)
    };
    Buf::collect(other_keys.iter().zip(0..).map(|entry| twin(entry).unwrap_or(TAU)))
}
