//! Draws a system for Graphviz.

use super::output::Output;
use super::system::System;
use super::text::spellings::invent_name;
use crate::error::Result;
use crate::lts::{TAU, Transition};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// Graphviz refuses a string of more than 16 KiB, unless it comes in parts.
const CHARACTERS_PER_PART: usize = 2000;

const PREAMBLE: &[u8] = br#"digraph quotient {
  rankdir=LR;
  node [shape=circle, fontname="Helvetica"];
  edge [fontname="Helvetica"];
"#;
const INITIAL_STATE: &[u8] = b" [shape=doublecircle, style=filled, fillcolor=\"#d6e6f5\"]";
const INTERNAL_STEP: &[u8] = b"\"tau\", style=dashed, color=gray45, fontcolor=gray45";

pub(super) fn write(system: &impl System, mut output: Output, control: &Control) -> Result<()> {
    output.put(PREAMBLE)?;
    for state in 0..system.state_count() {
        output.put_number(b"  ", state)?;
        output.put(if state == system.initial_state() { INITIAL_STATE } else { &[] })?;
        output.put(b";\n")?;
    }
    let mut invented = Buf::new();
    for (Transition { source, label, target }, done) in system.steps().zip(0..) {
        output.put_number(b"  ", source)?;
        output.put_number(b" -> ", target)?;
        output.put(b" [label=")?;
        match system.names().name(label) {
            _ if label == TAU => output.put(INTERNAL_STEP)?,
            Some(name) => put_string(name, &mut output)?,
            None => {
                invented.clear();
                invent_name(label, system.names(), &mut invented)?;
                put_string(&invented, &mut output)?;
            }
        }
        output.put(b"];\n")?;
        control.set_done(done);
    }
    output.put(b"}\n")?;
    output.finish()
}

/// A string that Graphviz shows as `name`, with no `\n`, `\N` or `&lt;` taken for more than text.
fn put_string(name: &[u8], output: &mut Output) -> Result<()> {
    output.put(b"\"")?;
    for (position, character) in printable(name).enumerate() {
        if position > 0 && position % CHARACTERS_PER_PART == 0 {
            output.put(b"\" + \"")?;
        }
        match character {
            '"' | '\\' => output.put(&[b'\\', character as u8])?,
            '&' => output.put(b"&amp;")?,
            _ => output.put(character.encode_utf8(&mut [0; 4]).as_bytes())?,
        }
    }
    output.put(b"\"")
}

/// A label as text, with control characters and bytes that are not UTF-8 spelt out.
pub fn printable(label: &[u8]) -> impl Iterator<Item = char> {
    label.utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().chars().flat_map(|character| {
            let escaped = character.is_control().then(|| character.escape_debug());
            let plain = escaped.is_none().then_some(character);
            escaped.into_iter().flatten().chain(plain)
        });
        valid.chain(chunk.invalid().escape_ascii().map(char::from))
    })
}
