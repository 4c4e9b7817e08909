// The block's shadow, by ray marching: the nearer a ray to the sun passes to the block, the darker its start.

#include "common/terrain.glsl"
#include "hook/lighting.glsl"

uniform vec3 table_colour;

in vec3 world_position;

out vec4 frag_colour;

const int STEPS = 32;

// The signed distance from the block's outline, seen from above.
float rim_distance(vec3 point) {
    vec2 beyond = (abs(world_to_map(point) - 0.5) - 0.5) * terrain_size.xz;
    return length(max(beyond, 0.0)) + min(max(beyond.x, beyond.y), 0.0);
}

// The penumbra is the least ratio of clearance to distance (Quilez, "Soft Shadows in Raymarched SDFs").
float soft_shadow() {
    // The march starts where the ray could first meet the block, and ends above its highest point.
    float first = 0.8 * rim_distance(world_position);
    float last = (terrain_origin.y + terrain_size.y - world_position.y) / max(to_sun.y, 0.05);

    float light = 1.0;
    for (int number = 1; number <= STEPS && first < last; ++number) {
        float t = float(number) / float(STEPS);
        float travelled = mix(first, last, t * t);
        vec3 point = world_position + to_sun * travelled;

        vec2 map_uv = clamp(world_to_map(point), 0.0, 1.0);
        float clearance = max(point.y - map_to_world(map_uv, height_at(map_uv)).y, rim_distance(point));
        light = min(light, smooth_ramp(-1.0, 1.0, clearance / (0.09 * travelled)));
    }
    return light;
}

void main() {
    // Ambient occlusion: close by, the block hides half of the sky too.
    float sky = 1.0 - 0.4 * exp(-45.0 * rim_distance(world_position) / max(terrain_size.x, terrain_size.z));
    frag_colour = vec4(table_colour * mix(vec3(0.6, 0.63, 0.7), vec3(1.0), soft_shadow()) * sky, 1.0);
}
