// Composites the cloud that lies between the camera and a surface, by premultiplied alpha.

#include "clouds/layer.glsl"
#include "common/camera.glsl"

uniform sampler2D cloud_buffer;
uniform sampler2D foreground_cloud_buffer;
uniform vec2 target_size;

vec3 apply_clouds(vec3 colour, vec3 position) {
    vec2 uv = gl_FragCoord.xy / target_size;

    // Seen from above, all of the layer lies before what is under it. Only a surface within it needs the other
    // buffer, whose coarse outlines would otherwise show round every tree.
    float under_layer = 1.0 - ramp(-0.1, 0.0, world_to_layer(position).y);
    float from_above = step(cloud_base, view_position.y);
    vec4 cloud = mix(texture(foreground_cloud_buffer, uv), texture(cloud_buffer, uv), under_layer * from_above);

    // Seen from below there are only shafts before it, and those need some air to show in.
    float air = ramp(0.02, 0.2, distance(position, view_position) / cloud_period);
    cloud *= mix(1.0, air, under_layer * (1.0 - from_above));
    return cloud.rgb + (1.0 - cloud.a) * colour;
}
