//! Wavefront OBJ. It is parsed here because the crates for it keep neither smoothing groups nor the
//! line of a fault.

use super::builder::{Builder, Corner, FLAT, Look};
use super::{material, part::Mesh, skin::Alphas};
use crate::format::{source::Source, text};
use anyhow::{Context, Result, ensure};
use glam::{DVec3, Vec2, Vec3};
use std::collections::BTreeMap;

/// The smoothing group until the file names one. A file that never does is meant to look smooth.
const UNGROUPED: u32 = u32::MAX;

/// What the statements so far have said.
struct Parser {
    builder: Builder,
    /// Each position, with any colour.
    positions: Vec<(DVec3, Option<Vec3>)>,
    uvs: Vec<Vec2>,
    normals: Vec<Vec3>,
    /// What follows each `mtllib`.
    libraries: Vec<String>,
    /// The part of each material. No material is the empty name.
    parts: BTreeMap<String, usize>,
    material: String,
    group: u32,
}

pub fn read(source: &Source, builder: Builder) -> Result<Mesh> {
    let mut parser = Parser {
        builder,
        positions: Vec::new(),
        uvs: Vec::new(),
        normals: Vec::new(),
        libraries: Vec::new(),
        parts: BTreeMap::new(),
        material: String::new(),
        group: UNGROUPED,
    };

    let mut statement = String::new();
    for (number, line) in (1_usize..).zip(text::decode_leniently(&source.contents()?)?.lines().chain([""])) {
        statement.push_str(line.trim());
        if statement.ends_with('\\') && !statement.starts_with('#') {
            statement.pop();
            statement.push(' ');
        } else {
            parser.take(&statement).with_context(|| format!("line {number}"))?;
            statement.clear();
        }
    }

    parser.dress(source);
    let mut mesh = parser.builder.finish()?;
    // Scanners write colours from 0 to 1, or from 0 to 255.
    if parser
        .positions
        .iter()
        .filter_map(|(_, colour)| *colour)
        .any(|colour| colour.max_element() > 2.0)
    {
        mesh.parts
            .iter_mut()
            .flat_map(|part| &mut part.colours)
            .for_each(|colour| *colour /= 255.0);
    }
    Ok(mesh)
}

impl Parser {
    fn take(&mut self, statement: &str) -> Result<()> {
        let (keyword, rest) = statement.split_once(char::is_whitespace).unwrap_or((statement, ""));
        let words: Vec<&str> = rest
            .split('#')
            .next()
            .unwrap_or_default()
            .split_whitespace()
            .collect();
        match keyword {
            "v" => self.positions.push(position(&words)?),
            "vt" => self.uvs.push(
                numbers(keyword, &[&words[..], &["0"]].concat())
                    .map(glam::DVec2::from)?
                    .as_vec2(),
            ),
            "vn" => self
                .normals
                .push(numbers(keyword, &words).map(DVec3::from)?.as_vec3()),
            "f" => self.face(&words)?,
            "o" => self.builder.begin_mesh(),
            "s" => {
                self.group = words
                    .first()
                    .map_or(FLAT, |&word| if word == "on" { 1 } else { word.parse().unwrap_or(FLAT) })
            }
            "mtllib" => self.libraries.push(rest.trim().to_owned()),
            "usemtl" => self.material = rest.trim().to_owned(),
            _ => {}
        }
        Ok(())
    }

    fn face(&mut self, words: &[&str]) -> Result<()> {
        ensure!(words.len() >= 3, "a face needs at least 3 corners");
        let corners: Vec<Corner> = words.iter().map(|word| self.corner(word)).collect::<Result<_>>()?;

        if !self.parts.contains_key(&self.material) {
            self.parts
                .insert(self.material.clone(), self.builder.add_part(Look::default()));
        }
        self.builder.face(self.parts[&self.material], &corners, self.group)
    }

    fn corner(&self, word: &str) -> Result<Corner> {
        let malformed = || format!("{} is not a corner of a face", text::quoted(word));
        let mut indices = [None; 3];
        for (list, index) in word.split('/').enumerate().filter(|(_, index)| !index.is_empty()) {
            *indices.get_mut(list).with_context(malformed)? = Some(index.parse::<i64>().ok().with_context(malformed)?);
        }

        let (position, colour) = item(&self.positions, indices[0].with_context(malformed)?, "vertex")?;
        // Some exporters write indices into lists that they leave out.
        let uv = indices[1]
            .filter(|_| !self.uvs.is_empty())
            .map(|index| item(&self.uvs, index, "texture coordinate"));
        let normal = indices[2]
            .filter(|_| !self.normals.is_empty())
            .map(|index| item(&self.normals, index, "normal"));
        Ok(Corner {
            position,
            colour,
            uv: uv.transpose()?.unwrap_or_default(),
            normal: normal.transpose()?.unwrap_or_default(),
        })
    }

    fn dress(&mut self, source: &Source) {
        let mut notes: Vec<String> = Vec::new();
        let library = material::read_all(source, &self.libraries, &mut notes);
        let libraries_were_read = notes.is_empty();

        let mut alphas = Alphas::default();
        for (name, &part) in &self.parts {
            if let Some(material) = library.get(name) {
                let (scale, offset) = material.tiling();
                self.builder
                    .dress(part, material.look(&mut alphas, &mut notes), |uv| uv * scale + offset);
            } else if libraries_were_read && !name.is_empty() {
                notes.push(format!("the material {name} is not defined, so it is grey"));
            }
        }
        self.builder.notes.extend(notes);
    }
}

/// An item by its index, which counts from 1, or back from the end.
fn item<T: Copy>(list: &[T], index: i64, name: &str) -> Result<T> {
    let place = if index < 0 { list.len() as i64 + index } else { index - 1 };
    let found = usize::try_from(place).ok().and_then(|place| list.get(place));
    found
        .copied()
        .with_context(|| format!("there is no {name} {index}: {} are defined", list.len()))
}

/// Three numbers, and perhaps three more for a colour.
fn position(words: &[&str]) -> Result<(DVec3, Option<Vec3>)> {
    let position = DVec3::from(numbers("v", words)?);
    ensure!(position.as_vec3().is_finite(), "{} is not a finite position", text::quoted(&words[..3].join(" ")));
    let colour = words.get(3..6).and_then(|words| numbers("v", words).ok());
    Ok((position, colour.map(|colour| DVec3::from(colour).as_vec3())))
}

fn numbers<const N: usize>(keyword: &str, words: &[&str]) -> Result<[f64; N]> {
    ensure!(words.len() >= N, "`{keyword}` needs {N} numbers");
    let mut values = [0.0; N];
    for (value, word) in values.iter_mut().zip(words) {
        *value = word
            .parse()
            .ok()
            .with_context(|| format!("{} is not a number", text::quoted(word)))?;
    }
    Ok(values)
}
