//! Hydraulic erosion in a compute shader (GL 4.3).
//!
//! The ground is a shader storage buffer of integers, and each invocation of `glsl/erosion/droplet.comp` is one droplet
//! that changes it with atomic additions. [`crate::land::erosion`] explains the droplets.

use crate::common::{Recipe, Technique};
use crate::gl::{Buffer, Gpu, Program, glsl::Library};
use crate::land::Grid;
use crate::land::erosion::{Bed, Rain, Tally};
use anyhow::Result;
use glow::HasContext;

/// It has no section and no pass: it changes the land between frames.
pub const TECHNIQUE: Technique = Technique {
    programs: &[Recipe("erosion", &["erosion/droplet.comp"], &[])],
    ..Technique::DEFAULT
};

/// The shader's `local_size_x`.
const GROUP: u64 = 64;
/// The words of totals that come before the heights in the buffer.
const TOTALS: usize = 4;
/// The summit's height in fixed point: finer than a float there, with room above for additions under way.
const TOP: i32 = 1 << 26;
/// The most atomic additions in a dispatch. Drivers reset a GPU that stays busy for about two seconds.
const DISPATCH_WORK: u64 = 1 << 24;

/// The ground on the GPU, and the rain so far.
pub struct Compute {
    gpu: Gpu,
    program: Program,
    ground: Buffer,
    /// The length of `ground`, totals included.
    words: usize,
    bed: Bed,
    /// Integer steps to one of the bed's units.
    grains: f64,
    /// Droplets in one dispatch.
    pub abreast: u64,
    drops: u64,
}

impl Compute {
    /// Whether the driver has room for the map.
    pub fn fits(gpu: &Gpu, heights: &Grid, rain: &Rain) -> bool {
        let limit = unsafe { gpu.get_parameter_i32(glow::MAX_SHADER_STORAGE_BLOCK_SIZE) };
        let margins = 2 * rain.margin();
        4 * (TOTALS + (heights.columns + margins) * (heights.rows + margins))
            <= limit.cast_unsigned().min(1 << 30) as usize
    }

    pub fn new(gpu: &Gpu, shaders: &Library, heights: &Grid, rain: Rain) -> Result<Self> {
        let bed = Bed::new(heights, &rain);
        let grains = TOP as f64 / bed.top().max(1.0) as f64;
        let ground = bed.ground();
        let words: Vec<i32> = [0; TOTALS]
            .into_iter()
            .chain(ground.values.iter().map(|&h| fixed(h, grains)))
            .collect();
        let (least, most) = bed.bounds();

        let earlier = unsafe { gpu.get_parameter_program(glow::CURRENT_PROGRAM) };
        let program = Program::new(gpu, &[shaders.stage("erosion/droplet.comp", &[])?])?;
        program.bind();
        program.set("columns", ground.columns as i32);
        program.set("map_min", least);
        program.set("map_max", most);
        program.set("max_height", fixed(bed.top(), grains));
        program.set("fixed_point_scale", grains as f32);
        program.set("seed", rain.seed);
        program.set("lifetime", rain.lifetime as i32);
        program.set("radius", rain.radius as i32);
        program.set("inertia", rain.inertia);
        program.set("capacity", rain.capacity);
        program.set("friction", rain.friction);
        program.set("erosion", rain.erosion);
        program.set("deposition", rain.deposition);
        unsafe { gpu.use_program(earlier) };

        // Droplets that run at once cannot see each other's digging, and a crowd of them would all dig the same hole.
        let uncrowded: u64 = (heights.values.len() as u64 / 64).max(16);
        let abreast = uncrowded
            .min(DISPATCH_WORK / (rain.lifetime * (2 * rain.radius).pow(2)) as u64)
            .min(1 << 16);
        let ground = Buffer::new(gpu, &words)?;
        gpu.check("setting up erosion")?;
        Ok(Self {
            gpu: gpu.clone(),
            program,
            ground,
            words: words.len(),
            bed,
            grains,
            abreast,
            drops: 0,
        })
    }

    /// Lets more droplets fall, and returns when they have dried up.
    pub fn rain(&mut self, drops: u64) {
        let gl = &self.gpu;
        let earlier = unsafe { gl.get_parameter_program(glow::CURRENT_PROGRAM) };
        self.program.bind();
        unsafe { gl.bind_buffer_base(glow::SHADER_STORAGE_BUFFER, 0, Some(self.ground.handle())) };
        let end = self.drops + drops;
        while self.drops < end {
            let count = self.abreast.min(end - self.drops);
            self.program
                .set("first_low", self.drops as u32)
                .set("first_high", (self.drops >> 32) as u32);
            self.program.set("count", count as u32);
            unsafe {
                gl.dispatch_compute(count.div_ceil(GROUP) as u32, 1, 1);
                // The next dispatch must see the ground that this one leaves.
                gl.memory_barrier(glow::SHADER_STORAGE_BARRIER_BIT);
                // Sent one by one, the dispatches cannot add up to one long job.
                gl.flush();
            }
            self.drops += count;
        }
        unsafe {
            gl.bind_buffer_base(glow::SHADER_STORAGE_BUFFER, 0, None);
            gl.use_program(earlier);
            gl.finish();
        }
    }

    fn read_back(&self) -> Vec<i32> {
        let mut words: Vec<i32> = vec![0; self.words];
        unsafe {
            // A barrier names the next use of the data, not the last.
            self.gpu.memory_barrier(glow::BUFFER_UPDATE_BARRIER_BIT);
            self.gpu
                .bind_buffer(glow::SHADER_STORAGE_BUFFER, Some(self.ground.handle()));
            self.gpu
                .get_buffer_sub_data(glow::SHADER_STORAGE_BUFFER, 0, bytemuck::cast_slice_mut(&mut words));
            self.gpu.bind_buffer(glow::SHADER_STORAGE_BUFFER, None);
        }
        words
    }

    /// The map as it is now, in the units it came in.
    pub fn heights(&self) -> Grid {
        self.bed.heights(change(&self.read_back(), self.grains))
    }

    pub fn tally(&self) -> Tally {
        let words = self.read_back();
        let total = |low: usize| -> u64 { words[low] as u32 as u64 | (words[low + 1] as u64) << 32 };
        let carried_off = total(2) as f64 / self.grains * self.bed.unit;
        Tally {
            drops: self.drops,
            steps: total(0),
            washed_away: carried_off + self.bed.in_margin(change(&words, self.grains)),
        }
    }
}

fn fixed(height: f32, grains: f64) -> i32 {
    (height as f64 * grains).round() as i32
}

/// How far the ground has moved at an index, given its height at first.
fn change(words: &[i32], grains: f64) -> impl Fn(usize, f32) -> f64 + Sync {
    move |index, before| (words[TOTALS + index] - fixed(before, grains)) as f64 / grains
}
