// Oriented boxes, four to a quad, and the test of one box against a whole quad over a window of time.
//
// A quad is rows of four f32: the centre, three axes, three half sides, a radius about the centre, and a link.
// A box is named by the address of its lane in the first row. These tests only rule pairs out, with a margin
// far above their rounding; f64 decides the rest.
//
// The bodies are placed at the middle of the window, which runs from -1/2 to 1/2. A point of A then lies
// within `bend` of its tangent, and its velocity differs from that of its box's centre by at most the
// relative spin times the box's radius. So A's box moves straight, swollen by both, and the pair can meet
// only while it overlaps on each of seven axes: those of the two boxes, and the one across their longest
// sides.

import { acceleration } from "./hull_proof";
import { bodyA, bodyB, keep, motionA, motionB } from "./pair";
import { ax, ay, az, bx, by, bz, place, tx, ty, tz, vx, vy, vz } from "./placement";
import { r00, r01, r02, r10, r11, r12, r20, r21, r22 } from "./placement";
import { BALLS, Node } from "./records";
import { QUAD, VIEW, VIEWS, workspace } from "./workspace";

const AXES: usize = 3 * 16, HALVES: usize = 12 * 16, RADIUS: usize = 15 * 16, LINK: usize = 16 * 16;
/**
 * Set in a link that leads to a piece. Any other leads to a quad or to a Node of balls, or is 0 in a spare
 * lane.
 */
export const LEAF: usize = 1;
const ROUNDING: f64 = 4e-6;

export function linkOf(box: usize): usize {
  return load<usize>(box, LINK);
}

export function radiusOf(box: usize): f32 {
  return load<f32>(box, RADIUS);
}

/** Readies a quad for Nodes, whose boxes lie along the body's own axes. */
export function clearQuad(quad: usize): void {
  for (let at: usize = 0; at < QUAD; at += 16) v128.store(quad + at, f32x4.splat(0));
  v128.store(quad, f32x4.splat(1), AXES);
  v128.store(quad, f32x4.splat(1), AXES + 64);
  v128.store(quad, f32x4.splat(1), AXES + 128);
}

/** A Node of balls stands as its sphere: a box of no size, which the test swells by its radius. */
export function writeBox(box: usize, node: Node, isBalls: bool): void {
  store<f32>(box, <f32> node.x);
  store<f32>(box, <f32> node.y, 16);
  store<f32>(box, <f32> node.z, 32);
  store<f32>(box, <f32> node.radius, RADIUS);
  store<usize>(box, (isBalls ? changetype<usize>(node) : node.first) | (node.count ? LEAF : 0), LINK);
  if (isBalls) return;
  store<f32>(box, <f32> node.halfX, HALVES);
  store<f32>(box, <f32> node.halfY, HALVES + 16);
  store<f32>(box, <f32> node.halfZ, HALVES + 32);
}

/** A's boxes swell by `pad` and by `swell` times their radius. */
let pad: f32, swell: f32, rounding: f32;

function setColumn(view: usize, column: usize, x: f64, y: f64, z: f64): void {
  v128.store(view + 16 * column, f32x4(<f32> x, <f32> y, <f32> z, 0));
}

function setTurnedBack(view: usize, column: usize, x: f64, y: f64, z: f64): void {
  setColumn(
    view,
    column,
    r00 * x + r10 * y + r20 * z,
    r01 * x + r11 * y + r21 * z,
    r02 * x + r12 * y + r22 * z,
  );
}

/**
 * Writes how each body sees the other. A view is a rotation and a shift, then a velocity u and a spin w such
 * that the other body passes the point x at u + w × x.
 */
export function openWindow(from: f64, until: f64): void {
  place(motionA, motionB, 0.5 * (from + until));
  const h = until - from, ofA = workspace + VIEWS, ofB = ofA + VIEW;
  const wx = h * (ax - bx), wy = h * (ay - by), wz = h * (az - bz);
  const ux = h * (vx - ay * tz + az * ty),
    uy = h * (vy - az * tx + ax * tz),
    uz = h * (vz - ax * ty + ay * tx);
  setColumn(ofA, 0, r00, r10, r20);
  setColumn(ofA, 1, r01, r11, r21);
  setColumn(ofA, 2, r02, r12, r22);
  setColumn(ofA, 3, tx, ty, tz);
  setColumn(ofA, 4, ux, uy, uz);
  setColumn(ofA, 5, wx, wy, wz);
  setColumn(ofB, 0, r00, r01, r02);
  setColumn(ofB, 1, r10, r11, r12);
  setColumn(ofB, 2, r20, r21, r22);
  setTurnedBack(ofB, 3, -tx, -ty, -tz);
  setTurnedBack(ofB, 4, wz * ty - wy * tz - ux, wx * tz - wz * tx - uy, wy * tx - wx * ty - uz);
  setTurnedBack(ofB, 5, -wx, -wy, -wz);

  // A sphere does not swell as it turns, but its centre can lie up to sqrt(3) times as far out as any ball's.
  const isBalls = bodyA.kind == BALLS;
  const bend = 0.125 * h * h * acceleration((isBalls ? 1.74 : 1) * bodyA.root.reach);
  const scale = bodyA.radius + bodyB.radius + abs(tx) + abs(ty) + abs(tz) + abs(ux) + abs(uy) + abs(uz);
  pad = <f32> (keep + bend);
  swell = isBalls ? 1 : <f32> (0.5 * sqrt(wx * wx + wy * wy + wz * wz));
  rounding = <f32> (ROUNDING * (scale + keep + bend));
}

function dot(px: v128, py: v128, pz: v128, qx: v128, qy: v128, qz: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(px, qx), f32x4.mul(py, qy)), f32x4.mul(pz, qz));
}

/** p q - r s */
function across(p: v128, q: v128, r: v128, s: v128): v128 {
  return f32x4.sub(f32x4.mul(p, q), f32x4.mul(r, s));
}

function row(address: usize): v128 {
  return v128.load32_splat(address);
}

/** One coordinate, in every lane, of a box's vector as the view turns it. */
function turned(view: usize, vector: usize): v128 {
  return dot(
    v128.load(view),
    v128.load(view, 16),
    v128.load(view, 32),
    row(vector),
    row(vector + 16),
    row(vector + 32),
  );
}

function xOf(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 0, 0, 0, 0);
}

function yOf(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 1, 1, 1, 1);
}

function zOf(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 2, 2, 2, 2);
}

/** A vector's part along one axis of each box of the quad. */
function along(quad: usize, axis: usize, x: v128, y: v128, z: v128): v128 {
  const at = quad + AXES + 48 * axis;
  return dot(v128.load(at), v128.load(at, 16), v128.load(at, 32), x, y, z);
}

function extent(p: v128, q: v128, r: v128, halfP: v128, halfQ: v128, halfR: v128): v128 {
  return dot(f32x4.abs(p), f32x4.abs(q), f32x4.abs(r), halfP, halfQ, halfR);
}

/** The times between which the boxes overlap on all axes so far. */
let enters = f32x4.splat(0), leaves = f32x4.splat(0);

/** Narrows them to when |offset - t speed| <= reach. A NaN, from a speed of zero, narrows nothing. */
function overlap(offset: v128, speed: v128, reach: v128): void {
  const inverse = f32x4.div(f32x4.splat(1), f32x4.add(speed, f32x4.splat(1e-3 * rounding)));
  const middle = f32x4.mul(offset, inverse), half = f32x4.mul(reach, f32x4.abs(inverse));
  enters = f32x4.pmax(enters, f32x4.sub(middle, half));
  leaves = f32x4.pmin(leaves, f32x4.add(middle, half));
}

/** For each box of the quad, a time before which it stays apart from the other body's `box`, or infinity. */
export function meetingTimes(box: usize, quad: usize, quadIsOfA: bool): v128 {
  const view = workspace + VIEWS + (quadIsOfA ? VIEW : 0);
  const centre = f32x4.add(turned(view, box), v128.load(view, 48));
  const qx = v128.load(quad), qy = v128.load(quad, 16), qz = v128.load(quad, 32);
  let px = xOf(centre), py = yOf(centre), pz = zOf(centre);
  const dx = f32x4.sub(qx, px), dy = f32x4.sub(qy, py), dz = f32x4.sub(qz, pz);
  let radius = row(box + RADIUS);
  if (quadIsOfA) {
    px = qx;
    py = qy;
    pz = qz;
    radius = v128.load(quad, RADIUS);
  }
  const wx = row(view + 80), wy = row(view + 84), wz = row(view + 88);
  const ux = f32x4.add(row(view + 64), across(wy, pz, wz, py));
  const uy = f32x4.add(row(view + 68), across(wz, px, wx, pz));
  const uz = f32x4.add(row(view + 72), across(wx, py, wy, px));
  const swollen = f32x4.add(f32x4.splat(pad), f32x4.mul(f32x4.splat(swell), radius));
  const margin = f32x4.add(swollen, f32x4.splat(rounding));

  // From here on all is in the axes of the quad's boxes: the offset d, the velocity u, the box's axes e, f, g.
  const d0 = along(quad, 0, dx, dy, dz), d1 = along(quad, 1, dx, dy, dz), d2 = along(quad, 2, dx, dy, dz);
  const u0 = along(quad, 0, ux, uy, uz), u1 = along(quad, 1, ux, uy, uz), u2 = along(quad, 2, ux, uy, uz);
  const e = turned(view, box + AXES), ex = xOf(e), ey = yOf(e), ez = zOf(e);
  const e0 = along(quad, 0, ex, ey, ez), e1 = along(quad, 1, ex, ey, ez), e2 = along(quad, 2, ex, ey, ez);
  const f = turned(view, box + AXES + 48), fx = xOf(f), fy = yOf(f), fz = zOf(f);
  const f0 = along(quad, 0, fx, fy, fz), f1 = along(quad, 1, fx, fy, fz), f2 = along(quad, 2, fx, fy, fz);
  const g0 = across(e1, f2, e2, f1), g1 = across(e2, f0, e0, f2), g2 = across(e0, f1, e1, f0);
  const halfE = row(box + HALVES), halfF = row(box + HALVES + 16), halfG = row(box + HALVES + 32);
  const half0 = v128.load(quad, HALVES),
    half1 = v128.load(quad, HALVES + 16),
    half2 = v128.load(quad, HALVES + 32);

  enters = f32x4.splat(-0.5);
  leaves = f32x4.splat(0.5);
  overlap(d0, u0, f32x4.add(f32x4.add(half0, margin), extent(e0, f0, g0, halfE, halfF, halfG)));
  overlap(d1, u1, f32x4.add(f32x4.add(half1, margin), extent(e1, f1, g1, halfE, halfF, halfG)));
  overlap(d2, u2, f32x4.add(f32x4.add(half2, margin), extent(e2, f2, g2, halfE, halfF, halfG)));
  const reachE = f32x4.add(f32x4.add(halfE, margin), extent(e0, e1, e2, half0, half1, half2));
  const reachF = f32x4.add(f32x4.add(halfF, margin), extent(f0, f1, f2, half0, half1, half2));
  const reachG = f32x4.add(f32x4.add(halfG, margin), extent(g0, g1, g2, half0, half1, half2));
  overlap(dot(e0, e1, e2, d0, d1, d2), dot(e0, e1, e2, u0, u1, u2), reachE);
  overlap(dot(f0, f1, f2, d0, d1, d2), dot(f0, f1, f2, u0, u1, u2), reachF);
  overlap(dot(g0, g1, g2, d0, d1, d2), dot(g0, g1, g2, u0, u1, u2), reachG);
  // The last axis, (0, -e2, e1), is left at its own length.
  const length = f32x4.sqrt(f32x4.add(f32x4.mul(e1, e1), f32x4.mul(e2, e2)));
  const sides = f32x4.add(extent(e2, e1, length, half1, half2, swollen), f32x4.splat(rounding));
  const others = f32x4.add(f32x4.mul(f32x4.abs(g0), halfF), f32x4.mul(f32x4.abs(f0), halfG));
  overlap(across(d2, e1, d1, e2), across(u2, e1, u1, e2), f32x4.add(sides, others));

  const missed = v128.or(f32x4.gt(enters, leaves), i32x4.eq(v128.load(quad, LINK), i32x4.splat(0)));
  return v128.bitselect(f32x4.splat(Infinity), enters, missed);
}
