// The sum of sines, and what the stages hand on.

#include "stage/land.glsl"
#include "hook/light.glsl"

uniform float water_level;
uniform float wave_height;
uniform float wave_frequency;
uniform vec3 wave_phases;

VARYING Sea {
    vec2 place;
    float level;
    float ground_level;
    vec3 normal;
    vec3 from_eye;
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
