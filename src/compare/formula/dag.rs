//! Formulas, with each subformula stored once.

use crate::error::{Result, error};
use crate::runtime::memory::{Buf, Map};

/// The number of a node. Its operands have lower numbers.
pub(super) type Formula = u32;

pub(super) const TRUE: Formula = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node {
    True,
    Not(Formula),
    And(Formula, Formula),
    /// `<a>f`, for a label and a formula.
    Step(u32, Formula),
    /// `<tau*>f`
    Silently(Formula),
    /// `<tau + false*>f`
    MaybeTau(Formula),
    /// `<tau*>(nu X.(<tau>X && f))`
    Diverges(Formula),
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = Formula> {
        let operands = match self {
            Self::True => [None, None],
            Self::And(left, right) => [Some(left), Some(right)],
            Self::Not(operand)
            | Self::Step(_, operand)
            | Self::Silently(operand)
            | Self::MaybeTau(operand)
            | Self::Diverges(operand) => [Some(operand), None],
        };
        operands.into_iter().flatten()
    }

    /// The same node with another operand at `index`.
    pub fn with_operand(self, index: usize, operand: Formula) -> Self {
        match self {
            Self::True => self,
            Self::Not(_) => Self::Not(operand),
            Self::And(_, right) if index == 0 => Self::And(operand, right),
            Self::And(left, _) => Self::And(left, operand),
            Self::Step(label, _) => Self::Step(label, operand),
            Self::Silently(_) => Self::Silently(operand),
            Self::MaybeTau(_) => Self::MaybeTau(operand),
            Self::Diverges(_) => Self::Diverges(operand),
        }
    }
}

pub(super) struct Dag {
    /// Each node with its size as a tree, which saturates.
    nodes: Buf<(Node, u32)>,
    numbers: Map<Node, Formula>,
}

impl Dag {
    pub fn new() -> Result<Self> {
        Ok(Self { nodes: Buf::filled(1, (Node::True, 1))?, numbers: Map::default() })
    }

    /// The number of nodes.
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, formula: Formula) -> Node {
        self.nodes[formula as usize].0
    }

    /// The number of operators that the formula has when written out.
    pub fn size(&self, formula: Formula) -> u32 {
        self.nodes[formula as usize].1
    }

    /// The formula for `node`, or a shorter one that means the same.
    pub fn add(&mut self, mut node: Node) -> Result<Formula> {
        if let Node::Silently(operand) = node
            && let Node::MaybeTau(inner) = self.node(operand)
        {
            node = Node::Silently(inner);
        }
        if let Some(known) = self.shortened(node).or_else(|| self.numbers.get(node)) {
            return Ok(known);
        }
        let number = Formula::try_from(self.nodes.len())
            .map_err(|_| error!(TooLarge, "there are too many subformulas"))?;
        let size = node.operands().fold(1, |size, operand| self.size(operand).saturating_add(size));
        self.nodes.push((node, size))?;
        self.numbers.insert(node, number)?;
        Ok(number)
    }

    fn shortened(&self, node: Node) -> Option<Formula> {
        match node {
            Node::True | Node::MaybeTau(TRUE) => Some(TRUE),
            Node::And(TRUE, other) | Node::And(other, TRUE) => Some(other),
            Node::Not(operand) => match self.node(operand) {
                Node::Not(inner) => Some(inner),
                _ => None,
            },
            Node::Silently(operand) => match self.node(operand) {
                Node::True | Node::Silently(_) | Node::Diverges(_) => Some(operand),
                _ => None,
            },
            _ => None,
        }
    }
}
