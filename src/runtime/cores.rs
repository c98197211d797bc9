//! The cores on which Linux lets a thread run.

#![allow(unsafe_code)]

pub(super) struct Cores(libc::cpu_set_t);

impl Cores {
    /// Those of this thread.
    pub fn allowed() -> Option<Self> {
        // SAFETY: all zeroes are an empty set, and the call is told its size.
        unsafe {
            let mut cores: libc::cpu_set_t = std::mem::zeroed();
            (libc::sched_getaffinity(0, size_of_val(&cores), &mut cores) == 0)
                .then_some(Self(cores))
        }
    }

    pub fn count(&self) -> usize {
        // SAFETY: the set is initialised.
        unsafe { libc::CPU_COUNT(&self.0) as usize }
    }

    /// The allowed cores without the one that this thread is on, if that leaves one for each helper.
    ///
    /// In a virtual machine Linux often takes an idle core for a busy one, and lets a helper take
    /// turns with its caller for tens of milliseconds.
    pub fn for_helpers(count: usize) -> Option<Self> {
        // SAFETY: the calls only read this thread's state.
        let (is_filtered, own) =
            unsafe { (libc::prctl(libc::PR_GET_SECCOMP) != 0, libc::sched_getcpu()) };
        // A filter on system calls may kill the process that sets an affinity.
        if is_filtered || !(0..libc::CPU_SETSIZE).contains(&own) {
            return None;
        }
        let mut cores = Self::allowed().filter(|cores| cores.count() > count)?;
        // SAFETY: the set has room for this core.
        unsafe { libc::CPU_CLR(own as usize, &mut cores.0) };
        Some(cores)
    }

    /// Keeps `thread` to these cores, unless the system refuses.
    ///
    /// # Safety
    /// The thread has not ended.
    pub unsafe fn confine(&self, thread: libc::pthread_t) {
        // SAFETY: the thread exists, and the call is told the set's size.
        unsafe { libc::pthread_setaffinity_np(thread, size_of_val(&self.0), &self.0) };
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;
    use std::sync::atomic::Ordering::Relaxed;

    use super::Cores;
    use crate::runtime::threads::run_beside;

    #[test]
    fn helpers_leave_one_core_to_the_caller_if_each_still_has_one() {
        let allowed = || Cores::allowed().unwrap().count();
        let helpers_have = |helpers| {
            let cores = AtomicUsize::new(0);
            run_beside(helpers, &|| cores.store(allowed(), Relaxed), || ());
            cores.into_inner()
        };
        // SAFETY: the call only reads this thread's state.
        let (cores, is_unfiltered) = (allowed(), unsafe { libc::prctl(libc::PR_GET_SECCOMP) } == 0);
        assert_eq!(helpers_have(1), cores - usize::from(is_unfiltered && cores > 1));
        assert_eq!(helpers_have(cores), cores);
        assert_eq!(allowed(), cores);
    }
}
