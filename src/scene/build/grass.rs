//! The grass that a scene names, with its fallback and the speed-ups that feed it.

use crate::{
    common::{
        BuildContext, View,
        grass::{Atlas, GrassMaterial, GrassTechnique},
    },
    fallback::grass_quads::GrassQuads,
    gl::{Sampling, Texture, state},
    scene::file::settings::Settings,
    speed::{
        close_tufts::CloseTufts, crests::Crests, culling::Culler, early_flush, root_cells::RootCells,
        trimmed_tufts::TrimmedTufts, trimming, tuft_plots::TuftPlots,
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

pub struct Grass {
    kind: Kind,
    atlas: Atlas,
    /// Stands in for the atlas in a wireframe, whose lines would otherwise be cut out like blades.
    wire: Texture,
    draw_distance: f32,
}

enum Kind {
    Tufts(GrassTufts, Box<TuftPlots>),
    Geometry(GrassGeometry, Option<Box<TrimmedTufts>>, RootCells),
    Quads(GrassQuads, RootCells),
}

impl Grass {
    pub fn new(context: &mut BuildContext, all: &Settings) -> Result<Self> {
        let grass = &all.grass;
        let atlas = Atlas::new(context, grass)?;
        let mut draw_distance = grass.draw_distance(context.quality);

        let kind = match grass.technique {
            GrassTechnique::Tufts => {
                let planting = Planting::new(context, grass, &all.tufts)?;
                let plots = TuftPlots::new(planting, CloseTufts::new(context, grass, &atlas)?, grass, draw_distance);
                draw_distance = plots.draw_distance;
                Kind::Tufts(GrassTufts::new(context, grass)?, plots.into())
            }
            GrassTechnique::Geometry => {
                let roots = roots::plant(context, grass, &all.geometry);
                let habitat = grass.habitat(context);
                // Snow buries the grass that would hide things.
                let crests = match all.snow.is_on() {
                    true => None,
                    false => Crests::new(context.land, &habitat, grass, &atlas, roots.step),
                };
                let cells = RootCells::new(context.land, &habitat, roots, crests);
                if all.stages.on(context.gpu.capabilities()).geometry_shaders {
                    let shader = context.shader(&grass_geometry::STAGES, grass.defines())?;
                    let trimmed = match all.speed.trimming_shader {
                        true => TrimmedTufts::new(context, grass, &atlas)?.map(Box::new),
                        false => None,
                    };
                    Kind::Geometry(GrassGeometry::new(context, shader)?, trimmed, cells)
                } else {
                    Kind::Quads(GrassQuads::new(context, grass)?, cells)
                }
            }
        };

        let wire =
            Texture::from_picture(context.gpu, "wire", &RgbaImage::from_pixel(1, 1, WIRE.into()), Sampling::CLAMPED)?;
        Ok(Self { kind, atlas, wire, draw_distance })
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
        let material = GrassMaterial { grass, atlas, draw_distance: self.draw_distance };

        let cut_by_coverage = speed.cut_by_coverage && grass.alpha_to_coverage && view.target.samples > 0;
        let view = &View { cut_by_coverage, ..*view };
        // Lines that run through the grass would show where some of it is left out.
        let shows_quads = debug.wireframe || debug.boxes || debug.tangent_frames;
        let bend = 2.0 * all.geometry.bend * wind.strength;

        let is_only_multisampled = all.frame.multisample_only_grass && grass.alpha_to_coverage;
        if is_only_multisampled {
            state::multisample(gl, true);
        }

        match &mut self.kind {
            Kind::Tufts(technique, plots) => {
                let sway = all.tufts.sway * wind.force() * (1.0 + wind.gusts);
                plots.gather(view, culler, grass, sway, shows_quads)?;
                technique.draw(view, &material, &all.tufts, plots.batches(view, culler));
            }
            Kind::Geometry(technique, trimmed, cells) => {
                cells.gather(view, culler, &material, bend, shows_quads);
                let may_trim = speed.trim_grass && !trimming::quads_show(view, grass, shows_quads);
                let mut trimmed = trimmed.as_mut().filter(|_| may_trim);

                for (size, roots) in cells.chosen.iter().enumerate() {
                    let batches = early_flush::split(gl, speed, roots);
                    match &mut trimmed {
                        Some(trimmed) => trimmed.draw(view, &material, &all.geometry, size, batches),
                        None => technique.draw(view, &material, &all.geometry, batches),
                    }
                    gl.count_triangles(roots.len() * trimmed.as_ref().map_or(6, |trimmed| trimmed.triangles(size)));
                    early_flush::flush(gl, speed);
                }
            }
            Kind::Quads(fallback, cells) => {
                cells.gather(view, culler, &material, bend, shows_quads);
                let batches = cells
                    .chosen
                    .iter()
                    .flat_map(|roots| early_flush::split(gl, speed, roots));
                fallback.draw(view, &material, &all.geometry, batches);
            }
        }

        if is_only_multisampled {
            state::multisample(gl, false);
        }
        Ok(())
    }
}
