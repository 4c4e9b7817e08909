// Gusts that travel over the land. Without them the wind is steady, as it is in the papers.

#include "stage/wind.glsl"

#if !defined(GUSTS) || defined(STEADY_WIND)
float with_gusts(float steady, vec2 point, float lull, float gust) {
    return steady;
}

float with_flutter(float steady, vec2 point, float stiffness) {
    return steady;
}
#else
uniform float gust_share;
uniform float gust_frequency;

// 0 in a lull, 1 in a gust. The fronts travel downwind, bent so that they do not look ruled.
float gust_at(vec2 point) {
    float along = dot(point, wind_heading) * gust_frequency;
    float across = dot(point, vec2(-wind_heading.y, wind_heading.x)) * gust_frequency;
    float front = sin(along + 1.2 * sin(0.6 * across) - wind_phases.x);
    float eddy = sin(2.3 * along + across - wind_phases.y);
    return 0.5 + 0.32 * front + 0.18 * eddy;
}

// Blends a steady value with one that moves between `lull` and `gust`.
float with_gusts(float steady, vec2 point, float lull, float gust) {
    return mix(steady, mix(lull, gust, gust_at(point)), gust_share);
}

// Gusts, and on top of them a quick tremble that differs from tuft to tuft.
float with_flutter(float steady, vec2 point, float stiffness) {
    float flutter = sin(wind_phases.z + 40.0 * stiffness + gust_frequency * 9.0 * point.x);
    return with_gusts(steady, point, 0.0, 1.4 + 0.4 * flutter);
}
#endif
