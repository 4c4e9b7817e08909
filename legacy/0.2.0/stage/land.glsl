// The land. A place is a position on the map in 0..1; a level is a height as a fraction of land_size.y.

#include "stage/maths.glsl"
#include "hook/float_filter.glsl"

uniform vec3 land_corner;
uniform vec3 land_size;
uniform vec4 to_texels; // scale and offset from a place to texture coordinates
uniform sampler2D level_map;
uniform sampler2D relief_map;

vec3 position_of(vec2 place, float level) {
    return land_corner + vec3(place.x, level, place.y) * land_size;
}

vec2 place_of(vec3 position) {
    return (position.xz - land_corner.xz) / land_size.xz;
}

bool is_on_map(vec2 place) {
    return place == clamp(place, 0.0, 1.0);
}

// Coordinates that span the map's width once and stay square on a map that is not.
vec2 square(vec2 place) {
    return place * land_size.xz / land_size.x;
}

vec2 map_coordinates(vec2 place) {
#ifdef MIRRORED_LAND
    place = 1.0 - abs(1.0 - abs(place));
#endif
    return place * to_texels.xy + to_texels.zw;
}

#ifdef MIRRORED_LAND
uniform float mirror_plain;

// The share of its height above the plain that the ground keeps: all of it on the map, less further out.
float kept_height(vec2 place) {
    return 1.0 - 0.72 * smooth_ramp(0.0, 0.4, length(max(abs(place - 0.5) - 0.5, 0.0)));
}
#endif

float level_at(vec2 place) {
    float level = filtered(level_map, map_coordinates(place));
#ifdef MIRRORED_LAND
    level -= (1.0 - kept_height(place)) * max(level - mirror_plain, 0.0);
#endif
    return level;
}

// The height of the ground under a point.
float ground_under(vec3 position) {
    return land_corner.y + level_at(place_of(position)) * land_size.y;
}

struct Relief {
    vec3 normal;
    float flow;    // how much rain drains through here
    float patches; // broad noise
};

Relief relief_at(vec2 place) {
    vec4 texel = texture(relief_map, map_coordinates(place));
    vec2 tilt = texel.xy * 2.0 - 1.0;
#ifdef MIRRORED_LAND
    tilt *= 1.0 - 2.0 * step(0.5, abs(place - 0.5));
#endif
    return Relief(normal_from(tilt), texel.z, texel.w);
}
