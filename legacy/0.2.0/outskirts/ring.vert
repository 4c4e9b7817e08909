// A place runs on past 0 and 1, so the ground's textures carry on from the map without a seam.

#include "stage/land.glsl"
#include "stage/surface.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;

void main() {
    float level = (position.y - land_corner.y) / land_size.y;
    emit_surface(position, normal, place_of(position), level);
}
