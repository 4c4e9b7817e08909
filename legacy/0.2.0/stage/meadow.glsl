// The colour of a meadow varies from place to place. Ground and grass both use this, so each fades into the other.

#include "stage/land.glsl"

vec3 meadow_tint(Relief relief) {
    float lushness = saturate(1.5 * (relief.patches - 0.5) + 0.5 + 0.5 * relief.flow);
    return mix(vec3(1.04, 0.88, 0.88), vec3(0.7, 0.8, 0.92), lushness);
}
