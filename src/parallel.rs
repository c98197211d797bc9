//! Scoped threads that share the call's memory limit.
//!
//! There is no pool, so no thread outlives a call. A thread that the system refuses to start is
//! no error: the work is always arranged so that the caller's thread can do all of it.

use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::{Result, memory};

/// Nothing recurses, so helpers need little stack.
const STACK_BYTES: usize = 256 << 10;

/// Runs `lead` on this thread while up to `count` other threads run `help`.
///
/// `help` must return once `lead` has ended, also when it has failed or panicked.
pub(crate) fn with_helpers<T>(
    count: usize,
    help: impl Fn() -> Result<()> + Sync,
    lead: impl FnOnce() -> Result<T>,
) -> Result<T> {
    if count == 0 {
        return lead();
    }
    let failure = Mutex::new(None);
    let outcome = memory::share_limit(|limit| {
        thread::scope(|scope| {
            for _ in 0..count {
                let builder = thread::Builder::new().stack_size(STACK_BYTES);
                let started = builder.spawn_scoped(scope, || {
                    if let Err(error) = limit.apply(&help) {
                        *failure.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
                    }
                });
                if started.is_err() {
                    break;
                }
            }
            lead()
        })
    });
    failure.into_inner().unwrap_or_else(PoisonError::into_inner).map_or(outcome, Err)
}

/// Applies `job` to every item, on up to `threads` threads.
pub(crate) fn for_each<I: Iterator + Send>(
    threads: usize,
    items: I,
    job: impl Fn(I::Item) -> Result<()> + Sync,
) -> Result<()> {
    let most = items.size_hint().1.unwrap_or(usize::MAX);
    let queue = Mutex::new(items);
    let take = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || std::iter::from_fn(take).try_for_each(&job);
    with_helpers(threads.min(most).saturating_sub(1), drain, drain)
}
