// The wind.

uniform vec2 wind_heading; // x and z, of unit length
uniform float wind_force;  // 1 is a breeze
uniform vec3 wind_phases;  // three clocks, slow to quick

vec3 downwind() {
    return vec3(wind_heading.x, 0.0, wind_heading.y);
}
