// Marks the rays that need no marching with depth 0, so that the depth test drops them.

uniform sampler2D ground_depth;
uniform bool is_reflection;

in vec3 ray;
in vec2 screen_uv;

out vec4 frag_colour;

// The depths come from coarse triangles, which may fill a notch of the skyline. This many texels allow for that.
const float MARGIN = 10.0;

bool has_ground(vec2 way) {
    return textureLod(ground_depth, screen_uv + MARGIN * way / vec2(textureSize(ground_depth, 0)), 0.0).r < 1.0;
}

void main() {
    bool behind_ground = has_ground(vec2(0.0)) && has_ground(vec2(0.0, 1.0)) && has_ground(vec2(0.0, -1.0))
                      && has_ground(vec2(1.0, 0.0)) && has_ground(vec2(-1.0, 0.0));

    // Water mirrors only what is above it.
    bool under_water = is_reflection && ray.y < -0.1;

    gl_FragDepth = behind_ground || under_water ? 0.0 : 1.0;
    frag_colour = vec4(0.0);
}
