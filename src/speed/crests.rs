//! Culls tufts behind a crest that has grass on it.
//!
//! A sight line that grazes a crest runs through so many tufts that their leafy part is as good as ground. So the
//! land is raised by that much wherever grass grows, and has a horizon of its own.

use super::{culling::Culler, horizon::Horizon};
use crate::{
    common::{
        Bounds, Pass, View,
        grass::{Atlas, Grass},
    },
    land::{Grid, Land, scatter::Habitat},
};
use glam::{Vec3, Vec3Swizzles};
use std::rc::Rc;

/// How many blades a sight line must meet, on average, while it passes one quad's width of meadow.
const LEAFY: f32 = 1.2;
/// Above the rows that blades cover this much of, a tuft has only stray tips.
const STRAY: f32 = 0.01;

/// The land with its grass on.
pub struct Crests {
    horizon: Horizon,
    /// From a root to the far top corner of the box that holds its tuft, but for stray tips.
    tuft_reach: Vec3,
    /// The least alpha that was taken for a blade.
    solid: f32,
}

impl Crests {
    /// There are none for grass that is too sparse to hide anything, or lower than the land's samples are apart.
    /// `step` is the distance between tufts.
    pub fn new(land: &Land, habitat: &Habitat, grass: &Grass, atlas: &Atlas, step: f32) -> Option<Self> {
        // Of a tuft's three quads, about two face any one way.
        let quads = 2.0 * (grass.width / step).powi(2);
        let height = leafy_share(atlas, grass, LEAFY / quads) * grass.height.element_sum() / 2.0 - grass.sink;
        if height < 0.5 * (land.size.xz() / land.height_map.span()).max_element() {
            return None;
        }

        let raised = |column: usize, row: usize| {
            let has_grass = habitat.accepts(land, land.vertex(column as isize, row as isize).xz());
            land.height_map.at(column, row) + if has_grass { height / land.size.y } else { 0.0 }
        };
        let height_map = Grid::from_fn(land.height_map.columns, land.height_map.rows, raised);
        let grown = Land { height_map, lake: None, path: None, ..*land };
        let top = leafy_share(atlas, grass, STRAY) * grass.height.max_element();
        Some(Self {
            horizon: Horizon::new(&Rc::new(grown)),
            tuft_reach: Vec3::new(grass.width / 4.0, top, grass.width / 4.0),
            solid: solid_alpha(grass),
        })
    }

    /// If this view looks over the grass from above, a test of whether the tuft at a root is hidden.
    pub fn seen_in(&mut self, view: &View, culler: &Culler, grass: &Grass) -> Option<impl Fn(Vec3) -> bool> {
        let is_wanted = culler.speed.cull_behind_grass && view.pass == Pass::Main && !culler.see_through;
        // A stricter alpha test would leave gaps that the crests know nothing of.
        let is_as_dense = solid_alpha(grass) <= self.solid;

        let reach = self.tuft_reach;
        let horizon = (is_wanted && is_as_dense).then(|| self.horizon.look_from(view.eye, 0.0, 0.0))??;
        Some(move |root: Vec3| horizon.hides(Bounds { min: root - reach.with_y(0.0), max: root + reach }))
    }
}

/// The share of the atlas's height, from its foot, up to which blades cover at least `cover` of a row.
fn leafy_share(atlas: &Atlas, grass: &Grass, cover: f32) -> f32 {
    let picture = &atlas.read.picture;
    let shows = |alpha: u8| f32::from(alpha) / 255.0 > solid_alpha(grass);
    let bare_rows = picture.rows().take_while(|row| {
        let blades = row.clone().filter(|texel| shows(texel[3])).count();
        (blades as f32) < cover * picture.width() as f32
    });
    1.0 - bare_rows.count() as f32 / picture.height() as f32
}

/// The alpha in the atlas above which a texel hides what is behind it.
fn solid_alpha(grass: &Grass) -> f32 {
    grass.alpha_threshold.max(0.5) / grass.alpha_multiplier
}
