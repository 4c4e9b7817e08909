// The terrain's maps. A `map_uv` runs from 0 to 1 over the map; a `height` is normalised, so that 1 is terrain_size.y.

#include "common/maths.glsl"
#include "hook/float_filter.glsl"

uniform vec3 terrain_origin;
uniform vec3 terrain_size;
uniform vec4 map_uv_transform; // a scale and an offset
uniform sampler2D height_map;
uniform sampler2D terrain_normal_map; // the normal's x and z, flow accumulation, and noise

vec3 map_to_world(vec2 map_uv, float height) {
    return terrain_origin + vec3(map_uv.x, height, map_uv.y) * terrain_size;
}

vec2 world_to_map(vec3 position) {
    return (position.xz - terrain_origin.xz) / terrain_size.xz;
}

bool is_on_map(vec2 map_uv) {
    return map_uv == clamp(map_uv, 0.0, 1.0);
}

// Coordinates that span the map's width once, and stay square on a map that is not.
vec2 square_uv(vec2 map_uv) {
    return map_uv * terrain_size.xz / terrain_size.x;
}

// The map's rim lies at the centres of the outermost texels, half a texel inside 0 and 1.
vec2 texel_centred(vec2 map_uv) {
#ifdef MIRRORED_TERRAIN
    map_uv = 1.0 - abs(1.0 - abs(map_uv));
#endif
    return map_uv * map_uv_transform.xy + map_uv_transform.zw;
}

#ifdef MIRRORED_TERRAIN
uniform float mirror_plain;

// The fraction of its height above the plain that the ground keeps: all of it on the map, less further out.
float height_falloff(vec2 map_uv) {
    return 1.0 - 0.72 * smooth_ramp(0.0, 0.4, length(max(abs(map_uv - 0.5) - 0.5, 0.0)));
}
#endif

// Where mirror images surround the map, they sink towards a plain. The map itself keeps its height.
float flatten_beyond_map(float height, vec2 map_uv) {
#ifdef MIRRORED_TERRAIN
    height -= (1.0 - height_falloff(map_uv)) * max(height - mirror_plain, 0.0);
#endif
    return height;
}

float height_at(vec2 map_uv) {
    return flatten_beyond_map(texture_bilinear(height_map, texel_centred(map_uv)), map_uv);
}

float ground_y_under(vec3 position) {
    return terrain_origin.y + height_at(world_to_map(position)) * terrain_size.y;
}

struct TerrainSample {
    vec3 normal;
    float flow;  // flow accumulation: how much rain drains through here
    float noise; // of low frequency
};

TerrainSample sample_terrain(vec2 map_uv) {
    vec4 texel = texture(terrain_normal_map, texel_centred(map_uv));
    vec2 normal_xz = texel.xy * 2.0 - 1.0;
#ifdef MIRRORED_TERRAIN
    normal_xz *= 1.0 - 2.0 * step(0.5, abs(map_uv - 0.5));
#endif
    return TerrainSample(normal_from_xz(normal_xz), texel.z, texel.w);
}
