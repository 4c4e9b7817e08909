// Random numbers from a position. The same seed gives the same numbers, so nothing needs to be stored.

#include "hook/float_bits.glsl"

uniform float lowest_float;

// The hash reads a float's last bit, and compilers are free to regroup or fuse arithmetic, which changes that bit.
// They cannot see through a uniform, so this holds each step to the order written, on every driver.
float exactly(float value) {
    return max(value, lowest_float);
}

// A number in 0..1, never 0, from the bits of a sum.
float scramble(float first, float second, float third) {
    uint bits = float_bits(exactly(exactly(first) + exactly(second)) + exactly(third));
    bits *= 15731u * bits * bits + 789221u;
    return 1.0 - float(bits >> 9u) / 8388608.0;
}

// The first two numbers of a seed: the first one moves the seed on for the second.
vec2 two_random_numbers(vec3 seed) {
    seed = vec3(exactly(seed.x), exactly(seed.y), exactly(seed.z));
    float first = scramble(214013.0 * seed.y, 2531011.0 * seed.x, 141251.0 * seed.z);
    float second = scramble(exactly(seed.y + 415161.0) * exactly(first * 214013.0),
                            exactly(seed.x + exactly(147158.0 * first)) * 2531011.0,
                            exactly(seed.z + exactly(324154.0 * first)) * 141251.0);
    return vec2(first, second);
}
