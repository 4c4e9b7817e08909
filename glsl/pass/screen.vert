// The vertex shader of a pass over the screen that has none of its own.

layout(location = 0) in vec3 screen_position;

out vec2 uv; // from 0 at the lower left corner to 1 at the upper right

void main() {
    uv = 0.5 * screen_position.xy + 0.5;

    // On the far plane: with the depth test on, the pass shows only where the sky does.
    gl_Position = vec4(screen_position.xy, 1.0, 1.0);
}
