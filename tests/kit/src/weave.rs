//! Regular systems of any size, from a few rules.
//!
//! The states form up to four rows of equal length, and a rule gives one step for each column. Most
//! hard families are such rules, so a search among them can find the next one.

use taumin::TAU;

use crate::{Choices, System};

/// A column, as a function of the rule's column `i` and the row length `n`. One past the row
/// leaves the step out.
type Column = (&'static str, fn(u32, u32) -> u32);

const COLUMNS: [Column; 14] = [
    ("i", |i, _| i),
    ("i + 1", |i, _| i + 1),
    ("i - 1", |i, _| i.wrapping_sub(1)),
    ("0", |_, _| 0),
    ("n - 1", |_, n| n - 1),
    ("n - 1 - i", |i, n| n - 1 - i),
    ("i + 2", |i, _| i + 2),
    ("(i + 1) mod n", |i, n| (i + 1) % n),
    ("i / 2", |i, _| i / 2),
    ("2i", |i, _| 2 * i),
    ("2i + 1", |i, _| 2 * i + 1),
    ("sqrt i", |i, _| i.isqrt()),
    ("trailing zeros of i + 1", |i, _| (i + 1).trailing_zeros()),
    ("scattered i", |i, n| (i.wrapping_mul(0x9E37_79B1) >> 7) % n),
];

/// Rows and rules.
pub struct Weave {
    rows: u32,
    rules: Vec<Rule>,
}

struct Rule {
    source: (u32, Column),
    /// A visible label may differ from column to column.
    label: (u32, Option<Column>),
    target: (u32, Column),
}

impl Weave {
    /// Any rules.
    pub fn choose(choices: &mut Choices<'_>) -> Self {
        let (rows, count) = (choices.within(1..=4), choices.within(1..=10));
        let column = |choices: &mut Choices<'_>| match choices.one_in(2) {
            true => choices.pick(&COLUMNS),
            false => choices.pick(&COLUMNS[..2]),
        };
        let rule = |_| Rule {
            source: (choices.below(rows), column(choices)),
            label: match choices.pick(&[TAU, TAU, 1, 1, 2, 3]) {
                TAU => (TAU, None),
                label => (label, choices.one_in(5).then(|| column(choices))),
            },
            target: (choices.below(rows), column(choices)),
        };
        Self { rows, rules: (0..count).map(rule).collect() }
    }

    /// The system with about this many states.
    pub fn system(&self, states: u32) -> System {
        let n = states.div_ceil(self.rows);
        let mut system = System::new(self.rows * n, &[]);
        for Rule { source, label, target } in &self.rules {
            for i in 0..n {
                let state = |(row, (_, column)): (u32, Column)| {
                    Some(column(i, n)).filter(|&column| column < n).map(|column| row * n + column)
                };
                let label = label.0 + label.1.map_or(0, |(_, column)| 4 * (column(i, n) % n));
                if let (Some(source), Some(target)) = (state(*source), state(*target)) {
                    system.add(source, label, target);
                }
            }
        }
        system
    }
}

impl std::fmt::Debug for Weave {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} rows", self.rows)?;
        for Rule { source: (from, (i, _)), label, target: (to, (j, _)) } in &self.rules {
            let (action, index) = (["tau", "a", "b", "c"][label.0 as usize], label.1);
            let index = index.map_or(String::new(), |(name, _)| format!("({name})"));
            write!(formatter, "; {from}[{i}] -{action}{index}-> {to}[{j}]")?;
        }
        Ok(())
    }
}
