//! The files that systems come in and go to.

pub mod aut;
pub(crate) mod blocks;
pub(crate) mod compression;
mod descriptor;
pub(crate) mod message;
pub(crate) mod output_file;
mod pipes;
