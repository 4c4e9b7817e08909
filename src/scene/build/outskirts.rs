//! The outskirts, with maps, ground and light of their own in place of the map's.

use super::{
    lighting,
    shared::{self, Ground},
};
use crate::{
    common::{
        BuildContext, View,
        land_maps::{Edge, LandMaps},
    },
    gl::Program,
    land::{
        Land,
        forest::{Tree, Woods},
    },
    scene::file::settings::Settings,
    speed::culling::Culler,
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

pub struct Outskirts {
    rings: outskirts::Outskirts,
    /// The sectors that a view may show. It is kept, so that a frame allocates nothing.
    visible: Vec<usize>,
    maps: LandMaps,
    ground: Ground,
    /// Their light map, if the scene has daylight.
    pub daylight: Option<Daylight>,
    /// A land that lies nowhere below them, for a camera to keep above.
    pub floor: Rc<Land>,
    /// The trees that carry the map's woods on.
    pub trees: Vec<Tree>,
}

impl Outskirts {
    /// Builds them. `map_key` changes whenever the map does.
    pub fn new(context: &mut BuildContext, all: &Settings, map_key: &str) -> Result<Self> {
        let map = context.land.clone();
        let side =
            (2 * map.height_map.columns.max(map.height_map.rows)).clamp(16, context.quality.pick(512, 768, 1024));
        let shore = all.water.level + 0.01;
        let shape = outskirts::Settings { haze: 0.0, ..all.outskirts.clone() };
        let key = format!("{map_key} {shape:?} {side} {shore}");
        let outer = context
            .loader
            .cached(&key, |_| Ok(land::around(&map, &shape, side, shore)))?;

        // The snow's depth map does not reach this far, and nothing here is mirrored or mapped by hand.
        let mut own = all.clone();
        own.snow.taps = 0;
        own.trees.shelter = 0.0;
        own.terrain.edge = Edge::Clamp;
        own.landscape.drape = None;
        own.lake_layers.corner_lookup = false;
        let defines = shared::defines(&own, context.gpu.capabilities());

        context.on_land(&outer, defines, |context| {
            let (ground, fragment) = Ground::new(context, &own, &key)?;
            let woods = all.trees.enabled.then(|| all.trees.woods(all.water.level));
            let woods_key = format!("{key} {woods:?}");
            let plant = |_: &mut _| Ok(woods.map(|woods| carry_on(&woods, &map, &outer)).unwrap_or_default());
            let [near, far] = &*context.loader.cached(&woods_key, plant)?;

            // A texel of their light map is wider than a crown, so a few trees shade as much as all should.
            let shading = Rc::new(near.iter().step_by(5).chain(far.iter().step_by(2)).copied().collect());

            Ok(Self {
                rings: outskirts::Outskirts::new(context, &map, fragment)?,
                visible: Vec::new(),
                maps: shared::land_maps(context, &own, &map, &key)?.seen_from(&map),
                ground,
                floor: context.loader.cached(("floor", &key), |_| Ok(land::over(&outer)))?,
                daylight: lighting::daylight(context, all, &shading, &woods_key, side)?,
                trees: [&near[..], far].concat(),
            })
        })
    }

    /// Draws what may show of them.
    pub fn draw(&mut self, view: &View, culler: &Culler, all: &Settings) {
        let sectors = self.rings.sectors.iter().enumerate();
        self.visible.clear();
        self.visible.extend(
            sectors
                .filter(|(_, sector)| culler.may_see(sector.bounds))
                .map(|(number, _)| number),
        );
        if self.visible.is_empty() {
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

        // Sectors that follow each other round a band take one call.
        let runs = self
            .visible
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| run[0]..=run[run.len() - 1]);
        self.rings.draw(&View { shared: &with_own_maps, ..*view }, runs);
    }
}

/// The woods beyond the map: its own trees near the rim, which give way to fewer and larger ones.
fn carry_on(woods: &Woods, map: &Land, outer: &Land) -> [Vec<Tree>; 2] {
    let width = WOODED * map.size.xz().max_element();
    let out = |tree: &Tree| {
        let beyond = ((map.world_to_map(tree.root.xz()) - 0.5).abs() - 0.5).max(Vec2::ZERO);
        (beyond * map.size.xz()).length() / width
    };
    let is_near = |tree: &Tree| tree.turn / TAU > out(tree);

    let near = woods.plant(&outer.part(map.origin.xz() - width, map.size.xz() + 2.0 * width));
    let near = near.into_iter().filter(|tree| out(tree) > 0.0 && is_near(tree));
    let far = woods.plant_roughly(outer).into_iter().filter(|tree| !is_near(tree));
    [near.collect(), far.collect()]
}
