//! Marks the threads that work for a C host, where a panic must print nothing.

use std::cell::Cell;

thread_local! {
    static QUIET: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn is_quiet() -> bool {
    QUIET.get()
}

/// Runs `body` with this thread's mark set to `quiet`.
#[inline]
pub(crate) fn with_quiet<T>(quiet: bool, body: impl FnOnce() -> T) -> T {
    struct Restore<'a>(&'a Cell<bool>, bool);
    impl Drop for Restore<'_> {
        fn drop(&mut self) {
            self.0.set(self.1);
        }
    }
    QUIET.with(|mark| {
        let _restore = Restore(mark, mark.replace(quiet));
        body()
    })
}
