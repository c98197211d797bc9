//! Untyped blocks of memory.
//!
//! On Linux, large blocks are mapped directly. They then get huge pages, grow without a copy, and
//! go back to the system when freed, none of which `malloc` promises.

#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::hint::black_box;

/// glibc keeps blocks up to this size at hand for `malloc`, but not for `calloc`.
const CACHED_BYTES: usize = 1024;

/// Returns a block for `layout`, or null.
///
/// # Safety
/// The size is not zero.
#[inline]
pub(super) unsafe fn allocate(layout: Layout, zeroed: bool) -> *mut u8 {
    #[cfg(target_os = "linux")]
    if pages::suit(layout) {
        return pages::map(layout.size());
    }
    // SAFETY: the size is not zero, and a block that is not null has that size.
    unsafe {
        if zeroed && layout.size() > CACHED_BYTES {
            return alloc::alloc_zeroed(layout);
        }
        // Hidden from the compiler, which would make `calloc` of these two steps.
        let block = black_box(alloc::alloc(layout));
        if zeroed && !block.is_null() {
            block.write_bytes(0, layout.size());
        }
        block
    }
}

/// Moves a block to one of another size. On failure it returns null, and the block stays.
///
/// # Safety
/// `block` came from this module with layout `old`; `new` has its alignment and a size above zero.
pub(super) unsafe fn resize(block: *mut u8, old: Layout, new: Layout) -> *mut u8 {
    // SAFETY: a block's layout tells where it came from, and it goes back to the same place.
    unsafe {
        #[cfg(target_os = "linux")]
        if pages::suit(old) && pages::suit(new) {
            return pages::remap(block, old.size(), new.size());
        } else if pages::suit(old) || pages::suit(new) {
            let moved = allocate(new, false);
            if !moved.is_null() {
                std::ptr::copy_nonoverlapping(block, moved, old.size().min(new.size()));
                release(block, old);
            }
            return moved;
        }
        alloc::realloc(block, old, new.size())
    }
}

/// # Safety
/// `block` came from this module with `layout`, and is not used again.
pub(super) unsafe fn release(block: *mut u8, layout: Layout) {
    // SAFETY: as in `resize`.
    unsafe {
        #[cfg(target_os = "linux")]
        if pages::suit(layout) {
            return pages::unmap(block, layout.size());
        }
        alloc::dealloc(block, layout);
    }
}

#[cfg(target_os = "linux")]
mod pages {
    use std::alloc::Layout;
    use std::ptr;

    const HUGE_PAGE: usize = 2 << 20;

    pub fn suit(layout: Layout) -> bool {
        layout.size() >= HUGE_PAGE / 2
    }

    /// The kernel aligns a mapping to huge pages only if its length is a multiple of them.
    fn length(size: usize) -> usize {
        size.next_multiple_of(HUGE_PAGE)
    }

    #[inline(never)]
    pub fn map(size: usize) -> *mut u8 {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let kind = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: a new anonymous mapping touches no existing memory. The advice may be ignored.
        unsafe {
            let block = libc::mmap(ptr::null_mut(), length(size), access, kind, -1, 0);
            if block == libc::MAP_FAILED {
                return ptr::null_mut();
            }
            // A huge page at the end would be half empty. One that is begun small stays small.
            if size > HUGE_PAGE && !size.is_multiple_of(HUGE_PAGE) {
                block.cast::<u8>().add(size - 1).write_volatile(0);
            }
            libc::madvise(block, length(size), libc::MADV_HUGEPAGE);
            block.cast()
        }
    }

    pub unsafe fn remap(block: *mut u8, old: usize, new: usize) -> *mut u8 {
        // SAFETY: the caller owns the mapping.
        let moved =
            unsafe { libc::mremap(block.cast(), length(old), length(new), libc::MREMAP_MAYMOVE) };
        if moved == libc::MAP_FAILED { ptr::null_mut() } else { moved.cast() }
    }

    pub unsafe fn unmap(block: *mut u8, size: usize) {
        // SAFETY: the caller owns the mapping and is done with it.
        unsafe { libc::munmap(block.cast(), length(size)) };
    }
}
