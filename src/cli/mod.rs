//! The subcommands.

mod bench;
mod check;
mod compare;
mod completions;
mod console;
mod context;
mod device;
mod erode;
mod generate;
mod host;
mod info;
mod inspect;
mod lesson;
mod options;
mod render;
mod scenes;
mod settings;
mod shaders;
mod view;

use crate::scene::file::usage::WrongUsage;
use clap::{CommandFactory, Parser, Subcommand};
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
    #[command(flatten)]
    view: view::View,
    /// Draw on this GPU: its number or part of its name in `glscape info`, or `software`
    #[arg(long, value_name = "NAME", global = true, display_order = 100)]
    device: Option<String>,
}

#[derive(Subcommand, Debug)]
enum Command {
    View(view::View),
    Render(render::Render),
    Compare(compare::Compare),
    Bench(bench::Bench),
    Inspect(inspect::Inspect),
    Generate(generate::Generate),
    Erode(erode::Erode),
    Info(info::Info),
    Scenes(scenes::Scenes),
    Lesson(lesson::Lesson),
    Settings(settings::Settings),
    Shaders(shaders::Shaders),
    Completions(completions::Completions),
}

/// Runs the command line. It exits with 0 on success, 2 for wrong usage and 1 for any other failure.
pub fn run() -> ExitCode {
    host::install();
    let cli = Cli::parse();
    let chosen = cli.device.as_deref().map_or(Ok(()), device::choose);
    let result = chosen.and_then(|()| match cli.command {
        Some(Command::View(command)) => command.run(),
        Some(Command::Render(command)) => command.run(),
        Some(Command::Compare(command)) => command.run(),
        Some(Command::Bench(command)) => command.run(),
        Some(Command::Inspect(command)) => command.run(),
        Some(Command::Generate(command)) => command.run(),
        Some(Command::Erode(command)) => command.run(),
        Some(Command::Info(command)) => command.run(),
        Some(Command::Scenes(command)) => command.run(),
        Some(Command::Lesson(command)) => command.run(),
        Some(Command::Settings(command)) => command.run(),
        Some(Command::Shaders(command)) => command.run(),
        Some(Command::Completions(command)) => command.run(Cli::command()),
        None => cli.view.run(),
    });
    let Err(error) = result else { return ExitCode::SUCCESS };
    console::tell(&format!("{error:#}"));
    ExitCode::from(if error.is::<WrongUsage>() { 2 } else { 1 })
}
