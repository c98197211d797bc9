//! Marks the threads that work for a C host, where a panic must print nothing.

use std::cell::Cell;

thread_local! {
    static SILENT: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn panics_are_silent() -> bool {
    SILENT.get()
}

/// Runs `body` with this thread's mark set to `silent`.
#[inline]
pub(crate) fn with_silent_panics<T>(silent: bool, body: impl FnOnce() -> T) -> T {
    struct Restore<'a>(&'a Cell<bool>, bool);
    impl Drop for Restore<'_> {
        fn drop(&mut self) {
            self.0.set(self.1);
        }
    }
    SILENT.with(|mark| {
        let _restore = Restore(mark, mark.replace(silent));
        body()
    })
}
