// grass_geometry/tuft.geom, with each quad cut down to the outline of its tile.

#include "fallback/tuft.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = VERTICES) out;

const int CORNERS = VERTICES / 3;
const int LEVELS = 8;

uniform vec4 corner_pairs[LEVELS * 4 * CORNERS / 2]; // a strip for each mip level and tile
uniform vec2 tile_texels;
uniform float rounding; // a half where the nearest mip is read
uniform vec2 half_frame;

in vec3 root[];

// The pixels that a short step from a point spans. `from` is in clip space.
vec2 on_screen(vec4 from, vec3 offset) {
    vec4 moved = view_projection * vec4(offset, 0.0);
    return half_frame * (moved.xy - from.xy * moved.w / from.w) / from.w;
}

// The mip level that the sampler will choose in the middle of a quad.
int level_of(Tuft tuft, Quad quad) {
    vec4 middle = view_projection * vec4(tuft.root + 0.5 * tuft.scale * quad.top, 1.0);
    vec2 across = on_screen(middle, 0.5 * tuft.scale * (quad.bottom_edge + quad.top_edge)) / tile_texels.x;
    vec2 up = on_screen(middle, tuft.scale * quad.top) / tile_texels.y;

    float longest = max(length(vec2(across.x, up.x)), length(vec2(across.y, up.y)));
    float texels_per_pixel = longest / max(abs(across.x * up.y - across.y * up.x), 1e-12);
    return middle.w < 2.0 * quad_width ? 0 : clamp(int(log2(texels_per_pixel) + rounding), 0, LEVELS - 1);
}

void emit_corner(Tuft tuft, Quad quad, vec2 corner) {
    // With its top edge turned, the whole quad is two flat triangles that meet along u = v.
    vec3 fold = (min(corner.x, corner.y) - 0.5 * corner.y) * (quad.top_edge - quad.bottom_edge);
    vec3 offset = (corner.x - 0.5) * quad.bottom_edge + corner.y * quad.top + fold;
    write_corner(tuft, offset, quad.tile, corner);
    EmitVertex();
}

void emit_outline(Tuft tuft, Quad quad) {
    int first = (4 * level_of(tuft, quad) + int(quad.tile)) * CORNERS / 2;
    for (int pair = 0; pair < CORNERS / 2; ++pair) {
        vec4 corners = corner_pairs[first + pair];
        emit_corner(tuft, quad, corners.xy);
        emit_corner(tuft, quad, corners.zw);
    }
    EndPrimitive();
}

void main() {
    Tuft tuft = tuft_at(root[0]);

    emit_outline(tuft, quad_of(tuft, 0));
    emit_outline(tuft, quad_of(tuft, 1));
    emit_outline(tuft, quad_of(tuft, 2));
}
