//! `--timings`, in the form that mCRL2's tools give them.

use std::fs::OpenOptions;
use std::io::Write;
use std::time::{Duration, Instant};

use taumin::for_command::file_error;

use super::arguments::Shared;
use crate::{Result, process, terminal};

#[derive(Clone, Copy)]
struct Moment {
    clock: Instant,
    processor: Option<Duration>,
}

impl Moment {
    fn now() -> Self {
        Self { clock: Instant::now(), processor: process::processor_time() }
    }

    fn line_until_now(self, phase: &str) -> String {
        let seconds = self.clock.elapsed().as_secs_f64();
        let used = process::processor_time().zip(self.processor).map(|(now, then)| now - then);
        let used = used.map(|used| format!(" (user: {:.3}s)", used.as_secs_f64()));
        format!("    {phase}: {seconds:.3}s{}", used.unwrap_or_default())
    }
}

pub struct Timings {
    start: Moment,
    phases: Vec<String>,
}

impl Timings {
    pub fn start() -> Self {
        Self { start: Moment::now(), phases: Vec::new() }
    }

    pub fn measure<T>(&mut self, phase: &str, work: impl FnOnce() -> T) -> T {
        let (start, result) = (Moment::now(), work());
        self.phases.push(start.line_until_now(phase));
        result
    }

    /// Prints or appends them, if they were asked for.
    pub fn report(mut self, tool: &str, arguments: &Shared) -> Result<()> {
        self.phases.push(self.start.line_until_now("total"));
        self.phases.sort();
        let report = format!("- tool: {tool}\n  timing:\n{}", self.phases.join("\n"));
        match &arguments.timings {
            None => {}
            Some(None) => terminal::say(format_args!("{report}")),
            // Several runs may share the file, so each appends all of its lines at once.
            Some(Some(path)) => (OpenOptions::new().create(true).append(true).open(path))
                .and_then(|mut file| file.write_all(format!("{report}\n").as_bytes()))
                .map_err(|cause| file_error(path, "write", &cause))?,
        }
        Ok(())
    }
}
