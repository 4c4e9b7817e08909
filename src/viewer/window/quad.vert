// One triangle over the viewport, showing a part of a picture.

uniform vec4 part;  // its lower left corner and its size, from 0 to 1

out vec2 uv;

void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
    uv = part.xy + corner * part.zw;
    gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0);
}
