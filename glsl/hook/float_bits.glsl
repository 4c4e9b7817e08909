// The 32 bits of a float.

#if __VERSION__ > 140
uint float_bits(float value) {
    return floatBitsToUint(value);
}
#else
// GLSL 1.40 cannot ask. Scaling by powers of two is exact, so the exponent can be searched for.
uint float_bits(float value) {
    const float FACTORS[6] = float[](4294967296.0, 65536.0, 256.0, 16.0, 4.0, 2.0);
    float mantissa = abs(value);
    int exponent = 127;
    for (int halving = 0; halving < 6; ++halving) {
        if (mantissa >= FACTORS[halving]) {
            mantissa /= FACTORS[halving];
            exponent += 32 >> halving;
        } else if (mantissa * FACTORS[halving] < 2.0) {
            mantissa *= FACTORS[halving];
            exponent -= 32 >> halving;
        }
    }
    uint bits = uint(exponent) << 23 | uint((mantissa - 1.0) * 8388608.0);
    return value == 0.0 ? 0u : value < 0.0 ? bits | 1u << 31 : bits;
}
#endif
