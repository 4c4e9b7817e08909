// A point of the strip round the rim.

#include "common/camera.glsl"

layout(location = 0) in vec3 corner;
layout(location = 1) in vec3 outwards;

out vec3 world_position;
out vec3 normal;

void main() {
    world_position = corner;
    normal = outwards;
    gl_Position = view_projection * vec4(world_position, 1.0);
    write_clip_distance(world_position);
}
