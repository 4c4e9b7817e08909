//! What `glscape inspect` says of each kind of file.

use crate::format::texture::{Texture, Volume};
use crate::format::{Source, cubemap::CubeMap, heightmap::Heightmap, mesh::Mesh};
use anyhow::{Result, ensure};
use glam::{DVec3, IVec3, Vec2, Vec3};
use serde_json::{Map, Value, json};
use std::collections::{BTreeSet, HashSet};

/// Facts in the order they are shown, and the readers' notes.
#[derive(Default)]
pub struct Report {
    pub facts: Vec<(&'static str, Value)>,
    pub notes: Vec<String>,
}

impl Report {
    /// Adds a fact, or replaces one of the same name.
    pub fn add(&mut self, name: &'static str, value: impl Into<Value>) {
        match self.facts.iter_mut().find(|(known, _)| *known == name) {
            Some(fact) => fact.1 = value.into(),
            None => self.facts.push((name, value.into())),
        }
    }

    fn size(&mut self, width: impl Into<Value>, height: impl Into<Value>) {
        self.add("width", width);
        self.add("height", height);
    }

    pub fn heights(&mut self, map: &Heightmap, at: Option<(usize, usize)>, source: &Source) -> Result<()> {
        let columns = map.grid.columns;
        let rows = map.grid.rows;
        self.size(columns, rows);
        self.add("min", number(map.min));
        self.add("max", number(map.max));
        if let Some((x, y)) = at {
            ensure!(x < columns && y < rows, "{source}: --at {x},{y} is outside its {columns}x{rows} samples");
            self.add("value", if map.is_void(x, y) { Value::Null } else { number(map.grid.at(x, y)) });
        }
        if let (Some(low), Some(high)) = (map.measure.metres(map.min), map.measure.metres(map.max)) {
            self.add("min_m", number(low as f32));
            self.add("max_m", number(high as f32));
        }
        if let Some(white) = map.full_scale {
            self.add("full_scale", number(white));
        }
        if let Some(size) = map.cell_size {
            self.add("cell_size", size.to_array().map(number).to_vec());
        }
        if let Some(metres) = map.cell_metres() {
            self.add("cell_size_m", metres.as_vec2().to_array().map(number).to_vec());
        }
        if let Some(code) = map
            .placement
            .as_ref()
            .and_then(|placement| placement.system.as_ref()?.epsg)
        {
            self.add("epsg", code);
        }
        self.add("voids", map.voids.iter().filter(|&&void| void).count());
        Ok(())
    }

    pub fn texture(&mut self, texture: &Texture) {
        self.size(texture.picture.width(), texture.picture.height());
        self.add("has_alpha", texture.picture.pixels().any(|pixel| pixel[3] < 255));
        if let Some(blocks) = &texture.blocks {
            self.add("compression", format!("{:?}", blocks.format).to_uppercase());
        }
    }

    pub fn sky(&mut self, sky: CubeMap) {
        self.size(sky.faces[0].width(), sky.faces[0].height());
        self.add("face_size", sky.faces[0].width());
        self.add("edge_mismatch", number((sky.edge_mismatch() * 10.0).round() / 10.0));
        self.notes = sky.notes;
    }

    pub fn volume(&mut self, volume: &Volume) {
        self.size(volume.width, volume.height);
        self.add("depth", volume.depth);
    }

    pub fn mesh(&mut self, mesh: Mesh) {
        let (low, high) = mesh.bounds();
        self.size(number(high.x - low.x), number(high.y - low.y));
        self.add("depth", number(high.z - low.z));
        self.add("vertices", mesh.parts.iter().map(|part| part.positions.len()).sum::<usize>());
        self.add("triangles", mesh.parts.iter().map(|part| part.indices.len() / 3).sum::<usize>());
        self.add("materials", mesh.parts.len());
        self.add(
            "textures",
            mesh.parts
                .iter()
                .flat_map(|part| &part.texture)
                .map(Source::to_string)
                .collect::<Value>(),
        );
        self.add("has_alpha", mesh.parts.iter().any(|part| part.cut_out.is_some()));
        self.shading(&mesh);
        self.notes = mesh.notes;
    }

    fn shading(&mut self, mesh: &Mesh) {
        let uvs = mesh.parts.iter().flat_map(|part| &part.uvs).copied();
        let (low, high) = (uvs.clone().fold(Vec2::MAX, Vec2::min), uvs.fold(Vec2::MIN, Vec2::max));
        self.add("uv_bounds", [low.x, low.y, high.x, high.y].map(number).to_vec());

        let normals = mesh.parts.iter().flat_map(|part| &part.normals);
        let rounded = normals.map(|normal| (normal.normalize_or_zero() * 1000.0).round().as_ivec3());
        self.add("distinct_normals", rounded.collect::<HashSet<IVec3>>().len());

        // A position counts once, into however many vertices the shading has split it.
        let vertices = mesh
            .parts
            .iter()
            .flat_map(|part| part.positions.iter().zip(&part.colours));
        let bits =
            |(position, colour): (&Vec3, &Vec3)| [position, colour].map(|triple| triple.to_array().map(f32::to_bits));
        let stored: BTreeSet<[[u32; 3]; 2]> = vertices.map(bits).collect();
        if !stored.is_empty() {
            let sum: DVec3 = stored
                .iter()
                .map(|[_, colour]| Vec3::from(colour.map(f32::from_bits)).as_dvec3())
                .sum();
            self.add("mean_colour", (sum / stored.len() as f64).as_vec3().to_array().map(number).to_vec());
        }
    }

    pub fn patches(&mut self, patches: &[[Vec2; 4]]) {
        let corners = patches.as_flattened().iter().copied();
        let size = corners.clone().fold(Vec2::MIN, Vec2::max) - corners.fold(Vec2::MAX, Vec2::min);
        self.size(number(size.x), number(size.y));
        self.add("patches", patches.len());
    }

    pub fn into_json(self) -> Value {
        let facts = self.facts.into_iter().chain([("notes", json!(self.notes))]);
        facts
            .map(|(name, value)| (name.to_owned(), value))
            .collect::<Map<String, Value>>()
            .into()
    }

    pub fn into_text(self) -> String {
        let facts = self
            .facts
            .into_iter()
            .chain(self.notes.into_iter().map(|note| ("note", note.into())));
        facts
            .map(|(name, value)| format!("{:<13} {}\n", name.replace('_', " "), plain(&value)))
            .collect()
    }
}

fn plain(value: &Value) -> String {
    match value {
        Value::Null => "no data".to_owned(),
        Value::String(text) => text.clone(),
        Value::Array(items) if items.is_empty() => "none".to_owned(),
        Value::Array(items) => items.iter().map(plain).collect::<Vec<String>>().join(", "),
        other => other.to_string(),
    }
}

/// By way of its shortest digits, or 13.7 would come out as 13.699999809265137.
fn number(value: f32) -> Value {
    value.to_string().parse().unwrap_or(Value::Null)
}
