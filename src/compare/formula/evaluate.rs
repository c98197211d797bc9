//! Decides a formula in one state, visiting only the states that matter.
//!
//! Silent steps form no cycle, so no question depends on itself and no fixpoint is iterated.

use super::answers::{Answers, Question, Runs};
use super::dag::{Dag, Formula, Node, TRUE};
use super::{Effort, Halt};
use crate::compare::game::Graph;
use crate::lts::TAU;
use crate::minimise::weak::graph::Sources;
use crate::runtime::memory::Buf;

const ANSWER_WORK: usize = 4;

pub(super) struct Evaluator<'a> {
    graph: &'a Graph,
    answers: Answers,
    runs: Runs<'a>,
    /// The open questions, each with the number of its parts that are answered.
    open: Buf<(Question, usize)>,
}

impl<'a> Evaluator<'a> {
    pub fn new(graph: &'a Graph, sources: &'a Sources) -> Self {
        Self { graph, answers: Answers::default(), runs: Runs::new(sources), open: Buf::new() }
    }

    pub fn holds(
        &mut self,
        dag: &Dag,
        formula: Formula,
        state: u32,
        effort: Effort<'_>,
    ) -> Result<bool, Halt> {
        if self.answers.words() > effort.budget.words / 2 {
            self.answers = Answers::default();
        }
        self.runs.catch_up(dag)?;
        self.open.clear();
        let mut asked = (formula, state);
        loop {
            effort.spend(1)?;
            let mut answer = if asked.0 == TRUE { Some(true) } else { self.answers.get(asked) };
            if answer.is_none() {
                answer = self.runs.get(asked, effort.control)?;
            }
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
                effort.spend(ANSWER_WORK)?;
                effort.hold(self.answers.words())?;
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
