//! `glscape inspect`: how a file is read.

mod report;

use super::console;
use crate::format::heightmap::{self, Encoding, NoData, RawLayout, ReadOptions};
use crate::format::kind::{self, Kind};
use crate::format::{Source, cubemap, geo::Unit, mesh, patches, texture};
use anyhow::{Result, ensure};
use report::Report;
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
    #[arg(long, value_name = "X,Y", value_parser = parse_sample)]
    at: Option<(usize, usize)>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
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
                report.heights(&map, self.at, &source)?;
                report.notes = map.notes;
            }
            Kind::Texture | Kind::CubeMap => {
                match kind {
                    Kind::Texture => report.texture(&texture::read(&source)?),
                    _ => report.sky(cubemap::read(&source)?),
                }
                // Any single picture could also serve as terrain.
                if let Ok(map) = heightmap::read(&source, &options) {
                    report.heights(&map, self.at, &source)?;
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
}

fn parse_sample(text: &str) -> Result<(usize, usize), &'static str> {
    let place = text
        .split_once(',')
        .and_then(|(x, y)| x.trim().parse().ok().zip(y.trim().parse().ok()));
    place.ok_or("expected a column and a row, such as 12,34")
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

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
