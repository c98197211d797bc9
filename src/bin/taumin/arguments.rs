//! The options and their help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use taumin::{Engine, Equivalence};

#[derive(Parser)]
#[command(version, about)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Write the smallest equivalent system
    Reduce(Reduce),
}

#[derive(Args)]
pub struct Reduce {
    #[arg(short, long, default_value = "branching", value_parser = equivalence)]
    pub equivalence: Equivalence,
    #[arg(long, default_value = "auto", value_parser = engine)]
    pub engine: Engine,
    #[arg(long)]
    pub no_reach: bool,
    #[arg(long, default_value_t = 0)]
    pub threads: usize,
    #[arg(long)]
    pub stats: bool,
    pub input: Option<PathBuf>,
    pub output: Option<PathBuf>,
}

fn equivalence(name: &str) -> Result<Equivalence, &'static str> {
    match name.trim_end_matches("-bisim") {
        "strong" | "bisim" => Ok(Equivalence::Strong),
        "branching" => Ok(Equivalence::Branching),
        "dpbranching" => Ok(Equivalence::DpBranching),
        "weak" => Ok(Equivalence::Weak),
        "dpweak" => Ok(Equivalence::DpWeak),
        _ => Err("no such equivalence"),
    }
}

fn engine(name: &str) -> Result<Engine, &'static str> {
    match name {
        "auto" => Ok(Engine::Auto),
        "jgkw" => Ok(Engine::Jgkw),
        _ => Err("no such engine"),
    }
}
