//! The `auto` command.

fn main() {}
