// Where the points of a quad patch lie. A corner holds a place on the map in x and z.

// Written out, because mix() need not give exactly `to` at 1. `precise` stops a compiler from fusing or regrouping
// the steps. Neighbouring patches then agree to the last bit, and no crack opens between them.
vec2 between(vec2 from, vec2 to, float t) {
    precise vec2 point = from + (to - from) * t;
    return t == 1.0 ? to : point;
}

vec2 place_in_patch(vec4 a, vec4 b, vec4 c, vec4 d, vec2 uv) {
    return between(between(a.xz, b.xz, uv.x), between(d.xz, c.xz, uv.x), uv.y);
}
