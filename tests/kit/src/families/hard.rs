//! Families that are each the worst case of some method.

use taumin::TAU;

use super::{Emit, Family};

const A: u32 = 1;
const B: u32 = 2;
const C: u32 = 3;

/// The hard families.
pub static HARD: &[&Family] = &[
    &known("chain", |n| (2 * n + 1, 2 * n), |n| (n + 1, n), chain),
    &known("fan", |n| (n + 2, 4 * n - 1), |n| (n + 1, 3 * n - 1), fan),
    &minimal("comb", |n| (2 * n, 4 * n - 2), comb),
    &minimal("ladder", |n| (n + 1, 2 * n), ladder),
    &minimal("stairs", |n| (n + 1, 2 * n), stairs),
    &minimal("flat", |n| (n + 1, 3 * n + 1), flat),
    &minimal("islands", |n| (3 * n, 3 * n), islands),
    &minimal("tree", |n| (2 * n, 3 * n - 2), tree),
    &minimal("halves", |n| (2 * n, 5 * n - 1), halves),
    &minimal("labels", |k| (2, 2 * k + 2), labels),
    &minimal("fibonacci", fibonacci_sizes, fibonacci),
    &known("tau-cycle", |n| (n + 1, n + 1), |_| (2, 1), tau_cycle),
    &known("tau-path", |n| (n + 1, n), |_| (2, 1), tau_path),
    &known("zigzag", |n| (2 * n + 1, 2 * n), |_| (2, 1), zigzag),
    &Family { quotient: None, ..minimal("random", |n| (n, 4 * n), random) },
];

type SizesOf = fn(u64) -> (u64, u64);
type Generate = fn(u32, Emit<'_>);

const fn known(
    name: &'static str,
    sizes: SizesOf,
    quotient: SizesOf,
    generate: Generate,
) -> Family {
    Family { name, range: 1..=500_000_000, action: "a", sizes, quotient: Some(quotient), generate }
}

/// A family whose members are their own quotients.
const fn minimal(name: &'static str, sizes: SizesOf, generate: Generate) -> Family {
    known(name, sizes, sizes, generate)
}

/// For methods that work in rounds: a path of `a` and tau in turn.
fn chain(n: u32, emit: Emit<'_>) {
    (0..2 * n).for_each(|state| emit(state, if state % 2 == 0 { A } else { TAU }, state + 1));
}

/// For signatures, even incremental ones: two states that see each state of a path come apart.
fn fan(n: u32, emit: Emit<'_>) {
    for state in 0..n {
        if state + 1 < n {
            emit(state, B, state + 1);
        }
        emit(state, C, n);
    }
    for hub in [n, n + 1] {
        (0..n).for_each(|state| emit(hub, A, state));
    }
}

/// For the inert closure: a tau path whose states each lead to a state of a `b` path.
fn comb(n: u32, emit: Emit<'_>) {
    for state in 0..2 * n {
        let (along, across, target) = if state < n { (TAU, A, n + state) } else { (B, C, 0) };
        if (state + 1) % n != 0 {
            emit(state, along, state + 1);
        }
        emit(state, across, target);
    }
}

/// For new bottom states: a tau path whose states each have a label of their own.
fn ladder(n: u32, emit: Emit<'_>) {
    for state in 0..n {
        emit(state, TAU, state + 1);
        emit(state, state + 1, n);
    }
}

/// For the inert closure, in every round: a path with both `a` and tau at each step.
fn stairs(n: u32, emit: Emit<'_>) {
    for state in 0..n {
        emit(state, TAU, state + 1);
        emit(state, A, state + 1);
    }
}

/// For ranks, which put all of it in one layer: stairs with a `c` from each step to the top, and a
/// `b` from there back to the bottom.
fn flat(n: u32, emit: Emit<'_>) {
    for state in 0..n {
        emit(state, TAU, state + 1);
        emit(state, A, state + 1);
        emit(state, C, n);
    }
    emit(n, B, 0);
}

/// For the searches that find ranks: `n` cycles of three states, each with a label of its own.
fn islands(n: u32, emit: Emit<'_>) {
    for (island, first) in (0..n).map(|island| (island, 3 * island)) {
        emit(first, A, first + 1);
        emit(first + 1, A, first + 2);
        emit(first + 2, B + island, first);
    }
}

/// For wide signatures: a binary tau tree whose `n` leaves each have a label of their own.
fn tree(n: u32, emit: Emit<'_>) {
    for state in 0..n - 1 {
        emit(state, TAU, 2 * state + 1);
        emit(state, TAU, 2 * state + 2);
    }
    (0..n).for_each(|leaf| emit(n - 1 + leaf, leaf + 1, 2 * n - 1));
}

/// For signatures, in total work: a `c` cycle in which each even state has `b` to about half its
/// number and tau to state 0, which has a label of its own to each of them.
fn halves(n: u32, emit: Emit<'_>) {
    (0..n).for_each(|half| emit(0, C + 1 + half, 2 * half));
    for state in 0..2 * n {
        emit(state, C, state.checked_sub(1).unwrap_or(2 * n - 1));
        if state % 2 == 0 {
            emit(state, B, state / 2 + 1);
            if state > 0 {
                emit(state, TAU, 0);
            }
        }
    }
}

/// For anything that takes m log m: the two states of the paper's appendix.
fn labels(k: u32, emit: Emit<'_>) {
    for state in [0, 1] {
        (1..=k).for_each(|label| emit(state, label, 0));
    }
    emit(1, TAU, 0);
    emit(1, k + 1, 1);
}

/// Makes n log n tight: an `a` cycle along the first Fibonacci word of at least `n` letters, with a
/// `b` loop on each 1.
fn fibonacci(n: u32, emit: Emit<'_>) {
    let (mut word, mut previous) = (vec![false, true], 1);
    while word.len() < n as usize {
        let length = word.len();
        word.extend_from_within(..previous);
        previous = length;
    }
    for (state, &is_one) in (0..).zip(&word) {
        emit(state, A, (state + 1) % word.len() as u32);
        if is_one {
            emit(state, B, state);
        }
    }
}

fn fibonacci_sizes(n: u64) -> (u64, u64) {
    let (mut zeros, mut ones) = (1, 1);
    while zeros + ones < n {
        (zeros, ones) = (zeros + ones, zeros);
    }
    (zeros + ones, zeros + 2 * ones)
}

/// For recursion: one tau cycle with one exit.
fn tau_cycle(n: u32, emit: Emit<'_>) {
    tau_path(n, emit);
    emit(n - 1, TAU, 0);
}

/// For recursion: one tau path with an exit at its end.
fn tau_path(n: u32, emit: Emit<'_>) {
    (1..n).for_each(|state| emit(state - 1, TAU, state));
    emit(n - 1, A, n);
}

/// For passes in the order of memory: a tau path that goes up and down in turn.
fn zigzag(n: u32, emit: Emit<'_>) {
    (0..n).for_each(|state| emit(state, TAU, 2 * n - 1 - state));
    emit(n, A, 2 * n);
    (n + 1..2 * n).for_each(|state| emit(state, TAU, 2 * n - state));
}

/// For caches: four steps from each state, with any of four labels, tau among them, to any state.
fn random(n: u32, emit: Emit<'_>) {
    let mut rng = fastrand::Rng::with_seed(n.into());
    (0..4 * n).for_each(|step| emit(step / 4, rng.u32(0..4), rng.u32(0..n)));
}
