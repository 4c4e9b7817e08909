// The cube is centred on the eye, so a corner's position is also the direction to look up.

#include "hook/clip.glsl"

layout(location = 0) in vec3 corner;

uniform mat4 cube_to_clip;
uniform mat3 lookup_turn;

out vec3 direction;

void main() {
    direction = lookup_turn * corner;

    // z = w makes the depth 1, the far plane: the sky shows only where nothing else has been drawn.
    vec4 projected = cube_to_clip * vec4(corner, 1.0);
    gl_Position = projected.xyww;
    never_clip_vertex();
}
