//! The outskirts, with maps, ground and light of their own in place of the map's.

use super::{
    lighting,
    shared::{self, Ground},
};
use crate::{
    gl::program::Program,
    land::{
        field::Land,
        forest::{Tree, Woods},
    },
    scene::file::settings::Settings,
    speed::culling::{Culler, Visible},
    stage::{
        land_maps::{Edge, LandMaps},
        setup::Setup,
        view::View,
    },
    technique::{
        daylight::Daylight,
        outskirts::{self, land},
    },
};
use anyhow::Result;
use glam::{Vec2, Vec3Swizzles};
use std::{f32::consts::TAU, rc::Rc};

/// How far beyond the rim the woods are as dense as the map's, as a fraction of the map's longer side.
const WOODED: f32 = 0.25;

/// The land round the map.
pub struct Outskirts {
    rings: outskirts::Outskirts,
    visible: Visible,
    maps: LandMaps,
    ground: Ground,
    /// Their light map, if the scene has daylight.
    pub daylight: Option<Daylight>,
    /// The trees that carry the map's woods on.
    pub trees: Rc<Vec<Tree>>,
}

impl Outskirts {
    /// Builds them. `map_key` changes whenever the map does.
    pub fn new(setup: &mut Setup, all: &Settings, map_key: &str) -> Result<Self> {
        let map = setup.land.clone();
        let side = (2 * map.levels.columns.max(map.levels.rows)).clamp(16, setup.quality.pick(512, 768, 1024));
        let shore = all.water.level + 0.01;
        let shape = outskirts::Settings { haze: 0.0, ..all.outskirts.clone() };
        let key = format!("{map_key} {shape:?} {side} {shore}");
        let outer = setup
            .loader
            .shared(&key, |_| Ok(land::around(&map, &shape, side, shore)))?;

        // The snow's depth map does not reach this far, and nothing here is mirrored or mapped by hand.
        let mut own = all.clone();
        own.snow.taps = 0;
        own.trees.shelter = 0.0;
        own.terrain.edge = Edge::Clamp;
        own.landscape.drape = None;
        own.lake_layers.corner_lookup = false;
        let defines = shared::defines(&own, setup.gpu.capabilities());

        setup.on_land(&outer, defines, |setup| {
            let (ground, fragment) = Ground::new(setup, &own, &key)?;
            let woods = all.trees.enabled.then(|| all.trees.woods(all.water.level));
            let woods_key = format!("{key} {woods:?}");
            let plant = |_: &mut _| Ok(woods.map(|woods| carry_on(&woods, &map, &outer)).unwrap_or_default());
            let trees = setup.loader.shared(&woods_key, plant)?;

            Ok(Self {
                rings: outskirts::Outskirts::new(setup, &map, fragment)?,
                visible: Visible::default(),
                maps: shared::land_maps(setup, &own, &map, &key)?.seen_from(&map),
                ground,
                daylight: lighting::daylight(setup, all, &trees, &woods_key, side)?,
                trees,
            })
        })
    }

    /// Draws what may show of them.
    pub fn draw(&mut self, view: &View, culler: &Culler, all: &Settings) {
        self.visible
            .gather(view, culler, self.rings.sectors.iter().map(|sector| sector.bounds));
        if self.visible.numbers().len() == 0 {
            return;
        }

        let with_own_maps = |program: &Program, seen: &View| {
            (view.shared)(program, seen);
            self.maps.apply(program);
            self.ground.apply(program, all);
            program.set("tree_shelter", 0.0);
            if let Some(daylight) = &self.daylight {
                program.texture("light_map", &daylight.light_map);
            }
        };
        self.rings
            .draw(&View { shared: &with_own_maps, ..*view }, self.visible.numbers());
    }
}

/// The woods beyond the map: its own trees near the rim, which give way to fewer and larger ones.
fn carry_on(woods: &Woods, map: &Land, outer: &Land) -> Vec<Tree> {
    let width = WOODED * map.size.xz().max_element();
    let out = |tree: &Tree| {
        let beyond = ((map.place(tree.root.xz()) - 0.5).abs() - 0.5).max(Vec2::ZERO);
        (beyond * map.size.xz()).length() / width
    };
    let is_near = |tree: &Tree| tree.turn / TAU > out(tree);

    let near = woods.plant(&outer.part(map.corner.xz() - width, map.size.xz() + 2.0 * width));
    let near = near.into_iter().filter(|tree| out(tree) > 0.0 && is_near(tree));
    let far = woods.plant_roughly(outer).into_iter().filter(|tree| !is_near(tree));
    near.chain(far).collect()
}
