// What the highland is made of at one point.

uniform sampler2D crag_map;
uniform float crag_depth;
uniform float turf_size;

struct Layers {
    vec3 turf; // the albedos
    vec3 rubble;
    vec3 rock;
    float scree; // the weights of rubble and of rock
    float cliff;
};
