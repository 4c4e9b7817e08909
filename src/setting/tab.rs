//! The tabs of the window's panel. Each section of the settings names the one that shows it.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tab {
    Lesson,
    Exercise,
    Original,
    Uniforms,
    Scene,
    Light,
    Sky,
    Snow,
    Terrain,
    Land,
    Water,
    Models,
    Grass,
    Trees,
    Visibility,
    Frame,
}
