//! Drops the conjuncts that the formula as a whole does not need.
//!
//! Each conjunct was needed for the pair of states that it was built for, but the formula around
//! it may exclude that pair in some other way too.

use super::dag::{Dag, Formula, Node};
use super::evaluate::Evaluator;
use super::{Effort, Halt, unless_too_large};
use crate::error::Result;
use crate::runtime::memory::Buf;

const NODE_WORK: usize = 8;

/// Shortens a formula that separates `pair`, until no conjunct can go or the effort is spent.
pub(super) fn prune(
    mut formula: Formula,
    pair: [u32; 2],
    dag: &mut Dag,
    evaluator: &mut Evaluator<'_>,
    effort: Effort<'_>,
) -> Result<Formula> {
    while let Some(Some(shorter)) =
        unless_too_large(drop_one(formula, pair, dag, evaluator, effort))?
    {
        formula = shorter;
    }
    Ok(formula)
}

/// Tries each conjunct in turn, the outermost and longest first.
fn drop_one(
    formula: Formula,
    pair: [u32; 2],
    dag: &mut Dag,
    evaluator: &mut Evaluator<'_>,
    effort: Effort<'_>,
) -> Result<Option<Formula>, Halt> {
    // The nodes above the current one, each with the index of the operand that leads to it.
    let mut path: Buf<(Node, usize)> = Buf::new();
    let mut current = Some(formula);
    while let Some(node) = current.map(|current| dag.node(current)) {
        effort.spend(1)?;
        for kept in node.operands().filter(|_| matches!(node, Node::And(..))) {
            effort.spend(NODE_WORK * path.len())?;
            let rebuild = |operand, &(above, index): &(Node, usize)| {
                dag.add(above.with_operand(index, operand))
            };
            let shorter = path.iter().rev().try_fold(kept, rebuild)?;
            if !evaluator.holds(dag, shorter, pair[1], effort)?
                && evaluator.holds(dag, shorter, pair[0], effort)?
            {
                return Ok(Some(shorter));
            }
        }
        path.push((node, 0))?;
        current = node.operands().next();
        while current.is_none()
            && let Some((above, index)) = path.pop()
        {
            current = above.operands().nth(index + 1);
            if current.is_some() {
                path.push((above, index + 1))?;
            }
        }
    }
    Ok(None)
}
