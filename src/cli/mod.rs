//! The subcommands.

mod bench;
mod console;
mod info;
mod inspect;
mod options;
mod render;
mod scenes;

use crate::scene::WrongUsage;
use anyhow::Result;
use clap::{Parser, Subcommand};
use std::process::ExitCode;

const EXAMPLES: &str = "Examples:
  glscape                                     open the valley in a window
  glscape my-mountain.tif                     show a heightmap of your own
  glscape render snow -o snow.png             draw one frame, without a display
  glscape nature --faithful --assets DIR      run a sample as it was, with its own data
  glscape lesson                              list the lessons";

/// Five classic outdoor-rendering samples in plain OpenGL
#[derive(Parser, Debug)]
#[command(name = "glscape", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand, Debug)]
enum Command {
    Render(render::Render),
    Bench(bench::Bench),
    Inspect(inspect::Inspect),
    Info(info::Info),
    Scenes(scenes::Scenes),
}

/// Runs the command line. It exits with 0 on success, 2 for wrong usage and 1 for any other failure.
pub fn run() -> ExitCode {
    let cli: Cli = Cli::parse();
    let result: Result<()> = match cli.command {
        Some(Command::Render(command)) => command.run(),
        Some(Command::Bench(command)) => command.run(),
        Some(Command::Inspect(command)) => command.run(),
        Some(Command::Info(command)) => command.run(),
        Some(Command::Scenes(command)) => command.run(),
        None => Ok(()),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    console::tell(&format!("{error:#}"));
    ExitCode::from(if error.is::<WrongUsage>() { 2 } else { 1 })
}
