// The wind.

uniform vec2 wind_heading; // x and z, of unit length
uniform float wind_force;  // 1 is a breeze
uniform float gust_share;
uniform float gust_frequency;
uniform vec3 wind_phases; // three clocks, slow to quick

// 0 in a lull, 1 in a gust. The fronts travel downwind, bent so that they do not look ruled.
float gust_at(vec2 point) {
    float along = dot(point, wind_heading) * gust_frequency;
    float across = dot(point, vec2(-wind_heading.y, wind_heading.x)) * gust_frequency;
    return 0.5 + 0.32 * sin(along + 1.2 * sin(0.6 * across) - wind_phases.x) + 0.18 * sin(2.3 * along + across - wind_phases.y);
}
