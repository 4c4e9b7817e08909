// What a point of the map is in the real world.

#include "stage/land.glsl"

uniform sampler2D weathering_map;
uniform vec2 altitudes; // of levels 0 and 1
uniform float metres_wide;
uniform float shore_level;

struct Site {
    vec2 metres;    // east and south of the map's corner
    float altitude; // in metres
    float slope;    // rise over run, with most of any exaggeration taken out
    vec3 normal;    // as drawn
    float flow;     // how much rain drains through here
    float crest;    // from -1 in a hollow to 1 on a ridge
};

Site site_at(vec2 place) {
    // Land is mostly seen at a glancing angle, where the usual mip is too blurred.
    vec4 texel = texture(weathering_map, map_coordinates(place), -1.5);
    vec2 tilt = texel.xy * 2.0 - 1.0;
#ifdef MIRRORED_LAND
    tilt *= (1.0 - 2.0 * step(0.5, abs(place - 0.5))) * sqrt(kept_height(place));
#endif
    vec3 normal = normal_from(tilt);

    // A coarse survey rounds slopes off, so some of the exaggeration only puts back what it lost.
    float relief = max(altitudes.y - altitudes.x, 1e-3);
    float exaggeration = land_size.y / land_size.x * metres_wide / relief;
    float slope = length(tilt) / normal.y / pow(exaggeration, 0.6);

    float altitude = altitudes.x + level_at(place) * relief;
    return Site(square(place) * metres_wide, altitude, slope, normal, texel.z, texel.w * 2.0 - 1.0);
}
