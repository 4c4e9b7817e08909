//! The views that an answer is marked in. One that is right only from one place, at one moment, at one size or for one
//! value of a uniform must fail in another.

use crate::scene::file::scene::Scene;
use anyhow::{Context, Result};
use glam::{Quat, UVec2, Vec3};

/// How many views only look at the exercise's own scene from different places.
pub const PLAIN_VIEWS: usize = 3;

#[derive(Clone, Debug)]
pub struct View {
    /// What is special about it, to follow "only": such as "in a wide window".
    pub when: String,
    pub size: UVec2,
    pub time: f64,
    pub changes: Vec<(String, String)>,
    /// How far the camera has gone round its target, in degrees, and its distance as a share of the scene's own.
    orbit: (f32, f32),
}

impl View {
    pub fn new(when: &str) -> Self {
        Self {
            when: when.into(),
            size: UVec2::new(192, 128),
            time: 1.7,
            changes: Vec::new(),
            orbit: (0.0, 1.0),
        }
    }

    /// Those that every exercise has, before its own.
    pub fn common() -> Vec<Self> {
        let moved = || Self::new("from another place, or at a later time");
        vec![
            Self { time: 0.0, ..Self::new("in the first view") },
            Self { orbit: (25.0, 1.15), ..moved() },
            Self { orbit: (-20.0, 0.9), time: 6.3, ..moved() },
            Self { size: UVec2::new(230, 90), time: 0.0, ..Self::new("in a wide window") },
            Self { size: UVec2::new(86, 140), time: 0.0, ..Self::new("in a tall window") },
        ]
    }

    /// The exercise's scene as this view has it.
    pub fn of(&self, scene: &Scene) -> Result<Scene> {
        let mut scene = scene.clone();
        for (key, value) in &self.changes {
            scene
                .set(key, value)
                .with_context(|| format!("the view \"{}\"", self.when))?;
        }

        // The camera never gets lower than it was.
        let (degrees, distance) = self.orbit;
        let camera = &mut scene.settings.camera;
        let offset = Quat::from_rotation_y(degrees.to_radians()) * (camera.eye - camera.target);
        camera.eye = camera.target + offset * Vec3::new(distance, 1.0, distance);
        camera.check()?;

        scene.settings.frame.time = self.time;
        Ok(scene)
    }
}
