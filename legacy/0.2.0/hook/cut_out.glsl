// The alpha test: drops a fragment with too little alpha, and returns the alpha to write.

uniform float alpha_threshold;

#ifndef CUT_BY_COVERAGE
float alpha_test(float alpha) {
    if (alpha < alpha_threshold) discard;
    return alpha;
}
#else
// Under alpha-to-coverage, no alpha covers no sample. That is faster than a discard.
float alpha_test(float alpha) {
    return alpha < alpha_threshold ? 0.0 : alpha;
}
#endif
