//! One value on the heap.

use std::ops::Deref;

use super::Buf;
use crate::error::Result;

/// Like `Box`, except that making one can fail.
pub(crate) struct Boxed<T>(Buf<T>);

impl<T> Boxed<T> {
    pub fn new(value: T) -> Result<Self> {
        let mut room = Buf::with_capacity(1)?;
        room.push(value)?;
        Ok(Self(room))
    }
}

impl<T> Deref for Boxed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0[0]
    }
}
