// The terrain's normal: derived from the heightmap, or read from a normal map as the original does.

#include "common/terrain.glsl"

#ifndef NORMAL_MAP
vec3 normal_at(vec2 map_uv) {
    return sample_terrain(map_uv).normal;
}
#else
uniform sampler2D authored_normal_map;
uniform bool top_row_first;
uniform bool raw_normals; // a quirk: the colours as they are

vec3 normal_at(vec2 map_uv) {
    vec3 texel = texture(authored_normal_map, vec2(map_uv.x, top_row_first ? 1.0 - map_uv.y : map_uv.y)).rgb;

    // The map is z-up, with green towards its top.
    vec3 decoded = (texel * 2.0 - 1.0).xzy * vec3(1.0, 1.0, top_row_first ? -1.0 : 1.0);
    return normalize(raw_normals ? texel : decoded);
}
#endif
