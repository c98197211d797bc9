//! Decides a formula in one state, visiting only the states that matter.
//!
//! Silent steps form no cycle, so no question depends on itself and no fixpoint is iterated.

use super::dag::{Dag, Formula, Node, TRUE};
use super::{Effort, Halt};
use crate::lts::TAU;
use crate::minimise::by_depth::Graph;
use crate::runtime::memory::{Buf, Map};

/// A formula and a state.
type Question = (Formula, u32);

/// What an answer costs, in work and in words of memory.
const ANSWER_WORK: usize = 4;
const ANSWER_WORDS: usize = 2;

pub(super) struct Evaluator<'a> {
    graph: &'a Graph,
    answers: Map<Question, bool>,
    answer_count: usize,
    /// The open questions, each with the number of its parts that are answered.
    open: Buf<(Question, usize)>,
}

impl<'a> Evaluator<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, answers: Map::default(), answer_count: 0, open: Buf::new() }
    }

    pub fn holds(
        &mut self,
        dag: &Dag,
        formula: Formula,
        state: u32,
        effort: Effort<'_>,
    ) -> Result<bool, Halt> {
        if self.answer_count * ANSWER_WORDS > effort.budget.words / 2 {
            (self.answers, self.answer_count) = (Map::default(), 0);
        }
        self.open.clear();
        let mut asked = (formula, state);
        loop {
            effort.spend(1)?;
            let mut answer = if asked.0 == TRUE { Some(true) } else { self.answers.get(asked) };
            if answer.is_none() {
                self.open.push((asked, 0))?;
            }
            // Hand the answer up, until a question has another part to ask.
            while let Some((question, answered)) = self.open.last_mut() {
                let (question, node) = (*question, dag.node(question.0));
                // A negation is the opposite of a conjunction of one. Modalities are disjunctions.
                let decisive = !matches!(node, Node::And(..) | Node::Not(_));
                let is_decided = answer == Some(decisive);
                if !is_decided && let Some(part) = part(self.graph, node, question, *answered) {
                    *answered += 1;
                    asked = part;
                    break;
                }
                let value = (is_decided == decisive) != matches!(node, Node::Not(_));
                self.open.pop();
                self.answers.insert(question, value)?;
                self.answer_count += 1;
                effort.spend(ANSWER_WORK)?;
                effort.hold(self.answer_count * ANSWER_WORDS)?;
                answer = Some(value);
            }
            if self.open.is_empty() {
                return Ok(answer == Some(true));
            }
        }
    }
}

/// One of the questions on which the answer to `question` rests.
fn part(graph: &Graph, node: Node, question: Question, index: usize) -> Option<Question> {
    let (formula, state) = question;
    let here_then_silently = |here: Option<Formula>, later: Formula| {
        let Some(index) = index.checked_sub(usize::from(here.is_some())) else {
            return here.map(|here| (here, state));
        };
        graph.silent.of(state).get(index).map(|&target| (later, target))
    };
    let steps_from = |label: u32, index: usize| {
        let steps = graph.visible.of(state);
        steps.get(steps.partition_point(|step| step.0 < label) + index).filter(|s| s.0 == label)
    };
    match node {
        Node::True | Node::Not(_) | Node::And(..) => Some((node.operands().nth(index)?, state)),
        Node::Step(label, operand) => steps_from(label, index).map(|step| (operand, step.1)),
        Node::Silently(operand) => here_then_silently(Some(operand), formula),
        Node::MaybeTau(operand) => here_then_silently(Some(operand), operand),
        // An endless tau path stays in the end in a state with a loop.
        Node::Diverges(operand) => here_then_silently(steps_from(TAU, 0).map(|_| operand), formula),
    }
}
