// One level quad, which remembers where on the screen it lands.

#include "common/view.glsl"

layout(location = 0) in vec2 corner; // 0 or 1 along x and z

uniform vec2 area_min;
uniform vec2 area_max;
uniform float surface_height;
uniform float ripple_tiling;
uniform vec2 ripple_scroll;

out vec3 position;
out vec4 projected;
out vec2 ripple_uv;

void main() {
    position = vec3(mix(area_min, area_max, corner), surface_height).xzy;
    ripple_uv = corner.yx * ripple_tiling + ripple_scroll;
    emit_position(position);
    projected = gl_Position;
}
