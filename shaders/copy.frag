in vec2 screen_uv;

uniform sampler2D picture;

out vec4 result;

void main() {
  result = texelFetch(picture, ivec2(screen_uv * vec2(textureSize(picture, 0))), 0);
}
