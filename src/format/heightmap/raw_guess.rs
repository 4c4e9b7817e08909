//! Guessing the layout of a headerless file.
//!
//! Land is smooth, so read rightly a sample is close to the ones beside and below it. We count the bits that those
//! differences take. That measure can be compared across widths, byte orders and sample sizes alike.

use super::layout::{RawLayout, Sample};
use anyhow::{Result, bail};

/// The most places at which the file is sampled.
const PROBES: usize = 8192;
/// The longest rectangle that is tried, as a ratio of its sides.
const MAX_ASPECT: usize = 16;

/// The layout, given the sample sizes that the file's extension allows.
pub fn guess(bytes: &[u8], sizes: &[usize]) -> Result<RawLayout> {
    let fits = |sample: &Sample| sizes.contains(&sample.bytes()) && bytes.len().is_multiple_of(sample.bytes());
    let readings: Vec<Reading> = Sample::ALL
        .into_iter()
        .filter(fits)
        .map(|sample| Reading::new(bytes, sample))
        .collect();
    let mut squares: Vec<RawLayout> = readings.iter().filter_map(Reading::square).collect();
    squares.dedup_by_key(|layout| layout.columns);

    // The sample type is settled first: if it has no convincing width, the next best type would only be a misreading.
    let smoothest = readings.iter().min_by(|a, b| a.cost().total_cmp(&b.cost()));
    let found = match smoothest.filter(|reading| reading.is_smooth()) {
        Some(reading) => reading.in_best_byte_order(&readings).layout(),
        // A flat or noisy file has only its length to go by.
        None => squares.first().copied().filter(|_| squares.len() == 1),
    };
    match found {
        Some(layout) => Ok(signed_if_it_has_voids(bytes, layout)),
        None if squares.len() > 1 => {
            let choices: Vec<String> = squares.iter().map(|layout| format!("--raw {layout}")).collect();
            bail!("it has no header and its layout is ambiguous: give {}, or another size", choices.join(" or "))
        }
        None => bail!(
            "it has no header and no size fits its {} bytes smoothly: it may be truncated; give its layout as --raw WxH:TYPE",
            bytes.len()
        ),
    }
}

/// The file seen as one type of sample.
struct Reading<'a> {
    bytes: &'a [u8],
    sample: Sample,
    count: usize,
    /// What all differences are a multiple of, such as 257 in a map widened from eight bits.
    unit: i64,
    /// The smoothest width, and the bits that a step down takes at that width.
    best: Option<(usize, f64)>,
}

impl<'a> Reading<'a> {
    fn new(bytes: &'a [u8], sample: Sample) -> Self {
        let mut reading = Self {
            bytes,
            sample,
            count: bytes.len() / sample.bytes(),
            unit: 1,
            best: None,
        };
        reading.unit = reading.differences(1).fold(0, greatest_common_divisor).max(1);
        let count = reading.count;
        let widths = ((count / MAX_ASPECT).isqrt().max(2)..=(count * MAX_ASPECT).isqrt().min(count / 2))
            .filter(|&width| count.is_multiple_of(width));
        reading.best = widths
            .map(|width| (width, reading.bits(width)))
            .min_by(|a, b| a.1.total_cmp(&b.1));
        reading
    }

    /// A sample as an integer. A float's bits are in the same order as its values.
    fn level(&self, index: usize) -> i64 {
        let value = self.sample.decode(&self.bytes[index * self.sample.bytes()..]);
        match self.sample.bytes() {
            4 => i64::from(value.abs().to_bits()) * if value < 0.0 { -1 } else { 1 },
            _ => value as i64,
        }
    }

    /// Differences between samples `gap` apart, at places spread by the golden ratio so as to follow no column.
    fn differences(&self, gap: usize) -> impl Iterator<Item = i64> {
        let span = self.count.saturating_sub(gap);
        (0..span.min(PROBES)).map(move |probe| {
            let index = if span <= PROBES {
                probe
            } else {
                ((probe as f64 * 0.618_033_988_749_895).fract() * span as f64) as usize
            };
            (self.level(index + gap) - self.level(index)).abs()
        })
    }

    fn bits(&self, gap: usize) -> f64 {
        let total: f64 = self
            .differences(gap)
            .map(|difference| self.size_in_bits(difference))
            .sum();
        total / self.count.saturating_sub(gap).clamp(1, PROBES) as f64
    }

    /// The bits between samples that have nothing to do with each other.
    fn far_bits(&self) -> f64 {
        [0.137, 0.291, 0.419]
            .iter()
            .map(|share| self.bits((self.count as f64 * share) as usize))
            .sum::<f64>()
            / 3.0
    }

    /// Bits for each byte of the file. The step along a row needs no width, so a truncated file is judged fairly.
    fn cost(&self) -> f64 {
        let along = self.bits(1);
        (along + self.best.map_or(along, |(_, down)| down.min(along))) / self.sample.bytes() as f64
    }

    /// A map of few levels stretched over 16 bits can take fewer bits with its bytes swapped, though it then has
    /// cliffs. Plain differences, relative to those of distant samples, show them.
    fn in_best_byte_order<'r>(&'r self, readings: &'r [Self]) -> &'r Self {
        let steepness = |reading: &Self| -> f64 {
            let [near, far]: [f64; 2] =
                [1, reading.count * 291 / 1000].map(|gap| reading.differences(gap).sum::<i64>() as f64);
            near / far.max(1.0)
        };
        let rivals = readings
            .iter()
            .filter(|other| other.sample.bytes() == 2 && other.sample.is_big_endian() != self.sample.is_big_endian());
        let rival = rivals.min_by(|a, b| a.cost().total_cmp(&b.cost()));
        rival
            .filter(|rival| self.sample.bytes() == 2 && steepness(rival) < 0.8 * steepness(self))
            .unwrap_or(self)
    }

    fn is_smooth(&self) -> bool {
        self.bits(1) < 0.95 * self.far_bits()
    }

    fn square(&self) -> Option<RawLayout> {
        let side = self.count.isqrt();
        (side >= 2 && side * side == self.count).then_some(RawLayout { columns: side, rows: side, sample: self.sample })
    }

    /// The square if it is about as smooth as any rectangle, or else the smoothest rectangle, or else the square.
    fn layout(&self) -> Option<RawLayout> {
        let (columns, down) = self.best?;
        let square = self
            .square()
            .filter(|square| self.could_be_width(square.columns, 0.05));
        let rectangle = RawLayout { columns, rows: self.count / columns, sample: self.sample };
        square
            .filter(|square| self.bits(square.columns) <= down * 1.1 + 0.01)
            .or(self.could_be_width(columns, 0.0).then_some(rectangle))
            .or(square)
    }

    /// A width that merely divides a truncated file's length has no cliff where its rows end, and a column more or
    /// less would join the rows as well.
    fn could_be_width(&self, columns: usize, spare_bits: f64) -> bool {
        let halfway: f64 = (self.bits(1) + self.far_bits()) / 2.0;
        let row_ends = (columns..self.count)
            .step_by(columns)
            .map(|index| self.level(index) - self.level(index - 1));
        let cliffs = row_ends
            .filter(|jump| self.size_in_bits(jump.abs()) > halfway)
            .count();
        let down = self.bits(columns);
        let is_valley = down < spare_bits + self.bits(columns - 1).min(self.bits(columns + 1));
        (is_valley && down < halfway) || 4 * cliffs > 3 * (self.count / columns)
    }

    fn size_in_bits(&self, difference: i64) -> f64 {
        (1.0 + difference as f64 / self.unit as f64).log2()
    }
}

/// The void −32,768 read as unsigned is a spike of 32,768, no rougher than before, so smoothness cannot find it.
fn signed_if_it_has_voids(bytes: &[u8], layout: RawLayout) -> RawLayout {
    let signed = match layout.sample {
        Sample::U16Le => Sample::I16Le,
        Sample::U16Be => Sample::I16Be,
        _ => return layout,
    };
    let values = || bytes.chunks_exact(2).map(|bytes| signed.decode(bytes));
    let earthly = values().all(|value| value == -32768.0 || value.abs() < 11_000.0);
    let mixed = earthly && values().any(|value| value == -32768.0) && values().any(|value| value > 0.0);
    if mixed { RawLayout { sample: signed, ..layout } } else { layout }
}

fn greatest_common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
