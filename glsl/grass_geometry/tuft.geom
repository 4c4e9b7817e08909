// One point in, three crossed quads out. The point's position seeds all that is random about them.

#include "common/grass.glsl"
#include "grass_geometry/hash.glsl"
#include "hook/gusts.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 12) out;

uniform float quad_width;
uniform vec2 quad_heights; // the least and the greatest
uniform float tile_count;  // how many of the atlas's four tiles to pick from
uniform float bend;
uniform float wave_frequency;
uniform float wave_phase;
uniform float twist; // the angle of each quad's top edge against its bottom edge

in vec3 root[];

out vec2 atlas_uv;

// What the three quads share. Light and fog are other lessons' stories.
vec3 lean;
float scale;
TuftLight light;

// A travelling sine wave runs over the meadow, and bends grass more with the wind than against it.
vec3 wind_lean(vec3 position) {
    float wave = 0.5 + sin(dot(position.xz, wind_direction) * wave_frequency + wave_phase);
    if (wave < 0.0) wave *= 2.0 / 3.0;
    return bend * with_gusts(wave, position.xz, 0.0, 1.5) * downwind();
}

// EmitVertex leaves every output undefined, so each vertex writes them all.
void emit_corner(vec3 offset, float tile, vec2 uv) {
    vec3 position = root[0] + scale * offset;
    gl_Position = view_projection * vec4(position, 1.0);
    atlas_uv = vec2((tile + uv.x) / 4.0, uv.y);
    pass_blade(position, uv.y, light);
    EmitVertex();
}

void emit_quad(int number, float angle) {
    // The root is the seed, so the quad has the same tile and height in every frame, though nothing is stored.
    vec2 random = hash2(quad_seed(root[0], number));
    float tile = min(floor(tile_count * random.x), 3.0);
    float height = mix(quad_heights.x, quad_heights.y, random.y);

    // The wind moves only the top edge.
    vec3 bottom_edge = quad_width * vec3(cos(angle), 0.0, sin(angle));
    vec3 top_edge = quad_width * vec3(cos(angle + twist), 0.0, sin(angle + twist));
    vec3 top = height * UP + lean;

    // Two triangles as a strip. Without EndPrimitive, it would run on into the next quad.
    emit_corner(top - 0.5 * top_edge, tile, vec2(0.0, 1.0));
    emit_corner(-0.5 * bottom_edge, tile, vec2(0.0, 0.0));
    emit_corner(top + 0.5 * top_edge, tile, vec2(1.0, 1.0));
    emit_corner(0.5 * bottom_edge, tile, vec2(1.0, 0.0));
    EndPrimitive();
}

void main() {
    lean = wind_lean(root[0]);
    scale = distance_fade(root[0]);
    light = light_tuft(root[0], draw_distance);

    // Two quads cross the first at 45 degrees, one each way.
    float angle = random_angle(root[0]);
    emit_quad(0, angle);
    emit_quad(1, angle + EIGHTH_TURN);
    emit_quad(2, angle - EIGHTH_TURN);
}
