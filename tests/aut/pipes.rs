//! A call that waits for a pipe can still be cancelled.

use std::fs::OpenOptions;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use taumin::aut::{self, Reader};
use taumin::{ErrorKind, Lts, Options};

use crate::{loops, steps_of};

fn pipe_in(directory: &Path) -> PathBuf {
    let path = directory.join("pipe");
    assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
    path
}

/// More than a pipe holds.
fn large() -> Lts {
    Reader::new().read(loops(&["a"; 20_000]).as_bytes()).unwrap()
}

#[track_caller]
fn is_cancelled(call: impl FnOnce(Options<'_>) -> taumin::Result<()>) {
    let polls = AtomicU32::new(0);
    let tire = |_| match polls.fetch_add(1, Relaxed) {
        ..5 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    };
    assert_eq!(call(Options::new().progress(&tire)).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn whether_the_other_end_is_absent_or_idle() {
    let directory = tempfile::tempdir().unwrap();
    let path = pipe_in(directory.path());
    let read = |options: Options<'_>| Reader::new().options(options).read_file(&path).map(drop);
    let write = |options: Options<'_>| aut::write_file(&large(), &path, &options);
    is_cancelled(read);
    is_cancelled(write);
    let mut idle = OpenOptions::new().read(true).write(true).open(&path).unwrap();
    let text = loops(&["a"; 20]);
    for length in [0, 2, 9, 30, 100] {
        idle.write_all(&text.as_bytes()[..length]).unwrap();
        is_cancelled(read);
    }
    is_cancelled(write);
}

#[test]
fn a_system_passes_through_whole() {
    let directory = tempfile::tempdir().unwrap();
    let (path, lts) = (pipe_in(directory.path()), large());
    std::thread::scope(|scope| {
        scope.spawn(|| aut::write_file(&lts, &path, &Options::new()).unwrap());
        assert_eq!(steps_of(&Reader::new().read_file(&path).unwrap()), steps_of(&lts));
    });
}
