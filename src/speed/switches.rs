//! A switch for each speed-up.

use crate::setting::settings;

settings! {
    /// Speed-ups. Only those that say so change the picture. `bench --baseline` keeps only those that the original had.
    pub struct Speed {
        /// Skip cells outside the view.
        Live frustum_culling: bool = true;
        /// Skip the mesh terrain's cells where their boxes are hidden behind nearer things.
        Live occlusion_queries: bool = true;
        /// Give each cell a query and a draw call of its own, as the original does; otherwise a few large groups share them.
        Live query_each_cell: bool = false;
        /// Use occlusion queries while the camera moves, not only while it is still.
        Live occlusion_while_moving: bool = true;
        /// Leave occlusion queries off for a while when they hide little.
        Live rest_futile_queries: bool = true;
        /// Skip cells that lie behind hills.
        Setup horizon_culling: bool = true;
        /// Flush often on a software renderer, so that it fills pixels while it sets up the next triangles.
        Live early_flush: bool = true;
        /// Draw the nearest cells first, so that the depth test cuts overdraw.
        Live near_cells_first: bool = true;
        /// Draw the tufts inside a cell nearest first too.
        Live near_items_first: bool = true;
        /// Draw grass and trees before the terrain, whose cells they can then hide.
        Live grass_first: bool = true;
        /// Skip the ground under boundless waves, which are opaque.
        Live hide_deep_bed: bool = true;
        /// Leave out distant tufts that others cover. It changes a few pixels.
        Live thin_far_grass: bool = true;
        /// Draw only the part of a reflection that the water shows, culled for its own view.
        Live trim_reflection: bool = true;
        /// Copy the frame into the refraction target rather than draw the scene again.
        Live reuse_frame: bool = true;
        /// Draw the sky last, only where nothing covers it.
        Live sky_last: bool = true;
        /// Give each instance of the cell terrain a row of points rather than one.
        Live batch_points: bool = true;
        /// Cut the empty parts off grass quads; on a GPU, only off near vertex-buffer tufts. It changes single pixels.
        Live trim_grass: bool = true;
        /// Let a software renderer trim the geometry grass too, by a second geometry shader in place of `tuft.geom`.
        Setup trimming_shader: bool = true;
        /// Draw what lies beyond the shadow map and the ground's detail with shaders that lack those.
        Setup distant_shaders: bool = true;
        /// Leave out of the shadow map whatever casts its shadow out of sight.
        Live cull_casters: bool = true;
        /// Keep both of the snow's noises in one texture, so that one fetch reads the two. It changes pixels by rounding.
        Setup paired_noise: bool = true;
        /// Have a software renderer decode compressed textures once, not for each fetch.
        Setup unpack_textures: bool = true;
    }
}
