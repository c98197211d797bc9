//! The memory limit of the running call.
//!
//! The meter hangs off the thread, so that buffers need not carry it and a call without a limit
//! pays one load for each allocation.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::ptr;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::error::{Result, error};

struct Meter {
    limit: usize,
    held: AtomicUsize,
}

thread_local! {
    static METER: Cell<*const Meter> = const { Cell::new(ptr::null()) };
}

/// A call's limit, on its way to another thread.
#[derive(Clone, Copy)]
pub(crate) struct SharedLimit<'a>(Option<&'a Meter>);

impl SharedLimit<'_> {
    /// Runs `body` on this thread under the limit.
    pub fn apply<T>(self, body: impl FnOnce() -> T) -> T {
        struct Restore(*const Meter);
        impl Drop for Restore {
            fn drop(&mut self) {
                METER.set(self.0);
            }
        }
        let _restore = Restore(METER.replace(self.0.map_or(ptr::null(), ptr::from_ref)));
        body()
    }
}

/// Lends this thread's limit to `body`.
pub(crate) fn share_limit<T>(body: impl FnOnce(&SharedLimit<'_>) -> T) -> T {
    // SAFETY: the pointer is null, or was set by a call of `apply` further up this stack, which
    // borrows the meter until after `body` has returned.
    body(&SharedLimit(unsafe { METER.get().as_ref() }))
}

/// Runs `body` under a limit of its own, of which `held` bytes are taken already.
pub(crate) fn with_limit<T>(
    limit: Option<usize>,
    held: usize,
    body: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let meter = limit.map(|limit| Meter { limit, held: AtomicUsize::new(0) });
    SharedLimit(meter.as_ref()).apply(|| {
        charge(held)?;
        body()
    })
}

pub(super) fn charge(bytes: usize) -> Result<()> {
    share_limit(|shared| {
        let Some(Meter { limit, held }) = shared.0 else {
            return Ok(());
        };
        let within_limit = |held: usize| held.checked_add(bytes).filter(|sum| sum <= limit);
        held.fetch_update(Relaxed, Relaxed, within_limit).map(drop).map_err(|held| {
            error!(
                MemoryLimit,
                "the memory limit of {limit} bytes is too low: {held} are in use and {bytes} more \
                 are needed"
            )
        })
    })
}

pub(super) fn refund(bytes: usize) {
    share_limit(|shared| {
        if let Some(Meter { held, .. }) = shared.0 {
            let _ = held.fetch_update(Relaxed, Relaxed, |held| Some(held.saturating_sub(bytes)));
        }
    });
}
