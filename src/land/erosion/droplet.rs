//! The life of a droplet. Four run side by side, one in each lane of a SIMD vector; `glsl/erosion/droplet.comp` tells
//! the same story for a single one.

use super::rain::Rain;
use glam::{BVec4A, Mat4, Vec2, Vec4};

/// Droplets that take their steps in turn, so that the processor need not wait for one step to start the next.
const ABREAST: usize = 16;

/// The rows of the ground that one thread owns.
pub struct Strip<'a> {
    /// Whole rows of the ground.
    pub heights: &'a mut [f32],
    pub columns: usize,
    pub first_row: usize,
    /// The highest the ground may get. The lowest is 0.
    pub top: f32,
}

/// Four places and the ground there.
#[derive(Clone, Copy)]
struct Footing {
    point: [Vec4; 2],
    /// The index of the sample above and left of each place.
    cell: [usize; 4],
    /// The way from that sample to the place.
    inside: [Vec4; 2],
    height: Vec4,
    slope: [Vec4; 2],
}

/// Four droplets.
struct Pack {
    footing: Footing,
    /// Where the step under way ends.
    next: Footing,
    heading: [Vec4; 2],
    /// The square of the speed.
    energy: Vec4,
    soil: Vec4,
    running: BVec4A,
}

impl Strip<'_> {
    /// Runs droplets from their landing places. Returns their steps and the soil they took out of `bounds`.
    pub fn run(&mut self, points: &[Vec2], rain: &Rain, bounds: (Vec2, Vec2)) -> (u64, f64) {
        let mut steps: u64 = 0;
        let mut lost: f64 = 0.0;
        let mut packs: Vec<Pack> = Vec::new();
        for group in points.chunks(ABREAST) {
            packs.extend(group.chunks(4).map(|points| self.land(points)));
            for age in 0..rain.lifetime {
                // Drying up late keeps a droplet digging for most of its way, yet lets its soil down gently.
                let water: f32 = 1.0 - (age as f32 / rain.lifetime as f32).powi(4);
                for pack in &mut packs {
                    pack.steer(rain);
                    lost += pack.leave(bounds) as f64;
                    pack.next = self.footing([0, 1].map(|axis| pack.footing.point[axis] + pack.heading[axis]));
                    steps += pack.running.bitmask().count_ones() as u64;
                }
                for pack in &mut packs {
                    let dug = pack.descend(water, rain);
                    pack.soil -= self.spread(&pack.footing, -dug, rain.radius);
                    pack.footing = pack.next;
                }
            }
            for pack in packs.drain(..) {
                lost += (pack.soil - self.spread(&pack.footing, pack.soil, rain.radius)).element_sum() as f64;
            }
        }
        (steps, lost)
    }

    /// Up to four droplets at rest. Spare lanes idle at the last one's place.
    fn land(&self, points: &[Vec2]) -> Pack {
        let lanes = |axis: usize| -> Vec4 {
            [0, 1, 2, 3]
                .map(|lane| points[lane.min(points.len() - 1)][axis])
                .into()
        };
        let footing = self.footing([lanes(0), lanes(1)]);
        Pack {
            footing,
            next: footing,
            heading: [Vec4::ZERO; 2],
            energy: Vec4::ZERO,
            soil: Vec4::ZERO,
            running: Vec4::new(0.0, 1.0, 2.0, 3.0).cmplt(Vec4::splat(points.len() as f32)),
        }
    }

    /// Looks up the bilinear height and slope.
    #[inline(always)]
    fn footing(&self, point: [Vec4; 2]) -> Footing {
        let column = point[0].floor();
        let row = point[1].floor();
        let right = point[0] - column;
        let down = point[1] - row;
        let mut cell: [usize; 4] = [0; 4];
        let mut corners = [Vec4::ZERO; 4];
        for lane in 0..4 {
            cell[lane] = (row[lane] as i32 as usize - self.first_row) * self.columns + column[lane] as i32 as usize;
            let upper = &self.heights[cell[lane]..][..2];
            let lower = &self.heights[cell[lane] + self.columns..][..2];
            corners[lane] = Vec4::new(upper[0], upper[1], lower[0], lower[1]);
        }
        let corners = Mat4::from_cols(corners[0], corners[1], corners[2], corners[3]).transpose();
        let down_left = corners.z_axis - corners.x_axis;
        let down_right = corners.w_axis - corners.y_axis;
        let left = corners.x_axis + down_left * down;
        let slope = [corners.y_axis + down_right * down - left, down_left + (down_right - down_left) * right];
        Footing {
            point,
            cell,
            inside: [right, down],
            height: left + slope[0] * right,
            slope,
        }
    }

    /// Adds soil under a tent centred on each place. Wherever the centre lies, the weights sum to 1.
    /// Returns how much was added, which is less where the ground meets its floor or its top.
    #[inline(always)]
    fn spread(&mut self, footing: &Footing, soil: Vec4, radius: u32) -> Vec4 {
        let mut added = Vec4::ZERO;
        for lane in 0..4 {
            let corner = footing.cell[lane] - (radius as usize - 1) * (self.columns + 1);
            let inside = Vec2::new(footing.inside[0][lane], footing.inside[1][lane]);
            added[lane] = match radius {
                2 => self.spread_four_wide(corner, inside, soil[lane]),
                _ => self.spread_any(corner, inside, soil[lane], radius),
            };
        }
        added
    }

    fn spread_any(&mut self, corner: usize, inside: Vec2, soil: f32, radius: u32) -> f32 {
        let width = 2 * radius as usize;
        let radius = radius as f32;
        let tent = |tap: usize, t: f32| -> f32 { (radius - (tap as f32 + 1.0 - radius - t).abs()) / (radius * radius) };
        let mut added: f32 = 0.0;
        for row in 0..width {
            let share = soil * tent(row, inside.y);
            for (column, height) in self.heights[corner + row * self.columns..][..width]
                .iter_mut()
                .enumerate()
            {
                let after: f32 = (*height + share * tent(column, inside.x)).max(0.0).min(self.top);
                added += after - std::mem::replace(height, after);
            }
        }
        added
    }

    /// The default tent, at one SIMD addition to a row.
    #[inline(always)]
    fn spread_four_wide(&mut self, corner: usize, inside: Vec2, soil: f32) -> f32 {
        let tent = |t: f32| -> Vec4 { Vec4::new(0.25, 0.5, 0.25, 0.0) + Vec4::new(-0.25, -0.25, 0.25, 0.25) * t };
        let across = tent(inside.x) * soil;
        let down = tent(inside.y);
        let mut added = Vec4::ZERO;
        for row in 0..4 {
            let start = corner + row * self.columns;
            let line = &mut self.heights[start..start + 4];
            let before = Vec4::from_slice(line);
            let after = (before + across * down[row])
                .max(Vec4::ZERO)
                .min(Vec4::splat(self.top));
            after.write_to_slice(line);
            added += after - before;
        }
        added.element_sum()
    }
}

impl Pack {
    /// Turns downhill. A heading is one sample long, or nothing on level ground.
    #[inline(always)]
    fn steer(&mut self, rain: &Rain) {
        let x = self.heading[0] * rain.inertia - self.footing.slope[0] * (1.0 - rain.inertia);
        let y = self.heading[1] * rain.inertia - self.footing.slope[1] * (1.0 - rain.inertia);
        let scale = root(x * x + y * y + 1e-12).recip();
        self.heading = [x * scale, y * scale];
    }

    /// Stops the droplets that are about to run off the map. Returns the soil they take with them.
    #[inline(always)]
    fn leave(&mut self, (least, most): (Vec2, Vec2)) -> f32 {
        for axis in 0..2 {
            let next = self.footing.point[axis] + self.heading[axis];
            self.running &= next.cmpge(Vec4::splat(least[axis])) & next.cmple(Vec4::splat(most[axis]));
        }
        let lost = Vec4::select(self.running, Vec4::ZERO, self.soil);
        self.soil -= lost;
        self.heading = self
            .heading
            .map(|along| Vec4::select(self.running, along, Vec4::ZERO));
        lost.element_sum()
    }

    /// Returns the soil that the step under way digs, negative where soil settles.
    #[inline(always)]
    fn descend(&mut self, water: f32, rain: &Rain) -> Vec4 {
        let fall = Vec4::select(self.running, self.footing.height - self.next.height, Vec4::ZERO);
        // Height lost is energy gained: a droplet speeds up going downhill and slows going up.
        self.energy = (self.energy * (1.0 - rain.friction) + fall).max(Vec4::ZERO);
        let spare = fall.max(Vec4::ZERO) * root(self.energy) * (water * rain.capacity) - self.soil;
        let wanted = Vec4::select(spare.cmpgt(Vec4::ZERO), spare * rain.erosion, spare * rain.deposition);
        // Digging deeper than the next place would leave a pit, and a droplet that climbs out of one fills it.
        wanted.min(fall).max(-self.soil)
    }
}

#[inline(always)]
fn root(value: Vec4) -> Vec4 {
    value.map(f32::sqrt)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_droplet_speeds_up_downhill_and_slows_uphill() {
        let mut heights: Vec<f32> = (0..64).map(|index| 8.0 - (index % 8) as f32).collect();
        let strip = Strip { heights: &mut heights, columns: 8, first_row: 0, top: 8.0 };
        let rain = Rain { friction: 0.0, ..Rain::default() };
        let mut pack = strip.land(&[Vec2::new(1.0, 3.0)]);
        pack.steer(&rain);
        assert!(pack.heading[0].x > 0.99);
        for (column, energy) in [(2.0, 1.0), (4.0, 3.0), (3.0, 2.0)] {
            pack.next = strip.footing([Vec4::splat(column), Vec4::splat(3.0)]);
            pack.descend(1.0, &rain);
            pack.footing = pack.next;
            assert_eq!(pack.energy.x, energy);
        }
    }

    #[test]
    fn the_quick_tent_equals_the_general_one() {
        let mut quick: [f32; 16] = [0.0; 16];
        let mut general: [f32; 16] = [0.0; 16];
        Strip { heights: &mut quick, columns: 4, first_row: 0, top: 8.0 }.spread_four_wide(
            0,
            Vec2::new(0.25, 0.875),
            2.0,
        );
        Strip { heights: &mut general, columns: 4, first_row: 0, top: 8.0 }.spread_any(
            0,
            Vec2::new(0.25, 0.875),
            2.0,
            2,
        );
        assert_eq!(quick, general);
        assert_eq!(quick.iter().sum::<f32>(), 2.0);
    }
}
