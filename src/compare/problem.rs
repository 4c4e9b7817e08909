//! What a fit is told.

use super::{
    dome::Dome,
    original::{Control, Original},
    parameter::{self, Parameter},
    pose::{MOST_CONTROLS, Pose, in_milliseconds},
    region::Region,
};
use crate::{
    land::Land,
    scene::{Camera, Request, Scene},
    technique::{sky_dome, skybox},
};
use anyhow::Result;
use glam::{UVec2, Vec3, Vec3Swizzles};

/// The setting that gives the clouds a clock of their own.
const CLOUD_OFFSET: &str = "sky.dome.time_offset";

/// Where to start, and the few facts of the scene that cannot be read from its frames. It may go to another thread.
#[derive(Clone)]
pub struct Problem {
    /// The first guess. Its field of view is taken as right.
    pub camera: Camera,
    /// A second guess.
    pub home: Option<Camera>,
    /// The first guess at the time.
    pub time: f64,
    /// Whether to search the whole map if the first guess best nowhere.
    pub search: bool,
    /// The 3D view inside the picture, or `None` to find it.
    pub crop: Option<Region>,
    /// What to leave out of the picture, or `None` to find the panels and text.
    pub masks: Option<Vec<Region>>,
    /// The size of the scene's own window.
    pub(super) size: UVec2,
    /// The program that the picture is of.
    pub(super) original: Option<&'static Original>,
    /// Those of its controls that are to be fitted.
    pub(super) parameters: Vec<Parameter>,
    /// The first guess at the clouds' time, if they have a clock of their own.
    cloud_time: Option<f64>,
    /// The sky, if its clouds tell where the eye is.
    pub(super) dome: Option<Dome>,
    pub(super) land: Land,
    /// Without terrain, the land says nothing about where things are.
    pub(super) has_terrain: bool,
    pub(super) water_height: Option<f32>,
    pub(super) has_sky: bool,
    /// The sky's own field of view, if it has one.
    pub(super) sky_fov: Option<f32>,
    /// Half the side of the sky's cube, if that stands still in the world.
    pub(super) sky_cube: Option<f32>,
}

impl Problem {
    /// Starts from the scene's camera and time, and leaves all to be found that the request does not set.
    pub fn new(request: &Request, scene: &Scene, land: &Land) -> Result<Self> {
        let all = &scene.settings;
        let is_set = |key: &str| request.changes.iter().any(|(changed, _)| changed == key);
        let original = Original::of(&scene.name).filter(|_| request.faithful);

        let mut settings = all.clone();
        // A screenshot from another driver lacks the fault that llvmpipe has without multisampling.
        let quirk = all
            .frame
            .multisample_only_grass
            .then_some(Control::Tick("", "frame.multisample_only_grass"));
        let controls = original
            .into_iter()
            .flat_map(|original| original.controls().chain(quirk));
        let parameters = controls.filter_map(|control| Parameter::new(control, &mut settings));
        let parameters = parameters
            .filter(|parameter| !is_set(parameter.key))
            .take(MOST_CONTROLS);

        let has_dome = all.uses(&sky_dome::TECHNIQUE);
        let has_two_clocks = has_dome && all.camera.steps_with_capture;
        let quirk = |value: f32| (all.uses(&skybox::TECHNIQUE) && value > 0.0).then_some(value);
        Ok(Self {
            camera: all.camera.clone(),
            time: all.frame.time,
            home: None,
            search: true,
            crop: None,
            masks: None,
            size: all.size(),
            original,
            parameters: parameters.collect(),
            cloud_time: has_two_clocks.then_some(all.frame.time + all.dome.time_offset),
            dome: (has_dome && all.dome.world_box)
                .then(|| Dome::new(&all.dome))
                .transpose()?,
            land: land.clone(),
            has_terrain: all.terrain.enabled,
            water_height: all.water.enabled.then(|| land.world_height(all.water.level)),
            has_sky: all.sky.enabled,
            sky_fov: quirk(all.skybox.own_fov),
            sky_cube: quirk(all.skybox.fixed_size),
        })
    }

    /// The first guess.
    pub(super) fn start(&self) -> Pose {
        self.start_from(&self.camera)
    }

    /// The same with another camera.
    pub(super) fn start_from(&self, camera: &Camera) -> Pose {
        Pose {
            cloud_time: self.cloud_time,
            ..Pose::looking(camera.eye, camera.forward(), self.time)
        }
    }

    /// The keys and values that a pose changes, apart from its camera and time.
    pub(super) fn changes(&self, pose: &Pose) -> Vec<(String, String)> {
        let mut changes = parameter::changes(&self.parameters, &pose.controls);
        if let Some(cloud_time) = pose.cloud_time {
            changes.push((CLOUD_OFFSET.into(), in_milliseconds(cloud_time - pose.time).to_string()));
        }
        changes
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
