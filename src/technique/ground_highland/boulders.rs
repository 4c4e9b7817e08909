//! The highland's stones and boulders: one shape at three levels of detail, instanced from an array of uniforms.

use super::Settings;
use crate::common::{BuildContext, Pass, Recipe, Shader, Slot, Switch, Technique, View};
use crate::gl::Geometry;
use crate::land::boulders::{self, Boulder};
use anyhow::Result;
use glam::{Vec3, Vec4};

pub const TECHNIQUE: Technique = Technique {
    section: "ground.highland.boulders",
    switch: Switch::Own(|all| all.draws("ground.highland") && all.get::<Settings>().boulders > 0.0),
    passes: &[(Slot::Models, "boulders")],
    views: &[Pass::Main, Pass::Mirror, Pass::Shadow],
    programs: &[Recipe("boulders", &STAGES, &["DAYLIGHT", "QUALITY 2"])],
    ..Technique::DEFAULT
};

const STAGES: [&str; 2] = ["ground_highland/boulder.vert", "ground_highland/boulder.frag"];
/// How many one draw call takes. `boulder.vert` has room for them.
const BATCH: usize = 64;
/// The radii on screen, in pixels, from which a boulder gets each finer mesh.
const FINER_FROM: [f32; 2] = [10.0, 45.0];

pub struct Boulders {
    shader: Shader,
    /// The coarsest first.
    meshes: Vec<Geometry>,
    /// Each mesh's instances. The vectors are kept, so that a frame allocates nothing.
    instances: [Vec<Vec4>; 3],
}

impl Boulders {
    pub fn new(context: &mut BuildContext) -> Result<Self> {
        let mesh = |(vertices, indices): (Vec<[Vec3; 2]>, Vec<u32>)| {
            Geometry::new(context.gpu, "boulder", &[3, 3], &vertices, &indices)
        };
        let meshes = (0..3).map(boulders::shape).map(mesh).collect::<Result<_>>()?;
        let shader = context.solid(&STAGES[..1], STAGES[1], "common/depth_only.frag", &[])?;
        Ok(Self { shader, meshes, instances: Default::default() })
    }

    pub fn draw<'a>(&mut self, view: &View, boulders: impl Iterator<Item = &'a Boulder>) {
        self.instances.iter_mut().for_each(Vec::clear);
        let focal_length = view.focal_length();
        for boulder in boulders {
            let pixels = focal_length * boulder.radius / boulder.centre.distance(view.lod_origin);
            let level = FINER_FROM.partition_point(|&from| from < pixels);
            self.instances[level].extend([boulder.centre.extend(boulder.radius), boulder.rotation.into()]);
        }
        if self.instances.iter().all(Vec::is_empty) {
            return;
        }

        let program = view.begin(&self.shader);
        for (mesh, instances) in self.meshes.iter().zip(&self.instances).rev() {
            mesh.bind();
            for batch in instances.chunks(2 * BATCH) {
                let count = batch.len() as i32 / 2;
                program.set("boulders", batch);
                unsafe {
                    view.gpu
                        .draw_elements_instanced(glow::TRIANGLES, mesh.count, glow::UNSIGNED_INT, 0, count)
                };
            }
        }
    }
}
