//! Cross-correlation with a picture that repeats, at every shift at once, by the Fourier transform.

use crate::compare::{dome::TILE, float_image::Map};
use glam::Vec2;
use microfft::{Complex32, complex::cfft_64};
use std::f32::consts::PI;

const SIDE: usize = TILE as usize;
type Square = [[Complex32; SIDE]; SIDE];

/// The spectrum of a tile's detail.
pub struct Template(Box<Square>);

/// The best match.
#[derive(Clone, Copy, Default)]
pub struct Peak {
    /// How many standard deviations of chance it stands out, if the samples were independent.
    pub score: f32,
    /// What is added to the samples' uvs there.
    pub shift: Vec2,
}

impl Template {
    /// Keeps what a Gaussian blur of `sigma`, as a share of the tile's side, takes out of it.
    pub fn new(tile: &Map<f32>, sigma: f32) -> Self {
        let mut spectrum: Square = std::array::from_fn(|y| std::array::from_fn(|x| tile.at(x, y).into()));
        transform(&mut spectrum);

        let frequency = |index: usize| index.min(SIDE - index) as f32;
        for (y, row) in spectrum.iter_mut().enumerate() {
            for (x, value) in row.iter_mut().enumerate() {
                let squared = frequency(x).powi(2) + frequency(y).powi(2);
                *value *= 1.0 - (-2.0 * (PI * sigma).powi(2) * squared).exp();
            }
        }

        let norm = spectrum
            .as_flattened()
            .iter()
            .map(Complex32::norm_sqr)
            .sum::<f32>()
            .sqrt();
        spectrum
            .as_flattened_mut()
            .iter_mut()
            .for_each(|value| *value /= norm.max(f32::MIN_POSITIVE));
        Self(spectrum.into())
    }

    /// For two sets of samples, the shift at which each is most like the tile. A sample is a uv and a value, and the
    /// squares of a set's values sum to 1. One transform serves both, as its real and its imaginary part.
    pub fn best_matches(&self, sets: [impl Iterator<Item = (Vec2, f32)>; 2]) -> [Peak; 2] {
        let mut square: Square = [[Complex32::ZERO; SIDE]; SIDE];
        for (samples, part) in sets.into_iter().zip([Complex32::ONE, Complex32::I]) {
            for (uv, value) in samples {
                let texel = (uv * SIDE as f32 + 4096.0).as_uvec2() % TILE;
                square[texel.y as usize][texel.x as usize] += part * value;
            }
        }

        // Correlating, unlike convolving, needs no inverse transform.
        transform(&mut square);
        for (value, template) in square.as_flattened_mut().iter_mut().zip(self.0.as_flattened()) {
            *value *= template.conj();
        }
        transform(&mut square);
        [peak(|x, y| square[y % SIDE][x % SIDE].re), peak(|x, y| square[y % SIDE][x % SIDE].im)]
    }
}

fn peak(score_at: impl Fn(usize, usize) -> f32) -> Peak {
    let scores = (0..SIDE * SIDE).map(|at| (at, score_at(at % SIDE, at / SIDE)));
    let (best, score) = scores.fold((0, f32::MIN), |best, next| if next.1 > best.1 { next } else { best });
    let (x, y) = (best % SIDE, best / SIDE);

    // A parabola through three scores puts the peak between texels.
    let vertex = |before: f32, after: f32| 0.5 * (after - before) / (2.0 * score - before - after).max(1e-6);
    let across = vertex(score_at(x + SIDE - 1, y), score_at(x + 1, y));
    let down = vertex(score_at(x, y + SIDE - 1), score_at(x, y + 1));
    Peak {
        score,
        shift: Vec2::new(x as f32 + across, y as f32 + down) / SIDE as f32,
    }
}

/// The Fourier transform, transposed. Doing it twice turns that back.
fn transform(square: &mut Square) {
    square.iter_mut().for_each(|row| _ = cfft_64(row));
    *square = std::array::from_fn(|y| std::array::from_fn(|x| square[x][y]));
    square.iter_mut().for_each(|row| _ = cfft_64(row));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::random::Random;
    use glam::UVec2;

    #[test]
    fn a_piece_of_a_tile_is_found_wherever_it_lies() {
        let mut random = Random::new(1);
        let tile = Map::from_fn(UVec2::splat(TILE), |_, _| random.between(-1.0, 1.0));
        let template = Template::new(&tile, 0.05);

        for _ in 0..20 {
            let shifts =
                [(); 2].map(|()| UVec2::new(random.bits() % TILE, random.bits() % TILE).as_vec2() / TILE as f32);
            let piece = || tile.pixels().filter(|(uv, _)| uv.x < 0.4 && uv.y < 0.3);
            let peaks =
                template.best_matches(shifts.map(|shift| piece().map(move |(uv, value)| (uv - shift, value / 13.0))));
            for (peak, shift) in peaks.into_iter().zip(shifts) {
                let miss = peak.shift - shift;
                assert!(peak.score > 15.0 && (miss - miss.round()).length() < 0.003, "{}: {miss}", peak.score);
            }
        }
    }
}
