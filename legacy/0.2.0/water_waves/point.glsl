// One point of the sea: a place on the flat patch, lifted onto the waves.

#include "water_waves/waves.glsl"

// A quirk: the original takes its differences over a whole map's width.
vec3 coarse_normal(vec2 place) {
    vec3 along_x = sin(wave_angles(place - vec2(1.0, 0.0))) - sin(wave_angles(place + vec2(1.0, 0.0)));
    vec3 along_z = sin(wave_angles(place - vec2(0.0, 1.0))) - sin(wave_angles(place + vec2(0.0, 1.0)));
    return normal_from(land_size.y * wave_height * vec2(dot(AMPLITUDES, along_x), dot(AMPLITUDES, along_z)));
}

void emit_point(vec2 place) {
    float level = wave_level(place);
    vec3 position = position_of(place, level);

    sea.place = place;
    sea.level = level;
    sea.ground_level = level_at(place);
    sea.normal = coarse_normal(place);
    sea.from_eye = normalize(position - land_corner - eye); // a quirk: the map's offset is forgotten
    emit_position(position);
}
