//! What a fit is told.

use super::region::Region;
use crate::{
    land::Land,
    scene::{Camera, Scene},
    technique::skybox,
};
use glam::{UVec2, Vec3, Vec3Swizzles};

/// Where to start, and the few facts of the scene that cannot be read from its frames. It may go to another thread.
#[derive(Clone)]
pub struct Problem {
    /// The first guess. Its field of view is taken as right.
    pub camera: Camera,
    /// The first guess at the time.
    pub time: f64,
    /// Whether to search the whole map if the first guess leads nowhere.
    pub search: bool,
    /// The 3D view inside the picture, or `None` to find it.
    pub crop: Option<Region>,
    /// What to leave out of the picture, or `None` to find the panels and text.
    pub masks: Option<Vec<Region>>,
    /// The size of the scene's own window.
    pub(super) size: UVec2,
    pub(super) land: Land,
    /// Without terrain, the land says nothing about where things are.
    pub(super) has_terrain: bool,
    water_height: Option<f32>,
    pub(super) has_sky: bool,
    /// The sky's own field of view, if it has one.
    pub(super) sky_fov: Option<f32>,
    /// Half the side of the sky's cube, if that stands still in the world.
    pub(super) sky_cube: Option<f32>,
}

impl Problem {
    /// Starts from the scene's camera and time, and leaves all else to be found.
    pub fn new(scene: &Scene, land: &Land) -> Self {
        let all = &scene.settings;
        let quirk = |value: f32| (all.uses(&skybox::TECHNIQUE) && value > 0.0).then_some(value);
        Self {
            camera: all.camera.clone(),
            time: all.frame.time,
            search: true,
            crop: None,
            masks: None,
            size: all.size(),
            land: land.clone(),
            has_terrain: all.terrain.enabled,
            water_height: all.water.enabled.then(|| land.world_height(all.water.level)),
            has_sky: all.sky.enabled,
            sky_fov: quirk(all.skybox.own_fov),
            sky_cube: quirk(all.skybox.fixed_size),
        }
    }

    /// The longer side of the map.
    pub(super) fn extent(&self) -> f32 {
        self.land.size.xz().max_element()
    }

    /// Whether a point lies on the water.
    pub(super) fn is_water(&self, point: Vec3) -> bool {
        self.water_height
            .is_some_and(|height| (point.y - height).abs() < 0.015 * self.land.size.y)
    }

    /// How many times `ray` it is from the eye to the land or its water, if they are met at all.
    pub(super) fn distance_to_land(&self, eye: Vec3, ray: Vec3) -> Option<f32> {
        let shortest = self.extent() / 500.0;
        let mut way = 0.0;
        while way < eye.distance(self.land.origin) + 2.0 * self.extent() {
            let point = eye + way * ray;
            let place = self.land.world_to_map(point.xz());
            let ground = self
                .land
                .height_at(point.xz())
                .max(self.water_height.unwrap_or(f32::MIN));
            let outside = ((place - 0.5).abs().max_element() - 0.5) * self.land.size.xz().min_element();
            if outside <= 0.0 && point.y <= ground {
                return Some(way.max(shortest));
            }
            way += 0.4 * (point.y - ground).max(outside).max(shortest).max(0.01 * way);
        }
        None
    }
}
