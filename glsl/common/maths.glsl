// Small helpers.

const vec3 UP = vec3(0.0, 1.0, 0.0);

float saturate(float value) {
    return clamp(value, 0.0, 1.0);
}

// A clamped inverse lerp, also called linstep: 0 at `from`, 1 at `to`, and linear between.
float ramp(float from, float to, float value) {
    return saturate((value - from) / max(to - from, 1e-6));
}

// smoothstep, but defined whatever a slider does to the edges.
float smooth_ramp(float from, float to, float value) {
    float t = ramp(from, to, value);
    return t * t * (3.0 - 2.0 * t);
}

// The upward unit normal that has these x and z.
vec3 normal_from_xz(vec2 xz) {
    return vec3(xz.x, sqrt(max(1.0 - dot(xz, xz), 1e-4)), xz.y);
}

#ifdef FRAGMENT_STAGE
// Interleaved gradient noise, in 0..1 (Jimenez, "Next Generation Post Processing in Call of Duty", 2014).
float gradient_noise() {
    return fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
}
#else
float gradient_noise() {
    return 0.5;
}
#endif
