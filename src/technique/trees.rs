//! Trees and bushes by the thousand.
//!
//! A wood is a few shapes many times over. So each mesh is drawn once with all its instances, which differ only in
//! eight floats, and the vertex shader bends them in the wind. A tree too small on screen for any mesh is a single
//! point, which a geometry shader turns into a billboard with a picture of it: an impostor.

pub mod lod;
pub mod prototypes;
mod settings;

pub use settings::Settings;

use crate::common::{BuildContext, Channels, Pass, Recipe, Shader, Slot, Switch, Technique, View};
use crate::gl::{Buffer, Geometry, Gpu, Program};
use crate::setting::Tab;
use anyhow::Result;
use lod::{Instance, LodLists};
use prototypes::Prototypes;

pub const TECHNIQUE: Technique = Technique {
    section: "trees",
    tab: Tab::Trees,
    switch: Switch::Own(|all| all.get::<Settings>().enabled),
    passes: &[(Slot::Vegetation, "trees")],
    views: &[Pass::Main, Pass::Mirror, Pass::Shadow],
    programs: &[
        Recipe("trees_far", &["trees/billboard.vert", "trees/billboard.geom", "trees/billboard.frag"], &[]),
        Recipe("trees_near", &["trees/mesh.vert", "trees/leaf.frag"], &[]),
        Recipe("trees_portrait", &["trees/impostor.vert", "trees/impostor.frag"], &[]),
    ],
    defines: |all, _| {
        let settings: &Settings = all.get();
        let is_rough = settings.rough_far || settings.is_rough(all.quality());
        let switches = [(is_rough, "ROUGH_TREES"), (settings.rough_far, "TRIMMED_BILLBOARDS")];
        switches
            .iter()
            .filter(|switch| switch.0)
            .map(|switch| switch.1.into())
            .collect()
    },
    textures: &[("far_trees", Channels::Colour)],
    ..Technique::DEFAULT
};

/// Near trees: instances of the prototypes' meshes.
pub struct NearTrees {
    shader: Shader,
    instances: Buffer,
}

impl NearTrees {
    /// Adds the instances' attributes to each mesh.
    pub fn new(context: &mut BuildContext, prototypes: &Prototypes) -> Result<Self> {
        let gl = context.gpu;
        let shader = mesh_shader(context, &["trees/mesh.vert"])?;
        let instances = Buffer::new::<Instance>(gl, &[])?;

        // A tree is two vec4s. A divisor of 1 advances them once for each instance, not for each vertex.
        for mesh in &prototypes.meshes {
            mesh.bind();
            for (location, offset) in [(5, 0), (6, 16)] {
                unsafe {
                    gl.enable_vertex_attrib_array(location);
                    gl.vertex_attrib_pointer_f32(location, 4, glow::FLOAT, false, size_of::<Instance>() as i32, offset);
                    gl.vertex_attrib_divisor(location, 1);
                }
            }
        }
        Ok(Self { shader, instances })
    }

    pub fn draw(&self, view: &View, settings: &Settings, prototypes: &Prototypes, trees: &LodLists) {
        let gl = view.gpu;
        set_uniforms(view.begin(&self.shader), view, settings, prototypes);

        for (mesh, instances) in prototypes.meshes.iter().zip(&trees.instances) {
            if instances.is_empty() {
                continue;
            }
            self.instances.stream(instances);
            mesh.bind();
            unsafe {
                gl.draw_elements_instanced(glow::TRIANGLES, mesh.count, glow::UNSIGNED_INT, 0, instances.len() as i32)
            };
        }
    }
}

/// Far trees: points that become impostors.
pub struct FarTrees {
    shader: Shader,
    points: Geometry,
}

impl FarTrees {
    pub fn new(context: &mut BuildContext) -> Result<Self> {
        Ok(Self {
            shader: impostor_shader(context, &["trees/billboard.vert", "trees/billboard.geom"])?,
            points: Geometry::new::<Instance>(context.gpu, "far trees", &[4, 4], &[], &[])?,
        })
    }

    pub fn draw(&self, view: &View, settings: &Settings, prototypes: &Prototypes, trees: &LodLists) {
        set_uniforms(view.begin(&self.shader), view, settings, prototypes);

        self.points.vertices.stream(&trees.impostors);
        self.points.bind();
        unsafe { view.gpu.draw_arrays(glow::POINTS, 0, trees.impostors.len() as i32) };
    }
}

/// The shader of trees whose `shape` stages place a mesh.
pub fn mesh_shader(context: &mut BuildContext, shape: &[&str]) -> Result<Shader> {
    context.solid(shape, "trees/leaf.frag", "trees/depth_only.frag", &["ALPHA_MAP foliage"])
}

/// The shader of trees whose `shape` stages place an impostor.
pub fn impostor_shader(context: &mut BuildContext, shape: &[&str]) -> Result<Shader> {
    context.solid(shape, "trees/billboard.frag", "trees/depth_only.frag", &["ALPHA_MAP impostor_atlas"])
}

/// Runs `draw` in the state that foliage needs: like grass, it is seen from both sides and alpha-tested.
pub fn as_foliage(gl: &Gpu, draw: impl FnOnce()) {
    unsafe {
        gl.disable(glow::CULL_FACE);
        gl.enable(glow::SAMPLE_ALPHA_TO_COVERAGE);
    }
    draw();
    unsafe {
        gl.disable(glow::SAMPLE_ALPHA_TO_COVERAGE);
        gl.enable(glow::CULL_FACE);
    }
}

pub fn set_uniforms(program: &Program, view: &View, settings: &Settings, prototypes: &Prototypes) {
    program.texture("foliage", &prototypes.foliage);
    program.texture("impostor_atlas", &prototypes.impostor_atlas.texture);
    program.set("crown_radii", &prototypes.radii[..]);
    program.set("tree_sway", settings.sway);
    program.set("needle_tint", settings.needle_tint);
    program.set("leaf_tint", settings.leaf_tint);
    program.set("near_fade", if view.is_orthographic() { 0.0 } else { settings.near_fade * settings.height });

    // Without samples, the alpha test alone has to find the middle of a leaf's edge.
    program.set("alpha_threshold", if view.target.samples > 0 { 0.15_f32 } else { 0.5 });
}
