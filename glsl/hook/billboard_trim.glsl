// A billboard's corner, from 0, 0 at the bottom left to 1, 1 at the top right. A scene may cut the empty parts off.

#ifdef TRIMMED_BILLBOARDS
// A conifer tapers, so it needs only this much of the top edge.
const float CONIFER_TOP = 0.2;

vec2 trim_corner(vec2 corner, float kind) {
    float width = kind < 2.0 ? mix(1.0, CONIFER_TOP, corner.y) : 1.0;
    return vec2(0.5 + width * (corner.x - 0.5), corner.y);
}
#else
vec2 trim_corner(vec2 corner, float kind) {
    return corner;
}
#endif
