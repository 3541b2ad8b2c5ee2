import { z } from "../libraries/zod.ts";
import { number, word } from "../files/document.ts";
import { LIMITS } from "./limits.ts";

export const coordinate = number.pipe(z.number().min(-LIMITS.coordinate).max(LIMITS.coordinate));
export const size = number.pipe(z.number().positive().max(LIMITS.coordinate));
const distance = number.pipe(z.number().min(0).max(LIMITS.coordinate));
export const fileName = z.string().trim().min(1);

/** A list whose length is checked before its entries, so that one over the limit is refused at once. */
function list<T>(entry: z.ZodType<T>, min: number, max: number): z.ZodType<T[]> {
  return z.array(z.unknown()).min(min).max(max).pipe(z.array(entry));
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
  polygon: list(list(coordinate, 2, 2), 3, LIMITS.polygonCorners).optional(),
  mesh: z.union([fileName, inlineMesh]).optional(),
  scale: z.union([list(size, 3, 3), size]).optional(),
  up: word("x", "y", "z").optional(),
  center: word("none", "box", "mean").optional(),
  inset: distance.optional(),
};

const mapFields = {
  map: fileName.optional(),
  height: size.optional(),
  outside: word("blocked", "free").optional(),
};

export type ShapeEntry = z.infer<z.ZodObject<typeof shapeFields>>;

const SHAPE_KINDS = ["disc", "balls", "box", "polygon", "mesh"];
const KIND_OF_OPTION = { scale: "mesh", up: "mesh", center: "mesh", height: "map", outside: "map" };

function oneKindOf(kinds: string[]): (shape: Record<string, unknown>, context: z.RefinementCtx) => void {
  const expected = `${kinds.slice(0, -1).join(", ")} or ${kinds.at(-1)}`;
  const options = Object.entries(KIND_OF_OPTION);
  return (shape, context) => {
    const given = kinds.filter((kind) => shape[kind] !== undefined);
    const stray = options.find(([option, kind]) => shape[option] !== undefined && kind !== given[0]);
    if (given.length !== 1) {
      context.addIssue(`expected one of ${expected}, got ${given.join(" and ") || "none"}`);
    } else if (stray) context.addIssue(`${stray[0]} goes with a ${stray[1]} only`);
    else if (shape.inset && shape.map) context.addIssue("a map takes no inset; give it to the robots");
  };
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
  shape: z.strictObject(shapeFields).superRefine(oneKindOf(SHAPE_KINDS)),
  start: pose,
  goal: z.union([pose, z.strictObject({ position: z.array(coordinate), radius: distance })]).nullish(),
  maxSpeed: size.optional(),
  maxTurnRate: size.optional(),
  rotation: word("free", "yaw", "none").optional(),
  atoms: list(atom, 1, LIMITS.balls).optional(),
}).refine(({ shape, atoms }) => !atoms || atoms.length === shape.balls?.length, {
  path: ["atoms"],
  error: "expected one atom for each ball of the shape",
});

const obstacle = z.strictObject({
  name: name.optional(),
  ...shapeFields,
  ...mapFields,
  pose: pose.optional(),
})
  .superRefine(oneKindOf([...SHAPE_KINDS, "map"]));

export type ObstacleEntry = z.infer<typeof obstacle>;
export type RobotEntry = z.infer<typeof robot>;

const tether = z.strictObject({
  robots: list(number, 2, 2),
  points: list(list(coordinate, 2, 3), 2, 2),
  length: size,
});

export const formatVersion = number.pipe(
  z.literal(1, { error: ({ input }) => `this release reads format 1, not ${input}` }),
);

export const problemSchema = z.strictObject({
  format: formatVersion.optional(),
  name: name.optional(),
  space: word("r2", "se2", "se3"),
  bounds: box.optional(),
  clearance: size.optional(),
  robots: list(robot, 1, LIMITS.robots),
  obstacles: list(obstacle, 0, LIMITS.obstacles).nullish(),
  tethers: list(tether, 0, LIMITS.tethers).nullish(),
});

/** A problem as its file has it: defaults are not filled in, and meshes and maps may be paths. */
export type ProblemFile = z.infer<typeof problemSchema>;
