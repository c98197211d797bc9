//! Starts threads and counts cores without any allocation that could abort.
//!
//! `std::thread` allocates a handle, a signal stack and thread-local destructors, and takes the
//! process down if one of them fails. The system's own calls return an error instead.

#![allow(unsafe_code)]

pub(crate) use platform::core_count;
pub(super) use platform::run_beside;

/// More threads than this only add overhead.
pub(crate) const MAX_THREADS: usize = 256;

/// Nothing recurses, so helpers need little stack.
const STACK_BYTES: usize = 256 << 10;

#[cfg(unix)]
mod platform {
    use std::ffi::c_void;
    use std::hint::black_box;
    use std::mem::MaybeUninit;
    use std::ptr;
    use std::sync::Barrier;

    use super::{MAX_THREADS, STACK_BYTES};
    #[cfg(target_os = "linux")]
    use crate::runtime::cores::Cores;
    use crate::runtime::silent_panics::panics_are_silent;

    /// Runs `lead` on this thread, and `help`, which must not panic, on up to `count` others.
    pub fn run_beside<T>(count: usize, help: &(dyn Fn() + Sync), lead: impl FnOnce() -> T) -> T {
        let job = Job {
            help,
            has_started: Barrier::new(2),
            #[cfg(target_os = "linux")]
            cores: Cores::for_helpers(count),
        };
        let mut started = Started([None; MAX_THREADS]);
        for slot in started.0.iter_mut().take(count) {
            // SAFETY: `started` joins the thread before `job` goes away, even if `lead` unwinds.
            *slot = unsafe { start(&job) };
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

    struct Job<'a> {
        help: &'a (dyn Fn() + Sync),
        /// Holds the caller back until the new thread has its thread-local data.
        has_started: Barrier,
        #[cfg(target_os = "linux")]
        cores: Option<Cores>,
    }

    /// # Safety
    /// The thread is joined while `job` is alive.
    unsafe fn start(job: &Job) -> Option<libc::pthread_t> {
        extern "C" fn run(job: *mut c_void) -> *mut c_void {
            // SAFETY: this is the reference that `start` was given.
            let job = unsafe { &*job.cast::<Job>() };
            let is_ready = claim_thread_local_data();
            job.has_started.wait();
            if is_ready {
                (job.help)();
            }
            ptr::null_mut()
        }
        let (mut attributes, mut thread) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let (attributes, argument) = (attributes.as_mut_ptr(), ptr::from_ref(job).cast_mut());
        // SAFETY: the attributes and the thread are used only once a call has initialised them.
        unsafe {
            if libc::pthread_attr_init(attributes) != 0 {
                return None;
            }
            libc::pthread_attr_setstacksize(attributes, STACK_BYTES + stack_overhead(attributes));
            let status =
                libc::pthread_create(thread.as_mut_ptr(), attributes, run, argument.cast());
            libc::pthread_attr_destroy(attributes);
            (status == 0).then(|| {
                #[cfg(target_os = "linux")]
                if let Some(cores) = &job.cores {
                    // The thread cannot end before the wait below.
                    cores.confine(thread.assume_init());
                }
                job.has_started.wait();
                thread.assume_init()
            })
        }
    }

    /// After `dlopen`, glibc allocates a thread's data at its first use, and exits if that fails.
    /// So see first that there is memory to spare.
    fn claim_thread_local_data() -> bool {
        // SAFETY: the block is freed at once, and freeing null is fine.
        let has_memory = unsafe {
            let block = black_box(libc::malloc(32 << 10));
            libc::free(block);
            !block.is_null()
        };
        if has_memory {
            black_box(panics_are_silent());
        }
        has_memory
    }

    /// glibc takes the host's thread-local data out of a thread's stack, and can tell how much.
    ///
    /// # Safety
    /// The attributes are initialised.
    unsafe fn stack_overhead(attributes: *const libc::pthread_attr_t) -> usize {
        type MinimumStack = unsafe extern "C" fn(*const libc::pthread_attr_t) -> usize;
        // SAFETY: the symbol is null, or the function of glibc that has this type.
        unsafe {
            let symbol = libc::dlsym(libc::RTLD_DEFAULT, c"__pthread_get_minstack".as_ptr());
            let minimum = std::mem::transmute::<*mut c_void, Option<MinimumStack>>(symbol);
            minimum.map_or(0, |minimum| minimum(attributes).next_multiple_of(1 << 16))
        }
    }

    /// The cores that this thread may run on, as far as a container's quota can keep them busy.
    pub fn core_count() -> usize {
        #[cfg(target_os = "linux")]
        if let Some(quota) = crate::runtime::quota::cores() {
            return quota.min(allowed_cores());
        }
        allowed_cores()
    }

    fn allowed_cores() -> usize {
        #[cfg(target_os = "linux")]
        if let Some(cores) = Cores::allowed() {
            return cores.count().max(1);
        }
        // SAFETY: the call only reads a setting.
        unsafe { libc::sysconf(libc::_SC_NPROCESSORS_ONLN) }.max(1) as usize
    }
}

#[cfg(windows)]
mod platform {
    use std::ffi::c_void;
    use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle, RawHandle};
    use std::ptr;

    use super::{MAX_THREADS, STACK_BYTES};

    const INFINITE: u32 = u32::MAX;
    const STACK_SIZE_PARAM_IS_A_RESERVATION: u32 = 0x10000;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn CreateThread(
            attributes: *const c_void,
            stack_bytes: usize,
            start: extern "system" fn(*mut c_void) -> u32,
            argument: *mut c_void,
            flags: u32,
            id: *mut u32,
        ) -> HandleOrNull;
        fn WaitForSingleObject(handle: RawHandle, milliseconds: u32) -> u32;
    }

    /// Runs `lead` on this thread, and `help`, which must not panic, on up to `count` others.
    pub fn run_beside<T>(count: usize, help: &(dyn Fn() + Sync), lead: impl FnOnce() -> T) -> T {
        extern "system" fn run(help: *mut c_void) -> u32 {
            // SAFETY: this points to the `help` of `run_beside`.
            unsafe { (*help.cast::<&(dyn Fn() + Sync)>())() };
            0
        }
        let argument = ptr::from_ref(&help).cast_mut().cast();
        let mut started = [const { None }; MAX_THREADS];
        for slot in started.iter_mut().take(count) {
            let flags = STACK_SIZE_PARAM_IS_A_RESERVATION;
            // SAFETY: `started` joins the thread before `help` goes away, even if `lead` unwinds.
            let thread = unsafe {
                CreateThread(ptr::null(), STACK_BYTES, run, argument, flags, ptr::null_mut())
            };
            let Ok(thread) = thread.try_into() else { break };
            *slot = Some(Started(thread));
        }
        lead()
    }

    struct Started(OwnedHandle);

    impl Drop for Started {
        fn drop(&mut self) {
            // SAFETY: the handle is open.
            unsafe { WaitForSingleObject(self.0.as_raw_handle(), INFINITE) };
        }
    }

    pub fn core_count() -> usize {
        std::thread::available_parallelism().map_or(1, |count| count.get())
    }
}

#[cfg(not(any(unix, windows)))]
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
