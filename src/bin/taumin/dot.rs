//! Draws a quotient for Graphviz.

use std::io::{self, Write};

use taumin::{Reduction, TAU, Transition};

use crate::terminal::printable;

/// Graphviz refuses a string of more than 16 KiB, unless it comes in parts.
const CHARACTERS_PER_PART: usize = 2000;

const PREAMBLE: &str = r##"digraph quotient {
  rankdir=LR;
  node [shape=circle, fontname="Helvetica"];
  edge [fontname="Helvetica"];
  0 [shape=doublecircle, style=filled, fillcolor="#d6e6f5"];
"##;

pub fn write(reduction: &Reduction, output: &mut dyn Write) -> io::Result<()> {
    output.write_all(PREAMBLE.as_bytes())?;
    (1..reduction.block_count()).try_for_each(|block| writeln!(output, "  {block};"))?;
    for &Transition { source, label, target } in reduction.transitions() {
        write!(output, "  {source} -> {target} [label=")?;
        if label == TAU {
            writeln!(output, "\"tau\", style=dashed, color=gray45, fontcolor=gray45];")?;
        } else {
            writeln!(output, "{}];", quote(reduction.label_name(label).unwrap_or_default()))?;
        }
    }
    writeln!(output, "}}")
}

/// A string that Graphviz shows as `label`, with no `\n`, `\N` or `&lt;` taken for more than text.
fn quote(label: &[u8]) -> String {
    let mut quoted = String::from('"');
    for (position, character) in printable(label).chars().enumerate() {
        if position > 0 && position % CHARACTERS_PER_PART == 0 {
            quoted.push_str("\" + \"");
        }
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '&' => quoted.push_str("&amp;"),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
