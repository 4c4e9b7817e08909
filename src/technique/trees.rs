//! Trees and bushes: a few grown meshes, instanced by the thousand and bent by the wind in the vertex shader.
//!
//! Each frame sorts the trees in view by their size on screen: the full mesh, a reduced one, or a single point that a
//! geometry shader turns into a picture of the tree, taken once at the start.

use crate::{
    gl::{
        Gpu,
        geometry::{Buffer, Geometry},
        program::Program,
        target::{Canvas, Target},
        texture::{Format, Sampling, Texture},
    },
    land::{
        forest::{Tree, VARIANTS, Woods},
        tree::{self, Detail, Species, TreeMesh},
    },
    setting::{Colour, File, assets::built_in, settings},
    speed::{
        culling::{self, Visible},
        cut_out::CutOut,
    },
    stage::{
        bounds::Bounds,
        setup::Setup,
        view::{Pass, View},
    },
};
use anyhow::Result;
use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};
use glow::HasContext;
use std::rc::Rc;

settings! {
    /// Conifers, broadleaf trees and bushes.
    pub struct Settings {
        /// Draw them.
        Setup enabled: bool = false;
        /// Picks one of many woods.
        Setup seed: u32 = 1, 0.0..=1e9;
        /// The height of a grown conifer.
        Setup height: f32 = 22.0, 0.001..=10_000.0;
        /// The distance between neighbours in a dense wood, as a fraction of that height.
        Setup spacing: f32 = 0.45, 0.1..=20.0;
        /// The share of suitable ground that is wooded.
        Setup cover: f32 = 0.5, 0.0..=1.0;
        /// Broadleaf trees, as a share of the lowest woods.
        Setup broadleaf: f32 = 0.5, 0.0..=1.0;
        /// Bushes, as a share of the open places.
        Setup bushes: f32 = 0.1, 0.0..=1.0;
        /// The tree line, as a fraction of `terrain.height`.
        Setup line: f32 = 0.45, -1.0..=10.0;
        /// The steepest ground they grow on, in degrees.
        Setup steepest: f32 = 40.0, 0.0..=90.0;
        /// The x, z and radius of a clearing.
        Setup clearing: Vec3 = Vec3::ZERO, -1e6..=1e6;
        /// The heights on screen, in pixels, above which a tree gets its reduced and its full mesh.
        Live mesh_pixels: Vec2 = Vec2::new(44.0, 110.0), 0.0..=100_000.0;
        /// How far their tops bend in a breeze, as a fraction of their height.
        Live sway: f32 = 0.025, 0.0..=0.5;
        /// Multiplies the colour of conifers.
        Live needle_tint: Colour = [1.0; 3];
        /// Multiplies the colour of broadleaf trees and bushes.
        Live leaf_tint: Colour = [1.0; 3];
        /// Sprays of conifer, broadleaf and bush, then bark, side by side.
        Setup foliage: File = built_in("textures/foliage.png");
    }
}

impl Settings {
    /// The woods that these settings describe.
    pub fn woods(&self, water_level: f32) -> Woods {
        let Self { seed, height, cover, broadleaf, bushes, steepest, clearing, .. } = *self;
        let levels = Vec2::new(water_level, self.line);
        Woods {
            seed,
            height,
            spacing: self.spacing * height,
            cover,
            broadleaf,
            bushes,
            levels,
            steepest,
            clearing,
        }
    }
}

const KINDS: usize = Species::ALL.len() * VARIANTS;
/// The floats in each attribute of a [`Tree`].
const INSTANCE: [i32; 2] = [4, 4];
/// Texels along the side of one tree's picture.
const PORTRAIT: u32 = 128;

/// The woods.
pub struct Trees {
    near_programs: CutOut,
    far_programs: CutOut,
    foliage: Rc<Texture>,
    /// Each kind's full mesh, then each kind's reduced one.
    meshes: Vec<Geometry>,
    /// Half the width of each kind, in its own heights.
    radii: [f32; KINDS],
    /// A picture of each kind.
    pub portraits: Canvas,
    cells: Vec<Vec<Tree>>,
    /// Each cell's box.
    pub bounds: Vec<Bounds>,
    visible: Visible,
    /// This frame's trees for each mesh, and those that are only pictures.
    queues: (Vec<Vec<Tree>>, Vec<Tree>),
    instances: Buffer,
    points: Geometry,
}

impl Trees {
    /// Grows the meshes and takes their pictures.
    pub fn new(setup: &mut Setup, settings: &Settings, trees: &[Tree]) -> Result<Self> {
        let grow = |index: usize| -> TreeMesh {
            let detail = if index < KINDS { Detail::Full } else { Detail::Reduced };
            tree::grow(Species::ALL[index % KINDS / VARIANTS], (index % VARIANTS) as u32, detail)
        };
        let grown: Vec<TreeMesh> = (0..2 * KINDS).map(grow).collect();
        let radius = |kind: usize| {
            grown[kind]
                .vertices
                .iter()
                .map(|vertex| vertex.position.xz().length())
                .fold(0.0, f32::max)
        };
        let upload =
            |mesh: &TreeMesh| Geometry::new(setup.gpu, "tree", &[3, 3, 2, 1, 1], &mesh.vertices, &mesh.indices);
        let meshes: Vec<Geometry> = grown.iter().map(upload).collect::<Result<_>>()?;
        let cells = culling::in_cells(trees.to_vec(), 8.0 * settings.height, |tree| tree.root);
        let bounds =
            |cell: &Vec<Tree>| Bounds::around(cell.iter().flat_map(|tree| [tree_box(tree).min, tree_box(tree).max]));
        let sampling = Sampling::new(setup.quality.mip_filter(), glow::CLAMP_TO_EDGE);
        let trees = Self {
            near_programs: CutOut::new(setup, &["trees/mesh.vert", "trees/leaf.frag"], &[])?,
            far_programs: CutOut::new(
                setup,
                &["trees/point.vert", "trees/picture.geom", "trees/leaf.frag"],
                &["PICTURE"],
            )?,
            foliage: setup.texture(
                "trees.foliage",
                &settings.foliage,
                Sampling { wrap_v: glow::REPEAT, ..sampling },
            )?,
            radii: std::array::from_fn(radius),
            portraits: Canvas::new(setup.gpu, "tree pictures", UVec2::new(8, 1) * PORTRAIT, Format::RGBA8, sampling)?,
            bounds: cells.iter().map(bounds).collect(),
            visible: Visible::default(),
            queues: (vec![Vec::new(); meshes.len()], Vec::with_capacity(trees.len())),
            instances: Buffer::new::<Tree>(setup.gpu, &[])?,
            points: Geometry::new::<Tree>(setup.gpu, "far trees", &INSTANCE, &[], &[])?,
            meshes,
            cells,
        };
        let program = setup.program(&["trees/portrait.vert", "trees/portrait.frag"], &[])?;
        trees.take_portraits(setup.gpu, &program);
        Ok(trees)
    }

    /// Draws the trees in view.
    pub fn draw(&mut self, view: &View, settings: &Settings) {
        let gl = view.gpu;
        self.fill_queues(view, settings);
        let begin = |program: &'_ Program, texture: &Texture| {
            view.begin(program)
                .texture("foliage", texture)
                .set("tree_sway", settings.sway);
            program
                .set("needle_tint", settings.needle_tint)
                .set("leaf_tint", settings.leaf_tint);
            // Without samples, the alpha test alone has to find the middle of a leaf's edge.
            program.set("alpha_threshold", if view.target.samples > 0 { 0.15_f32 } else { 0.5 });
        };
        unsafe {
            gl.disable(glow::CULL_FACE);
            gl.enable(glow::SAMPLE_ALPHA_TO_COVERAGE);
        }
        begin(self.near_programs.program(view, true), &self.foliage);
        for (mesh, queue) in self
            .meshes
            .iter()
            .zip(&self.queues.0)
            .filter(|(_, queue)| !queue.is_empty())
        {
            self.instances.stream(queue);
            mesh.bind_with_instances(&self.instances, &INSTANCE, 0);
            unsafe {
                gl.draw_elements_instanced(glow::TRIANGLES, mesh.count, glow::UNSIGNED_INT, 0, queue.len() as i32)
            };
            gl.count_draw(queue.len() * mesh.count as usize / 3);
        }

        let far_program = self.far_programs.program(view, true);
        begin(far_program, &self.portraits.texture);
        far_program.set("radii", &self.radii[..]);
        self.points.vertices.stream(&self.queues.1);
        self.points.bind();
        unsafe {
            gl.draw_arrays(glow::POINTS, 0, self.queues.1.len() as i32);
            gl.disable(glow::SAMPLE_ALPHA_TO_COVERAGE);
            gl.enable(glow::CULL_FACE);
        }
        gl.count_draw(2 * self.queues.1.len());
    }

    fn fill_queues(&mut self, view: &View, settings: &Settings) {
        let (meshes, pictures) = &mut self.queues;
        meshes.iter_mut().for_each(Vec::clear);
        pictures.clear();
        let coarseness: f32 = view.quality.pick(2.2, 1.4, 1.0) * if view.pass == Pass::Mirror { 2.0 } else { 1.0 };
        let thresholds = settings.mesh_pixels * coarseness;
        let focal_length = view.focal_length();
        let smallest: f32 = view.quality.pick(9.0, 5.0, 2.0);
        for &(_, cell) in self.visible.gather(view, &self.bounds, f32::MAX) {
            for tree in &self.cells[cell] {
                let pixels = focal_length * tree.height / tree.root.distance(view.camera);
                // Trees of a few pixels are thinned out, each shrinking away in its turn; the ground there is dark already.
                let growth: f32 = ((1.1 * pixels / smallest - tree.rank - 0.1) * 8.0).min(1.0);
                if pixels < thresholds.x && growth > 0.0 {
                    pictures.push(Tree { height: tree.height * growth, ..*tree });
                } else if pixels >= thresholds.x && view.may_see(tree_box(tree)) {
                    meshes[tree.kind as usize + if pixels < thresholds.y { KINDS } else { 0 }].push(*tree);
                }
            }
        }
    }

    /// Draws each kind from the side into its own square of the portraits.
    fn take_portraits(&self, gl: &Gpu, program: &Program) {
        let before = Target::current(gl, UVec2::ONE);
        self.portraits.target.bind(gl);
        program.bind().texture("foliage", &self.foliage);
        unsafe {
            gl.clear_buffer_f32_slice(glow::COLOR, 0, &[0.0; 4]);
            gl.clear(glow::DEPTH_BUFFER_BIT);
            gl.disable(glow::CULL_FACE);
        }
        for (kind, mesh) in self.meshes[..KINDS].iter().enumerate() {
            program.set("radius", self.radii[kind]);
            mesh.bind();
            unsafe {
                gl.viewport(kind as i32 * PORTRAIT as i32, 0, PORTRAIT as i32, PORTRAIT as i32);
                gl.draw_elements(glow::TRIANGLES, mesh.count, glow::UNSIGNED_INT, 0);
            }
        }
        unsafe { gl.enable(glow::CULL_FACE) };
        before.bind(gl);
        self.portraits.texture.update_mips();
    }
}

/// A box that holds a tree of any kind, however it bends.
fn tree_box(tree: &Tree) -> Bounds {
    Bounds::around([tree.root + Vec3::Y * 0.5 * tree.height]).grown(Vec3::new(1.25, 0.65, 1.25) * tree.height)
}
