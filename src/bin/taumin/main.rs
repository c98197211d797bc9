//! The `taumin` command.

fn main() {}
