//! Erosion in a compute shader where there is one, and otherwise the same droplets on the CPU.

#[cfg(test)]
mod tests;

use crate::gl::{Gpu, glsl::Library};
use crate::land::Grid;
use crate::land::erosion::{Droplets, Rain, SHOWER, Tally};
use crate::technique::erosion::Compute;
use anyhow::{Result, ensure};

pub struct Erosion(Backend);

enum Backend {
    Cpu(Droplets),
    Gpu(Compute),
}

impl Erosion {
    /// Starts on a map in any unit. It runs on `gpu` if that has compute shaders and room for the map.
    pub fn new(gpu: Option<&Gpu>, shaders: &Library, heights: &Grid, rain: Rain) -> Result<Self> {
        ensure!(!heights.values.is_empty(), "there are no heights to erode");
        ensure!(heights.values.iter().all(|height| height.is_finite()), "some heights are not finite");
        let rain = rain.limited();
        Ok(Self(match gpu.filter(|gpu| gpu.capabilities().compute() && Compute::fits(gpu, heights, &rain)) {
            Some(gpu) => Backend::Gpu(Compute::new(gpu, shaders, heights, rain)?),
            None => Backend::Cpu(Droplets::new(heights, rain)),
        }))
    }

    /// Lets more droplets fall, and returns when they have dried up.
    pub fn rain(&mut self, drops: u64) {
        match &mut self.0 {
            Backend::Cpu(droplets) => droplets.rain(drops),
            Backend::Gpu(compute) => compute.rain(drops),
        }
    }

    /// A number of drops that is short to wait for. Multiples of it give the same map as one long call of [`Self::rain`].
    pub fn batch(&self) -> u64 {
        match &self.0 {
            Backend::Cpu(_) => SHOWER,
            Backend::Gpu(compute) => compute.abreast * SHOWER.div_ceil(compute.abreast),
        }
    }

    /// The map as it is now, in the units it came in.
    pub fn heights(&self) -> Grid {
        match &self.0 {
            Backend::Cpu(droplets) => droplets.heights(),
            Backend::Gpu(compute) => compute.heights(),
        }
    }

    /// What the rain has done so far. Like [`Self::heights`], it reads the whole map back from a GPU.
    pub fn tally(&self) -> Tally {
        match &self.0 {
            Backend::Cpu(droplets) => droplets.tally(),
            Backend::Gpu(compute) => compute.tally(),
        }
    }

    /// `cpu` or `gpu`.
    pub fn backend(&self) -> &'static str {
        match self.0 {
            Backend::Cpu(_) => "cpu",
            Backend::Gpu(_) => "gpu",
        }
    }
}
