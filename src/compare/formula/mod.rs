//! Finds a formula that tells two states apart.
//!
//! The [rounds](crate::minimise::by_depth) say how deep a formula must be for any two states. A pair that came
//! apart in round k has a [move](witness) that the other state answers only with states that came
//! apart earlier, so the formula is that move, followed by a conjunction that [excludes](build)
//! each answer. It is built as a DAG, [pruned](prune), measured, and only then [written](text).

mod action;
mod build;
mod dag;
mod evaluate;
mod prune;
mod text;
mod trace;
mod witness;

use dag::Dag;
use evaluate::Evaluator;
pub(super) use trace::of_trace;

use super::alphabet::Alphabet;
use super::game::Game;
use crate::error::{Error, Result};
use crate::minimise::by_depth::{Blocks, Budget, Rounds};
use crate::options::Stage;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;
use crate::runtime::thresholds::{Allowance, Thresholds};

const BUILDING: Allowance = Allowance(1 << 28, 256);
const PRUNING: Allowance = Allowance(1 << 23, 16);
/// The words of memory that any phase may hold.
const MEMORY: Allowance = Allowance(1 << 24, 24);

impl Allowance {
    fn amount(self, game: &Game) -> u64 {
        self.0 + self.1 * game.graph.size() as u64
    }

    fn starting_now<'a>(self, game: &Game, control: &'a Control<'a>) -> Effort<'a> {
        let words = usize::try_from(MEMORY.amount(game)).unwrap_or(usize::MAX);
        let work = control.work() + self.amount(game);
        Effort { control, budget: Budget { work, words } }
    }
}

/// Why a phase ended early.
enum Halt {
    Failed(Error),
    TooLarge,
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Keeps errors, and turns giving up into `None`.
fn unless_too_large<T>(outcome: Result<T, Halt>) -> Result<Option<T>> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Halt::TooLarge) => Ok(None),
        Err(Halt::Failed(error)) => Err(error),
    }
}

/// Counts work against a budget.
#[derive(Clone, Copy)]
struct Effort<'a> {
    control: &'a Control<'a>,
    budget: Budget,
}

impl Effort<'_> {
    fn spend(&self, units: usize) -> Result<(), Halt> {
        self.control.spend(units)?;
        self.hold(0)
    }

    fn hold(&self, words: usize) -> Result<(), Halt> {
        if self.budget.allows(words, self.control) { Ok(()) } else { Err(Halt::TooLarge) }
    }
}

/// The text of a formula for a game that is known to be lost, or `None` if it is too large.
///
/// The blocks that decided the game, if there are any, stand by in case better ones cost too much.
pub(super) fn explain(
    game: &Game,
    decisive: Option<Blocks>,
    alphabet: &Alphabet<'_>,
    control: &Control,
) -> Result<Option<Buf<u8>>> {
    control.begin(Stage::Explain, 0)?;
    let Some(blocks) = part_states(game, decisive, control)? else {
        return Ok(None);
    };
    let pair = game.parted_pair(&blocks).expect("states that differ come apart in some round");
    let (mut dag, mut evaluator) = (Dag::new()?, Evaluator::new(&game.graph));
    let effort = BUILDING.starting_now(game, control);
    let built = build::separate(game, &blocks, pair, &mut dag, &mut evaluator, effort);
    let Some(formula) = unless_too_large(built)? else {
        return Ok(None);
    };
    let effort = PRUNING.starting_now(game, control);
    let formula = prune::prune(formula, pair, &mut dag, &mut evaluator, effort)?;
    text::write(&dag, formula, alphabet, control)
}

/// Refines until one of the game's pairs comes apart: as early as possible, if that is affordable.
fn part_states(game: &Game, decisive: Option<Blocks>, control: &Control) -> Result<Option<Blocks>> {
    let is_parted = |blocks: &Blocks| game.parted_pair(blocks).is_some();
    let mut rounds = Rounds::new(&game.graph, game.logic, control)?;
    let Thresholds { least_depth_work: least_depth, any_depth_work: any_depth, .. } =
        *control.thresholds();
    if !rounds.refine(is_parted, least_depth.starting_now(game, control).budget, control)? {
        if decisive.is_some() {
            return Ok(decisive);
        }
        rounds.hurry(control)?;
        if !rounds.refine(is_parted, any_depth.starting_now(game, control).budget, control)? {
            return Ok(None);
        }
    }
    Ok(Some(rounds.into_blocks()))
}
