//! Ordinary models in which a silent step can stand in for a visible one. Their states have long
//! silent paths, and none are equivalent, not even weakly.

use taumin::TAU;

use super::{Emit, Family};

/// The lossy families.
pub static LOSSY: &[&Family] = &[
    &minimal("lossy-queue", 500_000_000, |n| (n + 1, 3 * n), lossy_queue),
    &minimal("timer", 500_000_000, |n| (n + 1, 2 * n + 1), timer),
    &minimal("two-lossy-queues", 20_000, |n| ((n + 1).pow(2), 6 * n * (n + 1)), two_lossy_queues),
    &minimal("lossy-fifo", 26, |n| ((2 << n) - 1, ((n + 4) << n) - 4), lossy_fifo),
];

const fn minimal(
    name: &'static str,
    largest: u32,
    sizes: fn(u64) -> (u64, u64),
    generate: fn(u32, Emit<'_>),
) -> Family {
    Family { name, range: 1..=largest, action: "a", sizes, quotient: Some(sizes), generate }
}

/// The labels and targets of a queue that holds `length` items: it takes one, gives one or loses one.
fn queue_steps(capacity: u32, length: u32, [put, get]: [u32; 2]) -> Vec<(u32, u32)> {
    let up = (length < capacity).then_some((put, length + 1));
    let down = length.checked_sub(1).map(|less| [(get, less), (TAU, less)]);
    up.into_iter().chain(down.into_iter().flatten()).collect()
}

fn lossy_queue(n: u32, emit: Emit<'_>) {
    for length in 0..=n {
        queue_steps(n, length, [1, 2]).into_iter().for_each(|(label, to)| emit(length, label, to));
    }
}

/// Counts to `n`, with or without a tick, and then rings and starts again.
fn timer(n: u32, emit: Emit<'_>) {
    let [tick, alarm] = [1, 2];
    for time in 0..n {
        emit(time, tick, time + 1);
        emit(time, TAU, time + 1);
    }
    emit(n, alarm, 0);
}

/// Two queues side by side, with their own labels.
fn two_lossy_queues(n: u32, emit: Emit<'_>) {
    let state = |first: u32, second: u32| first * (n + 1) + second;
    for (first, second) in (0..=n).flat_map(|first| (0..=n).map(move |second| (first, second))) {
        for (label, next) in queue_steps(n, first, [1, 2]) {
            emit(state(first, second), label, state(next, second));
        }
        for (label, next) in queue_steps(n, second, [3, 4]) {
            emit(state(first, second), label, state(first, next));
        }
    }
}

/// A queue of up to `n` bits that may lose any one of them. The oldest is the highest in `word`.
fn lossy_fifo(n: u32, emit: Emit<'_>) {
    let [put, get] = [1, 3];
    let state = |length: u32, word: u32| (1 << length) - 1 + word;
    for (length, word) in (0..=n).flat_map(|length| (0..1 << length).map(move |w| (length, w))) {
        let (source, bit) = (state(length, word), |place: u32| word >> place & 1);
        let without = |place: u32| word >> (place + 1) << place | word & ((1 << place) - 1);
        for value in (0..2).filter(|_| length < n) {
            emit(source, put + value, state(length + 1, 2 * word + value));
        }
        if let Some(oldest) = length.checked_sub(1) {
            emit(source, get + bit(oldest), state(oldest, without(oldest)));
        }
        // Losing either of two equal neighbours is one step.
        for place in (0..length).filter(|&place| place == 0 || bit(place) != bit(place - 1)) {
            emit(source, TAU, state(length - 1, without(place)));
        }
    }
}
