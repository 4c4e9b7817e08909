//! The grass that a scene names, with its route and the speed-ups that feed it.

use crate::{
    gl::texture::{Sampling, Texture},
    route::grass_quads::GrassQuads,
    scene::file::settings::Settings,
    speed::{
        close_tufts::CloseTufts, crests::Crests, culling::Culler, portions, root_cells::RootCells,
        trimmed_tufts::TrimmedTufts, trimming, tuft_plots::TuftPlots,
    },
    stage::{
        grass::{Atlas, Blades, GrassTechnique},
        setup::Setup,
        view::View,
    },
    technique::{
        grass_geometry::{self, GrassGeometry, roots},
        grass_tufts::{GrassTufts, planting::Planting},
    },
};
use anyhow::Result;
use image::RgbaImage;

/// The colour of a wireframe's quads.
const WIRE: [u8; 4] = [150, 220, 90, 255];

/// The grass in use.
pub struct Grass {
    kind: Kind,
    atlas: Atlas,
    /// Stands in for the atlas in a wireframe, whose lines would otherwise be cut out like blades.
    wire: Texture,
    reach: f32,
}

enum Kind {
    Tufts(GrassTufts, Box<TuftPlots>),
    Geometry(GrassGeometry, Option<Box<TrimmedTufts>>, RootCells),
    Quads(GrassQuads, RootCells),
}

impl Grass {
    /// Builds it.
    pub fn new(setup: &mut Setup, all: &Settings) -> Result<Self> {
        let grass = &all.grass;
        let atlas = Atlas::new(setup, grass)?;
        let mut reach = grass.reach(setup.quality);

        let kind = match grass.technique {
            GrassTechnique::Tufts => {
                let planting = Planting::new(setup, grass, &all.tufts)?;
                let plots = TuftPlots::new(planting, CloseTufts::new(setup, grass, &atlas)?, grass, reach);
                reach = plots.reach;
                Kind::Tufts(GrassTufts::new(setup, grass)?, plots.into())
            }
            GrassTechnique::Geometry => {
                let roots = roots::plant(setup, grass, &all.geometry);
                let habitat = grass.habitat(setup);
                // Snow buries the grass that would hide things.
                let crests = match all.snow.is_on() {
                    true => None,
                    false => Crests::new(setup.land, &habitat, grass, &atlas, roots.step),
                };
                let cells = RootCells::new(setup.land, &habitat, roots, crests);
                if all.route.on(setup.gpu.capabilities()).geometry_shaders {
                    let shader = setup.shader(&grass_geometry::STAGES, grass.defines())?;
                    let trimmed = TrimmedTufts::new(setup, grass, &atlas)?.map(Box::new);
                    Kind::Geometry(GrassGeometry::new(setup, shader)?, trimmed, cells)
                } else {
                    Kind::Quads(GrassQuads::new(setup, grass)?, cells)
                }
            }
        };

        let wire =
            Texture::from_picture(setup.gpu, "wire", &RgbaImage::from_pixel(1, 1, WIRE.into()), Sampling::CLAMPED)?;
        Ok(Self { kind, atlas, wire, reach })
    }

    /// Draws what may show of it.
    pub fn draw(&mut self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        let Settings { grass, wind, speed, debug, .. } = all;
        let gl = view.gpu;
        let atlas = if debug.wireframe && !debug.textured_wires {
            &self.wire
        } else {
            &self.atlas.texture
        };
        let blades = Blades { grass, atlas, reach: self.reach };

        let cut_by_coverage = speed.cut_by_coverage && grass.alpha_to_coverage && view.target.samples > 0;
        let view = &View { cut_by_coverage, ..*view };
        // Lines that run through the grass would show where some of it is left out.
        let is_laid_bare = debug.wireframe || debug.boxes || debug.tangent_frames;
        let bend = 2.0 * all.geometry.bend * wind.strength;

        match &mut self.kind {
            Kind::Tufts(technique, plots) => {
                let sway = all.tufts.sway * wind.force() * (1.0 + wind.gusts);
                plots.gather(view, culler, grass, sway, is_laid_bare)?;
                technique.draw(view, &blades, &all.tufts, plots.batches(view, culler));
            }
            Kind::Geometry(technique, trimmed, cells) => {
                cells.gather(view, culler, &blades, bend, is_laid_bare);
                let may_trim = speed.trim_grass && !trimming::quads_show(view, grass, is_laid_bare);
                let mut trimmed = trimmed.as_mut().filter(|_| may_trim);

                for (size, roots) in cells.chosen.iter().enumerate() {
                    let batches = portions::split(gl, speed, roots);
                    match &mut trimmed {
                        Some(trimmed) => trimmed.draw(view, &blades, &all.geometry, size, batches),
                        None => technique.draw(view, &blades, &all.geometry, batches),
                    }
                    gl.count_triangles(roots.len() * trimmed.as_ref().map_or(6, |trimmed| trimmed.triangles(size)));
                    portions::hand_over(gl, speed);
                }
            }
            Kind::Quads(route, cells) => {
                cells.gather(view, culler, &blades, bend, is_laid_bare);
                let batches = cells
                    .chosen
                    .iter()
                    .flat_map(|roots| portions::split(gl, speed, roots));
                route.draw(view, &blades, &all.geometry, batches);
            }
        }
        Ok(())
    }
}
