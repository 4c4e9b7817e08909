//! Grass as crossed quads in a vertex buffer, swayed by the vertex shader and antialiased by alpha-to-coverage.
//!
//! Each vertex carries the ground's tangent frame, so a tuft leans with its slope. After Abdul Bezrati's Nature Scene.

use crate::{
    gl::{Gpu, geometry::Geometry, state},
    land::{field::Land, grid::Grid, random::Random, scatter::Habitat},
    setting::{File, settings},
    speed::{culling::Cells, cut_out::CutOut, neighbourhood::Neighbourhood, outline, stand::Stand},
    stage::{
        bounds::Bounds,
        grass::{Atlas, Grass},
        setup::Setup,
        view::View,
        wind::Wind,
    },
};
use anyhow::{Context, Result};
use bytemuck::{Pod, Zeroable};
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};
use glow::HasContext;
use std::{
    f32::consts::{PI, TAU},
    rc::Rc,
};

settings! {
    /// Grass from a vertex buffer.
    pub struct Settings {
        /// How far the limpest tips move in a breeze.
        Live sway: f32 = 1.0, 0.0..=1000.0;
        /// A picture whose blue, green and red shift each tuft in x and z and set its height; otherwise random.
        Setup jitter_map: File = None;
        /// A picture whose red picks each tuft's tile, turn and limpness; otherwise random.
        Setup variety_map: File = None;
    }
}

/// The paper's vertex.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Vertex {
    /// Coordinates in the atlas, and how readily the tuft gives way to the wind.
    uv_stiffness: Vec3,
    binormal: Vec3,
    tangent: Vec3,
    normal: Vec3,
    /// The tuft's root in the world.
    offset: Vec3,
    /// The corner in the tuft's own frame.
    position: Vec3,
}

/// Tufts along a cell's side.
const CELL: i32 = 8;
/// The distance, in tufts, within which a cell counts as close.
const CLOSE: f32 = 20.0;

/// The meadow round the camera.
pub struct GrassTufts {
    programs: CutOut,
    sowing: Sowing,
    neighbourhood: Neighbourhood,
    /// Each cell's tufts, if it has any.
    meshes: Vec<Option<Plot>>,
    /// Each cell's box.
    pub cells: Cells,
}

/// The tufts of one cell.
struct Plot {
    cell: IVec2,
    /// Whether its quads are trimmed. Far off that saves little, and coarse mips blur a tuft over its whole tile.
    close: bool,
    indices_per_tuft: usize,
    geometry: Geometry,
    at_rest: Bounds,
    stand: Stand,
}

/// All that decides what grows where.
struct Sowing {
    land: Rc<Land>,
    habitat: Habitat,
    atlas: Atlas,
    /// The corners of each tile's trimmed quad, in strip order.
    trimmed: [Vec<Vec2>; 4],
    jitter_map: Option<image::RgbaImage>,
    variety_map: Option<Rc<Grid>>,
}

impl GrassTufts {
    /// Loads the atlas. Cells are filled when the camera comes near them.
    pub fn new(setup: &mut Setup, grass: &Grass, settings: &Settings) -> Result<Self> {
        let jitter_map = settings
            .jitter_map
            .as_ref()
            .map(|file| setup.loader.picture(file))
            .transpose();
        let variety_map = settings
            .variety_map
            .as_ref()
            .map(|file| setup.loader.mask(file))
            .transpose();
        let atlas = Atlas::new(setup, grass)?;
        let sowing = Sowing {
            trimmed: atlas.outlines().map(|outline| outline.strip()),
            land: setup.land.clone(),
            habitat: grass.habitat(setup),
            atlas,
            jitter_map: jitter_map
                .context("grass.tufts.jitter_map")?
                .map(|read| read.picture.clone()),
            variety_map: variety_map.context("grass.tufts.variety_map")?,
        };
        let neighbourhood = Neighbourhood::new(setup.land, grass.spacing * CELL as f32, grass.reach(setup.quality));
        Ok(Self {
            programs: CutOut::new(setup, &["grass_tufts/tuft.vert", "common/grass.frag"], grass.defines())?,
            meshes: (0..neighbourhood.len()).map(|_| None).collect(),
            cells: Cells::new(setup, vec![Bounds::around([]); neighbourhood.len()])?,
            sowing,
            neighbourhood,
        })
    }

    /// Draws the tufts that may show.
    pub fn draw(&mut self, view: &View, grass: &Grass, settings: &Settings, wind: &Wind) -> Result<()> {
        let gl = view.gpu;
        self.neighbourhood.follow(view.camera, |slot, cell| {
            self.meshes[slot] = self.sowing.plot(gl, grass, cell, false)?;
            Ok(())
        })?;
        for plot in self.meshes.iter_mut().flatten() {
            let close = view.speed.trim_grass && plot.stand.roots.distance(view.camera) < CLOSE * grass.spacing;
            if close != plot.close
                && let Some(sown_again) = self.sowing.plot(gl, grass, plot.cell, close)?
            {
                *plot = sown_again;
            }
        }
        let sway = settings.sway * wind.force() * (1.0 + wind.gusts);
        for (bounds, mesh) in self.cells.bounds.iter_mut().zip(&self.meshes) {
            *bounds = mesh
                .as_ref()
                .map_or(Bounds::around([]), |plot| plot.at_rest.grown(Vec3::splat(sway)));
        }

        let program = view
            .begin(self.programs.program(view, grass.alpha_to_coverage))
            .set("sway", settings.sway);
        self.sowing.atlas.apply(program, grass, self.neighbourhood.reach);
        // Without samples GL skips this step, and the shader's alpha test serves alone.
        state::switch(gl, glow::SAMPLE_ALPHA_TO_COVERAGE, grass.alpha_to_coverage);
        unsafe { gl.disable(glow::CULL_FACE) };
        self.cells.draw(view, program, self.neighbourhood.reach, |slot| {
            let Some(Plot { geometry, stand, indices_per_tuft, .. }) = &self.meshes[slot] else {
                return;
            };
            let (count, offset) = stand.indices(view, grass, *indices_per_tuft);
            geometry.bind();
            unsafe { gl.draw_elements(glow::TRIANGLES, count, glow::UNSIGNED_INT, offset) };
            gl.count_draw(count as usize / 3);
        });
        unsafe {
            gl.enable(glow::CULL_FACE);
            gl.disable(glow::SAMPLE_ALPHA_TO_COVERAGE);
        }
        Ok(())
    }
}

impl Sowing {
    fn plot(&self, gpu: &Gpu, grass: &Grass, cell: IVec2, close: bool) -> Result<Option<Plot>> {
        let points = (0..CELL * CELL).map(|n| cell * CELL + IVec2::new(n % CELL, n / CELL));
        let tufts: Vec<Vec<Vertex>> = points.filter_map(|point| self.tuft(grass, point, close)).collect();
        let Some(corners) = tufts.first().map(|tuft| tuft.len() as u32 / 3) else {
            return Ok(None);
        };
        let statures: Vec<(Vec3, f32)> = tufts
            .iter()
            .map(|tuft| (tuft[0].offset, tuft[0].position.y))
            .collect();
        let (stand, orders) = Stand::new(&self.land, &self.habitat, grass.spacing, &statures);
        // Each quad's corners are in strip order, so every three in a row make a triangle.
        let triangles = (0..3).flat_map(|quad| quad * corners..(quad + 1) * corners - 2);
        let pattern: Vec<u32> = triangles.flat_map(|first| first..first + 3).collect();
        let indices: Vec<u32> = orders
            .iter()
            .flat_map(|tuft| pattern.iter().map(move |index| 3 * corners * tuft + index))
            .collect();
        let vertices = tufts.concat();
        let placed =
            |v: &Vertex| v.offset + v.tangent * v.position.x + v.normal * v.position.y + v.binormal * v.position.z;
        let geometry = Geometry::new(gpu, "grass tufts", &[3; 6], &vertices, &indices)?;
        Ok(Some(Plot {
            cell,
            close,
            indices_per_tuft: pattern.len(),
            geometry,
            at_rest: Bounds::around(vertices.iter().map(placed)),
            stand,
        }))
    }

    /// The three quads of the tuft at one point of the lattice, if grass grows there.
    fn tuft(&self, grass: &Grass, point: IVec2, close: bool) -> Option<Vec<Vertex>> {
        let land = &self.land;
        let spot = land.corner.xz() + point.as_vec2() * grass.spacing;
        if land.place(spot + grass.spacing / 2.0).max_element() > 1.0 || !self.habitat.accepts(land, spot) {
            return None;
        }
        let (jitter, variety) = self.chance(point);
        let shifted = spot + (jitter.xy() - 0.5) * grass.spacing;
        let offset = Vec3::new(shifted.x, land.height_at(shifted) - grass.sink, shifted.y);
        let (column, row) = land.nearest_sample(spot);
        let [tangent, binormal, normal] = land.tangent_frame(column, row);
        let height = grass.height.x + (grass.height.y - grass.height.x) * jitter.z;
        let tile: f32 = ((4.0 * variety).ceil() - 1.0).max(0.0);
        let outline: &[Vec2] = if close { &self.trimmed[tile as usize] } else { &outline::WHOLE };
        let vertex = |quad: u32, corner: Vec2| -> Vertex {
            let along = Vec2::from_angle(TAU * variety + quad as f32 * PI / 3.0) * (corner.x - 0.5) * grass.width;
            let position = Vec3::new(along.x, corner.y * height, along.y);
            let uv_stiffness = Vec3::new((tile + corner.x) / 4.0, corner.y, variety.clamp(0.2, 1.0));
            Vertex { uv_stiffness, binormal, tangent, normal, offset, position }
        };
        Some(
            (0..3)
                .flat_map(|quad| outline.iter().map(move |&corner| vertex(quad, corner)))
                .collect(),
        )
    }

    /// A tuft's three jitter values and its variety, all in 0..1.
    fn chance(&self, point: IVec2) -> (Vec3, f32) {
        let mut random = Random::at(0, point.x, point.y);
        // Cubing makes the first tile the commonest, as in the original's map.
        let jitter = Vec3::new(random.unit(), random.unit(), random.unit());
        let variety = random.unit().powi(3);
        let x = point.x as u32;
        let z = point.y as u32;
        let mapped_jitter: Option<Vec3> = self.jitter_map.as_ref().map(|map| {
            let [red, green, blue, _] = map.get_pixel(x % map.width(), map.height() - 1 - z % map.height()).0;
            Vec3::new(blue.into(), green.into(), red.into()) / 255.0
        });
        let mapped_variety = self
            .variety_map
            .as_ref()
            .map(|map| map.at(x as usize % map.columns, z as usize % map.rows));
        (mapped_jitter.unwrap_or(jitter), mapped_variety.unwrap_or(variety))
    }
}
