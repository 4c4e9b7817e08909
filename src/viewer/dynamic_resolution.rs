//! Keeps the window smooth on a weak GPU: fewer pixels while the camera moves, and all of them when it rests.

use crate::land::order;
use glam::UVec2;
use std::time::Duration;

/// A frame should take no longer than this.
const SMOOTH: f32 = 1.0 / 30.0;
/// The frame's sides shrink in eighths, since each new size makes the render targets anew.
const EIGHTHS: u32 = 8;
const FEWEST_EIGHTHS: u32 = 3;
/// A dragged camera stands still for a frame now and then. Only after this long is it at rest.
const REST: Duration = Duration::from_millis(150);

pub struct DynamicResolution {
    /// The size that suits a moving camera.
    eighths: u32,
    still_for: Duration,
    /// What recent frames of that size took, in seconds.
    recent: [f32; 3],
}

impl Default for DynamicResolution {
    fn default() -> Self {
        Self { eighths: EIGHTHS, still_for: REST, recent: [SMOOTH; 3] }
    }
}

impl DynamicResolution {
    /// Takes in how long the last frame took, and whether the camera has moved since.
    pub fn follow(&mut self, took: Duration, has_moved: bool) {
        let drawn_at = if self.is_reduced() { self.eighths } else { EIGHTHS };
        let was_moving = self.still_for.is_zero();
        self.still_for = if has_moved { Duration::ZERO } else { self.still_for + took };
        if !was_moving || drawn_at != self.eighths {
            return;
        }

        // The middle one of three ignores a single slow frame, as when a shader is first used.
        self.recent = [self.recent[1], self.recent[2], took.as_secs_f32()];
        let mut sorted = self.recent;
        order::sort(&mut sorted);

        // Time goes roughly with area. The gap between shrinking and growing keeps it from doing each in turn.
        let affordable = self.eighths as f32 * (SMOOTH / sorted[1]).sqrt();
        let eighths = match sorted[1] > 1.2 * SMOOTH {
            true => (affordable as u32).max(FEWEST_EIGHTHS),
            false => (affordable as u32).clamp(self.eighths, self.eighths + 1).min(EIGHTHS),
        };
        if std::mem::replace(&mut self.eighths, eighths) != eighths {
            self.recent = [SMOOTH; 3];
        }
    }

    pub fn is_reduced(&self) -> bool {
        self.eighths < EIGHTHS && self.still_for < REST
    }

    /// The size to draw a frame at that is shown at `full`.
    pub fn size(&self, full: UVec2) -> UVec2 {
        if self.is_reduced() {
            (full * self.eighths / EIGHTHS).max(UVec2::ONE)
        } else {
            full
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FULL: UVec2 = UVec2::new(1280, 720);

    /// The widths of some frames, on a GPU that takes `seconds` over a whole one and waits for a 60 Hz screen.
    fn fly(resolution: &mut DynamicResolution, seconds: f32, has_moved: bool) -> [u32; 30] {
        [(); 30].map(|()| {
            let share = resolution.size(FULL).as_vec2().element_product() / FULL.as_vec2().element_product();
            resolution.follow(Duration::from_secs_f32((seconds * share).max(1.0 / 60.0)), has_moved);
            resolution.size(FULL).x
        })
    }

    #[test]
    fn a_slow_gpu_settles_on_a_smooth_size_and_gets_every_pixel_at_rest() {
        let mut resolution = DynamicResolution::default();
        assert_eq!(fly(&mut resolution, 0.12, true)[5..], [640; 25]);
        assert_eq!(fly(&mut resolution, 0.12, false)[6..], [1280; 24]);
        assert_eq!(fly(&mut resolution, 0.12, true), [640; 30]);
        assert_eq!(fly(&mut resolution, 9.0, true)[29], 480);
        assert_eq!(fly(&mut resolution, 0.01, true)[29], 1280);
    }

    #[test]
    fn one_slow_frame_costs_a_fast_gpu_nothing() {
        let mut resolution = DynamicResolution::default();
        fly(&mut resolution, 0.005, true);
        resolution.follow(Duration::from_millis(250), true);
        assert_eq!(fly(&mut resolution, 0.005, true), [1280; 30]);
    }
}
