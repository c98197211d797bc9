//! The memory limit as the kernel sees it. Large arrays are mapped directly, so the counting
//! allocator never hears of them.

use std::fs;
use std::process::Command;

use taumin::{ErrorKind, Lts, Options};
use taumin_testkit::{ENGINES, families};

const MIB: usize = 1 << 20;

/// A mapped array is rounded up to whole huge pages, and the limit does not count that.
const ROUNDING: usize = 24 * MIB;

fn status(field: &str) -> usize {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
    1024 * line.trim_end_matches("kB").trim().parse::<usize>().unwrap()
}

#[test]
fn the_limit_bounds_the_peak_of_the_process() {
    const ENGINE: &str = "TAUMIN_TEST_ENGINE";
    let Ok(engine) = std::env::var(ENGINE) else {
        // Other tests, and the other engine, would add to the peak.
        for engine in ["0", "1"] {
            let child = Command::new(std::env::current_exe().unwrap())
                .args(["the_limit_bounds_the_peak_of_the_process", "--nocapture"])
                .env(ENGINE, engine)
                .output()
                .unwrap();
            let printed = String::from_utf8_lossy(&child.stderr);
            assert!(child.status.success() && printed.contains("it fits"), "{printed}");
        }
        return;
    };

    let before = status("VmRSS:");
    let (family, size) = (families::named("random").unwrap(), 500_000);
    let mut lts = Lts::new(size).unwrap();
    family.for_each(size, |step| lts.add_transitions(&[step]).unwrap());
    let options = Options::new().engine(ENGINES[engine.parse::<usize>().unwrap()]).threads(2);
    let mut limit = 16 * MIB;
    loop {
        let result = taumin::reduce(&lts, &options.memory_limit(limit));
        let peak = status("VmHWM:") - before;
        assert!(peak <= limit + ROUNDING, "a peak of {peak} bytes under a limit of {limit}");
        match result {
            Ok(_) => return eprintln!("it fits {limit} bytes with a peak of {peak}"),
            Err(error) => assert_eq!(error.kind(), ErrorKind::MemoryLimit, "{error}"),
        }
        limit += limit / 2;
    }
}
