//! The one source of choices: a seeded generator in tests, the fuzzer's bytes in fuzz targets.

use std::fmt::Debug;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::RangeInclusive;
use std::str::FromStr;

use arbitrary::Unstructured;
use fastrand::Rng;

/// Where choices come from.
pub enum Choices<'a> {
    /// A pseudo-random generator.
    Seeded(Rng),
    /// A fuzzer's input, and a generator for when it runs out.
    Fuzzed(Unstructured<'a>, Rng),
}

impl<'a> Choices<'a> {
    /// The choices that follow from a seed.
    pub fn seeded(seed: u64) -> Self {
        Self::Seeded(Rng::with_seed(seed))
    }

    /// The choices that a fuzzer's input spells out, and then those of a seed made from it.
    ///
    /// Most inputs are short. Padded with zeroes, they would all end in the same plain system.
    pub fn fuzzed(bytes: &'a [u8]) -> Self {
        let seed = BuildHasherDefault::<DefaultHasher>::new().hash_one(bytes);
        Self::Fuzzed(Unstructured::new(bytes), Rng::with_seed(seed))
    }

    /// An endless source of its own, for bulk choices that would use up a fuzzer's input.
    pub fn fork(&mut self) -> Choices<'static> {
        Choices::seeded(self.within(0..=u32::MAX).into())
    }

    /// Whether a fuzzer's input is used up.
    pub fn is_exhausted(&self) -> bool {
        matches!(self, Self::Fuzzed(bytes, _) if bytes.is_empty())
    }

    /// A number in the range.
    pub fn within(&mut self, range: RangeInclusive<u32>) -> u32 {
        match self {
            Self::Fuzzed(bytes, _) if !bytes.is_empty() => {
                bytes.int_in_range(range).expect("short input is padded")
            }
            Self::Fuzzed(_, rng) | Self::Seeded(rng) => rng.u32(range),
        }
    }

    /// A number from 0 up to, but not including, `bound`.
    pub fn below(&mut self, bound: u32) -> u32 {
        self.within(0..=bound - 1)
    }

    /// True once in `times`.
    pub fn one_in(&mut self, times: u32) -> bool {
        self.below(times) == times - 1
    }

    /// One of the items.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u32) as usize]
    }

    /// Puts the items in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        let mut bulk = self.fork();
        for last in 1..items.len() {
            items.swap(last, bulk.within(0..=last as u32) as usize);
        }
    }
}

/// Runs `case` once for each of `count` seeds, and names the seed if it panics.
///
/// `TAUMIN_SEED=N` runs that seed alone, and `TAUMIN_ROUNDS=N` runs `N` times as many, which may be
/// a fraction.
pub fn for_seeds(count: u64, mut case: impl FnMut(&mut Choices<'_>)) {
    struct Report(u64);
    impl Drop for Report {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("run this case alone with TAUMIN_SEED={}", self.0);
            }
        }
    }

    let seeds = match setting("TAUMIN_SEED") {
        Some(seed) => seed..seed + 1,
        None => 0..(count as f64 * rounds()).ceil() as u64,
    };
    for seed in seeds {
        let _report = Report(seed);
        case(&mut Choices::seeded(seed));
    }
}

/// Whether [`for_seeds`] runs all its seeds, so that a test can count on the cases among them.
pub fn runs_all_seeds() -> bool {
    setting::<u64>("TAUMIN_SEED").is_none() && rounds() >= 1.0
}

fn rounds() -> f64 {
    setting("TAUMIN_ROUNDS").unwrap_or(1.0)
}

fn setting<T: FromStr<Err: Debug>>(name: &str) -> Option<T> {
    std::env::var(name).ok().map(|text| text.parse().expect(name))
}
