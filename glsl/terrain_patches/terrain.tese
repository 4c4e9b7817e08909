// The evaluation shader runs once for each vertex that the tessellator makes.

#include "common/lerp.glsl"
#include "common/surface.glsl"
#include "common/terrain.glsl"
#include "terrain_patches/normal.glsl"

// SPACING is equal_spacing, or fractional_even_spacing where levels go by distance: new vertices then slide out of
// old ones as the level grows, so nothing pops.
layout(quads, SPACING, ccw) in;

in vec4 corner[]; // map_uv in x and z

void main() {
    // The tessellator gives only (u, v). Interpolate the patch's corners bilinearly to get a point of the map.
    vec2 bottom = lerp(corner[0].xz, corner[1].xz, gl_TessCoord.x);
    vec2 top = lerp(corner[3].xz, corner[2].xz, gl_TessCoord.x);
    vec2 map_uv = lerp(bottom, top, gl_TessCoord.y);

    // Displacement mapping (Cook, "Shade Trees", 1984): raise it by the height map.
    float height = texture(height_map, texel_centred(map_uv)).r;
    height = flatten_beyond_map(height, map_uv);
    vec3 position = terrain_origin + vec3(map_uv.x, height, map_uv.y) * terrain_size;

    pass_surface(position, normal_at(map_uv), map_uv, height); // fog, snow and clipping: other lessons' stories
    surface.tess_level = gl_TessLevelInner[0];
    gl_Position = view_projection * vec4(position, 1.0);
}
