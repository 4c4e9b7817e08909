// Two things that the original lacks. With their uniforms at 0, both functions return 1.

#include "stage/land.glsl"
#include "stage/view.glsl"

uniform float soft_shore;
uniform float calm_distance;

// The water fades in from the shore, which hides the line where the quad cuts the ground.
float wetness_at(vec3 position) {
    return soft_shore > 0.0 ? ramp(0.0, soft_shore, position.y - ground_under(position)) : 1.0;
}

// A ripple is smaller on screen the farther off it is, and dies out at the shore.
float liveliness_at(vec3 position) {
    float nearness = calm_distance > 0.0 ? min(calm_distance / distance(eye, position), 1.0) : 1.0;
    return nearness * wetness_at(position);
}
