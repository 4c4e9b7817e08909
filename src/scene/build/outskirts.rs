//! The outskirts, with maps, ground and light of their own in place of the map's.

use super::part::{self, Part, Site};
use super::{defines, distance, land_maps, lighting};
use crate::common::land_maps::{Edge, LandMaps};
use crate::common::{BuildContext, Draw, View};
use crate::gl::{Program, Texture};
use crate::land::Land;
use crate::land::forest::{Tree, Woods};
use crate::scene::file::settings::Settings;
use crate::speed::culling::Culler;
use crate::technique::daylight::{self, Daylight};
use crate::technique::outskirts::{self, land};
use crate::technique::{sky_dome, skybox};
use anyhow::Result;
use glam::{Vec2, Vec3Swizzles};
use std::{cell::RefCell, f32::consts::TAU, rc::Rc};

/// How far beyond the rim the woods are as dense as the map's, as a fraction of the map's longer side.
const WOODED: f32 = 0.25;

struct Outskirts {
    rings: outskirts::Outskirts,
    /// The sectors that a view may show. It is kept, so that a frame allocates nothing.
    visible: RefCell<Vec<usize>>,
    map: Rc<Land>,
    maps: LandMaps,
    ground: Option<Box<dyn Part>>,
    daylight: Option<Daylight>,
    /// The sky that they fade into, if it is a cube map.
    horizon: Option<Rc<Texture>>,
}

pub fn build(context: &mut BuildContext, all: &Settings, site: &mut Site) -> Result<Box<dyn Part>> {
    let map = context.land.clone();
    let side = (2 * map.height_map.columns.max(map.height_map.rows)).clamp(16, context.quality.pick(512, 768, 1024));
    let side = side.min(all.outskirts.resolution as usize);
    let shore = all.water.level + 0.01;
    let shape = outskirts::Settings { haze: 0.0, ..all.outskirts.clone() };
    let key = format!("{} {shape:?} {side} {shore}", context.land_key);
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
    let defines = defines::of(&own, context.gpu.capabilities());

    let picture = &all.sky_picture;
    let load_sky = || picture.load(context, "sky.picture", all.skybox.filter, skybox::cube_map);
    let horizon = all.uses(&skybox::TECHNIQUE).then(load_sky).transpose()?;

    context.on_land((&outer, &key), &own, defines, |context| {
        let woods = all.trees.enabled.then(|| all.trees.woods(all.water.level));
        let woods_key = format!("{key} {woods:?}");
        let plant = |_: &mut _| Ok(woods.map(|woods| carry_on(&woods, &map, &outer)).unwrap_or_default());
        let [near, far] = &*context.loader.cached(&woods_key, plant)?;

        // A texel of their light map is wider than a crown, so a few trees shade as much as all should.
        let shading = Rc::new(near.iter().step_by(5).chain(far.iter().step_by(2)).copied().collect());

        let bake = || lighting::bake_daylight(context, all, &shading, &woods_key, side);
        let daylight = all.uses(&daylight::TECHNIQUE).then(bake).transpose()?;

        site.outer_trees = [&near[..], far].concat();
        site.floor = Some(context.loader.cached(("floor", &key), |_| Ok(land::over(&outer)))?);
        let has_distance = distance::beyond_detail(all, map.size.x).is_some();
        let ground = own.ground_technique().and_then(|ground| ground.build);
        Ok(Box::new(Outskirts {
            rings: context.with_distant_builds(has_distance, |context| {
                outskirts::Outskirts::new(context, &map, context.ground)
            })?,
            visible: RefCell::default(),
            maps: land_maps::build(context, &own, &map)?.seen_from(&map),
            map,
            ground: ground.map(|build| build(context).map(part::plain)).transpose()?,
            daylight,
            horizon,
        }) as Box<dyn Part>)
    })
}

impl Part for Outskirts {
    fn update(&mut self, view: &View, _: &Settings) -> Result<()> {
        self.daylight
            .as_mut()
            .map_or(Ok(()), |daylight| daylight.update(view))
    }

    fn draw(&self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        let sectors = &self.rings.sectors;
        let mut visible = self.visible.borrow_mut();
        visible.clear();
        visible.extend((0..sectors.len()).filter(|&sector| culler.may_see(sectors[sector].bounds)));
        if visible.is_empty() {
            return Ok(());
        }

        let with_own_maps = |program: &Program, seen: &View| {
            (view.shared)(program, seen);
            self.maps.apply(program);
            if let Some(ground) = &self.ground {
                ground.apply(program, seen, all);
            }
            program.set("canopy_occlusion", 0.0);
            if let Some(daylight) = &self.daylight {
                program.texture("light_map", &daylight.light_map);
            }
        };

        // Sectors that follow each other round a band take one call.
        let runs = visible
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| run[0]..=run[run.len() - 1]);
        let far = distance::in_view(view, distance::beyond_detail(all, self.map.size.x));
        let is_distant = visible
            .iter()
            .all(|&sector| sectors[sector].bounds.distance(view.lod_origin) >= far);
        self.rings
            .draw(&View { shared: &with_own_maps, is_distant, ..*view }, runs);
        Ok(())
    }

    /// Everything fades into whatever the sky shows at the horizon.
    fn apply(&self, program: &Program, view: &View, all: &Settings) {
        let has_dome = all.uses(&sky_dome::TECHNIQUE);
        let colour = if has_dome { all.dome.haze } else { all.frame.background };
        outskirts::apply_haze(program, view, &all.outskirts, &self.map, colour);
        if let Some(sky) = &self.horizon {
            program.texture("horizon_sky", sky);
            program.set("horizon_rotation", all.skybox.sky_rotation());
        }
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

    let near = woods.plant(&outer.part(map.origin.xz() - width, map.size.xz() + 2.0 * width), Some(map));
    let near = near.into_iter().filter(is_near);
    let far = woods
        .plant_roughly(outer, map)
        .into_iter()
        .filter(|tree| !is_near(tree));
    [near.collect(), far.collect()]
}
