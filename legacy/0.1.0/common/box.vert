// A cell's box, for an occlusion query.

#include "common/view.glsl"

layout(location = 0) in vec3 corner;

uniform vec3 box_min;
uniform vec3 box_max;

void main() {
    emit_position(mix(box_min, box_max, corner));
}
