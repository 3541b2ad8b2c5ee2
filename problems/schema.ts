import { z } from "../libraries/zod.ts";
import { number } from "../files/document.ts";
import { LIMITS } from "./limits.ts";

const coordinate = number.pipe(z.number().min(-LIMITS.coordinate).max(LIMITS.coordinate));
const size = number.pipe(z.number().positive().max(LIMITS.coordinate));

/** A list whose length is checked before its entries, so that one over the limit is refused at once. */
function list<T>(entry: z.ZodType<T>, min: number, max: number): z.ZodType<T[]> {
  return z.array(z.unknown()).min(min).max(max).pipe(z.array(entry));
}

function word<const Word extends string>(...words: Word[]): z.ZodType<Word> {
  return z.preprocess(
    (value) => typeof value === "string" ? value.trim().toLowerCase() : value,
    z.enum(words),
  );
}

const name = z.preprocess(
  (value) => typeof value === "number" ? String(value) : value,
  z.string().trim().normalize().min(1).max(LIMITS.nameLength).regex(/^\P{Cc}*$/u, "must be one line of text"),
);

/** Its length depends on the space, so `checkPose` judges that. */
export const pose = z.array(coordinate);

const box = z.strictObject({ min: list(coordinate, 2, 3), max: list(coordinate, 2, 3) })
  .superRefine(({ min, max }, context) => {
    const axis = min.findIndex((low, index) => low > max[index]);
    if (min.length !== max.length) context.addIssue("min and max have different numbers of coordinates");
    else if (axis >= 0) context.addIssue(`min ${min[axis]} is above max ${max[axis]} in ${"xyz"[axis]}`);
  });

const ball = list(coordinate, 4, 4).refine(
  (values) => values[3] > 0,
  "the radius, the fourth number, must be positive",
);

const inlineMesh = z.strictObject({
  vertices: list(coordinate, 3, 9 * LIMITS.triangles),
  triangles: list(number.pipe(z.number().int().min(0)), 3, 3 * LIMITS.triangles),
}).superRefine(({ vertices, triangles }, context) => {
  const stray = triangles.find((index) => 3 * index >= vertices.length);
  if (vertices.length % 3 !== 0) context.addIssue("vertices must hold x, y, z for each vertex");
  else if (triangles.length % 3 !== 0) {
    context.addIssue("triangles must hold three indices for each triangle");
  } else if (stray !== undefined) {
    context.addIssue(`triangles names vertex ${stray}, but the vertices are 0 to ${vertices.length / 3 - 1}`);
  }
});

const shapeFields = {
  disc: size.optional(),
  balls: list(ball, 1, LIMITS.balls).optional(),
  box: box.optional(),
  mesh: z.union([z.string().trim().min(1), inlineMesh]).optional(),
  scale: z.union([list(size, 3, 3), size]).optional(),
  up: word("x", "y", "z").optional(),
  center: word("none", "box", "mean").optional(),
};

export type ShapeEntry = z.infer<z.ZodObject<typeof shapeFields>>;

function checkOneKind(shape: ShapeEntry, context: z.RefinementCtx): void {
  const kinds = (["disc", "balls", "box", "mesh"] as const).filter((kind) => shape[kind] !== undefined);
  const option = (["scale", "up", "center"] as const).find((key) => shape[key] !== undefined);
  if (kinds.length !== 1) {
    context.addIssue(`expected one of disc, balls, box or mesh, got ${kinds.join(" and ") || "none"}`);
  } else if (option && kinds[0] !== "mesh") context.addIssue(`${option} goes with a mesh only`);
}

const atom = z.strictObject({
  name: z.string(),
  element: z.string(),
  residue: z.string(),
  chain: z.string(),
  number: number.pipe(z.number().int()),
  insertion: z.string().optional(),
  hetero: z.boolean().optional(),
});

const robot = z.strictObject({
  name: name.optional(),
  shape: z.strictObject(shapeFields).superRefine(checkOneKind),
  start: pose,
  goal: pose,
  atoms: list(atom, 1, LIMITS.balls).optional(),
}).refine(({ shape, atoms }) => !atoms || atoms.length === shape.balls?.length, {
  path: ["atoms"],
  error: "expected one atom for each ball of the shape",
});

const obstacle = z.strictObject({ name: name.optional(), ...shapeFields, pose: pose.optional() })
  .superRefine(checkOneKind);

export const formatVersion = number.pipe(
  z.literal(1, { error: ({ input }) => `this release reads format 1, not ${input}` }),
);

export const problemSchema = z.strictObject({
  format: formatVersion.optional(),
  name: name.optional(),
  space: word("r2", "se2", "se3"),
  bounds: box,
  clearance: size.optional(),
  robots: list(robot, 1, LIMITS.robots),
  obstacles: list(obstacle, 0, LIMITS.obstacles).nullish(),
});

/** A problem as its file has it: defaults are not filled in, and meshes may be paths. */
export type ProblemFile = z.infer<typeof problemSchema>;
