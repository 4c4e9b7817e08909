// The terrain's normal: derived from the heightmap, or read from a normal map as the original does.

#include "stage/land.glsl"

#ifndef NORMAL_MAP
vec3 normal_at(vec2 place) {
    return relief_at(place).normal;
}
#else
uniform sampler2D normal_map;
uniform bool top_row_first;
uniform bool raw_normals; // a quirk: the colours as they are

vec3 normal_at(vec2 place) {
    vec3 texel = texture(normal_map, vec2(place.x, top_row_first ? 1.0 - place.y : place.y)).rgb;

    // The picture is z-up, with green towards its top.
    vec3 decoded = (texel * 2.0 - 1.0).xzy * vec3(1.0, 1.0, top_row_first ? -1.0 : 1.0);
    return normalize(raw_normals ? texel : decoded);
}
#endif
