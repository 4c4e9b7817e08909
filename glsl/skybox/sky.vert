// The cube is centred on the camera, so a corner's position is also the direction to look up.

#include "hook/clip.glsl"

layout(location = 0) in vec3 position;

uniform mat4 sky_view_projection; // the projection, times the view without its translation
uniform mat3 sky_rotation;

out vec3 direction;

void main() {
    direction = sky_rotation * position;

    // With z = w the perspective divide gives depth 1, the far plane: the sky shows only where nothing else is.
    vec4 clip_position = sky_view_projection * vec4(position, 1.0);
    gl_Position = clip_position.xyww;

    never_clip();
}
