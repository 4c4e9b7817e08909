//! `glscape settings`: the reference, made from the declarations.

use super::console;
use crate::common::models::Model;
use crate::legacy::retired_keys;
use crate::scene::file::{camera::Keyframe, settings};
use crate::setting::{Field, Section, When};
use anyhow::Result;

const PREFACE: &str = "# Settings

Each is a key for `--set KEY=VALUE` and for a [scene file](scene-files.md). The defaults are those of an empty file; a
built-in scene has values of its own, which `glscape scenes NAME` prints. A *normalised height* is a fraction of
`terrain.height`. A change to a key marked * sets the scene up again; the others show in the next frame.

`glscape settings` prints this page.
";

/// Print every setting with its default and range, as Markdown
#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  glscape settings | grep snow")]
pub struct Settings {}

impl Settings {
    /// Prints.
    pub fn run(self) -> Result<()> {
        let mut text: String = PREFACE.into();
        for (name, _, section) in settings::Settings::default().sections() {
            let heading: String = if name.is_empty() { "Top level".into() } else { format!("`[{name}]`") };
            text += &table(&heading, name, section);
        }
        text += &table("`[[model]]`", "", &mut Model::default());
        text += &table("`[[path]]`", "", &mut Keyframe::default());
        text += "\n## Retired\n\nThese are accepted with a notice, and do nothing.\n\n";
        text += "| Key | Default | Takes | Why |\n|---|---|---|---|\n";
        for (key, reason) in retired_keys::SWITCHES {
            text += &format!("| `{key}` | `true` | true or false | {reason} |\n");
        }
        console::print(&text)
    }
}

fn table(heading: &str, prefix: &str, section: &mut dyn Section) -> String {
    let row = |field: &Field| -> String {
        let key = settings::key(prefix, field.name);
        let mark = if field.when == When::Setup { " *" } else { "" };
        format!("| `{key}`{mark} | `{}` | {} | {} |\n", field.value(None), field.expected(), field.help)
    };
    let rows: String = section.fields().iter().map(row).collect();
    format!(
        "\n## {heading}\n\n{}\n\n| Key | Default | Takes | Meaning |\n|---|---|---|---|\n{rows}",
        section.help()
    )
}
