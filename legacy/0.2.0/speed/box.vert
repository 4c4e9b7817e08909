// A corner of a box that is tested for occlusion.

#include "stage/view.glsl"

layout(location = 0) in vec3 corner;

void main() {
    emit_position(corner);
}
