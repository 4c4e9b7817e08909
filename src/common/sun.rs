//! The one light of a scene.

use crate::gl::Program;
use crate::setting::{Colour, settings};
use glam::{Mat4, Vec3};

settings! {
    /// The light. With `daylight.enabled`, only its direction is used and the atmosphere gives the rest.
    pub struct Sun {
        /// Where it stands, in degrees from +z towards +x.
        Live azimuth: f32 = 60.0, -360.0..=360.0;
        /// Its height above the horizon, in degrees.
        Live elevation: f32 = 38.0, -90.0..=90.0;
        /// The length of the light vector.
        Live strength: f32 = 1.0, 0.0..=4.0;
        /// The colour of direct light.
        Live colour: Colour = [0.85, 0.8, 0.68];
        /// The light that reaches every surface.
        Live ambient: Colour = [0.38, 0.42, 0.5];
        /// The most that direct and ambient light add up to.
        Live limit: f32 = 4.0, 0.0..=4.0;
        /// The strength of a small highlight on ground and models.
        Setup highlight: f32 = 0.0, 0.0..=1.0;
        /// Bring interpolated normals back to unit length.
        Live unit_normals: bool = true;
        /// Turn the light into view space but not the normals, so that it swims as the camera turns.
        Live follows_camera: bool = false;
    }
}

/// The level unit vector at `degrees` from +z towards +x.
pub fn heading(degrees: f32) -> Vec3 {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    Vec3::new(sine, 0.0, cosine)
}

impl Sun {
    /// The unit vector towards the sun.
    pub fn direction(&self) -> Vec3 {
        let (sine, cosine) = self.elevation.to_radians().sin_cos();
        heading(self.azimuth) * cosine + Vec3::Y * sine
    }

    /// Sets the uniforms of `hook/lighting.glsl`.
    pub fn apply(&self, program: &Program, view: Mat4) {
        let turn = if self.follows_camera { view } else { Mat4::IDENTITY };
        program.set("to_sun", turn.transform_vector3(self.direction() * self.strength));
        program.set("sun_colour", self.colour);
        program.set("ambient", self.ambient);
        program.set("light_limit", self.limit);
        program.set("sun_specular", self.highlight);
        program.set("renormalise", self.unit_normals);
    }
}
