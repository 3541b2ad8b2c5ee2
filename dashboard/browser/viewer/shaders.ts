// Every body's pose and colour sit in one texture, three texels each, so that a frame uploads one pose a robot
// however many balls and triangles it has, and all of them are drawn in one call.

export const BODIES_PER_ROW = 256;

const BODY = `
uniform highp sampler2D bodies;
attribute float body;
varying vec3 tint;

vec4 texel(float of, int part) {
  int index = int(of);
  return texelFetch(bodies, ivec2(3 * (index % ${BODIES_PER_ROW}) + part, index / ${BODIES_PER_ROW}), 0);
}

vec3 toEye(vec3 point, float of) {
  vec4 q = texel(of, 1);
  vec3 turned = point + 2.0 * cross(q.xyz, cross(q.xyz, point) + q.w * point);
  return (modelViewMatrix * vec4(turned + texel(of, 0).xyz, 1.0)).xyz;
}

// Scaling by the colour's fourth number shrinks a hidden body to nothing.
void emit(vec3 eye) {
  vec4 colour = texel(body, 2);
  tint = colour.rgb;
  gl_Position = projectionMatrix * vec4(eye * colour.a, 1.0);
}`;

const LIGHT = `
uniform float opacity;
varying vec3 tint;

vec4 lit(vec3 colour, vec3 normal, float gloss) {
  vec3 light = normalize(vec3(-0.35, 0.6, 0.72));
  float highlight = pow(max(dot(normal, normalize(light + vec3(0.0, 0.0, 1.0))), 0.0), 40.0);
  return vec4(colour * (0.5 + 0.58 * max(dot(normal, light), 0.0)) + gloss * highlight, opacity);
}`;

export interface Shader {
  vertexShader: string;
  fragmentShader: string;
}

/** A ball is a square that faces the eye, in which each pixel's ray meets the exact sphere. */
export const BALL_SHADER: Shader = {
  vertexShader: `${BODY}
attribute vec4 ball;
flat varying vec4 sphere;
varying vec3 eye;

void main() {
  vec3 centre = toEye(ball.xyz, body);
  vec3 right = normalize(cross(centre, vec3(0.0, 1.0, 0.0)));
  vec3 up = normalize(cross(right, centre));
  // The radius, at the centre's distance, of the cone of rays that graze the ball.
  float cone = ball.w * inversesqrt(max(1.0 - ball.w * ball.w / dot(centre, centre), 1e-4));
  sphere = vec4(centre, ball.w);
  eye = centre + cone * (position.x * right + position.y * up);
  emit(eye);
}`,
  fragmentShader: `${LIGHT}
uniform mat4 projectionMatrix;
flat varying vec4 sphere;
varying vec3 eye;

void main() {
  vec3 ray = normalize(eye);
  vec3 miss = dot(ray, sphere.xyz) * ray - sphere.xyz;
  float inside = sphere.w * sphere.w - dot(miss, miss);
  if (inside < 0.0) discard;
  vec3 offset = miss - sqrt(inside) * ray;
  vec4 clip = projectionMatrix * vec4(sphere.xyz + offset, 1.0);
  gl_FragDepth = 0.5 + 0.5 * clip.z / clip.w;
  gl_FragColor = lit(tint, offset / sphere.w, 0.22);
}`,
};

export const SURFACE_SHADER: Shader = {
  vertexShader: `${BODY}
varying vec3 eye;

void main() {
  eye = toEye(position, body);
  emit(eye);
}`,
  fragmentShader: `${LIGHT}
varying vec3 eye;

void main() {
  gl_FragColor = lit(tint, normalize(cross(dFdx(eye), dFdy(eye))), 0.0);
}`,
};

/** WebGL's own lines are one device pixel wide, so a segment is a ribbon that faces the eye. */
export const LINE_SHADER: Shader = {
  vertexShader: `${BODY}
uniform float widthOverHeight;
attribute vec3 from;
attribute vec3 to;

void main() {
  vec3 a = toEye(from, body), b = toEye(to, body);
  vec3 end = position.x < 0.0 ? a : b;
  float halfWidth = widthOverHeight * abs(end.z) / projectionMatrix[1][1];
  emit(end + position.y * halfWidth * normalize(cross(a, b - a)));
}`,
  fragmentShader: `${LIGHT}
void main() {
  gl_FragColor = vec4(tint, opacity);
}`,
};

const ROD = `
flat varying vec3 side;
flat varying vec4 front;
flat varying vec3 nearTint;
flat varying vec3 farTint;
varying vec3 eye;
varying vec2 place;`;

/** A rod from a point of one body to a point of another: a ribbon, shaded round, each half in its body's colour. */
export const ROD_SHADER: Shader = {
  vertexShader: `${BODY}
attribute vec3 from;
attribute vec3 to;
attribute vec2 partnerAndRadius;
${ROD}

void main() {
  vec3 a = toEye(from, body), b = toEye(to, partnerAndRadius.x);
  side = normalize(cross(a, b - a));
  front = vec4(normalize(cross(side, b - a)), partnerAndRadius.y);
  nearTint = texel(body, 2).rgb;
  farTint = texel(partnerAndRadius.x, 2).rgb;
  place = position.xy;
  eye = (position.x < 0.0 ? a : b) + position.y * front.w * side;
  emit(eye);
}`,
  fragmentShader: `${LIGHT}
uniform mat4 projectionMatrix;
${ROD}

void main() {
  vec3 ray = normalize(eye);
  float rise = sqrt(max(1.0 - place.y * place.y, 0.0));
  vec4 clip = projectionMatrix * vec4(eye + ray * rise * front.w / min(dot(ray, front.xyz), -0.3), 1.0);
  gl_FragDepth = 0.5 + 0.5 * clip.z / clip.w;
  gl_FragColor = lit(place.x < 0.0 ? nearTint : farTint, place.y * side + rise * front.xyz, 0.22);
}`,
};
