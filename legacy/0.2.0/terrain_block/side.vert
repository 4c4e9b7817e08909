// A point of the strip round the rim.

#include "stage/view.glsl"

layout(location = 0) in vec3 corner;
layout(location = 1) in vec3 outwards;

out vec3 position;
out vec3 normal;

void main() {
    position = corner;
    normal = outwards;
    emit_position(position);
}
