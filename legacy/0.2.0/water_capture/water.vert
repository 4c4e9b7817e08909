// One level quad, which remembers where on the screen it lands.

#include "stage/view.glsl"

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
    vec2 point = mix(area_min, area_max, corner);
    position = vec3(point.x, surface_height, point.y);
    ripple_uv = corner.yx * ripple_tiling + ripple_scroll;
    emit_position(position);

    // The division by w has to wait for the fragment shader: its result is not linear across the quad.
    projected = gl_Position;
}
