//! A pass over an OBJ file before `tobj` builds the triangles. It finds faults while their line is known, and
//! separates what `tobj` would mix up: faces with and without normals, and materials whose file is missing. It also
//! cuts up concave faces, which `tobj` would make into fans.

use std::fmt::Write;

use anyhow::{Context, Result, ensure};
use glam::Vec3;

use super::polygon;
use crate::format::text;

/// A checked OBJ file.
#[derive(Default)]
pub struct Outline {
    /// Only vertices and faces, in groups named after their material's index.
    pub geometry: String,
    /// The materials that faces use, in order of first use. No material is the empty name.
    pub materials: Vec<String>,
    /// What follows each `mtllib`.
    pub libraries: Vec<String>,
    /// The positions, texture coordinates and normals so far.
    counts: [i64; 3],
    positions: Vec<Vec3>,
    material: String,
    /// Which of the three the faces of the open group refer to.
    group: Option<[bool; 3]>,
}

impl Outline {
    /// Checks and tidies a file's text.
    pub fn of(text: &str) -> Result<Self> {
        let mut outline = Self::default();
        let mut statement = String::new();
        for (number, line) in (1usize..).zip(text.lines().chain([""])) {
            statement.push_str(line.trim());
            if statement.ends_with('\\') && !statement.starts_with('#') {
                statement.pop();
                statement.push(' ');
            } else {
                outline.take(&statement).with_context(|| format!("line {number}"))?;
                statement.clear();
            }
        }
        Ok(outline)
    }

    fn take(&mut self, statement: &str) -> Result<()> {
        let (keyword, rest) = statement.split_once(char::is_whitespace).unwrap_or((statement, ""));
        let words = || -> Vec<&str> {
            rest.split('#')
                .next()
                .unwrap_or_default()
                .split_whitespace()
                .collect()
        };
        match keyword {
            "v" => self.vertex(keyword, 0, &words(), 3)?,
            "vt" => self.vertex(keyword, 1, &[&words()[..], &["0"]].concat(), 2)?,
            "vn" => self.vertex(keyword, 2, &words(), 3)?,
            "f" => self.face(&words())?,
            "mtllib" => self.libraries.push(rest.trim().to_owned()),
            "usemtl" => (self.material, self.group) = (rest.trim().to_owned(), None),
            _ => {}
        }
        Ok(())
    }

    fn vertex(&mut self, keyword: &str, list: usize, words: &[&str], count: usize) -> Result<()> {
        ensure!(words.len() >= count, "`{keyword}` needs {count} numbers");
        self.geometry.push_str(keyword);
        let mut point = Vec3::ZERO;
        for (axis, word) in words[..count].iter().enumerate() {
            let value: f32 = word
                .parse()
                .ok()
                .with_context(|| format!("{} is not a number", text::quoted(word)))?;
            // Exporters write NaN for the normal of a degenerate face. A zero normal is computed later.
            ensure!(value.is_finite() || keyword != "v", "{} is not a finite number", text::quoted(word));
            write!(self.geometry, " {}", if value.is_finite() { word } else { "0" })?;
            point[axis] = value;
        }
        self.positions.extend((keyword == "v").then_some(point));
        self.geometry.push('\n');
        self.counts[list] += 1;
        Ok(())
    }

    fn face(&mut self, corners: &[&str]) -> Result<()> {
        ensure!(corners.len() >= 3, "a face needs at least 3 corners");
        let lists = self.lists_used(corners[0])?;
        for corner in &corners[1..] {
            ensure!(self.lists_used(corner)? == lists, "the corners of this face are not all written alike");
        }
        if self.group.replace(lists) != Some(lists) {
            if !self.materials.contains(&self.material) {
                self.materials.push(self.material.clone());
            }
            writeln!(
                self.geometry,
                "g {}",
                self.materials
                    .iter()
                    .take_while(|name| **name != self.material)
                    .count()
            )?;
        }
        let Some(triangles) = (corners.len() > 3)
            .then(|| polygon::cut_if_concave(&self.positions_of(corners)?))
            .flatten()
        else {
            return Ok(writeln!(self.geometry, "f {}", corners.join(" "))?);
        };
        for [a, b, c] in triangles {
            writeln!(self.geometry, "f {} {} {}", corners[a], corners[b], corners[c])?;
        }
        Ok(())
    }

    fn positions_of(&self, corners: &[&str]) -> Option<Vec<Vec3>> {
        let position = |corner: &&str| -> Option<Vec3> {
            let index: i64 = corner.split('/').next()?.parse().ok()?;
            self.positions
                .get(if index < 0 { self.counts[0] + index } else { index - 1 } as usize)
                .copied()
        };
        corners.iter().map(position).collect()
    }

    /// Checks a corner's `position/texture/normal` indices, and tells which it has.
    fn lists_used(&self, corner: &str) -> Result<[bool; 3]> {
        let malformed = || -> String { format!("{} is not a corner of a face", text::quoted(corner)) };
        let mut used = [false; 3];
        for (list, index) in corner.split('/').enumerate().filter(|(_, index)| !index.is_empty()) {
            let index: i32 = index.parse().ok().filter(|_| list < 3).with_context(malformed)?;
            let name = ["vertex", "texture coordinate", "normal"][list];
            let count = self.counts[list];
            // Some exporters write indices into lists that they leave out.
            used[list] = list == 0 || count > 0;
            ensure!(
                !used[list] || (1..=count).contains(&i64::from(index).abs()),
                "there is no {name} {index}: {count} are defined"
            );
        }
        ensure!(used[0], malformed());
        Ok(used)
    }
}
