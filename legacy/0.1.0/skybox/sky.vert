// A corner's position is also the direction to look up.

layout(location = 0) in vec3 corner;

uniform mat4 cube_to_clip;
uniform mat3 lookup_turn;

out vec3 direction;

void main() {
    direction = lookup_turn * corner;
    // z = w makes depth 1, the far plane: the sky shows only where nothing else has been drawn.
    gl_Position = (cube_to_clip * vec4(corner, 1.0)).xyww;
#ifdef CLIPPING
    gl_ClipDistance[0] = 1.0;
#endif
}
