// Small helpers.

const vec3 UP = vec3(0.0, 1.0, 0.0);

float saturate(float value) {
    return clamp(value, 0.0, 1.0);
}

// 0 at `from`, 1 at `to`, straight between. Unlike smoothstep, it is defined whatever a slider does to the edges.
float ramp(float from, float to, float value) {
    return saturate((value - from) / max(to - from, 1e-6));
}

float smooth_ramp(float from, float to, float value) {
    float t = ramp(from, to, value);
    return t * t * (3.0 - 2.0 * t);
}

// The upward unit normal that has these x and z.
vec3 normal_from(vec2 tilt) {
    return vec3(tilt.x, sqrt(max(1.0 - dot(tilt, tilt), 1e-4)), tilt.y);
}

#ifdef FRAGMENT_STAGE
// A number in 0..1 that is unlike those of the neighbouring pixels: Jorge Jimenez's interleaved gradient noise.
float pixel_noise() {
    return fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
}
#endif
