// Sways a corner in its tuft's own frame, and then stands the tuft on the slope.

#include "stage/grass.glsl"
#include "hook/gusts.glsl"

layout(location = 0) in vec3 corner; // in the tuft's own frame
layout(location = 1) in vec2 uv;
layout(location = 2) in float limpness;
layout(location = 3) in vec3 root;
layout(location = 4) in vec3 tangent;
layout(location = 5) in vec3 normal;
layout(location = 6) in vec3 binormal;

uniform float sway;

void main() {
    // In a steady wind every tuft swings in step.
    float swing = with_flutter(cos(wind_phases.x), root.xz, limpness);

    // v is 0 at the root, so only the top moves.
    vec3 swayed = corner + downwind() * wind_force * sway * limpness * swing * uv.y;

    // The ground's tangent frame makes the tuft lean with its slope.
    vec3 position = root + mat3(tangent, normal, binormal) * swayed * growth(root);

    emit_blade(position, uv, light_tuft(root, reach));
}
