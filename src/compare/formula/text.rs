//! Writes a formula in mCRL2's syntax, once its length is known to be within the limit.

use std::ops::Range;

use super::action::spell;
use super::dag::{Dag, Formula, Node, TRUE};
use crate::compare::MAX_FORMULA_BYTES;
use crate::error::Result;
use crate::lts::alphabet::Alphabet;
use crate::runtime::control::Control;
use crate::runtime::memory::{Buf, Map};

/// A part of a node's text.
#[derive(Clone, Copy)]
enum Piece {
    Text(&'static str),
    /// The node's label or variable.
    Word(Formula),
    Operand(Formula),
}

/// What is known of each node before any is written.
struct Measure {
    length: usize,
    /// How deeply fixpoints nest in it. This numbers its variable, so that none hides another.
    fixpoints: u32,
    word: Range<usize>,
}

/// The text of `formula`, or `None` if it is too long.
pub(super) fn write(
    dag: &Dag,
    formula: Formula,
    alphabet: &Alphabet<'_>,
    control: &Control,
) -> Result<Option<Buf<u8>>> {
    let (measures, words) = measure(dag, formula, alphabet, control)?;
    let length = measures[formula as usize].length;
    if length > MAX_FORMULA_BYTES {
        return Ok(None);
    }
    let mut text = Buf::with_capacity(length)?;
    let mut pending = Buf::filled(1, Piece::Operand(formula))?;
    while let Some(piece) = pending.pop() {
        control.spend(1)?;
        match piece {
            Piece::Text(literal) => text.extend_from_slice(literal.as_bytes())?,
            Piece::Word(node) => {
                text.extend_from_slice(&words[measures[node as usize].word.clone()])?;
            }
            Piece::Operand(node) => {
                let first = pending.len();
                list_pieces(dag, node, &mut pending)?;
                pending[first..].reverse();
            }
        }
    }
    debug_assert_eq!(text.len(), length);
    Ok(Some(text))
}

/// Measures the nodes up to `last`, and spells their labels and variables.
fn measure(
    dag: &Dag,
    last: Formula,
    alphabet: &Alphabet<'_>,
    control: &Control,
) -> Result<(Buf<Measure>, Buf<u8>)> {
    let mut measures: Buf<Measure> = Buf::with_capacity(last as usize + 1)?;
    let (mut words, mut spelt, mut pieces) = (Buf::new(), Map::default(), Buf::new());
    for formula in 0..=last {
        let node = dag.node(formula);
        let inner = node.operands().map(|operand| measures[operand as usize].fixpoints);
        let mut fixpoints = inner.max().unwrap_or(0);
        let (first_new, mut known) = (words.len(), None);
        if let Node::Step(label, _) = node {
            known = spelt.get(label).map(|user: Formula| measures[user as usize].word.clone());
            if known.is_none() {
                spell(label, alphabet, &mut words)?;
                spelt.insert(label, formula)?;
            }
        } else if let Node::Diverges(_) = node {
            words.push(b'X')?;
            if fixpoints > 0 {
                words.push_decimal(fixpoints)?;
            }
            fixpoints += 1;
        }
        let word = known.unwrap_or(first_new..words.len());

        pieces.clear();
        list_pieces(dag, formula, &mut pieces)?;
        let lengths = pieces.iter().map(|&piece| match piece {
            Piece::Text(literal) => literal.len(),
            Piece::Word(_) => word.len(),
            Piece::Operand(operand) => measures[operand as usize].length,
        });
        let length = lengths.fold(0, usize::saturating_add);
        measures.push(Measure { length, fixpoints, word })?;
        control.spend(pieces.len() + words.len() - first_new)?;
    }
    Ok((measures, words))
}

fn list_pieces(dag: &Dag, formula: Formula, pieces: &mut Buf<Piece>) -> Result<()> {
    use Piece::{Operand, Text};
    let word = Piece::Word(formula);
    let (prefix, operand): (&[Piece], _) = match dag.node(formula) {
        Node::True => return pieces.push(Text("true")),
        Node::And(left, right) => {
            return pieces.extend([Operand(left), Text(" && "), Operand(right)]);
        }
        // A fixpoint reaches as far to the right as it can, so it always gets parentheses.
        Node::Diverges(operand) => {
            pieces.extend([Text("<tau*>(nu "), word, Text(".")])?;
            return match operand {
                TRUE => pieces.extend([Text("<tau>"), word, Text(")")]),
                _ => pieces.extend([
                    Text("(<tau>"),
                    word,
                    Text(" && "),
                    Operand(operand),
                    Text("))"),
                ]),
            };
        }
        Node::Not(operand) => (&[Text("!")], operand),
        Node::Step(_, operand) => (&[Text("<"), word, Text(">")], operand),
        Node::Silently(operand) => (&[Text("<tau*>")], operand),
        Node::MaybeTau(operand) => (&[Text("<tau + false*>")], operand),
    };
    pieces.extend_from_slice(prefix)?;
    match dag.node(operand) {
        Node::And(..) => pieces.extend([Text("("), Operand(operand), Text(")")]),
        _ => pieces.push(Operand(operand)),
    }
}
