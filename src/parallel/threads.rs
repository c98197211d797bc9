//! Starts threads and counts cores without any allocation that could abort.
//!
//! `std::thread` allocates a handle, a signal stack and thread-local destructors, and takes the
//! process down if one of them fails. `pthread_create` returns an error instead.

#![allow(unsafe_code)]

pub(crate) use platform::core_count;
pub(super) use platform::run_beside;

/// More threads than this only add overhead.
pub(crate) const MAX_THREADS: usize = 256;

/// Nothing recurses, so helpers need little stack. The host's thread-local data shares it.
const STACK_BYTES: usize = 512 << 10;

#[cfg(unix)]
mod platform {
    use std::ffi::c_void;
    use std::mem::MaybeUninit;
    use std::ptr;

    use super::{MAX_THREADS, STACK_BYTES};

    /// Runs `lead` on this thread, and `help`, which must not panic, on up to `count` others.
    pub fn run_beside<T>(count: usize, help: &(dyn Fn() + Sync), lead: impl FnOnce() -> T) -> T {
        let mut started = Started([None; MAX_THREADS]);
        for slot in started.0.iter_mut().take(count) {
            // SAFETY: `started` joins the thread before `help` goes away, even if `lead` unwinds.
            *slot = unsafe { start(&help) };
            if slot.is_none() {
                break;
            }
        }
        lead()
    }

    struct Started([Option<libc::pthread_t>; MAX_THREADS]);

    impl Drop for Started {
        fn drop(&mut self) {
            for &thread in self.0.iter().flatten() {
                // SAFETY: the thread was started joinable, and is joined only here.
                unsafe { libc::pthread_join(thread, ptr::null_mut()) };
            }
        }
    }

    /// # Safety
    /// The thread is joined while `help` is alive.
    unsafe fn start(help: &&(dyn Fn() + Sync)) -> Option<libc::pthread_t> {
        extern "C" fn run(help: *mut c_void) -> *mut c_void {
            // SAFETY: this is the reference that `start` was given.
            (unsafe { *help.cast::<&(dyn Fn() + Sync)>() })();
            ptr::null_mut()
        }
        let (mut attributes, mut thread) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let (attributes, argument) = (attributes.as_mut_ptr(), ptr::from_ref(help).cast_mut());
        // SAFETY: the attributes and the thread are used only once a call has initialised them.
        unsafe {
            if libc::pthread_attr_init(attributes) != 0 {
                return None;
            }
            libc::pthread_attr_setstacksize(attributes, STACK_BYTES);
            let status =
                libc::pthread_create(thread.as_mut_ptr(), attributes, run, argument.cast());
            libc::pthread_attr_destroy(attributes);
            (status == 0).then(|| thread.assume_init())
        }
    }

    /// The cores that this thread may run on.
    pub fn core_count() -> usize {
        #[cfg(target_os = "linux")]
        // SAFETY: all zeroes are an empty set, and the call is told its size.
        unsafe {
            let mut cores: libc::cpu_set_t = std::mem::zeroed();
            if libc::sched_getaffinity(0, size_of_val(&cores), &mut cores) == 0 {
                return libc::CPU_COUNT(&cores).max(1) as usize;
            }
        }
        // SAFETY: the call only reads a setting.
        unsafe { libc::sysconf(libc::_SC_NPROCESSORS_ONLN) }.max(1) as usize
    }
}

#[cfg(not(unix))]
mod platform {
    use std::thread;

    pub fn run_beside<T>(count: usize, help: &(dyn Fn() + Sync), lead: impl FnOnce() -> T) -> T {
        thread::scope(|scope| {
            let builder = || thread::Builder::new().stack_size(super::STACK_BYTES);
            let _ = (0..count).try_for_each(|_| builder().spawn_scoped(scope, help).map(drop));
            lead()
        })
    }

    pub fn core_count() -> usize {
        thread::available_parallelism().map_or(1, |count| count.get())
    }
}
