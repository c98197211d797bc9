//! A global allocator that counts, and refuses on request.
//!
//! Its books are kept for each thread, so that tests can run side by side.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ops::Range;
use std::ptr;

struct Books {
    held: Cell<isize>,
    is_watching: Cell<bool>,
    // These are about the watched code only.
    peak: Cell<isize>,
    requests: Cell<usize>,
    to_refuse: Cell<(usize, usize)>,
}

thread_local! {
    static BOOKS: Books = const {
        Books {
            held: Cell::new(0),
            is_watching: Cell::new(false),
            peak: Cell::new(0),
            requests: Cell::new(0),
            to_refuse: Cell::new((0, 0)),
        }
    };
}

/// Enters a request for `growth` more bytes in the books, or refuses it.
fn grant(growth: isize) -> bool {
    BOOKS.with(|books| {
        if books.is_watching.get() {
            let (request, (first, end)) = (books.requests.get(), books.to_refuse.get());
            books.requests.set(request + 1);
            if (first..end).contains(&request) {
                return false;
            }
            books.peak.set(books.peak.get().max(books.held.get() + growth));
        }
        books.held.set(books.held.get() + growth);
        true
    })
}

struct Fallible;

#[global_allocator]
static ALLOCATOR: Fallible = Fallible;

// SAFETY: each request goes to the system's allocator unchanged, or is refused.
unsafe impl GlobalAlloc for Fallible {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !grant(layout.size() as isize) {
            return ptr::null_mut();
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if !grant(size as isize - layout.size() as isize) {
            return ptr::null_mut();
        }
        // SAFETY: as above.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        BOOKS.with(|books| books.held.set(books.held.get() - layout.size() as isize));
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Marks the library's part of a test. Only its requests are numbered, measured and refused.
pub fn watch<T>(body: impl FnOnce() -> T) -> T {
    BOOKS.with(|books| books.is_watching.set(true));
    let result = body();
    BOOKS.with(|books| books.is_watching.set(false));
    result
}

/// What a piece of code did with memory.
#[derive(Debug)]
pub struct Account {
    /// The watched requests, granted or not.
    pub requests: usize,
    /// The most that was held while watching, beyond what was held before.
    pub peak: usize,
    /// What is still held, beyond what was held before.
    pub kept: isize,
}

/// Runs `body`, and refuses the watched requests whose numbers are in the range.
pub fn refusing<T>(numbers: Range<usize>, body: impl FnOnce() -> T) -> (T, Account) {
    BOOKS.with(|books| {
        let before = books.held.get();
        books.peak.set(before);
        books.requests.set(0);
        books.to_refuse.set((numbers.start, numbers.end));
        let result = body();
        books.to_refuse.set((0, 0));
        let (peak, kept) = ((books.peak.get() - before) as usize, books.held.get() - before);
        (result, Account { requests: books.requests.get(), peak, kept })
    })
}

/// Runs `body` and refuses nothing.
pub fn measure<T>(body: impl FnOnce() -> T) -> (T, Account) {
    refusing(0..0, body)
}

/// For each N up to `requests`: the Nth request alone, and all from the Nth on.
pub fn all_failures(requests: usize) -> impl Iterator<Item = Range<usize>> {
    (0..requests).flat_map(|first| [first..first + 1, first..usize::MAX])
}

#[test]
fn the_books_show_refusals_peaks_and_leaks() {
    let reserve = |bytes| {
        let mut block = std::hint::black_box(Vec::<u8>::new());
        block.try_reserve_exact(bytes).is_ok().then(|| std::hint::black_box(block))
    };
    let (blocks, account) =
        refusing(1..2, || watch(|| (reserve(70).map(drop), reserve(9), reserve(5))));
    assert!(matches!(blocks, (Some(()), None, Some(_))));
    assert_eq!((account.requests, account.peak, account.kept), (3, 70, 5));
}
