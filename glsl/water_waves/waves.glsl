// The three waves' parameters, and the varyings that the stages share.

#include "common/terrain.glsl"
#include "hook/lighting.glsl"

uniform float water_level; // a normalised height
uniform float wave_height;
uniform float wave_frequency;
uniform vec3 wave_phases;

VARYING Sea {
    vec2 map_uv;
    float height;
    float ground_height;
    vec3 normal;
    vec3 incident; // the view ray
} sea;

const vec3 AMPLITUDES = vec3(1.0, 0.1, 0.2);

// One wave runs along the diagonal, one along z and one along x.
vec3 wave_angles(vec2 map_uv) {
    vec3 along = vec3(map_uv.x + map_uv.y - 1.0, 2.0 * (map_uv.y - 1.0), 1.5 * (map_uv.x - 1.0));
    return wave_frequency * along + wave_phases;
}

// `wave_height` on the map. The patches of the open sea are too coarse for the waves, so there they die down.
float swell_at(vec2 map_uv) {
    vec2 outside = abs(map_uv - 0.5) - 0.5;
    return wave_height * (1.0 - ramp(0.0, 0.6, max(outside.x, outside.y)));
}

#ifndef FRAGMENT_STAGE
// A quirk: the original takes its central differences over a whole map's width.
vec3 coarse_normal(vec2 map_uv) {
    vec3 along_x = sin(wave_angles(map_uv - vec2(1.0, 0.0))) - sin(wave_angles(map_uv + vec2(1.0, 0.0)));
    vec3 along_z = sin(wave_angles(map_uv - vec2(0.0, 1.0))) - sin(wave_angles(map_uv + vec2(0.0, 1.0)));
    return normal_from_xz(terrain_size.y * wave_height * vec2(dot(AMPLITUDES, along_x), dot(AMPLITUDES, along_z)));
}

// Writes a vertex's varyings and its clip distance.
void pass_sea(vec3 position, vec2 map_uv, float height) {
    sea.map_uv = map_uv;
    sea.height = height;
    sea.ground_height = height_at(map_uv);
    sea.normal = coarse_normal(map_uv);
    sea.incident = normalize(position - terrain_origin - view_position); // a quirk: the map's offset is forgotten
    write_clip_distance(position);
}
#endif
