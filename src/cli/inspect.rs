//! `glscape inspect`: how a file is read.

use super::console;
use crate::format::cubemap::{self, CubeMap};
use crate::format::heightmap::{self, Encoding, Heightmap, NoData, RawLayout, ReadOptions};
use crate::format::kind::{self, Kind};
use crate::format::mesh::{self, Mesh};
use crate::format::texture::{self, Texture, Volume};
use crate::format::{Source, geo::Unit, patches};
use anyhow::{Result, ensure};
use glam::{DVec3, IVec3, Vec2, Vec3};
use serde_json::{Map, Value, json};
use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;

/// What a heightmap file cannot say for itself.
#[derive(clap::Args, Clone, Debug, Default)]
pub struct Reading {
    /// How a picture's colours stand for heights: grey, terrain-rgb or terrarium
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// Layout of a headerless heightmap; TYPE is u8, u16le, u16be, i16le, i16be, f32le or f32be
    #[arg(long, value_name = "WxH:TYPE")]
    pub raw: Option<RawLayout>,
    /// The number that marks a heightmap's voids, or none
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    pub no_data: Option<NoData>,
    /// The unit of a heightmap's heights: m, ft, us-ft, km, dm, cm or mm
    #[arg(long, value_name = "UNIT")]
    pub height_unit: Option<Unit>,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        let Self { encoding, raw, no_data, height_unit } = *self;
        ReadOptions { encoding, raw, no_data, height_unit, truncate_jpeg: false }
    }
}

/// Say how a heightmap, texture, sky or model is read
#[derive(clap::Args, Debug)]
pub struct Inspect {
    /// The file, an archive, or a folder of tiles or sky faces
    file: PathBuf,
    /// Also give the height at this column and row, counted from 0,0 at the top left
    #[arg(long, value_name = "X,Y", value_parser = parse_place)]
    at: Option<(usize, usize)>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

/// Facts in the order they are shown, and the readers' notes.
#[derive(Default)]
struct Report {
    facts: Vec<(&'static str, Value)>,
    notes: Vec<String>,
}

impl Inspect {
    pub fn run(self) -> Result<()> {
        let report = self.report()?;
        console::print(&if self.json { format!("{:#}", report.into_json()) } else { report.into_text() })
    }

    fn report(&self) -> Result<Report> {
        let source = Source::File(self.file.clone());
        let options = self.reading.options();
        let kind = if options == ReadOptions::default() {
            kind::of(&self.file)?
        } else {
            Kind::Heightmap
        };
        let mut report = Report::default();
        report.add("kind", kind.name());
        match kind {
            Kind::Heightmap => {
                let map = heightmap::read(&source, &options)?;
                self.describe_heights(&map, &mut report)?;
                report.notes = map.notes;
            }
            Kind::Texture | Kind::CubeMap => {
                match kind {
                    Kind::Texture => report.texture(&texture::read(&source)?),
                    _ => report.sky(cubemap::read(&source)?),
                }
                // Any single picture could also serve as terrain.
                if let Ok(map) = heightmap::read(&source, &options) {
                    self.describe_heights(&map, &mut report)?;
                }
            }
            Kind::Volume => report.volume(&texture::read_volume(&source)?),
            Kind::Mesh => report.mesh(mesh::read(&source)?),
            Kind::Patches => report.patches(&patches::read(&source)?),
        }
        let answered = self.at.is_none() || report.facts.iter().any(|(name, _)| *name == "value");
        ensure!(answered, "{source}: --at needs a heightmap, and this is of the kind {}", kind.name());
        Ok(report)
    }

    fn describe_heights(&self, map: &Heightmap, report: &mut Report) -> Result<()> {
        let columns = map.grid.columns;
        let rows = map.grid.rows;
        report.size(columns, rows);
        report.add("min", number(map.min));
        report.add("max", number(map.max));
        if let Some((x, y)) = self.at {
            ensure!(
                x < columns && y < rows,
                "{}: --at {x},{y} is outside its {columns}x{rows} samples",
                self.file.display()
            );
            report.add("value", if map.is_void(x, y) { Value::Null } else { number(map.grid.at(x, y)) });
        }
        if let (Some(low), Some(high)) = (map.measure.metres(map.min), map.measure.metres(map.max)) {
            report.add("min_m", number(low as f32));
            report.add("max_m", number(high as f32));
        }
        if let Some(white) = map.full_scale {
            report.add("full_scale", number(white));
        }
        if let Some(size) = map.cell_size {
            report.add("cell_size", size.to_array().map(number).to_vec());
        }
        if let Some(metres) = map.cell_metres() {
            report.add("cell_size_m", metres.as_vec2().to_array().map(number).to_vec());
        }
        if let Some(code) = map
            .placement
            .as_ref()
            .and_then(|placement| placement.system.as_ref()?.epsg)
        {
            report.add("epsg", code);
        }
        report.add("voids", map.voids.iter().filter(|&&void| void).count());
        Ok(())
    }
}

impl Report {
    /// Adds a fact, or replaces one of the same name.
    fn add(&mut self, name: &'static str, value: impl Into<Value>) {
        match self.facts.iter_mut().find(|(known, _)| *known == name) {
            Some(fact) => fact.1 = value.into(),
            None => self.facts.push((name, value.into())),
        }
    }

    fn size(&mut self, width: impl Into<Value>, height: impl Into<Value>) {
        self.add("width", width);
        self.add("height", height);
    }

    fn texture(&mut self, texture: &Texture) {
        self.size(texture.picture.width(), texture.picture.height());
        self.add("has_alpha", texture.picture.pixels().any(|pixel| pixel[3] < 255));
        if let Some(blocks) = &texture.blocks {
            self.add("compression", format!("{:?}", blocks.format).to_uppercase());
        }
    }

    fn sky(&mut self, sky: CubeMap) {
        self.size(sky.faces[0].width(), sky.faces[0].height());
        self.add("face_size", sky.faces[0].width());
        self.add("edge_mismatch", number((sky.edge_mismatch() * 10.0).round() / 10.0));
        self.notes = sky.notes;
    }

    fn volume(&mut self, volume: &Volume) {
        self.size(volume.width, volume.height);
        self.add("depth", volume.depth);
    }

    fn mesh(&mut self, mesh: Mesh) {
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

    fn patches(&mut self, patches: &[[Vec2; 4]]) {
        let corners = patches.as_flattened().iter().copied();
        let size = corners.clone().fold(Vec2::MIN, Vec2::max) - corners.fold(Vec2::MAX, Vec2::min);
        self.size(number(size.x), number(size.y));
        self.add("patches", patches.len());
    }

    fn into_json(self) -> Value {
        let facts = self.facts.into_iter().chain([("notes", json!(self.notes))]);
        facts
            .map(|(name, value)| (name.to_owned(), value))
            .collect::<Map<String, Value>>()
            .into()
    }

    fn into_text(self) -> String {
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

fn parse_place(text: &str) -> Result<(usize, usize), &'static str> {
    let place = text
        .split_once(',')
        .and_then(|(x, y)| x.trim().parse().ok().zip(y.trim().parse().ok()));
    place.ok_or("expected a column and a row, such as 12,34")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn report(name: &str, contents: &[u8], at: (usize, usize), raw: Option<&str>) -> Result<Report> {
        let folder = tempfile::tempdir()?;
        let file = folder.path().join(name);
        std::fs::write(&file, contents)?;
        let reading = Reading { raw: raw.map(str::parse).transpose()?, ..Reading::default() };
        Inspect { file, at: Some(at), json: true, reading }.report()
    }

    const GRID: &[u8] = b"ncols 3\nnrows 2\nnodata_value 0\n1 2 13.7\n0 5 6";

    #[test]
    fn a_heightmap_is_reported_in_its_own_units() {
        let mut facts = report("a.asc", GRID, (2, 0), None).unwrap().into_json();
        assert!(facts["notes"].take()[0].as_str().unwrap().contains("1 of 6"));
        let wanted = json!({
            "kind": "heightmap", "width": 3, "height": 2, "min": 1, "max": 13.7, "value": 13.7, "voids": 1, "notes": null
        });
        assert_eq!(facts, wanted);
        assert_eq!(
            report("a.dat", &[1, 2, 3, 4], (0, 1), Some("2x2:u8"))
                .unwrap()
                .into_json()["value"],
            3
        );
    }

    #[test]
    fn a_place_without_a_height_gets_none() {
        assert!(
            report("a.asc", GRID, (0, 1), None)
                .unwrap()
                .into_text()
                .contains("value         no data\n")
        );
        assert!(
            report("a.asc", GRID, (3, 0), None)
                .err()
                .unwrap()
                .to_string()
                .contains("outside its 3x2")
        );
        let triangle = b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";
        assert!(
            report("a.obj", triangle, (0, 0), None)
                .err()
                .unwrap()
                .to_string()
                .contains("needs a heightmap")
        );
    }
}
