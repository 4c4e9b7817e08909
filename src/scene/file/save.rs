//! Writing scene files.

use super::{parse::VERSION, scene::Scene, settings::Settings, terrain::Terrain};
use crate::format::heightmap::{self, Heightmap};
use crate::format::{Source, output};
use crate::setting::{Field, Section};
use anyhow::Result;
use std::path::{Path, PathBuf};

impl Scene {
    /// The text of a file in `folder` that draws the same frame. It holds every setting in use, not only those
    /// that differ from their defaults.
    pub fn to_text(&self, folder: Option<&Path>) -> String {
        let line = |field: &Field| -> String { format!("{} = {}\n", field.name, field.value(folder)) };
        let lines = |section: &mut dyn Section| -> String { section.fields().iter().map(line).collect() };
        let mut text = format!("version = {VERSION}\n");
        let mut settings = self.settings.clone();
        let mut defaults = Settings::default();
        for ((name, in_use, section), (.., default)) in settings.sections().into_iter().zip(defaults.sections()) {
            let written = lines(section);
            if in_use || written != lines(default) {
                text += &if name.is_empty() { written } else { format!("\n[{name}]\n{written}") };
            }
        }
        text.extend(
            self.models
                .iter()
                .map(|model| format!("\n[[model]]\n{}", lines(&mut model.clone()))),
        );
        for pass in &self.passes {
            text += "\n[[pass]]\n";
            text.extend(
                pass.values(folder)
                    .iter()
                    .map(|(key, value)| format!("{key} = {value}\n")),
            );
        }
        text.extend(
            self.path
                .iter()
                .map(|keyframe| format!("\n[[path]]\n{}", lines(&mut keyframe.clone()))),
        );
        text
    }

    /// Saves the scene under `path`, or under a numbered name if that is taken, and says where. Eroded heights go
    /// into a float TIFF beside it.
    pub fn save(&self, path: &Path) -> Result<PathBuf> {
        let mut scene = self.clone();
        let heights = self.heights()?;
        if heights.edited {
            // Claim a free name first, so that nothing is overwritten.
            let file = output::write_new(&path.with_extension("tif"), &[])?;
            heightmap::write(&file, &Heightmap::from_grid(heights.height_map.clone(), None))
                .inspect_err(|_| _ = std::fs::remove_file(&file))?;
            scene.settings.terrain.replace_heightmap(Source::File(file));
            scene.settings.terrain = Terrain {
                // The rows and columns do not tell it: cells may be oblong, and reducing a map rounds its sides.
                aspect: heights.aspect,
                stretch: false,
                smoothing: 0,
                erosion: 0.0,
                coast: 0.0,
                shelf: 0.0,
                refine: false,
                ..scene.settings.terrain
            };
        }
        output::write_new(path, scene.to_text(std::path::absolute(path)?.parent()).as_bytes())
    }
}
