//! Shows whether time follows the work counts.
//!
//! For each family and engine it prints the work for each unit of (m + n) log n, and the time for
//! each unit of work, at sizes a factor of 10 apart. Caches make that time grow a little with the
//! size. A loop that goes uncounted and is not linear makes it grow tenfold. The last column is
//! the longest pause between two calls of the progress callback, which any uncounted loop prolongs.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use taumin::{Equivalence, Lts, Options};
use taumin_testkit::bound::relative_work;
use taumin_testkit::{ENGINES, Setup, families};

const TRANSITIONS: [u64; 3] = [10_000, 100_000, 1_000_000];

fn cell(lts: &Lts, options: &Options<'_>) -> String {
    let runs = (0..3).map(|_| {
        let start = Instant::now();
        let reduction = taumin::reduce(lts, options).expect("it fits in memory");
        (start.elapsed(), reduction.statistics().work, relative_work(&reduction))
    });
    let (time, work, relative) = runs.min_by_key(|run| run.0).expect("there are runs");
    format!("{relative:.2}, {:.1} ns", time.as_nanos() as f64 / work as f64)
}

fn longest_pause(lts: &Lts, options: &Options<'_>) -> Duration {
    let calls = Mutex::new(vec![Instant::now()]);
    let note = || calls.lock().unwrap().push(Instant::now());
    let callback = |_| {
        note();
        ControlFlow::Continue(())
    };
    taumin::reduce(lts, &options.progress(&callback)).expect("it fits in memory");
    note();
    calls.into_inner().unwrap().windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or_default()
}

fn main() {
    // `cargo test --all-targets` runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    println!(
        "| family | engine | {} | pause |",
        TRANSITIONS.map(|m| format!("m = {m}")).join(" | ")
    );
    println!("|---|---|---:|---:|---:|---:|");
    for family in families::all() {
        let members =
            TRANSITIONS.map(|m| family.system(family.size_for(m)).to_lts().expect("it is valid"));
        for engine in ENGINES {
            let options = Setup::new(Equivalence::Branching, engine).options();
            let cells = members.each_ref().map(|lts| cell(lts, &options));
            let pause = longest_pause(&members[2], &options).as_millis();
            println!("| {} | {engine:?} | {} | {pause} ms |", family.name, cells.join(" | "));
        }
    }
}
