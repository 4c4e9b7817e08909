//! `glscape completions`: a completion script for a shell.

use super::console;
use anyhow::Result;
use clap_complete::Shell;

/// Print a completion script for a shell
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  source <(glscape completions bash)
  glscape completions fish > ~/.config/fish/completions/glscape.fish")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut command: clap::Command) -> Result<()> {
        // The generator panics if it cannot write, so it does not get the pipe itself.
        let mut script: Vec<u8> = Vec::new();
        clap_complete::generate(self.shell, &mut command, "glscape", &mut script);
        console::print(&String::from_utf8_lossy(&script))
    }
}
