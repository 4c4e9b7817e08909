//! A user's own `#version` line.

use super::{shader_file::ShaderFile, version::Version};
use anyhow::Result;

const DESKTOP: [u32; 13] = [110, 120, 130, 140, 150, 330, 400, 410, 420, 430, 440, 450, 460];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct VersionLine {
    /// The oldest desktop GLSL that has what it asks for.
    pub desktop: u32,
    /// What follows `#version`.
    words: String,
    /// `FILE:LINE`.
    place: String,
}

impl VersionLine {
    pub fn new(words: &str, file: &ShaderFile, number: usize) -> Result<Self> {
        let words: Vec<&str> = words.split_whitespace().collect();
        let desktop: Option<u32> = match words[..] {
            ["100"] | ["100", "es"] => Some(120),
            ["300", "es"] => Some(330),
            ["310", "es"] => Some(430),
            ["320", "es"] => Some(450),
            [number] | [number, "core" | "compatibility"] => number.parse().ok().filter(|it| DESKTOP.contains(it)),
            _ => None,
        };

        let cause = "no such version of GLSL; write `#version 330 core`, 400 to 460 or `300 es`, or leave the line out";
        Ok(Self {
            desktop: desktop.ok_or_else(|| file.error(number, cause))?,
            words: words.join(" "),
            place: format!("{}:{number}", file.name),
        })
    }

    /// What to add to an error, if a stage that began with `compiled_as` may have lacked what this asks for.
    pub fn shortfall(&self, driver: Version, compiled_as: &str) -> Option<String> {
        let needed = Version::with_glsl(self.desktop);
        let reason = if self.desktop < 140 || self.words.ends_with("compatibility") {
            "glscape draws in a core profile".into()
        } else if needed > driver && !(driver.is_es() && self.words == "300 es") {
            format!("that needs OpenGL {needed}, and this is OpenGL {driver}")
        } else {
            return None;
        };
        Some(format!(
            "{} has `#version {}`, but {reason}, so it was compiled as `{compiled_as}`",
            self.place, self.words
        ))
    }
}
