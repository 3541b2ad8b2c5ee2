const NETWORK_TYPES =
  /^(nfs\d*|cifs|smb\w*|lustre|gpfs|beegfs|ceph|afs|panfs|wekafs|pvfs2|gfs2|ocfs2|9p|virtiofs|fuse\.(sshfs|glusterfs|ceph(-fuse)?|s3fs|gcsfuse|rclone|juicefs|daos|quobyte))$/;

/** The type of the network file system that holds a folder, if one does. Only Linux says. */
export async function networkFileSystem(dir: string): Promise<string | undefined> {
  const mounts = await Deno.readTextFile("/proc/self/mounts").catch(() => "");
  return networkTypeOf(await Deno.realPath(dir), mounts);
}

/** `mounts` is a table in the format of /proc/self/mounts, where a later mount hides those under it. */
export function networkTypeOf(realPath: string, mounts: string): string | undefined {
  let [deepest, type] = ["", ""];
  for (const line of mounts.split("\n")) {
    const [, escaped, lineType] = line.split(" ");
    if (!lineType) continue;
    const point = escaped.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(parseInt(octal, 8)));
    const holds = `${realPath}/`.startsWith(point === "/" ? point : `${point}/`);
    if (holds && point.length >= deepest.length) [deepest, type] = [point, lineType];
  }
  return NETWORK_TYPES.test(type) ? type : undefined;
}
