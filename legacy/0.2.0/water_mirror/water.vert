// The water is quite flat. Its only other point is the tip of the pyramid that surrounds a diver.

#include "stage/view.glsl"

layout(location = 0) in vec3 corner;

uniform vec2 area_min;
uniform vec2 area_max;
uniform float water_height;

out vec3 position;
out float below;

void main() {
    position = vec3(mix(area_min, area_max, corner.xz), water_height + 0.5 * corner.y * (area_max.x - area_min.x)).xzy;
    below = -corner.y;
    emit_position(position);
}
