//! The transitions that a loop is about to visit, listed so that they can be taken in batches.
//!
//! The loops name transitions by four kinds of id, and share one list.

use std::ops::Range;

use super::arrays::Array;
use super::ids::{GatheredPlace, GroupId, Id, IdRange, IncomingId, MemberId, SlotId};
use super::shared::{Shared, ships_with_size};
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Group,
    Slot,
    Incoming,
    Member,
}

const _: () = assert!(ships_with_size::<Shared<Kind>>(4));

/// An id that can be gathered.
pub(super) trait Item: Id {
    const KIND: Kind;
}

impl Item for GroupId {
    const KIND: Kind = Kind::Group;
}

impl Item for SlotId {
    const KIND: Kind = Kind::Slot;
}

impl Item for IncomingId {
    const KIND: Kind = Kind::Incoming;
}

impl Item for MemberId {
    const KIND: Kind = Kind::Member;
}

#[derive(Default)]
pub(super) struct Gathered(Array<GatheredPlace, Shared<Kind>>);

impl Gathered {
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn push<I: Item>(&mut self, item: I) -> Result<()> {
        self.0.push(Shared::new(I::KIND, item.number()))
    }

    #[inline]
    pub fn extend<I: Item>(&mut self, items: Range<I>) -> Result<()> {
        self.0.extend(items.ids().map(|item| Shared::new(I::KIND, item.number())))
    }

    #[inline]
    pub fn retain<I: Item>(&mut self, mut keep: impl FnMut(I) -> bool) {
        self.0.retain(|item| keep(I::new(item.read(I::KIND))));
    }

    #[inline]
    pub fn places(&self) -> Range<GatheredPlace> {
        self.0.all()
    }

    #[inline]
    #[track_caller]
    pub fn at<I: Item>(&self, place: GatheredPlace) -> I {
        I::new(self.0[place].read(I::KIND))
    }

    #[inline]
    pub fn items<I: Item>(&self, places: Range<GatheredPlace>) -> impl Iterator<Item = I> + Clone {
        self.0.range(places).iter().map(|item| I::new(item.read(I::KIND)))
    }
}
