// map_uv runs on past 0 and 1, so the ground's textures carry on from the map without a seam.

#include "common/surface.glsl"
#include "common/terrain.glsl"

layout(location = 0) in vec3 vertex_position;
layout(location = 1) in vec3 normal;

void main() {
    vec3 position = vertex_position;
    float height = (position.y - terrain_origin.y) / terrain_size.y;

    pass_surface(position, normal, world_to_map(position), height);
    gl_Position = view_projection * vec4(position, 1.0);
}
