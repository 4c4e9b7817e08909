//! `glscape scenes`: the built-in scenes.

use super::console;
use crate::scene::{Scene, file::built_in};
use anyhow::Result;

/// List the built-in scenes, or print one as TOML to start from
#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  glscape scenes island > my-island.toml")]
pub struct Scenes {
    /// The scene to print
    name: Option<String>,
}

impl Scenes {
    pub fn run(self) -> Result<()> {
        if let Some(name) = &self.name {
            return console::print(built_in::built_in_text(name)?);
        }
        let line = |name: &&str| -> Result<String> {
            Ok(format!("{name:<14}{}\n", Scene::built_in(name)?.settings.general.title))
        };
        console::print(&built_in::BUILT_IN.iter().map(line).collect::<Result<String>>()?)
    }
}
