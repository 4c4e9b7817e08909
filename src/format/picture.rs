//! Any picture file, decoded at its own bit depth.

use super::source::{Source, Stream};
use super::{damage::damaged, dds, limits, name, openexr, tiff::TiffFile};
use crate::land::{order, parallel};
use anyhow::{Context, Result, anyhow};
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits, Rgb32FImage, RgbaImage};

pub const EXTENSIONS: &[&str] = &[
    "png", "jpg", "jpeg", "bmp", "tga", "pgm", "ppm", "pnm", "hdr", "exr", "tif", "tiff", "dds", "webp", "ktx", "ktx2",
];

/// A picture's format. The first bytes decide, since files are often misnamed; only TGA has no signature.
pub fn format(source: &Source) -> Result<ImageFormat> {
    let head = source.head(32)?;
    let big_tiff = head.starts_with(b"II+\0") || head.starts_with(b"MM\0+");
    let named = ImageFormat::from_path(source.path()).ok();
    match (image::guess_format(&head).ok(), named) {
        // It is read as DDS is, and `image` has no name for it.
        _ if head.starts_with(dds::KTX_SIGNATURE) => Ok(ImageFormat::Dds),
        _ if big_tiff => Ok(ImageFormat::Tiff),
        // An icon's signature is also an ordinary start for a TGA.
        (None | Some(ImageFormat::Ico), Some(ImageFormat::Tga)) => Ok(ImageFormat::Tga),
        (Some(found), _) if found.extensions_str().iter().any(|name| EXTENSIONS.contains(name)) => Ok(found),
        (Some(found), _) => Err(anyhow!("{found:?} pictures are not supported; convert it to PNG")),
        (None, _) if head.starts_with(b"#?") => Ok(ImageFormat::Hdr),
        (None, _) if head.starts_with(b"version https://git-lfs") => {
            Err(anyhow!("this is a Git LFS pointer, not the picture; run `git lfs pull`"))
        }
        (None, Some(_)) => Err(anyhow!("its contents are not those of a .{} file", name::extension(source.path()))),
        (None, None) => Err(anyhow!("this is not a kind of file that glscape reads")),
    }
}

pub fn size(source: &Source) -> Result<(u32, u32)> {
    Ok(match format(source)? {
        ImageFormat::Dds => dds::open(source).map(|dds| (dds.width, dds.height))?,
        ImageFormat::Tiff => TiffFile::open(source).map(|tiff| (tiff.width, tiff.height))?,
        ImageFormat::OpenExr => openexr::size(source)?,
        other => decoder(source, other)?.dimensions(),
    })
}

/// The picture, top row first.
pub fn read(source: &Source) -> Result<DynamicImage> {
    match format(source)? {
        ImageFormat::Dds => dds::open(source)?.picture(),
        ImageFormat::Tiff => parallel::run(|| TiffFile::open(source)?.picture()),
        ImageFormat::OpenExr => openexr::read(source),
        other => {
            let decoder = decoder(source, other)?;
            if other == ImageFormat::Jpeg {
                check_jpeg_is_whole(&source.contents()?)?;
            }
            DynamicImage::from_decoder(decoder).map_err(damaged)
        }
    }
}

/// Whether a picture has colour to speak of. JPEG and dithering leave a trace of it in grey ones.
pub fn has_colour(picture: &DynamicImage) -> bool {
    use image::GenericImageView;
    const PROBES: u32 = 64;
    let coloured = |probe: &u32| -> bool {
        let x = probe % PROBES * picture.width() / PROBES;
        let [red, green, blue, _] = picture.get_pixel(x, probe / PROBES * picture.height() / PROBES).0;
        red.abs_diff(green).max(green.abs_diff(blue)) > 3
    };
    picture.color().has_color() && (0..PROBES * PROBES).filter(coloured).count() > (PROBES * PROBES / 100) as usize
}

/// A picture in eight bits for the screen. One of floats holds linear light, and is tone-mapped.
pub fn for_display(picture: DynamicImage) -> RgbaImage {
    if !matches!(picture, DynamicImage::ImageRgb32F(_) | DynamicImage::ImageRgba32F(_)) {
        return picture.into_rgba8();
    }
    let light = picture.into_rgb32f();
    let exposure = exposure(&light);
    let mut shown = RgbaImage::new(light.width(), light.height());
    parallel::fill_rows(&mut shown, 4 * light.width() as usize, &|y, row| {
        for (x, pixel) in row.chunks_exact_mut(4).enumerate() {
            for (channel, light) in pixel.iter_mut().zip(light[(x as u32, y as u32)].0) {
                // The response of film: linear in the shadows, easing towards white.
                let response = exposure.map_or(light, |exposure| 1.0 - (-light * exposure).exp());
                *channel = (response.powf(1.0 / 2.2) * 255.0).round() as u8;
            }
            pixel[3] = 255;
        }
    });
    shown
}

/// The factor that makes the bright parts bright, or none if the picture fits the screen as it is.
fn exposure(light: &Rgb32FImage) -> Option<f32> {
    let stride = (light.len() / 300_000) | 1;
    let brightest = light
        .pixels()
        .step_by(stride)
        .map(|pixel| pixel[0].max(pixel[1]).max(pixel[2]));
    // Black is left out because half of a cross is empty.
    let mut levels: Vec<f32> = brightest.filter(|level| level.is_finite() && *level > 0.0).collect();
    order::sort(&mut levels);
    // A percentile, not the mean, which the sun alone would decide.
    (*levels.last()? > 1.0).then(|| 1.4 / levels[levels.len() * 9 / 10])
}

fn decoder(source: &Source, format: ImageFormat) -> Result<impl ImageDecoder> {
    let mut reader: ImageReader<Box<dyn Stream>> = ImageReader::with_format(source.open()?, format);
    let mut allowance = Limits::no_limits();
    allowance.max_alloc = Some(limits::MAX_DECODED_BYTES);
    reader.limits(allowance);
    let decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    limits::check(width.into(), height.into())?;
    limits::check_bytes(decoder.total_bytes())?;
    Ok(decoder)
}

/// The JPEG decoder paints what is missing grey and says nothing, which would pass for a plateau.
fn check_jpeg_is_whole(bytes: &[u8]) -> Result<()> {
    const START_OF_SCAN: u8 = 0xDA;
    const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];
    // Step over the segments before the scan: a thumbnail in one has an end marker of its own.
    let mut rest = bytes.get(2..).unwrap_or_default();
    while let [first, marker, high, low, ..] = *rest {
        let step: usize = match (first, marker) {
            (0xFF, START_OF_SCAN) => break,
            (0xFF, 0xC0..=0xFE) => 2 + usize::from(u16::from_be_bytes([high, low])),
            _ => 1,
        };
        rest = rest.get(step..).unwrap_or_default();
    }
    rest.windows(2)
        .rfind(|pair| *pair == END_OF_IMAGE)
        .map(drop)
        .context("the file is truncated")
}
