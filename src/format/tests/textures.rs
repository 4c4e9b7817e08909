//! Textures and volumes.

use super::fixtures::{
    CUBE,
    DdsFormat::{self, Code, Dxgi, Masks},
    VOLUME, dds, encoded, noise,
};
use super::*;
use crate::format::texture::{self, BlockFormat, Texture, Volume};
use image::{ImageFormat, Rgba, RgbaImage, imageops};

fn flat(format: DdsFormat, width: u32, height: u32, data: &[u8]) -> Result<Texture> {
    texture::read(&Scratch::new().put("a.dds", dds(format, [width, height, 0, 0], 0, data)))
}

#[test]
fn every_dds_format_decodes_to_its_colour() {
    // Blocks whose pixels all take the first of their two end values.
    let red: [u8; 8] = [0x00, 0xF8, 0x1F, 0x00, 0, 0, 0, 0];
    let level = |value: u8| -> [u8; 8] { [value, 0, 0, 0, 0, 0, 0, 0] };
    // Mode 6: seven bits for each end of each channel, then the ends' lowest bits.
    let bc7: u128 = 1 << 6 | 100 << 7 | 50 << 21 | 25 << 35 | 127 << 49 | 1 << 63;
    // Mode 11: ten bits for each channel of the first end, where 495 stands for 1.
    let bc6: u128 = 3 | 495 << 5 | 495 << 25;
    let pixels = |pixel: &[u8]| -> Vec<u8> { pixel.repeat(9) };
    for (index, (format, data, wanted)) in [
        (Code(b"DXT1"), red.to_vec(), [255, 0, 0, 255]),
        (Code(b"DXT1"), vec![0, 0, 1, 0, 255, 255, 255, 255], [0, 0, 0, 0]),
        (Code(b"DXT3"), [[0x88; 8], red].concat(), [255, 0, 0, 136]),
        (Code(b"DXT5"), [level(77), red].concat(), [255, 0, 0, 77]),
        (Dxgi(78), [level(77), red].concat(), [255, 0, 0, 77]),
        (Code(b"ATI1"), level(77).to_vec(), [77, 77, 77, 255]),
        (Code(b"BC4S"), level(100).to_vec(), [228, 228, 228, 255]),
        (Code(b"ATI2"), [level(77), level(200)].concat(), [77, 200, 0, 255]),
        (Dxgi(95), bc6.to_le_bytes().to_vec(), [255, 0, 255, 255]),
        (Dxgi(98), bc7.to_le_bytes().to_vec(), [201, 101, 51, 255]),
        (Masks(0x41, 32, [0xFF_0000, 0xFF00, 0xFF, 0xFF00_0000]), pixels(&[1, 2, 3, 4]), [3, 2, 1, 4]),
        (Masks(0x40, 24, [0xFF_0000, 0xFF00, 0xFF, 0]), pixels(&[1, 2, 3]), [3, 2, 1, 255]),
        (Masks(0x40, 16, [0xF800, 0x7E0, 0x1F, 0]), pixels(&[0x10, 0xF8]), [255, 0, 132, 255]),
        (Masks(0x2_0000, 8, [0xFF, 0, 0, 0]), pixels(&[9]), [9, 9, 9, 255]),
        (Masks(0x2_0001, 16, [0xFF, 0, 0, 0xFF00]), pixels(&[9, 40]), [9, 9, 9, 40]),
        (Dxgi(28), pixels(&[1, 2, 3, 4]), [1, 2, 3, 4]),
        (Dxgi(56), pixels(&[0x80, 0x80]), [128, 128, 128, 255]),
        (Dxgi(10), pixels(&[0, 0x3C, 0, 0, 0, 0x38, 0, 0x3C]), [255, 0, 186, 255]),
    ]
    .into_iter()
    .enumerate()
    {
        assert_eq!(
            flat(format, 3, 3, &data).unwrap().picture,
            RgbaImage::from_pixel(3, 3, Rgba(wanted)),
            "case {index}"
        );
    }
}

#[test]
fn blocks_for_the_driver_are_the_picture_upside_down() {
    for (code, format) in [(b"DXT1", BlockFormat::Dxt1), (b"DXT3", BlockFormat::Dxt3), (b"DXT5", BlockFormat::Dxt5)] {
        let texture = flat(Code(code), 10, 12, &noise(200)).unwrap();
        let blocks = texture.blocks.unwrap();
        assert_eq!((blocks.format, blocks.data.len()), (format, if format == BlockFormat::Dxt1 { 72 } else { 144 }));
        assert_eq!(flat(Code(code), 10, 12, &blocks.data).unwrap().picture, imageops::flip_vertical(&texture.picture));
        assert_eq!(flat(Code(code), 12, 10, &noise(200)).unwrap().blocks, None);
    }
}

#[test]
fn a_dds_heightmap_keeps_its_precision() {
    for (format, sample) in
        [(Dxgi(56), "u16le"), (Masks(0x2_0000, 16, [0xFFFF, 0, 0, 0]), "u16le"), (Dxgi(41), "f32le")]
    {
        let wanted: [f32; 4] = [1.0, 258.0, 40_001.0, 65_535.0];
        let file = dds(format, [2, 2, 0, 0], 0, &super::elevation::raw(&wanted, sample));
        assert_eq!(heights("a.dds", file).unwrap().grid.values, wanted);
    }
}

#[test]
fn volumes_give_their_first_channel_slice_by_slice() {
    let read = |file: Vec<u8>| -> Result<Volume> { texture::read_volume(&Scratch::new().put("a.dds", file)) };
    let texels = noise(24);
    assert_eq!(
        read(dds(Dxgi(61), [4, 3, 2, 0], VOLUME, &texels)).unwrap(),
        Volume { width: 4, height: 3, depth: 2, texels }
    );
    let slices: [u8; 16] = [0x00, 0xF8, 0, 0, 0, 0, 0, 0, 0x1F, 0, 0, 0, 0, 0, 0, 0];
    assert_eq!(
        read(dds(Code(b"DXT1"), [4, 4, 2, 0], VOLUME, &slices))
            .unwrap()
            .texels,
        [[255; 16], [0; 16]].concat()
    );
    assert_refused(read(dds(Dxgi(61), [2, 2, 0, 0], 0, &[0; 4])), &["not a volume"]);
}

#[test]
fn a_dds_file_that_cannot_be_a_texture_says_why() {
    assert_refused(flat(Code(b"DXT1"), 8, 8, &[0; 31]), &["a.dds", "truncated"]);
    assert_refused(flat(Code(b"ETC1"), 4, 4, &[0; 8]), &["ETC1", "not supported"]);
    assert_refused(
        texture::read(&Scratch::new().put("a.dds", dds(Dxgi(61), [1, 1, 0, 0], CUBE, &[0; 6]))),
        &["cube map"],
    );
}

#[test]
fn an_ordinary_picture_keeps_its_alpha() {
    let picture = RgbaImage::from_vec(3, 2, noise(24)).unwrap();
    let texture = texture::read(&Scratch::new().put("a.png", encoded(picture.clone(), ImageFormat::Png))).unwrap();
    assert_eq!((texture.picture, texture.blocks), (picture, None));
}
