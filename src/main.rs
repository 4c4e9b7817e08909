//! The `glscape` command.
fn main() {}
