// The mesh was built in world space on the CPU, so there is nothing left to do here.

#include "stage/surface.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 place;
layout(location = 3) in float level;

void main() {
    emit_surface(position, normal, place, level);
}
