// The exposure map is a shadow map cast by the snowfall: how far below the sky the nearest surface lies.

out float depth;

void main() {
    depth = gl_FragCoord.z;
}
