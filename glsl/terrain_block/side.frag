// A cut through the ground: soil over beds of rock, and any water above them.

#include "common/terrain.glsl"
#include "hook/lighting.glsl"

uniform vec3 side_colour;
uniform float base;
uniform float water_top;

in vec3 world_position;
in vec3 normal;

out vec4 frag_colour;

void main() {
    vec2 map_uv = world_to_map(world_position);
    float ground = map_to_world(map_uv, height_at(map_uv)).y;
    float depth = (ground - world_position.y) / terrain_size.x;

    // The beds follow the ground a little, and the block darkens towards the table.
    float bed = (world_position.y - 0.35 * ground) / terrain_size.x;
    float tone = 1.0 + 0.035 * sin(700.0 * bed) + 0.045 * sin(270.0 * bed + 1.0) + 0.02 * sin(1900.0 * bed);
    vec3 colour = side_colour * tone * mix(0.62, 1.0, ramp(0.001, 0.004, depth));
    colour *= mix(0.8, 1.0, ramp(0.0, 0.03, (world_position.y - base) / terrain_size.x));

    if (depth < 0.0 && world_position.y <= water_top) {
        float water_depth = (water_top - world_position.y) / terrain_size.x;
        colour = mix(vec3(0.2, 0.55, 0.68), vec3(0.07, 0.27, 0.45), ramp(0.0, 0.02, water_depth));
    }
    frag_colour = vec4(colour * (0.68 + 0.5 * max(dot(normal, to_sun), 0.0)), 1.0);
}
