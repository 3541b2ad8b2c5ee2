/** Such as `robot 3` or `robot 3 ("piano")`. Bodies, waypoints and edges are counted from 0. */
export function nameBody(kind: "robot" | "obstacle", index: number, name: string | undefined): string {
  return name ? `${kind} ${index} (${JSON.stringify(name)})` : `${kind} ${index}`;
}

export function figure(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}
