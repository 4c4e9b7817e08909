// The alpha test.

uniform float alpha_threshold;

// Drops a fragment with too little alpha. Returns the alpha to write.
float alpha_test(float alpha) {
#ifdef CUT_BY_COVERAGE
    // No alpha covers no sample, and that is faster than a discard.
    if (alpha < alpha_threshold) return 0.0;
#else
    if (alpha < alpha_threshold) discard;
#endif
    return alpha;
}
