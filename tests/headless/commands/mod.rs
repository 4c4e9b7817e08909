//! The subcommands, run as a user runs them.

mod animation;
mod command_line;
mod compare;
mod exercises;
mod fit;
mod flat;
mod heightmaps;
mod trace;
