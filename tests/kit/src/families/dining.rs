//! The paper's dining philosophers.
//!
//! Each philosopher takes the own fork, takes the next one's, eats, puts the own fork back and puts
//! the other back. Only eating is visible. A state holds each philosopher's phase in three bits,
//! and states are numbered breadth first.

use taumin::TAU;

use super::{Emit, Family};

/// `dining k`: a table of `k` philosophers.
pub static DINING: Family = Family {
    name: "dining",
    range: 2..=16,
    action: "eat",
    sizes: |k| (recurrence(3, [2, 3], k) - 1, k * (recurrence(3, [1, 2], k) - 1)),
    quotient: Some(|k| (recurrence(2, [2, 2], k), k * recurrence(2, [2, 1], k))),
    generate,
};

/// Term `k` of `x(i + 2) = factor * x(i + 1) + x(i)`. Counting rings in which only neighbours
/// constrain each other leads to such sequences.
fn recurrence(factor: u64, start: [u64; 2], k: u64) -> u64 {
    (0..k).fold(start, |[x, y], _| [y, factor * y + x])[0]
}

const THINKING: u64 = 0;
const WAITING: u64 = 1;
const HUNGRY: u64 = 2;
const FED: u64 = 3;
const LEAVING: u64 = 4;

fn phase(state: u64, seat: u32) -> u64 {
    state >> (3 * seat) & 7
}

fn holds_own_fork(phase: u64) -> bool {
    (WAITING..=FED).contains(&phase)
}

fn holds_next_fork(phase: u64) -> bool {
    (HUNGRY..=LEAVING).contains(&phase)
}

fn generate(seats: u32, emit: Emit<'_>) {
    let index = Index::new(seats);
    // One more than the number of each state that has been seen.
    let mut seen = vec![0_u32; index.rows * index.rows];
    let mut queue = vec![0_u64];
    seen[index.of(0)] = 1;
    let mut source = 0;
    while let Some(&state) = queue.get(source as usize) {
        for seat in 0..seats {
            let own = phase(state, seat);
            let is_blocked = match own {
                THINKING => holds_next_fork(phase(state, seat.checked_sub(1).unwrap_or(seats - 1))),
                WAITING => {
                    holds_own_fork(phase(state, if seat + 1 < seats { seat + 1 } else { 0 }))
                }
                _ => false,
            };
            if is_blocked {
                continue;
            }
            let next = state ^ (own ^ ((own + 1) % 5)) << (3 * seat);
            let number = &mut seen[index.of(next)];
            if *number == 0 {
                queue.push(next);
                *number = queue.len() as u32;
            }
            emit(source, if own == HUNGRY { seat + 1 } else { TAU }, *number - 1);
        }
        source += 1;
    }
}

/// Gives each state a place in an array, from the ranks of the table's two halves among the rows
/// of philosophers in which no fork is held twice. That is several times as fast as hashing.
struct Index {
    half_bits: u32,
    ranks: Vec<u32>,
    rows: usize,
}

impl Index {
    fn new(seats: u32) -> Self {
        let half = seats.div_ceil(2);
        let mut rows: Vec<u64> = (THINKING..=LEAVING).collect();
        for seat in 1..half {
            let longer = rows.iter().flat_map(|row| (0..5).map(move |own| row | own << (3 * seat)));
            let clashes =
                |row| holds_next_fork(phase(row, seat - 1)) && holds_own_fork(phase(row, seat));
            rows = longer.filter(|&row| !clashes(row)).collect();
        }
        let mut ranks = vec![0; 1 << (3 * half)];
        rows.iter().zip(0..).for_each(|(&row, rank)| ranks[row as usize] = rank);
        Self { half_bits: 3 * half, ranks, rows: rows.len() }
    }

    fn of(&self, state: u64) -> usize {
        let rank = |row: u64| self.ranks[row as usize] as usize;
        rank(state >> self.half_bits) * self.rows + rank(state & ((1 << self.half_bits) - 1))
    }
}
