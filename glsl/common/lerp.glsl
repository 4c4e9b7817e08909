// Linear interpolation on which neighbouring patches agree to the last bit, so that no crack opens between them.

// mix() need not give exactly `to` at 1, and `precise` stops a compiler from fusing or regrouping the steps.
vec2 lerp(vec2 from, vec2 to, float t) {
    precise vec2 point = from + (to - from) * t;
    return t == 1.0 ? to : point;
}
