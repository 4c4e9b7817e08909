// The grid point at a corner of a cell. As a speed-up, blocks at a lower LOD have fewer and larger cells.

#ifndef BLOCK_LOD
vec2 grid_point(vec2 cell, vec2 corner, float cells_per_side) {
    return cell + corner;
}
#else
uniform sampler2D block_steps; // how many grid steps a cell of each block spans
uniform float block_side;

float step_at(vec2 point) {
    ivec2 block = clamp(ivec2(point / block_side), ivec2(0), textureSize(block_steps, 0) - 1);
    return floor(255.0 * texelFetch(block_steps, block, 0).r + 0.5);
}

vec2 grid_point(vec2 cell, vec2 corner, float cells_per_side) {
    vec2 first = floor((cell + 0.5) / block_side) * block_side;
    vec2 point = first + (cell - first + corner) * step_at(cell + 0.5);

    // On an edge between two blocks it moves on to a point that both have, so no crack opens.
    float shared_step = max(step_at(point - 0.5), step_at(point + 0.5));
    return min(ceil(point / shared_step) * shared_step, cells_per_side);
}
#endif
