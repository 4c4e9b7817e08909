// The sum of sines, and what the stages hand on.

#include "common/land.glsl"
#include "common/light.glsl"

uniform float water_level;
uniform float wave_height;
uniform float wave_frequency;
uniform vec3 wave_phases;

VARYING Sea {
    vec2 place;
    float level;
#ifndef PER_PIXEL
    float ground_level;
    vec3 normal;
    vec3 from_eye;
#endif
} sea;

const vec3 AMPLITUDES = vec3(1.0, 0.1, 0.2);

// One wave runs along the diagonal, one along z and one along x.
vec3 wave_angles(vec2 place) {
    return wave_frequency * vec3(place.x + place.y - 1.0, 2.0 * (place.y - 1.0), 1.5 * (place.x - 1.0)) + wave_phases;
}

// The patches of the open sea are too coarse for the waves, so those die down beyond the map.
float swell_at(vec2 place) {
    vec2 outside = abs(place - 0.5) - 0.5;
    return wave_height * (1.0 - ramp(0.0, 0.6, max(outside.x, outside.y)));
}

float wave_level(vec2 place) {
    return water_level + swell_at(place) * dot(AMPLITUDES, sin(wave_angles(place)));
}

#ifndef FRAGMENT_STAGE
void emit_point(vec2 place) {
    sea.place = place;
    sea.level = wave_level(place);
    vec3 position = position_of(place, sea.level);
#ifndef PER_PIXEL
    // As the original has it: differences over a whole map's width, and a view that forgets the map's offset.
    vec3 x = sin(wave_angles(place - vec2(1.0, 0.0))) - sin(wave_angles(place + vec2(1.0, 0.0)));
    vec3 z = sin(wave_angles(place - vec2(0.0, 1.0))) - sin(wave_angles(place + vec2(0.0, 1.0)));
    sea.normal = normal_from(land_size.y * wave_height * vec2(dot(AMPLITUDES, x), dot(AMPLITUDES, z)));
    sea.from_eye = normalize(position - land_corner - eye);
    sea.ground_level = level_at(place);
#endif
    emit_position(position);
}
#endif
