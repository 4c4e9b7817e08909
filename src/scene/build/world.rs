//! Builds the techniques that a scene uses.

use super::part::{self, Part, Site};
use super::{
    boulders, clouds, debug_lines, deep_bed, grass, land_maps, lighting, models::CulledModels, outskirts, snow,
    terrain, trees, water_capture, water_mirror, water_waves,
};
use crate::common::{
    Bounds, BuildContext, Channels, Loader, Technique, View, land_maps::LandMaps, models, standard_uniforms,
};
use crate::gl::{Program, Texture, own_uniforms::OwnUniform};
use crate::land::Land;
use crate::pass::{
    schedule::{Anchor, LAST},
    user_passes::UserPasses,
};
use crate::scene::file::scene::Scene;
use crate::scene::file::settings::{SHOWN, Settings};
use crate::scene::list;
use crate::technique::water_mirror::apply_underwater_fog;
use anyhow::{Context, Result, bail};
use glam::{Mat4, Vec2};
use std::rc::Rc;

pub struct World {
    pub land: Rc<Land>,
    /// A land that lies nowhere below the outskirts, for a camera to keep above.
    pub floor: Option<Rc<Land>>,
    maps: LandMaps,
    /// All that a frame knows of the scene's techniques.
    pub parts: Vec<(&'static Technique, Box<dyn Part>)>,
    pub user_passes: UserPasses,
    /// For the samplers that a user has added to our shaders, if there are any.
    noise: Option<Rc<Texture>>,
}

impl World {
    pub fn new(context: &mut BuildContext, scene: &Scene) -> Result<Self> {
        let all = &scene.settings;
        let land = context.land.clone();
        let maps = land_maps::build(context, all, &land)?;

        let woods = all.trees.enabled.then(|| all.trees.woods(all.water.level));
        let forest_key = format!("{} {woods:?}", context.land_key);
        let plant = |_: &mut Loader| Ok(woods.map(|woods| woods.plant(&land, None)).unwrap_or_default());
        let forest = context.loader.cached(&forest_key, plant)?;
        if all.trees.enabled && forest.is_empty() && !scene.is_guessed {
            let notice = "no tree grows here; see trees.height, trees.cover, trees.line and trees.steepest";
            context.loader.cache.notices.push(notice.into());
        }

        let models = models::Models::new(context, &scene.models, all.snow.is_on())?;
        let model_boxes = models.bounds.clone();
        let has_ground = all.terrain.enabled || scene.models.is_empty();
        let ground = has_ground.then(|| Bounds::of_land(&land, Vec2::ZERO, Vec2::ONE));
        let solids = Bounds::joined(ground.iter().chain(&model_boxes).copied());

        let mut site = Site {
            forest,
            forest_key,
            solids,
            outer_trees: Vec::new(),
            floor: None,
            cells: Vec::new(),
        };
        let mut parts: Vec<(&Technique, Box<dyn Part>)> = Vec::new();
        for technique in all.techniques() {
            parts.push((technique, build(technique, context, all, &mut site)?));
        }

        // These have no section: a scene's tables and its debug settings ask for them.
        if !scene.models.is_empty() {
            parts.push((&models::TECHNIQUE, Box::new(CulledModels::new(models))));
        }
        parts.extend(debug_lines::build(context, all, site.cells, model_boxes)?);

        let has_samplers = |program: &Program| !program.is_pass() && program.own.iter().any(OwnUniform::is_opaque);
        let needs_noise = context.loader.cache.programs().any(has_samplers);
        let noise = needs_noise.then(|| context.noise()).transpose()?;

        let mut world = Self {
            land,
            floor: site.floor,
            maps,
            parts,
            user_passes: UserPasses::default(),
            noise,
        };
        world.user_passes = world.build_user_passes(context, scene).context(scene.name.clone())?;
        Ok(world)
    }

    /// A user's pass may follow any technique's, and the scene's own techniques say which "water" is meant.
    fn build_user_passes(&self, context: &mut BuildContext, scene: &Scene) -> Result<UserPasses> {
        let techniques = self.parts.iter().map(|(technique, _)| *technique);
        let techniques = techniques.chain(list::techniques()).chain([&models::TECHNIQUE]);
        let anchors: Vec<Anchor> = techniques.flat_map(|technique| technique.passes).copied().collect();

        let present: Vec<&str> = SHOWN
            .iter()
            .copied()
            .filter(|name| self.texture(name).is_some())
            .collect();
        let passes = UserPasses::new(context, &scene.passes, &anchors, &present, &SHOWN)?;

        let is_drawn = |anchor: &Anchor| {
            self.parts
                .iter()
                .any(|(technique, _)| technique.passes.contains(anchor))
        };
        for pass in passes
            .list
            .iter()
            .filter(|pass| pass.anchor != LAST && !is_drawn(&pass.anchor))
        {
            let (name, after) = (&pass.table.name, pass.anchor.1);
            context
                .loader
                .cache
                .notices
                .push(format!("pass {name}: this scene has no {after}, so it is drawn where that would be"));
        }
        Ok(passes)
    }

    /// Tells the view where the water is, and lets each technique follow the view.
    pub fn update(&mut self, view: &mut View, all: &Settings) -> Result<()> {
        let mut surfaces = self
            .parts
            .iter()
            .filter_map(|(_, part)| part.surface_height(view, &self.land, all));
        view.diving_under = surfaces.find(|&height| view.eye.y - view.near_corner() < height);
        for (_, part) in &mut self.parts {
            part.update(view, all)?;
        }
        view.mirror_height = self.parts.iter().find_map(|(_, part)| part.mirror_height(all));
        self.user_passes.begin_frame(view)
    }

    /// Sets whichever of the shared uniforms `program` has. `camera` is the view matrix of the frame's own view.
    pub fn apply(&self, program: &Program, view: &View, all: &Settings, camera: Mat4) {
        // A pass sets its own.
        if !program.own.is_empty() && !program.is_pass() {
            standard_uniforms::apply(program, view, Mat4::IDENTITY);
            if let Some(noise) = &self.noise {
                program.own.iter().for_each(|own| program.own_texture(own, noise));
            }
        }

        self.maps.apply(program);
        program.set("water_surface", self.land.world_height(all.water.level));
        program.set("mirror_plain", all.terrain.mirror_plain);
        program.set("has_trees", all.trees.enabled);
        all.sun.apply(program, camera);
        all.wind.apply(program, view.clock);
        apply_underwater_fog(program, &all.water, &all.mirror, &self.land);
        for (_, part) in &self.parts {
            part.apply(program, view, all);
        }
    }

    pub fn texture(&self, name: &str) -> Option<(&Texture, Channels)> {
        let declared = |textures: &[(&str, Channels)]| Some(textures.iter().find(|texture| texture.0 == name)?.1);
        if let Some(channels) = declared(&LandMaps::TEXTURES) {
            return Some((self.maps.texture(name), channels));
        }
        self.parts.iter().find_map(|(technique, part)| {
            let channels = declared(technique.textures)?;
            Some((part.texture(name)?, channels))
        })
    }
}

/// Speed is done to a technique from outside, so one that has speed-ups or fallbacks is built together with them.
fn build(technique: &Technique, context: &mut BuildContext, all: &Settings, site: &mut Site) -> Result<Box<dyn Part>> {
    if let Some(build) = technique.build {
        return build(context).map(part::plain);
    }
    match technique.section {
        "daylight" => lighting::daylight(context, all, site),
        "shadow_map" => lighting::shadow_map(context, all, site),
        "terrain.mesh" => terrain::mesh(context, all, site),
        "terrain.cells" => terrain::cells(context, all, site),
        "terrain.patches" => terrain::patches(context, all, site),
        "outskirts" => outskirts::build(context, all, site),
        "ground.highland.boulders" => boulders::build(context),
        "grass.tufts" => grass::tufts(context, all),
        "grass.geometry" => grass::geometry(context, all),
        "trees" => trees::build(context, all, site),
        "water.capture" => water_capture::build(context, all),
        "water.mirror" => water_mirror::build(context, all),
        "water.mirror.flat_deep_bed" => deep_bed::build(context, all),
        "water.waves" => water_waves::build(context, all),
        "clouds" => clouds::build(context, all),
        "snow" => snow::build(context, all, site),
        section => bail!("the technique of [{section}] declares no way to build it"),
    }
}
