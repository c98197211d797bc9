//! Systems without signals. An interrupted write leaves its temporary file, but no broken output.

use std::io::Write;
use std::path::Path;
use std::time::Duration;

pub struct RemovalOnExit;

impl RemovalOnExit {
    pub fn new(_: Option<&Path>) -> Self {
        Self
    }
}

pub fn handle_signals() {}

pub fn uninterrupted<T>(body: impl FnOnce() -> T) -> T {
    body()
}

pub fn exit_at_once(message: &[u8], status: u8) -> ! {
    let _ = std::io::stderr().write_all(message);
    std::process::exit(status.into())
}

pub fn widen_input_pipe() {}

pub fn peak_memory() -> Option<u64> {
    None
}

pub fn processor_time() -> Option<Duration> {
    None
}
