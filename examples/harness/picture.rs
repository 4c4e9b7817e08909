//! Drawing one frame with no display, and saving it.

use super::{
    context,
    example::{Example, Frame, Result},
};
use glow::HasContext;
use glutin::{
    config::{Config, ConfigSurfaceTypes, ConfigTemplateBuilder},
    display::Display,
    prelude::*,
    surface::{PbufferSurface, SurfaceAttributesBuilder},
};
use image::{ImageFormat, RgbImage, imageops};
use std::{fs, path::Path};

/// Writes the example's first frame as a PNG.
pub fn write<E: Example>(path: &Path, size: (u32, u32)) -> Result<()> {
    if ImageFormat::from_path(path).ok() != Some(ImageFormat::Png) {
        return Err(format!("{}: the name must end in .png", path.display()).into());
    }
    let frame = Frame::new(size, E::EYE, E::TARGET - E::EYE);
    let picture = draw::<E>(&frame, |_, _| {})?;

    let unfinished = path.with_added_extension("part");
    let save = || -> Result<()> {
        picture.save_with_format(&unfinished, ImageFormat::Png)?;
        Ok(fs::rename(&unfinished, path)?)
    };
    save().map_err(|cause| {
        _ = fs::remove_file(&unfinished);
        format!("{}: {cause}", path.display()).into()
    })
}

/// Draws into a pbuffer: a back buffer like a window's, but off screen. `prepare` runs first.
pub fn draw<E: Example>(frame: &Frame, prepare: fn(&Display, &glow::Context)) -> Result<RgbImage> {
    let (display, config) = open_device()?;
    let (width, height) = (frame.width as u32, frame.height as u32);
    let attributes = SurfaceAttributesBuilder::<PbufferSurface>::new();
    let attributes = attributes.build(width.try_into()?, height.try_into()?);
    let surface = unsafe { display.create_pbuffer_surface(&config, &attributes) }?;
    let current = context::create(&config, None, E::GL_VERSION)?.make_current(&surface)?;
    let gl = context::load(&config);
    prepare(&display, &gl);

    let example: E = context::start(&gl, &config)?;
    unsafe { gl.viewport(0, 0, frame.width, frame.height) };
    example.draw(&gl, frame);
    let picture = read_back(&gl, frame)?;

    drop(example);
    current.make_not_current()?;
    Ok(picture)
}

#[cfg(not(target_vendor = "apple"))]
fn open_device() -> Result<(Display, Config)> {
    use glutin::api::egl;

    let open = |device: egl::device::Device| {
        let display = unsafe { egl::display::Display::with_device(&device, None) };
        let display = Display::Egl(display.ok()?);
        let template = ConfigTemplateBuilder::new().with_surface_type(ConfigSurfaceTypes::PBUFFER);
        let configs = unsafe { display.find_configs(template.build()) };
        let config = context::best_config(configs.ok()?)?;
        Some((display, config))
    };
    let mut devices = egl::device::Device::query_devices().into_iter().flatten();
    Ok(devices.find_map(open).ok_or("-o needs an EGL device")?)
}

#[cfg(target_vendor = "apple")]
fn open_device() -> Result<(Display, Config)> {
    Err("-o needs an EGL device, and macOS has none".into())
}

/// Resolves the back buffer's samples with a blit, which some drivers' `glReadPixels` does not.
fn read_back(gl: &glow::Context, frame: &Frame) -> Result<RgbImage> {
    use glow::{COLOR_ATTACHMENT0, COLOR_BUFFER_BIT, DRAW_FRAMEBUFFER, NEAREST, RENDERBUFFER};

    let (w, h) = (frame.width, frame.height);
    let mut picture = RgbImage::new(w as u32, h as u32);
    unsafe {
        let colour = Some(gl.create_renderbuffer()?);
        gl.bind_renderbuffer(RENDERBUFFER, colour);
        gl.renderbuffer_storage(RENDERBUFFER, glow::RGBA8, w, h);

        let resolved = Some(gl.create_framebuffer()?);
        gl.bind_framebuffer(DRAW_FRAMEBUFFER, resolved);
        gl.framebuffer_renderbuffer(DRAW_FRAMEBUFFER, COLOR_ATTACHMENT0, RENDERBUFFER, colour);
        gl.blit_framebuffer(0, 0, w, h, 0, 0, w, h, COLOR_BUFFER_BIT, NEAREST);

        let pixels = glow::PixelPackData::Slice(&mut picture);
        gl.bind_framebuffer(glow::READ_FRAMEBUFFER, resolved);
        gl.pixel_store_i32(glow::PACK_ALIGNMENT, 1);
        gl.read_pixels(0, 0, w, h, glow::RGB, glow::UNSIGNED_BYTE, pixels);
    }

    match unsafe { gl.get_error() } {
        glow::NO_ERROR => Ok(imageops::flip_vertical(&picture)),
        code => Err(format!("OpenGL reported error {code:#06x}").into()),
    }
}
