//! The ways a DDS file stores pixels, and how each is decoded.

use anyhow::{Result, bail, ensure};
use ddsfile::{DxgiFormat, PixelFormat, PixelFormatFlags};
use exr::prelude::f16;
use image::{DynamicImage, ImageBuffer, Pixel, Rgb, Rgba};

/// A scheme that packs 4×4 pixels into a block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Compression {
    Bc1,
    Bc2,
    /// DXT5: colour, with interpolated alpha.
    Bc3,
    /// One channel.
    Bc4 {
        /// Whether values run from −1 rather than 0.
        signed: bool,
    },
    /// Two channels.
    Bc5 {
        /// Whether values run from −1 rather than 0.
        signed: bool,
    },
    /// Colour of high dynamic range.
    Bc6 {
        signed: bool,
    },
    Bc7,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pixels {
    Blocks(Compression),
    Packed {
        bytes: usize,
        /// The bits of red, green, blue and alpha.
        masks: [u64; 4],
    },
    Floats {
        /// The size of a channel: 2 or 4.
        bytes: usize,
        channels: usize,
    },
}

impl Pixels {
    pub fn from_legacy(format: &PixelFormat) -> Result<Self> {
        if let Some(code) = &format.fourcc {
            return Self::from_dxgi(match &code.0.to_le_bytes() {
                b"DXT1" => DxgiFormat::BC1_UNorm,
                b"DXT2" | b"DXT3" => DxgiFormat::BC2_UNorm,
                b"DXT4" | b"DXT5" => DxgiFormat::BC3_UNorm,
                b"ATI1" | b"BC4U" => DxgiFormat::BC4_UNorm,
                b"BC4S" => DxgiFormat::BC4_SNorm,
                b"ATI2" | b"BC5U" => DxgiFormat::BC5_UNorm,
                b"BC5S" => DxgiFormat::BC5_SNorm,
                // Formats without letters go by their number in D3DFORMAT.
                [36, 0, 0, 0] => DxgiFormat::R16G16B16A16_UNorm,
                [111, 0, 0, 0] => DxgiFormat::R16_Float,
                [112, 0, 0, 0] => DxgiFormat::R16G16_Float,
                [113, 0, 0, 0] => DxgiFormat::R16G16B16A16_Float,
                [114, 0, 0, 0] => DxgiFormat::R32_Float,
                [115, 0, 0, 0] => DxgiFormat::R32G32_Float,
                [116, 0, 0, 0] => DxgiFormat::R32G32B32A32_Float,
                other => bail!("the DDS format \"{}\" is not supported", other.escape_ascii()),
            });
        }
        if format.rgb_bit_count.is_none() && format.flags.contains(PixelFormatFlags::ALPHA) {
            return Self::from_dxgi(DxgiFormat::A8_UNorm);
        }
        let bits = format.rgb_bit_count.unwrap_or(0);
        ensure!(matches!(bits, 8 | 16 | 24 | 32), "its pixels are not RGB or luminance of 8, 16, 24 or 32 bits");
        let [red, green, blue, alpha]: [u64; 4] =
            [format.r_bit_mask, format.g_bit_mask, format.b_bit_mask, format.a_bit_mask]
                .map(|mask| mask.unwrap_or(0).into());
        let grey: u64 = if format.flags.contains(PixelFormatFlags::RGB) {
            red
        } else {
            ((1 << bits) - 1) & !alpha
        };
        let masks = if green | blue == 0 {
            [grey, grey, grey, alpha]
        } else {
            [red, green, blue, alpha]
        };
        Ok(Self::Packed { bytes: bits as usize / 8, masks })
    }

    /// From the DX10 header. A single channel is shown as grey.
    pub fn from_dxgi(format: DxgiFormat) -> Result<Self> {
        use DxgiFormat::*;
        let packed = |bytes: usize, masks: [u64; 4]| -> Self { Self::Packed { bytes, masks } };
        Ok(match format {
            BC1_Typeless | BC1_UNorm | BC1_UNorm_sRGB => Self::Blocks(Compression::Bc1),
            BC2_Typeless | BC2_UNorm | BC2_UNorm_sRGB => Self::Blocks(Compression::Bc2),
            BC3_Typeless | BC3_UNorm | BC3_UNorm_sRGB => Self::Blocks(Compression::Bc3),
            BC4_Typeless | BC4_UNorm | BC4_SNorm => Self::Blocks(Compression::Bc4 { signed: format == BC4_SNorm }),
            BC5_Typeless | BC5_UNorm | BC5_SNorm => Self::Blocks(Compression::Bc5 { signed: format == BC5_SNorm }),
            BC6H_Typeless | BC6H_UF16 | BC6H_SF16 => Self::Blocks(Compression::Bc6 { signed: format == BC6H_SF16 }),
            BC7_Typeless | BC7_UNorm | BC7_UNorm_sRGB => Self::Blocks(Compression::Bc7),
            R8_Typeless | R8_UNorm | R8_UInt => packed(1, [0xFF, 0xFF, 0xFF, 0]),
            A8_UNorm => packed(1, [0xFF; 4]),
            R16_Typeless | R16_UNorm | R16_UInt => packed(2, [0xFFFF, 0xFFFF, 0xFFFF, 0]),
            R8G8_UNorm => packed(2, [0xFF, 0xFF00, 0, 0]),
            B5G6R5_UNorm => packed(2, [0xF800, 0x7E0, 0x1F, 0]),
            B5G5R5A1_UNorm => packed(2, [0x7C00, 0x3E0, 0x1F, 0x8000]),
            B4G4R4A4_UNorm => packed(2, [0xF00, 0xF0, 0xF, 0xF000]),
            R8G8B8A8_Typeless | R8G8B8A8_UNorm | R8G8B8A8_UNorm_sRGB => {
                packed(4, [0xFF, 0xFF00, 0xFF << 16, 0xFF << 24])
            }
            B8G8R8A8_Typeless | B8G8R8A8_UNorm | B8G8R8A8_UNorm_sRGB => {
                packed(4, [0xFF << 16, 0xFF00, 0xFF, 0xFF << 24])
            }
            B8G8R8X8_Typeless | B8G8R8X8_UNorm | B8G8R8X8_UNorm_sRGB => packed(4, [0xFF << 16, 0xFF00, 0xFF, 0]),
            R10G10B10A2_UNorm => packed(4, [0x3FF, 0x3FF << 10, 0x3FF << 20, 3 << 30]),
            R16G16_UNorm => packed(4, [0xFFFF, 0xFFFF << 16, 0, 0]),
            R16G16B16A16_UNorm => packed(8, [0xFFFF, 0xFFFF << 16, 0xFFFF << 32, 0xFFFF << 48]),
            R16_Float => Self::Floats { bytes: 2, channels: 1 },
            R16G16_Float => Self::Floats { bytes: 2, channels: 2 },
            R16G16B16A16_Float => Self::Floats { bytes: 2, channels: 4 },
            R32_Float => Self::Floats { bytes: 4, channels: 1 },
            R32G32_Float => Self::Floats { bytes: 4, channels: 2 },
            R32G32B32_Float => Self::Floats { bytes: 4, channels: 3 },
            R32G32B32A32_Float => Self::Floats { bytes: 4, channels: 4 },
            other => bail!("the DDS format {other:?} is not supported"),
        })
    }

    pub fn bytes(self, width: u32, height: u32) -> u64 {
        let width: u64 = width.into();
        let height: u64 = height.into();
        match self {
            Self::Blocks(compression) => width.div_ceil(4) * height.div_ceil(4) * compression.block_bytes() as u64,
            Self::Packed { bytes, .. } => width * height * bytes as u64,
            Self::Floats { bytes, channels } => width * height * (bytes * channels) as u64,
        }
    }

    pub fn decode(self, data: &[u8], width: u32, height: u32) -> DynamicImage {
        let pixel = |x: u32, y: u32, bytes: usize| -> &[u8] { &data[(y * width + x) as usize * bytes..][..bytes] };
        match self {
            Self::Blocks(Compression::Bc6 { signed }) => {
                let decode = |block: &[u8], out: &mut [f32]| bcdec_rs::bc6h_float(block, out, 12, signed);
                assemble::<Rgb<f32>>(data.chunks_exact(16), width, height, decode).into()
            }
            Self::Blocks(compression) => {
                let decode = |block: &[u8], out: &mut [u8]| compression.decode(block, out);
                assemble::<Rgba<u8>>(data.chunks_exact(compression.block_bytes()), width, height, decode).into()
            }
            Self::Packed { bytes, masks } if masks.iter().all(|mask| mask.count_ones() <= 8) => {
                let colour = |x, y| Rgba(unpack(pixel(x, y, bytes), masks, 0xFF).map(|value| value as u8));
                ImageBuffer::from_fn(width, height, colour).into()
            }
            Self::Packed { bytes, masks } => {
                let colour = |x, y| Rgba(unpack(pixel(x, y, bytes), masks, 0xFFFF).map(|value| value as u16));
                ImageBuffer::from_fn(width, height, colour).into()
            }
            Self::Floats { bytes, channels } => {
                let order: [usize; 3] = if channels == 1 { [0; 3] } else { [0, 1, 2] };
                let colour =
                    |x, y| Rgb(order.map(|channel| float(pixel(x, y, bytes * channels).chunks(bytes).nth(channel))));
                ImageBuffer::from_fn(width, height, colour).into()
            }
        }
    }
}

impl Compression {
    /// The size of one block.
    pub fn block_bytes(self) -> usize {
        if matches!(self, Self::Bc1 | Self::Bc4 { .. }) { 8 } else { 16 }
    }

    /// One block as sixteen RGBA pixels.
    fn decode(self, block: &[u8], rgba: &mut [u8]) {
        let channel = |half: &[u8], signed: bool| -> [u8; 16] {
            let mut values: [u8; 16] = [0; 16];
            bcdec_rs::bc4(half, &mut values, 4, signed);
            values.map(|value| if signed { value.wrapping_add(128) } else { value })
        };
        let mut interleave = |red: [u8; 16], green: [u8; 16], blue: [u8; 16]| {
            for (index, pixel) in rgba.chunks_exact_mut(4).enumerate() {
                pixel.copy_from_slice(&[red[index], green[index], blue[index], 255]);
            }
        };
        match self {
            Self::Bc1 => bcdec_rs::bc1(block, rgba, 16),
            Self::Bc2 => bcdec_rs::bc2(block, rgba, 16),
            Self::Bc3 => bcdec_rs::bc3(block, rgba, 16),
            Self::Bc4 { signed } => {
                let grey = channel(block, signed);
                interleave(grey, grey, grey);
            }
            Self::Bc5 { signed } => interleave(channel(&block[..8], signed), channel(&block[8..], signed), [0; 16]),
            Self::Bc6 { .. } => unreachable!("BC6H decodes to floats"),
            Self::Bc7 => bcdec_rs::bc7(block, rgba, 16),
        }
    }
}

/// Lays decoded blocks side by side. Those on the right and bottom may overhang.
fn assemble<'a, P: Pixel>(
    blocks: impl Iterator<Item = &'a [u8]>,
    width: u32,
    height: u32,
    decode: impl Fn(&[u8], &mut [P::Subpixel]),
) -> ImageBuffer<P, Vec<P::Subpixel>> {
    let mut picture = ImageBuffer::new(width, height);
    let mut tile = ImageBuffer::new(4, 4);
    let across: i64 = width.div_ceil(4).into();
    for (index, block) in (0i64..).zip(blocks) {
        decode(block, &mut tile);
        image::imageops::replace(&mut picture, &tile, index % across * 4, index / across * 4);
    }
    picture
}

/// The channels of a packed pixel, stretched to `0..=full`. A missing colour is black and a missing alpha opaque.
fn unpack(pixel: &[u8], masks: [u64; 4], full: u64) -> [u64; 4] {
    let bits: u64 = pixel.iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte));
    std::array::from_fn(|channel| match masks[channel] {
        0 if channel == 3 => full,
        0 => 0,
        mask => {
            let value = (bits & mask) >> mask.trailing_zeros();
            let top = mask >> mask.trailing_zeros();
            (value * full + top / 2) / top
        }
    })
}

fn float(bytes: Option<&[u8]>) -> f32 {
    match bytes {
        Some(&[low, high]) => f16::from_le_bytes([low, high]).to_f32(),
        Some(&[a, b, c, d]) => f32::from_le_bytes([a, b, c, d]),
        _ => 0.0,
    }
}
