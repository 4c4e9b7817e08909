//! Opening a file in the user's editor. No shell is involved, so the file's name stays one argument.

use crate::course::words;
use anyhow::{Context, Result, bail};
use std::path::Path;
use std::process::{Child, Command, Stdio};

const VARIABLES: [&str; 3] = ["GLSCAPE_EDITOR", "VISUAL", "EDITOR"];
/// Editors that have no window of their own, and the terminals to try for them.
const IN_TERMINAL: &str = "ed helix hx jed joe kak mcedit mg micro nano ne nvim pico vi vim";
const TERMINALS: [[&str; 2]; 4] =
    [["x-terminal-emulator", "-e"], ["gnome-terminal", "--"], ["konsole", "-e"], ["xterm", "-e"]];

const ADVICE: &str = "set GLSCAPE_EDITOR to your editor's command, or open the file yourself";

/// The editors that have been started. They outlive the window.
#[derive(Default)]
pub struct Editor {
    running: Vec<(String, Child)>,
}

impl Editor {
    /// Starts the first editor that the system has, and says which.
    pub fn open(&mut self, file: &Path) -> Result<String> {
        let file = std::path::absolute(file)?;
        let named = VARIABLES.iter().filter_map(|name| std::env::var(name).ok());
        let candidates = commands(named);

        for words in &candidates {
            let mut command = Command::new(&words[0]);
            command.args(&words[1..]).arg(&file);
            if let Ok(child) = command.stdin(Stdio::null()).stdout(Stdio::null()).spawn() {
                self.running.push((words.join(" "), child));
                return Ok(words.join(" "));
            }
        }

        let tried: Vec<&str> = candidates.iter().map(|words| words[0].as_str()).collect();
        bail!("cannot open {}: found no editor (tried {}); {ADVICE}", file.display(), tried.join(", "))
    }

    /// Forgets the editors that have ended. One that failed is an error.
    pub fn check(&mut self) -> Result<()> {
        for index in (0..self.running.len()).rev() {
            let (name, child) = &mut self.running[index];
            let Some(status) = child.try_wait().with_context(|| name.clone())? else { continue };

            let (name, _) = self.running.remove(index);
            if !status.success() {
                bail!("{name} could not open the file ({status}); {ADVICE}");
            }
        }
        Ok(())
    }
}

/// The commands to try: the editors that the user has `named`, and then the system's.
fn commands(named: impl Iterator<Item = String>) -> Vec<Vec<String>> {
    let mut commands: Vec<Vec<String>> = Vec::new();
    for words in named.map(|text| split(&text)).filter(|words| !words.is_empty()) {
        let program = Path::new(&words[0]).file_name().unwrap_or_default();
        let needs_terminal = IN_TERMINAL.split(' ').any(|name| program == name) || words.contains(&"-nw".into());

        match needs_terminal {
            true => commands.extend(TERMINALS.map(|terminal| [&terminal.map(String::from), &words[..]].concat())),
            false => commands.push(words),
        }
    }

    commands.push(split(match std::env::consts::OS {
        "windows" => "notepad",
        "macos" => "open -t",
        _ => "xdg-open",
    }));
    commands
}

/// A program and its options. A path with spaces may stand alone, or in quotes.
fn split(command: &str) -> Vec<String> {
    if Path::new(command).is_file() {
        return vec![command.into()];
    }
    words::split(command)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_editor_keeps_its_options_and_gets_a_terminal_if_it_needs_one() {
        let found = commands(
            ["'/my apps/code' --goto;ls", " ", "/bin/vim"]
                .map(String::from)
                .into_iter(),
        );
        assert_eq!(found[0], ["/my apps/code", "--goto;ls"]);
        assert_eq!(found[1], ["x-terminal-emulator", "-e", "/bin/vim"]);
        assert_eq!(found.len(), 2 + TERMINALS.len());
    }
}
