//! Putting the camera back, and keeping it above the ground.

use super::state::Session;
use crate::viewer::flight;

impl Session {
    pub fn reset_view(&mut self) {
        let (camera, home) = (&mut self.scene.settings.camera, &self.loaded.settings.camera);
        (camera.eye, camera.target, camera.fov) = (home.eye, home.target, home.fov);
    }

    /// Lifts the camera to its clearance, if the scene has a terrain.
    pub fn keep_camera_clear(&mut self) {
        if self.scene.settings.terrain.enabled {
            let land = self.renderer.land_under(&self.scene.settings.camera);
            flight::keep_clear(&mut self.scene.settings.camera, land);
        }
    }

    /// Lifts the camera if new ground has risen over it.
    pub fn unbury_camera(&mut self) {
        let camera = &self.scene.settings.camera;
        if camera
            .ground_under(self.renderer.land_under(camera))
            .is_some_and(|ground| ground > camera.eye.y)
        {
            self.keep_camera_clear();
        }
    }
}
