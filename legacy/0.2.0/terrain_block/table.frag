// The block's shadow. The nearer a ray to the sun passes to the block, the darker its start.

#include "hook/light.glsl"
#include "stage/land.glsl"

uniform vec3 table_colour;

in vec3 position;

out vec4 pixel;

const int STEPS = 32;

// How far a point is outside the block's outline, from above. It is negative inside.
float beyond_rim(vec3 point) {
    vec2 beyond = (abs(place_of(point) - 0.5) - 0.5) * land_size.xz;
    return length(max(beyond, 0.0)) + min(max(beyond.x, beyond.y), 0.0);
}

float sunshine() {
    // The walk starts where the ray could first meet the block, and ends above its highest point.
    float first = 0.8 * beyond_rim(position);
    float last = (land_corner.y + land_size.y - position.y) / max(to_sun.y, 0.05);

    float light = 1.0;
    for (int walked = 1; walked <= STEPS && first < last; ++walked) {
        float share = float(walked) / float(STEPS);
        float travelled = mix(first, last, share * share);
        vec3 point = position + to_sun * travelled;

        vec2 place = clamp(place_of(point), 0.0, 1.0);
        float clearance = max(point.y - position_of(place, level_at(place)).y, beyond_rim(point));
        light = min(light, smooth_ramp(-1.0, 1.0, clearance / (0.09 * travelled)));
    }
    return light;
}

void main() {
    // Close by, the block hides half of the sky too.
    float open_sky = 1.0 - 0.4 * exp(-45.0 * beyond_rim(position) / max(land_size.x, land_size.z));
    pixel = vec4(table_colour * mix(vec3(0.6, 0.63, 0.7), vec3(1.0), sunshine()) * open_sky, 1.0);
}
