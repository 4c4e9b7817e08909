// One point of the terrain, whichever route made it.

#include "common/land.glsl"
#include "common/surface.glsl"

#ifdef NORMAL_MAP
uniform sampler2D normal_map;
uniform bool raw_normals;
uniform bool top_row_first;

vec3 normal_at(vec2 place) {
    vec3 texel = texture(normal_map, vec2(place.x, top_row_first ? 1.0 - place.y : place.y)).rgb;
    // The picture is z-up, with green towards its top.
    vec3 decoded = (texel * 2.0 - 1.0).xzy * vec3(1.0, 1.0, top_row_first ? -1.0 : 1.0);
    return normalize(raw_normals ? texel : decoded);
}
#else
vec3 normal_at(vec2 place) {
    return relief_at(place).normal;
}
#endif

void emit_point(vec2 place, float tessellation) {
    float level = level_at(place);
    emit_surface(position_of(place, level), normal_at(place), place, level);
#ifdef SHOW_LEVELS
    surface.tessellation = tessellation;
#endif
}
