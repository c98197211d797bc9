//! The two widths that the algorithms are generic over.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{BitAnd, BitOr, Not, Shl, Shr};

use super::memory::Zeroable;

/// `u32` or `u64`.
pub(crate) trait Word:
    Copy
    + Ord
    + Hash
    + Debug
    + Send
    + Sync
    + Zeroable
    + From<u32>
    + Into<u64>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Not<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
    + 'static
{
    /// The low 32 bits.
    #[inline]
    fn low(self) -> u32 {
        self.into() as u32
    }

    /// The words as they are, if they have 32 bits.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn narrow(_: &[Self]) -> Option<&[u32]> {
        None
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn narrow_mut(_: &mut [Self]) -> Option<&mut [u32]> {
        None
    }
}

impl Word for u32 {
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn narrow(words: &[Self]) -> Option<&[u32]> {
        Some(words)
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn narrow_mut(words: &mut [Self]) -> Option<&mut [u32]> {
        Some(words)
    }
}

impl Word for u64 {}
