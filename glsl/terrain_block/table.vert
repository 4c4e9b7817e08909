// A square that reaches one map beyond each side of the block.

#include "common/camera.glsl"
#include "common/terrain.glsl"

layout(location = 0) in vec2 corner;

uniform float base;

out vec3 world_position;

void main() {
    vec2 extent = vec2(max(terrain_size.x, terrain_size.z)) / terrain_size.xz;
    world_position = map_to_world(0.5 + (corner - 0.5) * extent, 0.0);
    world_position.y = base;
    gl_Position = view_projection * vec4(world_position, 1.0);
    write_clip_distance(world_position);
}
