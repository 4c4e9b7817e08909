//! The brightness of a baseline JPEG, with the fractions dropped and not rounded.
//!
//! Nature Scene's own decoder does this, and its terrain cannot be matched without it. Decoding
//! crates round before they hand anything over, so this follows ITU-T T.81 itself.

use super::limits;
use anyhow::{Context, Result, bail, ensure};
use image::{GrayImage, Luma};
use std::f32::consts::{FRAC_1_SQRT_2, PI};

const TRUNCATED: &str = "the file is truncated";
const DAMAGED: &str = "the JPEG is damaged";

#[derive(Clone, Copy, Default)]
struct Component {
    /// Its blocks across and down in each unit of the scan.
    blocks: (u32, u32),
    quantisation: usize,
}

/// A Huffman code: how many words there are of each length, and their values in order.
#[derive(Clone, Copy, Default)]
struct Code<'a> {
    counts: &'a [u8],
    values: &'a [u8],
}

/// What the segments before the scan say.
#[derive(Default)]
struct Header<'a> {
    size: (u32, u32),
    components: Vec<Component>,
    /// In zigzag order.
    quantisation: [Vec<f32>; 4],
    /// Four codes for the mean of a block, then four for its other coefficients.
    codes: [Code<'a>; 8],
    restart_interval: u32,
}

/// Decodes the first channel.
pub fn decode(bytes: &[u8]) -> Result<GrayImage> {
    let mut header = Header::default();
    let mut rest = bytes.strip_prefix(&[0xFF, 0xD8]).context("this is not a JPEG")?;
    loop {
        let &[0xFF, marker, high, low, ..] = rest else { bail!(TRUNCATED) };
        if marker == 0xFF {
            rest = &rest[1..];
            continue;
        }
        let end = 2 + usize::from(u16::from_be_bytes([high, low]));
        let segment = rest.get(4..end).context(TRUNCATED)?;
        rest = &rest[end..];

        match marker {
            0xC0 | 0xC1 => header.read_frame(segment)?,
            0xC4 => header.read_codes(segment).context(DAMAGED)?,
            0xC2..=0xCF => bail!("only a baseline JPEG can be truncated; use --set terrain.truncate_jpeg=false"),
            0xDB => header.read_quantisation(segment).context(DAMAGED)?,
            0xDD => header.restart_interval = u16::from_be_bytes(*segment.first_chunk().context(DAMAGED)?).into(),
            0xDA => return header.read_scan(segment, rest),
            _ => {}
        }
    }
}

impl<'a> Header<'a> {
    fn read_frame(&mut self, segment: &[u8]) -> Result<()> {
        let [8, h1, h0, w1, w0, _, ref components @ ..] = *segment else { bail!(DAMAGED) };
        self.size = (u16::from_be_bytes([w1, w0]).into(), u16::from_be_bytes([h1, h0]).into());
        limits::check(self.size.0.into(), self.size.1.into())?;

        self.components.clear();
        for &[_, blocks, table] in components.as_chunks().0 {
            let blocks = (u32::from(blocks >> 4), u32::from(blocks & 15));
            ensure!((1..=4).contains(&blocks.0) && (1..=4).contains(&blocks.1), DAMAGED);
            self.components
                .push(Component { blocks, quantisation: usize::from(table & 3) });
        }
        // A lone channel comes block by block, whatever it says.
        if let [only] = &mut self.components[..] {
            only.blocks = (1, 1);
        }
        Ok(())
    }

    fn read_codes(&mut self, mut segment: &'a [u8]) -> Option<()> {
        while let Some(&slot) = segment.split_off_first() {
            let counts = segment.split_off(..16)?;
            let values = segment.split_off(..counts.iter().map(|&count| usize::from(count)).sum::<usize>())?;
            self.codes[usize::from((slot >> 4 & 1) * 4 + (slot & 3))] = Code { counts, values };
        }
        Some(())
    }

    fn read_quantisation(&mut self, mut segment: &[u8]) -> Option<()> {
        while let Some(&slot) = segment.split_off_first() {
            let size: usize = if slot >> 4 == 0 { 1 } else { 2 };
            let number = |bytes: &[u8]| bytes.iter().fold(0.0, |sum, &byte| sum * 256.0 + f32::from(byte));
            self.quantisation[usize::from(slot & 3)] =
                segment.split_off(..64 * size)?.chunks(size).map(number).collect();
        }
        Some(())
    }

    fn read_scan(&self, segment: &[u8], data: &[u8]) -> Result<GrayImage> {
        let luma = *self.components.first().context(DAMAGED)?;
        let selectors = segment.get(1..1 + 2 * self.components.len());
        let selectors = selectors.filter(|_| usize::from(segment[0]) == self.components.len());
        let selectors = selectors.context("its channels are in scans of their own, which cannot be truncated")?;
        let steps = &self.quantisation[luma.quantisation];
        ensure!(steps.len() == 64, DAMAGED);

        let (width, height) = self.size;
        let (across, down) = (width.div_ceil(8 * luma.blocks.0), height.div_ceil(8 * luma.blocks.1));
        // No block takes less than two bits.
        ensure!(u64::from(width) * u64::from(height) / 64 <= 4 * data.len() as u64, TRUNCATED);

        let mut picture = GrayImage::new(width, height);
        let mut bits = Bits { data, byte: 0, left: 0 };
        let mut means: Vec<i32> = vec![0; self.components.len()];
        for unit in 0..across * down {
            if unit > 0 && unit.is_multiple_of(self.restart_interval) {
                bits.restart()?;
                means.fill(0);
            }
            for (channel, component) in self.components.iter().enumerate() {
                let selector = usize::from(selectors[2 * channel + 1]);
                let codes = [self.codes[selector >> 4 & 3], self.codes[4 + (selector & 3)]];
                for block in 0..component.blocks.0 * component.blocks.1 {
                    let coefficients = bits.block(codes, &mut means[channel])?;
                    if channel == 0 {
                        let left = 8 * (unit % across * luma.blocks.0 + block % luma.blocks.0);
                        let top = 8 * (unit / across * luma.blocks.1 + block / luma.blocks.0);
                        paint(&mut picture, (left, top), &coefficients, steps);
                    }
                }
            }
        }
        Ok(picture)
    }
}

/// The scan's data, a bit at a time.
struct Bits<'a> {
    data: &'a [u8],
    byte: u8,
    /// The bits of `byte` that are still to come.
    left: u32,
}

impl Bits<'_> {
    fn bit(&mut self) -> Result<i32> {
        if self.left == 0 {
            self.byte = *self.data.split_off_first().context(TRUNCATED)?;
            // A zero follows each FF that is not a marker.
            ensure!(self.byte != 0xFF || self.data.split_off_first() == Some(&0), TRUNCATED);
            self.left = 8;
        }
        self.left -= 1;
        Ok(i32::from(self.byte >> self.left & 1))
    }

    fn restart(&mut self) -> Result<()> {
        self.left = 0;
        ensure!(matches!(self.data.split_off(..2), Some([0xFF, 0xD0..=0xD7])), DAMAGED);
        Ok(())
    }

    fn symbol(&mut self, code: Code) -> Result<u8> {
        // `rank` is the word's place among those of its length, and `shorter` counts the others.
        let (mut rank, mut shorter): (usize, usize) = (0, 0);
        for count in code.counts.iter().map(|&count| usize::from(count)) {
            rank = 2 * rank + self.bit()? as usize;
            if rank < count {
                return Ok(code.values[shorter + rank]);
            }
            rank -= count;
            shorter += count;
        }
        bail!(DAMAGED)
    }

    /// A number of `length` bits. The lower half of them stand for negative numbers.
    fn number(&mut self, length: u8) -> Result<i32> {
        let mut value: i32 = 0;
        for _ in 0..length {
            value = 2 * value + self.bit()?;
        }
        Ok(if 2 * value < 1 << length { value + 1 - (1 << length) } else { value })
    }

    /// A block's coefficients in zigzag order. The first is stored as a change from `mean`.
    fn block(&mut self, [mean_code, code]: [Code; 2], mean: &mut i32) -> Result<[i32; 64]> {
        let mut coefficients = [0; 64];
        let length = self.symbol(mean_code)? & 15;
        *mean = mean.wrapping_add(self.number(length)?);
        coefficients[0] = *mean;

        let mut index: usize = 1;
        while index < 64 {
            let symbol = self.symbol(code)?;
            if symbol == 0 {
                break;
            }
            index += usize::from(symbol >> 4);
            *coefficients.get_mut(index).context(DAMAGED)? = self.number(symbol & 15)?;
            index += 1;
        }
        Ok(coefficients)
    }
}

/// The inverse cosine transform of one block, as the textbook has it.
fn paint(picture: &mut GrayImage, (left, top): (u32, u32), coefficients: &[i32; 64], steps: &[f32]) {
    let wave = |frequency: usize| -> [f32; 8] {
        let weight = if frequency == 0 { FRAC_1_SQRT_2 } else { 1.0 };
        std::array::from_fn(|place| weight * (((2 * place + 1) * frequency) as f32 * PI / 16.0).cos())
    };

    // The mean is added apart, so that a flat block lands exactly on its whole number.
    let mut sums = [[coefficients[0] as f32 * steps[0] / 8.0; 8]; 8];
    for (index, (u, v)) in zigzag()
        .enumerate()
        .skip(1)
        .filter(|(index, _)| coefficients[*index] != 0)
    {
        let amplitude = coefficients[index] as f32 * steps[index] / 4.0;
        let along = wave(u);
        for (row, down) in sums.iter_mut().zip(wave(v)) {
            row.iter_mut()
                .zip(along)
                .for_each(|(sum, across)| *sum += amplitude * across * down);
        }
    }

    for (y, row) in (top..picture.height()).zip(sums) {
        for (x, sum) in (left..picture.width()).zip(row) {
            // The cast drops the fraction: this is the quirk.
            picture.put_pixel(x, y, Luma([(sum + 128.0) as u8]));
        }
    }
}

/// The frequencies across and down, in the order that they are stored.
fn zigzag() -> impl Iterator<Item = (usize, usize)> {
    let diagonal = |sum: usize| {
        (0..=sum).map(move |step| if sum.is_multiple_of(2) { (step, sum - step) } else { (sum - step, step) })
    };
    (0..15).flat_map(diagonal).filter(|&(u, v)| u < 8 && v < 8)
}
