// One end of a coloured line.

#include "stage/view.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 colour;

out vec3 ink;

void main() {
    ink = colour;
    emit_position(position);
}
