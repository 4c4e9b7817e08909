// The mesh was built in world space on the CPU, so the vertex shader has only to project it.

#include "common/surface.glsl"

layout(location = 0) in vec3 vertex_position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 map_uv;  // from 0 to 1 over the map
layout(location = 3) in float height; // normalised: a fraction of the terrain's height

void main() {
    vec3 position = vertex_position;
    pass_surface(position, normal, map_uv, height); // the varyings; fog, snow and clipping are other lessons' stories

    // From world space to clip space. The rasteriser does the perspective divide.
    gl_Position = view_projection * vec4(position, 1.0);
}
