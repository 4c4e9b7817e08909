// A square that reaches one map beyond each side of the block.

#include "stage/land.glsl"
#include "stage/view.glsl"

layout(location = 0) in vec2 corner;

uniform float base;

out vec3 position;

void main() {
    vec2 reach = vec2(max(land_size.x, land_size.z)) / land_size.xz;
    position = position_of(0.5 + (corner - 0.5) * reach, 0.0);
    position.y = base;
    emit_position(position);
}
