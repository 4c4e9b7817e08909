//! Seeded randomness that is the same on every machine and in every release.

/// Scrambles an integer so that neighbouring inputs give unrelated outputs.
pub fn hash(mut bits: u32) -> u32 {
    bits = (bits ^ (bits >> 16)).wrapping_mul(0x7feb_352d);
    bits = (bits ^ (bits >> 15)).wrapping_mul(0x846c_a68b);
    bits ^ (bits >> 16)
}

#[derive(Clone, Debug)]
pub struct Random(u32);

impl Random {
    pub fn new(seed: u32) -> Self {
        Self(hash(seed))
    }

    /// The stream of one lattice point, so that places can be filled in any order.
    pub fn at(seed: u32, column: i32, row: i32) -> Self {
        Self::new(hash(hash(seed).wrapping_add(column as u32)).wrapping_add(row as u32))
    }

    pub fn bits(&mut self) -> u32 {
        self.0 = self.0.wrapping_add(0x9e37_79b9);
        hash(self.0)
    }

    /// A number in 0..1, never 1.
    pub fn unit(&mut self) -> f32 {
        (self.bits() >> 8) as f32 / (1 << 24) as f32
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.unit()
    }
}
