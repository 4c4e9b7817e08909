// The cloud between the eye and a surface.

#include "stage/view.glsl"
#include "clouds/layer.glsl"

uniform sampler2D whole_cloud;
uniform sampler2D cloud_in_front;
uniform vec2 target_size;

vec3 behind_clouds(vec3 colour, vec3 position) {
    vec2 uv = gl_FragCoord.xy / target_size;

    // Seen from above, all of the layer lies before what is under it. Only a surface within it needs the other
    // picture, whose coarse outlines would otherwise show round every tree.
    float under_layer = 1.0 - ramp(-0.1, 0.0, in_layer(position).y);
    float from_above = step(cloud_base, eye.y);
    vec4 cloud = mix(texture(cloud_in_front, uv), texture(whole_cloud, uv), under_layer * from_above);

    // Seen from below there are only shafts before it, and those need some air to show in.
    cloud *= mix(1.0, ramp(0.02, 0.2, distance(position, eye) / cloud_period), under_layer * (1.0 - from_above));
    return cloud.rgb + (1.0 - cloud.a) * colour;
}
