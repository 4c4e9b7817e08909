// Reading a depth texture that was drawn with the view's own projection.

uniform vec2 depth_range; // the near and far distances

// From window-space depth, in 0..1, to the distance along the view axis.
float linear_depth(float depth) {
    return depth_range.x * depth_range.y / mix(depth_range.y, depth_range.x, depth);
}
