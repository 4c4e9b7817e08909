// Whether rock, snow and sand are in use, as 1 or 0. A constant lets the compiler drop the fetch of one that is not.

#ifndef LAYERS_ON
uniform vec3 layers_on;
#else
const vec3 layers_on = vec3(LAYERS_ON);
#endif
