// One end of a coloured line.

#include "common/camera.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 colour;

out vec3 line_colour;

void main() {
    line_colour = colour;
    gl_Position = view_projection * vec4(position, 1.0);
    write_clip_distance(position);
}
