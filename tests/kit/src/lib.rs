//! The naive checker and the input generators behind the tests, fuzzers and benchmarks.
