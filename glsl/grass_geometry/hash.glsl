// Pseudo-random numbers from a position, equal to the original's bit for bit. Any good hash would serve the idiom:
// see Jarzynski and Olano, "Hash Functions for GPU Rendering", JCGT 9(3), 2020.

#include "hook/float_bits.glsl"

uniform float lowest_float;

// Quirks. The original has false and 0, and rounds pi as here.
uniform bool scattered;
uniform float first_seed;
const float EIGHTH_TURN = 3.1415 / 4.0;

// The hash reads a float's last bit, and compilers are free to regroup or fuse arithmetic, which changes that bit.
// They cannot see through a uniform, so this does the work of `precise`, which GLSL 3.30 lacks.
float pinned(float value) {
    return max(value, lowest_float);
}

// A number in 0..1, never 0, from the bits of a sum.
float hash(float first, float second, float third) {
    uint bits = float_bits(pinned(pinned(first) + pinned(second)) + pinned(third));
    bits *= 15731u * bits * bits + 789221u;
    return 1.0 - float(bits >> 9u) / 8388608.0;
}

// Two numbers in 0..1. The first moves the seed on for the second.
vec2 hash2(vec3 seed) {
    seed = vec3(pinned(seed.x), pinned(seed.y), pinned(seed.z));
    float first = hash(214013.0 * seed.y, 2531011.0 * seed.x, 141251.0 * seed.z);
    float second = hash(pinned(seed.y + 415161.0) * pinned(first * 214013.0),
                        pinned(seed.x + pinned(147158.0 * first)) * 2531011.0,
                        pinned(seed.z + pinned(324154.0 * first)) * 141251.0);
    return vec2(first, second);
}

// A multiple of the root, so that each of a tuft's quads has a seed of its own.
vec3 quad_seed(vec3 root, int number) {
    return (first_seed + float(number)) * root;
}

// A tuft's rotation about y.
float random_angle(vec3 root) {
    return scattered ? 6.283 * hash2(-root).x : 0.0;
}
