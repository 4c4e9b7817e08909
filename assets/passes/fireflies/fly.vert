#version 330 core
// Where one firefly is. A frame keeps nothing of the one before, so its path is a formula of the time.

#include "pass/terrain.glsl"
#include "pass/wind.glsl"

layout(location = 0) in vec3 position; // a random point of the cube from -1 to 1

uniform mat4 model;
uniform float time;
uniform float ceiling; // 0.5..20 = 4
uniform float wander;  // 0..5 = 1.2

out float brightness;

void main() {
    vec3 phase = 500.0 * position;
    vec3 drift = sin(phase + time * vec3(0.31, 0.53, 0.41)) + 0.4 * sin(1.7 * phase.zxy + time);

    vec3 fly = (model * vec4(position, 1.0)).xyz;
    fly.xz += wander * drift.xz + 0.5 * wind_at(fly).xz;

    // It keeps its height over the ground, or over the lake. Most fly low.
    float share = 0.5 + 0.5 * position.y;
    fly.y = max(terrain_height(fly.xz), water_surface) + 0.6 + ceiling * share * share + 0.25 * drift.y;

    // Few venture out over deep water.
    float near_shore = smoothstep(-6.0 * share - 1.0, 0.0, terrain_height(fly.xz) - water_surface);
    brightness = near_shore * smoothstep(-0.4, 0.9, sin(phase.x + phase.y + 1.3 * time));
    gl_Position = vec4(fly, 1.0);
}
