//! A handle, and what the model says is behind it.

use std::ptr::null_mut;

pub struct Slot<H, M> {
    pub handle: *mut H,
    /// Present exactly if the handle is not NULL.
    pub model: Option<M>,
    free: unsafe extern "C" fn(*mut H),
}

impl<H, M> Slot<H, M> {
    pub fn pair(free: unsafe extern "C" fn(*mut H)) -> [Self; 2] {
        [(); 2].map(|()| Self { handle: null_mut(), model: None, free })
    }

    pub fn is_null(&self) -> bool {
        self.handle.is_null()
    }

    /// Frees the old handle, and takes a new one.
    pub fn fill(&mut self, handle: *mut H, model: M) {
        assert!(!handle.is_null());
        self.free();
        (self.handle, self.model) = (handle, Some(model));
    }

    /// Gives up the handle, for a call that frees it.
    pub fn take(&mut self) -> *mut H {
        self.model = None;
        std::mem::take(&mut self.handle)
    }

    pub fn free(&mut self) {
        unsafe { (self.free)(self.take()) };
    }
}

impl<H, M> Drop for Slot<H, M> {
    fn drop(&mut self) {
        self.free();
    }
}
