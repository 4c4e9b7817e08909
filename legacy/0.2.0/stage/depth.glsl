// Reading a depth texture that was drawn with the view's own projection.

uniform vec2 depth_range; // the near and far distances

// How many times a pixel's `ray` fits between the eye and what has this depth. That ray ends at a distance of 1
// along the view, whichever way it points.
float distance_along_view(float depth) {
    return depth_range.x * depth_range.y / mix(depth_range.y, depth_range.x, depth);
}
