//! The grass that a scene names, with its fallback and the speed-ups that feed it.

use super::part::Part;
use crate::common::grass::{Atlas, GrassMaterial};
use crate::common::{BuildContext, View};
use crate::fallback::grass_quads::GrassQuads;
use crate::gl::{Sampling, Texture, state};
use crate::scene::file::settings::Settings;
use crate::speed::{
    close_tufts::CloseTufts, culling::Culler, early_flush, root_cells::RootCells, silhouettes::Silhouettes,
    trimmed_tufts::TrimmedTufts, trimming, tuft_plots::TuftPlots,
};
use crate::technique::grass_geometry::{self, GrassGeometry, roots};
use crate::technique::grass_tufts::{GrassTufts, planting::Planting};
use anyhow::Result;
use image::RgbaImage;
use std::cell::RefCell;

/// The colour of a wireframe's quads.
const WIRE: [u8; 4] = [150, 220, 90, 255];

/// What both kinds of grass are textured with.
struct Textures {
    atlas: Atlas,
    /// Stands in for the atlas in a wireframe, whose lines would otherwise be alpha-tested like blades.
    wire: Texture,
}

impl Textures {
    fn new(context: &mut BuildContext, all: &Settings) -> Result<Self> {
        let green = RgbaImage::from_pixel(1, 1, WIRE.into());
        let wire = Texture::from_picture(context.gpu, "wire", &green, Sampling::CLAMPED)?;
        Ok(Self { atlas: Atlas::new(context, &all.grass)?, wire })
    }

    fn material<'a>(&'a self, all: &'a Settings, draw_distance: f32) -> GrassMaterial<'a> {
        let is_plain = all.debug.wireframe && !all.debug.textured_wires;
        let atlas = if is_plain { &self.wire } else { &self.atlas.texture };
        GrassMaterial { grass: &all.grass, atlas, draw_distance }
    }
}

/// Whether the quads themselves are on show, and not only their blades. None may then be trimmed or left out.
fn quads_show(view: &View, all: &Settings) -> bool {
    // Lines that run through the grass would show where some of it is missing.
    all.debug.wireframe || all.debug.boxes || all.debug.tangent_frames || trimming::rims_show(view, &all.grass)
}

/// The Nature Scene multisamples nothing but its grass.
fn with_samples(view: &View, all: &Settings, draw: impl FnOnce()) {
    if !(all.frame.multisample_only_grass && all.grass.alpha_to_coverage) {
        return draw();
    }
    state::multisample(view.gpu, true);
    draw();
    state::multisample(view.gpu, false);
}

struct Tufts {
    technique: GrassTufts,
    textures: Textures,
    plots: RefCell<TuftPlots>,
}

pub fn tufts(context: &mut BuildContext, all: &Settings) -> Result<Box<dyn Part>> {
    let grass = &all.grass;
    let textures = Textures::new(context, all)?;
    let planting = Planting::new(context, grass, &all.tufts)?;
    let close = CloseTufts::new(context, grass, &textures.atlas)?;
    let wanted = grass.draw_distance(context.quality);
    let plots = TuftPlots::new(planting, close, grass, wanted);

    if plots.draw_distance < wanted.min(all.camera.far) / 2.0 {
        let (spacing, reach) = (grass.spacing, plots.draw_distance);
        let notice = format!(
            "grass.spacing: at {spacing} there are so many tufts that they grow only within {reach:.1} of the eye"
        );
        context.loader.cache.notices.push(notice);
    }
    Ok(Box::new(Tufts {
        technique: GrassTufts::new(context, grass)?,
        textures,
        plots: plots.into(),
    }))
}

impl Part for Tufts {
    fn draw(&self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        let sway = all.tufts.sway * all.wind.force() * (1.0 + all.wind.gusts);
        let mut plots = self.plots.borrow_mut();
        plots.gather(view, culler, &all.grass, sway, quads_show(view, all))?;

        let material = self.textures.material(all, plots.draw_distance);
        let batches = plots.batches(view, culler);
        with_samples(view, all, || self.technique.draw(view, &material, &all.tufts, batches));
        Ok(())
    }
}

struct Geometry {
    source: RefCell<QuadSource>,
    textures: Textures,
    cells: RefCell<RootCells>,
}

enum QuadSource {
    GeometryShader(GrassGeometry, Option<Box<TrimmedTufts>>),
    VertexShader(GrassQuads),
}

pub fn geometry(context: &mut BuildContext, all: &Settings) -> Result<Box<dyn Part>> {
    let grass = &all.grass;
    let textures = Textures::new(context, all)?;
    let roots = roots::plant(context, grass, &all.geometry);
    let habitat = grass.habitat(context);

    // Snow flattens the meadow, and somebody's own shaders may make anything of it.
    let is_as_planted = !all.snow.is_on() && context.shaders.folder.is_none();
    let opaque_height = if is_as_planted {
        all.geometry.opaque_height * grass.height.max_element()
    } else {
        0.0
    };
    let tile_tops = Silhouettes::new(context, grass, &textures.atlas).tops(trimming::FAINTEST);
    let cells = RootCells::new(context.land, &habitat, roots, opaque_height, tile_tops).into();

    let source = if all.stages.on(context.gpu.capabilities()).geometry_shaders {
        let trimmed = match all.speed.trimming_shader {
            true => TrimmedTufts::new(context, grass, &textures.atlas)?.map(Box::new),
            false => None,
        };
        let shader = context.shader(&grass_geometry::STAGES, grass.defines())?;
        QuadSource::GeometryShader(GrassGeometry::new(context, shader)?, trimmed)
    } else {
        QuadSource::VertexShader(GrassQuads::new(context, grass)?)
    };
    Ok(Box::new(Geometry { source: source.into(), textures, cells }))
}

impl Part for Geometry {
    fn draw(&self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        let (gl, speed) = (view.gpu, &all.speed);
        let material = self.textures.material(all, all.grass.draw_distance(view.quality));
        let quads_show = quads_show(view, all);
        let mut cells = self.cells.borrow_mut();
        cells.gather(view, culler, &material, &all.geometry, quads_show);

        for (size, roots) in cells.chosen.iter().enumerate() {
            let batches = early_flush::split(gl, speed, roots);
            with_samples(view, all, || match &mut *self.source.borrow_mut() {
                QuadSource::GeometryShader(_, Some(trimmed)) if speed.trim_grass && !quads_show => {
                    trimmed.draw(view, &material, &all.geometry, size, batches);
                    gl.count_triangles(roots.len() * trimmed.triangles(size));
                }
                QuadSource::GeometryShader(technique, _) => {
                    technique.draw(view, &material, &all.geometry, batches);
                    gl.count_triangles(roots.len() * 6);
                }
                QuadSource::VertexShader(fallback) => fallback.draw(view, &material, &all.geometry, batches),
            });
            early_flush::flush(gl, speed);
        }
        Ok(())
    }
}
