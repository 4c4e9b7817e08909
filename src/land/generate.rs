//! Heightmaps from noise. Every sample depends only on its place, so rows are made in parallel.

use super::noise::{NEXT_OCTAVE, Noise, octave_seed};
use super::{grid::Grid, parallel};
use glam::Vec2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    /// Rolling hills, rougher on the heights than in the hollows.
    Fractal,
    /// Mountain ranges with sharp crests and broad smooth valleys.
    Ridged,
    /// Hills bent through more noise, like folded rock.
    Warped,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    /// Samples along each side. A larger map shows the same land in finer detail.
    pub size: usize,
    pub seed: u32,
    pub style: Style,
    /// How many of the largest features fit across the map.
    pub features: f32,
    /// Layers of detail. Those finer than the samples are left out.
    pub octaves: u32,
    /// The strength of each octave against the one before, in 0..1.
    pub roughness: f32,
}

impl Default for Recipe {
    fn default() -> Self {
        Self {
            size: 1024,
            seed: 1,
            style: Style::Ridged,
            features: 3.0,
            octaves: 9,
            roughness: 0.5,
        }
    }
}

/// Makes the heightmap of a recipe, stretched to 0..1.
pub fn generate(recipe: &Recipe) -> Grid {
    let spacing = recipe.features / (recipe.size.max(2) - 1) as f32;
    // An octave with fewer than two samples to a feature would only alias.
    let octaves = recipe.octaves.min((1.0 / spacing).log2() as u32).max(1);
    let height: fn(&mut Landscape, Vec2) -> f32 = match recipe.style {
        Style::Fractal => Landscape::hills,
        Style::Ridged => Landscape::ranges,
        Style::Warped => Landscape::folds,
    };
    let mut values: Vec<f32> = vec![0.0; recipe.size * recipe.size];
    parallel::fill_rows(&mut values, recipe.size, &|row, line| {
        let mut landscape = Landscape::new(recipe.seed, octaves, recipe.roughness);
        for (column, sample) in line.iter_mut().enumerate() {
            *sample = height(&mut landscape, Vec2::new(column as f32, row as f32) * spacing);
        }
    });
    stretched(Grid { columns: recipe.size, rows: recipe.size, values })
}

/// The grid moved and scaled to fill 0..1; a level one becomes 0.
pub fn stretched(mut grid: Grid) -> Grid {
    let (low, high) = grid.range();
    let relief = (high - low).max(f32::MIN_POSITIVE);
    grid.values
        .iter_mut()
        .for_each(|value| *value = (*value - low) / relief);
    grid
}

/// Octaves of noise, and the ways to combine them into a height.
pub struct Landscape {
    octaves: Vec<Noise>,
    /// Coarse noise that bends the octaves or raises whole regions.
    guides: [Noise; 5],
    gain: f32,
}

impl Landscape {
    /// So many octaves, each `gain` times as strong as the one before.
    pub fn new(seed: u32, octaves: u32, gain: f32) -> Self {
        Self {
            octaves: (0..octaves)
                .map(|octave| Noise::new(octave_seed(seed, octave)))
                .collect(),
            guides: std::array::from_fn(|guide| Noise::new(octave_seed(!seed, guide as u32))),
            gain,
        }
    }

    /// Fractal noise whose detail fades in the hollows, where soil would have buried it.
    pub fn hills(&mut self, mut point: Vec2) -> f32 {
        let mut sum: f32 = 0.0;
        let mut amplitude: f32 = 1.0;
        let mut exposure: f32 = 1.0;
        for octave in &mut self.octaves {
            sum += amplitude * exposure * octave.at(point);
            exposure = (0.6 + sum).clamp(0.2, 0.9);
            amplitude *= self.gain;
            point = NEXT_OCTAVE * point;
        }
        sum
    }

    /// Ridges along wandering lines, gathered into massifs with lowland between them.
    pub fn ranges(&mut self, point: Vec2) -> f32 {
        let massif: f32 = (0.65 + 0.8 * self.guides[4].at(point * 1.1)).max(0.05);
        let point = point + 0.12 * self.bend(point * 1.5);
        let height = 0.2 * massif + self.ridges(point * 0.75, massif);
        // Squaring widens the valley floors and singles out the summits.
        height * (1.8 + height)
    }

    /// Noise folded into crests where it crosses zero. Each octave is weighted by those before it, so spurs
    /// branch from the crests and the valleys stay smooth.
    pub fn ridges(&mut self, mut point: Vec2, mut weight: f32) -> f32 {
        let mut sum: f32 = 0.0;
        let mut amplitude: f32 = 1.0;
        for octave in &mut self.octaves {
            let crest: f32 = (1.0 - 1.7 * octave.at(point).abs()).max(0.0);
            sum += amplitude * weight * crest * crest;
            weight = (0.5 * weight + 0.55 * sum * sum.min(1.0)).min(0.8) * (0.55 + 0.45 * crest);
            amplitude *= self.gain;
            point = NEXT_OCTAVE * point;
        }
        sum
    }

    /// Hills looked up at a place that more noise has pushed aside.
    pub fn folds(&mut self, point: Vec2) -> f32 {
        let point = point + 0.42 * self.bend(point);
        self.hills(point)
    }

    fn bend(&mut self, point: Vec2) -> Vec2 {
        let [x, y, fine_x, fine_y, _] = &mut self.guides;
        let fine = NEXT_OCTAVE * point * 1.4;
        Vec2::new(x.at(point) + 0.35 * fine_x.at(fine), y.at(point) + 0.35 * fine_y.at(fine))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const STYLES: [Style; 3] = [Style::Fractal, Style::Ridged, Style::Warped];

    fn small(style: Style) -> Recipe {
        Recipe { size: 65, style, ..Recipe::default() }
    }

    #[test]
    fn each_style_and_seed_gives_its_own_repeatable_map_from_0_to_1() {
        let mut seen: Vec<Grid> = Vec::new();
        for recipe in STYLES
            .into_iter()
            .flat_map(|style| [1, 2].map(|seed| Recipe { seed, ..small(style) }))
        {
            let map = generate(&recipe);
            assert_eq!((map.columns, map.rows, map.range()), (65, 65, (0.0, 1.0)));
            assert_eq!(map, generate(&recipe));
            assert!(!seen.contains(&map));
            seen.push(map);
        }
    }

    #[test]
    fn a_larger_map_shows_the_same_land() {
        for style in STYLES {
            let coarse = generate(&small(style));
            let fine = generate(&Recipe { size: 257, ..small(style) });
            let apart =
                |index: usize| -> f32 { (coarse.values[index] - fine.at(index % 65 * 4, index / 65 * 4)).abs() };
            assert!((0..65 * 65).map(apart).sum::<f32>() / (65.0 * 65.0) < 0.04, "{style:?}");
        }
    }

    #[test]
    fn roughness_adds_fine_detail() {
        for style in STYLES {
            let detail = |roughness: f32| -> f32 {
                let map = generate(&Recipe { roughness, ..small(style) });
                map.values
                    .iter()
                    .zip(map.smoothed().values)
                    .map(|(sharp, soft)| (sharp - soft).abs())
                    .sum()
            };
            assert!(detail(0.7) > 1.5 * detail(0.3), "{style:?}");
        }
    }

    #[test]
    fn extreme_recipes_stay_within_0_and_1() {
        for style in STYLES {
            for (size, features, octaves, roughness) in [(1, 3.0, 0, 0.5), (2, 1e6, 99, 1.0), (9, 0.0, 16, 0.0)] {
                let map = generate(&Recipe { size, seed: u32::MAX, style, features, octaves, roughness });
                assert!(map.values.iter().all(|value| (0.0..=1.0).contains(value)));
            }
        }
    }
}
