//! Five classic outdoor-rendering samples in plain OpenGL, one module for each technique.
//!
//! A [`Scene`] names techniques and their settings, and a [`Renderer`] draws it in any [`glow`] context of
//! OpenGL 3.1, OpenGL ES 3.0 or later. [`Headless`] makes such a context where there is no window.
//!
//! [`Renderer::draw_view`] draws with your camera among your own objects, as `examples/embed.rs` shows.
//!
//! With `default-features = false`, the crate leaves out the window, imgui and the command line.
//!
//! # One technique in your own context
//!
//! This draws the geometry-shader grass, and nothing else, into a framebuffer that the caller made.
//!
//! ```
//! use glscape::glow::{self, HasContext};
//! use glscape::{Headless, Renderer, Scene};
//!
//! // Any current context will do: here a headless one stands in for your window's.
//! let headless = Headless::new(1, 1, 0)?;
//! let gl = headless.context();
//! let (width, height): (i32, i32) = (160, 120);
//! unsafe {
//!     gl.bind_framebuffer(glow::FRAMEBUFFER, Some(gl.create_framebuffer()?));
//!     for (format, slot) in [(glow::RGBA8, glow::COLOR_ATTACHMENT0), (glow::DEPTH_COMPONENT24, glow::DEPTH_ATTACHMENT)] {
//!         let buffer = gl.create_renderbuffer()?;
//!         gl.bind_renderbuffer(glow::RENDERBUFFER, Some(buffer));
//!         gl.renderbuffer_storage(glow::RENDERBUFFER, format, width, height);
//!         gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, slot, glow::RENDERBUFFER, Some(buffer));
//!     }
//! }
//!
//! let scene = Scene::parse(
//!     r#"
//!     version = 1
//!     terrain = { enabled = false, width = 60, height = 0 }
//!     sky.enabled = false
//!     grass = { enabled = true, technique = "geometry", keeps_clear = false }
//!     "#,
//! )?;
//! let mut renderer = Renderer::new(gl.clone(), &scene)?;
//! renderer.look([0.0, 8.0, 30.0], [0.0, 4.0, 0.0]);
//! renderer.draw(width as u32, height as u32, 1.5)?;
//!
//! let mut pixels: Vec<u8> = vec![0; (4 * width * height) as usize];
//! unsafe { gl.read_pixels(0, 0, width, height, glow::RGBA, glow::UNSIGNED_BYTE, glow::PixelPackData::Slice(&mut pixels)) };
//! let green = pixels.chunks(4).filter(|pixel| pixel[1] > pixel[2].saturating_add(20)).count();
//! assert!(green > 5000 && green < 15_000);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The library alone leaves out the callers of much that the window and the commands need.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod animation;
mod api;
#[cfg(feature = "cli")]
mod cli;
mod common;
#[cfg(feature = "window")]
mod compare;
#[cfg(feature = "window")]
mod course;
mod fallback;
mod format;
mod gl;
mod land;
mod legacy;
mod overlay;
mod pass;
mod scene;
mod setting;
mod speed;
mod technique;
mod trace;
#[cfg(feature = "window")]
mod viewer;

pub use api::{Error, Ground, Headless, Renderer, Scene, View};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run;
pub use glow;
