//! Writes `.aut` files without the library, so that benchmarks of its reader get independent input.

use std::io::{self, BufWriter, Write};

use taumin::{TAU, Transition};

use crate::System;
use crate::families::{Family, Sizes};

/// Writes a system with hiding applied and without classes. Label `n` is called `action(n)`.
pub fn write_system(system: &System, action: &str, output: impl Write) -> io::Result<()> {
    let sizes = Sizes::new(system.state_count.into(), system.transitions.len() as u64);
    write(system.initial_state, sizes, action, output, |emit| system.steps().for_each(emit))
}

/// Writes a member of a family without holding its transitions in memory.
pub fn write_family(family: &Family, size: u32, output: impl Write) -> io::Result<()> {
    write(0, family.sizes(size), family.action, output, |emit| family.for_each(size, emit))
}

fn write(
    initial_state: u32,
    sizes: Sizes,
    action: &str,
    output: impl Write,
    produce: impl FnOnce(&mut dyn FnMut(Transition)),
) -> io::Result<()> {
    let mut output = BufWriter::with_capacity(1 << 20, output);
    let mut status =
        writeln!(output, "des ({initial_state},{},{})", sizes.transitions, sizes.states);
    produce(&mut |step| {
        if status.is_ok() {
            status = write_line(step, action, &mut output);
        }
    });
    status.and_then(|()| output.flush())
}

fn write_line(step: Transition, action: &str, output: &mut impl Write) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    let mut put = |text: &str| output.write_all(text.as_bytes());
    put("(")?;
    put(digits.format(step.source))?;
    match step.label {
        TAU => put(",\"tau\",")?,
        label => {
            [",\"", action, "(", digits.format(label), ")\","].into_iter().try_for_each(&mut put)?
        }
    }
    put(digits.format(step.target))?;
    put(")\n")
}
