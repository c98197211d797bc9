//! Builds the formula for a pair of states from the formulas for pairs that came apart earlier.
//!
//! The answers to a move are excluded one by one, the hardest first. The conjunct for one answer
//! mostly excludes many others, which then need none of their own.

use std::cmp::Reverse;

use super::dag::{Dag, Formula, Node, TRUE};
use super::evaluate::Evaluator;
use super::witness::{Finder, Kind, Move, Witness, weak_spot};
use super::{Effort, Halt};
use crate::compare::MAX_FORMULA_BYTES;
use crate::compare::game::{Game, Logic};
use crate::error::Result;
use crate::lts::TAU;
use crate::minimise::weak::blocks::Blocks;
use crate::runtime::memory::{Buf, Map};

/// The shortest text of a modality, as in `<a>`.
const LEAST_BYTES_PER_LEVEL: usize = 3;

/// A formula that holds at one end of the move.
#[derive(Clone, Copy)]
struct Conjunct {
    formula: Formula,
    end: usize,
    /// The answer that it was made to exclude.
    answer: usize,
}

/// A pair whose formula is in the making.
struct Task {
    pair: [u32; 2],
    witness: Witness,
    conjuncts: Buf<Conjunct>,
    /// For each answer, how many of the conjuncts exclude it.
    exclusions: Buf<u32>,
    /// The answers before this one are excluded.
    next: usize,
}

struct Builder<'a, 'g> {
    game: &'a Game,
    blocks: &'a Blocks,
    dag: &'a mut Dag,
    evaluator: &'a mut Evaluator<'g>,
    effort: Effort<'a>,
    finder: Finder<'a>,
    finished: Map<[u32; 2], Formula>,
}

/// A formula that holds in the first state of `pair` and not in the second.
pub(super) fn separate(
    game: &Game,
    blocks: &Blocks,
    pair: [u32; 2],
    dag: &mut Dag,
    evaluator: &mut Evaluator<'_>,
    effort: Effort<'_>,
) -> Result<Formula, Halt> {
    let finder = Finder::new(game, blocks, effort)?;
    let mut builder =
        Builder { game, blocks, dag, evaluator, effort, finder, finished: Map::default() };
    if let Some(formula) = builder.known(pair)? {
        return Ok(formula);
    }
    let mut tasks = Buf::new();
    tasks.push(builder.begin(pair)?)?;
    while let Some(task) = tasks.last_mut() {
        while task.exclusions.get(task.next).is_some_and(|&count| count > 0) {
            task.next += 1;
        }
        let Some(&answer) = task.witness.answers.get(task.next) else {
            let formula = builder.finish(task)?;
            builder.finished.insert(task.pair, formula)?;
            tasks.pop();
            continue;
        };
        let (_, end) = weak_spot(blocks, task.witness.taken, answer);
        let needed = [task.witness.taken[end], answer[end]];
        if let Some(formula) = builder.known(needed)? {
            builder.add(task, Conjunct { formula, end, answer: task.next })?;
        } else if tasks.len() > MAX_FORMULA_BYTES / LEAST_BYTES_PER_LEVEL {
            return Err(Halt::TooLarge);
        } else {
            tasks.push(builder.begin(needed)?)?;
        }
    }
    Ok(builder.finished.get(pair).expect("the first task ends last"))
}

impl Builder<'_, '_> {
    /// The formula for a pair that needs no task: it has had one, or a long run parted it.
    fn known(&mut self, pair: [u32; 2]) -> Result<Option<Formula>, Halt> {
        let long = self.effort.control.thresholds().long_run;
        let is_root = self.game.logic != Logic::Strong && self.game.moves_at_once(pair[0]);
        let run = self.blocks.parting_run(pair[0], pair[1]).filter(|run| run.length >= long);
        let (None, Some(run), false) = (self.finished.get(pair), run, is_root) else {
            return Ok(self.finished.get(pair));
        };
        let mut formula = TRUE;
        for _ in 0..run.length {
            self.effort.spend(1)?;
            formula = self.modality(pair[0], Kind::Visible(run.label), [TRUE, formula])?;
        }
        if !self.evaluator.holds(self.dag, formula, pair[0], self.effort)? {
            formula = self.dag.add(Node::Not(formula))?;
        }
        self.finished.insert(pair, formula)?;
        Ok(Some(formula))
    }

    fn begin(&mut self, pair: [u32; 2]) -> Result<Task, Halt> {
        let mut witness = self.finder.find(pair)?;
        let Witness { taken, answers, .. } = &mut witness;
        self.effort.spend(16 * answers.len())?;
        let ranked = |&ends: &Move| (Reverse(weak_spot(self.blocks, *taken, ends)), ends);
        let mut ranked = Buf::collect(answers.iter().map(ranked))?;
        ranked.sort_unstable();
        answers.iter_mut().zip(&ranked).for_each(|(answer, &(_, ends))| *answer = ends);
        let exclusions = Buf::zeroed(answers.len())?;
        Ok(Task { pair, witness, conjuncts: Buf::new(), exclusions, next: 0 })
    }

    fn excludes(&mut self, task: &Task, conjunct: Conjunct, answer: usize) -> Result<bool, Halt> {
        let state = task.witness.answers[answer][conjunct.end];
        Ok(answer == conjunct.answer
            || !self.evaluator.holds(self.dag, conjunct.formula, state, self.effort)?)
    }

    fn add(&mut self, task: &mut Task, conjunct: Conjunct) -> Result<(), Halt> {
        for answer in 0..task.exclusions.len() {
            task.exclusions[answer] += u32::from(self.excludes(task, conjunct, answer)?);
        }
        Ok(task.conjuncts.push(conjunct)?)
    }

    /// Takes a conjunct's exclusions back, unless one of them is the only one of its answer.
    fn try_to_drop(&mut self, task: &mut Task, conjunct: Conjunct) -> Result<bool, Halt> {
        for answer in (conjunct.answer..task.exclusions.len()).chain(0..conjunct.answer) {
            self.effort.spend(1)?;
            if task.exclusions[answer] == 1 && self.excludes(task, conjunct, answer)? {
                return Ok(false);
            }
        }
        for answer in 0..task.exclusions.len() {
            task.exclusions[answer] -= u32::from(self.excludes(task, conjunct, answer)?);
        }
        Ok(true)
    }

    fn finish(&mut self, task: &mut Task) -> Result<Formula, Halt> {
        // The longest conjuncts are the first to be dropped, and the last to be written.
        let size =
            |conjunct: &Conjunct| (Reverse(self.dag.size(conjunct.formula)), conjunct.answer);
        task.conjuncts.sort_unstable_by_key(size);
        let mut ends = [TRUE; 2];
        for index in 0..task.conjuncts.len() {
            let conjunct @ Conjunct { formula, end, .. } = task.conjuncts[index];
            if !self.try_to_drop(task, conjunct)? {
                ends[end] = self.dag.add(Node::And(formula, ends[end]))?;
            }
        }
        let mut formula = self.modality(task.pair[0], task.witness.kind, ends)?;
        if task.witness.mover == 1 {
            formula = self.dag.add(Node::Not(formula))?;
        }
        match self.dag.size(formula) as usize > MAX_FORMULA_BYTES {
            true => Err(Halt::TooLarge),
            false => Ok(formula),
        }
    }

    /// The formula that says that `state` has a move with these formulas true at its two ends.
    fn modality(&mut self, state: u32, kind: Kind, ends: [Formula; 2]) -> Result<Formula> {
        let (dag, [before, mut after]) = (&mut *self.dag, ends);
        if self.game.logic == Logic::Weak {
            after = dag.add(Node::Silently(after))?;
        }
        let step = match kind {
            Kind::Visible(label) if self.game.moves_at_once(state) => {
                return dag.add(Node::Step(label, after));
            }
            Kind::Visible(TAU) => {
                let both = dag.add(Node::And(before, after))?;
                return dag.add(Node::Diverges(both));
            }
            Kind::Visible(label) => dag.add(Node::Step(label, after))?,
            Kind::Silent => dag.add(Node::MaybeTau(after))?,
            Kind::Drift => after,
        };
        let both = dag.add(Node::And(before, step))?;
        dag.add(Node::Silently(both))
    }
}
