//! The subcommands, run as a user runs them.

mod animation;
mod command_line;
mod compare;
mod courses;
mod exercises;
mod fit;
mod fit_original;
mod fit_series;
mod flat;
mod heightmaps;
mod marking;
mod trace;
