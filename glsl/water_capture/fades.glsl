// Two refinements that the original lacks. With their uniforms at 0, both functions return 1.

#include "common/camera.glsl"
#include "common/terrain.glsl"

uniform float shore_fade_depth;
uniform float distortion_fade_distance;

// The water fades in from the shore, which hides the line where the quad cuts the ground.
float shore_fade(vec3 position) {
    return shore_fade_depth > 0.0 ? ramp(0.0, shore_fade_depth, position.y - ground_y_under(position)) : 1.0;
}

// A ripple is smaller on screen the farther off it is, and dies out at the shore.
float distortion_fade(vec3 position) {
    float range = distance(view_position, position);
    float nearness = distortion_fade_distance > 0.0 ? min(distortion_fade_distance / range, 1.0) : 1.0;
    return nearness * shore_fade(position);
}
