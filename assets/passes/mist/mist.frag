#version 330 core
// Mist in the valley: each pixel's ray is marched from the eye to the point that its depth gives.

#include "pass/depth.glsl"
#include "pass/fog.glsl"
#include "pass/terrain.glsl"

uniform sampler2D frame;
uniform sampler2D depths;
uniform vec3 eye;
uniform float time;

uniform float density;    // 0..0.02 = 0.011
uniform float thickness;  // 10..400 = 210
uniform vec3 shade_tint;  // = 0.56, 0.6, 0.74
uniform vec3 sunlit_tint; // = 1, 0.9, 0.76

in vec2 uv;
out vec4 frag_colour;

const int STEPS = 24;

// Waves that bend each other, in 0..1.
float billows(vec2 point) {
    float sum = 0.0;
    for (float weight = 0.5; weight > 0.05; weight *= 0.5) {
        point += 0.6 * sin(point.yx + 0.05 * time);
        sum += weight * (0.5 + 0.5 * sin(point.x) * sin(point.y));
        point = mat2(1.6, 1.2, -1.2, 1.6) * point;
    }
    return sum;
}

// How far below the mist's billowing top a point lies, as a fraction of the thickness.
float immersion(vec3 point) {
    return billows(point.xz / 130.0) - (point.y - water_surface) / thickness;
}

void main() {
    vec3 colour = texture(frame, uv).rgb;
    vec3 end = world_position(uv, texture(depths, uv).r);

    // Only the part of the ray that is under the layer's ceiling need be marched.
    float ceiling = water_surface + thickness;
    float crossing = clamp((ceiling - eye.y) / (end.y - eye.y), 0.0, 1.0);
    vec3 crossed = mix(eye, end, crossing);
    vec3 near_end = eye.y > ceiling ? crossed : eye;
    vec3 far_end = end.y > ceiling ? crossed : end;
    float stride = distance(near_end, far_end) / float(STEPS);

    // From back to front, each step hides some of what is behind it (the Beer-Lambert law).
    for (int number = 0; number < STEPS; ++number) {
        vec3 point = mix(far_end, near_end, (float(number) + 0.5) / float(STEPS));
        float here = immersion(point);
        float opacity = 1.0 - exp(-density * stride * smoothstep(0.0, 0.25, here));

        // It is bright where there is less mist towards the sun.
        float sunlit = smoothstep(-0.1, 0.25, here - immersion(point + 60.0 * to_sun));
        vec3 light = mix(mix(shade_tint, sunlit_tint, sunlit), fog_colour(point), fog_opacity(point));
        colour = mix(colour, light, opacity);
    }
    frag_colour = vec4(colour, 1.0);
}
