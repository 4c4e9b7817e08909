//! The subcommands.

mod bench;
mod check;
mod compare;
mod completions;
mod console;
mod context;
mod course;
mod device;
mod erode;
mod exercise;
mod experiments;
mod generate;
mod host;
mod info;
mod inspect;
mod lesson;
mod new;
mod old_driver;
mod options;
mod progress;
mod render;
mod scenes;
mod settings;
mod shaders;
mod trace;
mod view;

use crate::scene::file::{built_in, usage::WrongUsage};
use crate::{setting, viewer::UnusableDriver};
use clap::{CommandFactory, Parser, Subcommand};
use std::{path::Path, process::ExitCode};

const EXAMPLES: &str = "Examples:
  glscape                                     open the valley in a window
  glscape my-mountain.tif                     show a heightmap of your own
  glscape render snow -o snow.png             draw one frame, without a display
  glscape --faithful --assets Sample.zip      run a sample as it was, with its own data
  glscape new mine                            start a technique of your own, with no Rust
  glscape lesson                              list the lessons
  glscape exercise                            list the exercises";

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
    Compare(Box<compare::Compare>),
    Bench(bench::Bench),
    Trace(Box<trace::Trace>),
    Inspect(inspect::Inspect),
    Generate(generate::Generate),
    Erode(erode::Erode),
    Info(info::Info),
    Scenes(scenes::Scenes),
    New(new::New),
    Lesson(lesson::Lesson),
    Exercise(exercise::Exercise),
    Course(course::Course),
    Settings(settings::Settings),
    Shaders(shaders::Shaders),
    Completions(completions::Completions),
}

/// Runs the command line. It exits with 0 on success, 2 for wrong usage and 1 for any other failure.
pub fn run() -> ExitCode {
    host::install();
    if let Some(message) = misspelt_command() {
        console::tell(&message);
        return ExitCode::from(2);
    }

    let cli = Cli::parse();
    let chosen = cli.device.as_deref().map_or(Ok(()), device::choose);
    let result = chosen.and_then(|()| match cli.command {
        Some(Command::View(command)) => command.run(),
        Some(Command::Render(command)) => command.run(),
        Some(Command::Compare(command)) => command.run(),
        Some(Command::Bench(command)) => command.run(),
        Some(Command::Trace(command)) => command.run(),
        Some(Command::Inspect(command)) => command.run(),
        Some(Command::Generate(command)) => command.run(),
        Some(Command::Erode(command)) => command.run(),
        Some(Command::Info(command)) => command.run(),
        Some(Command::Scenes(command)) => command.run(),
        Some(Command::New(command)) => command.run(),
        Some(Command::Lesson(command)) => command.run(),
        Some(Command::Exercise(command)) => command.run(),
        Some(Command::Course(command)) => command.run(),
        Some(Command::Settings(command)) => command.run(),
        Some(Command::Shaders(command)) => command.run(),
        Some(Command::Completions(command)) => command.run(Cli::command()),
        None => cli.view.run(),
    });
    let Err(error) = result else { return ExitCode::SUCCESS };
    if let (Some(cause), None) = (error.downcast_ref::<UnusableDriver>(), &cli.device) {
        old_driver::go_on_in_software(cause);
    }

    console::tell_failure(&format!("{error:#}"));
    ExitCode::from(if error.is::<WrongUsage>() { 2 } else { 1 })
}

/// What to say if the first word is nearly a command. Since `view` may be left out, it would be taken for a scene.
fn misspelt_command() -> Option<String> {
    let word = std::env::args_os().nth(1)?.into_string().ok()?;
    let cli = Cli::command();
    let commands: Vec<&str> = cli
        .get_subcommands()
        .map(|command| command.get_name())
        .chain(["help"])
        .collect();

    let is_scene = |name: &String| setting::is_slip(&word, name);
    let is_word = word.chars().all(char::is_alphabetic) && !Path::new(&word).exists();
    if !is_word || commands.contains(&word.as_str()) || built_in::names().any(|name| is_scene(&name)) {
        return None;
    }

    let meant = setting::likely(&word, commands).into_iter().next()?;
    Some(format!("unknown command {word}; did you mean {meant}?"))
}
