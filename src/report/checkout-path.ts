import { existsSync, realpathSync } from "node:fs";
import { isOutside, joinPath, toProjectPath } from "../scan/paths.js";

/** GitHub counts a path from the top of its checkout, which the project may lie below. Elsewhere paths stay as they are. */
export function checkoutPaths(projectDir: string): (file: string) => string {
  const workspace = process.env.GITHUB_WORKSPACE;
  const folder = workspace && existsSync(workspace) ? toProjectPath(realpathSync.native(workspace), projectDir) : "";
  return (file) => (isOutside(folder) ? file : joinPath(folder, file));
}
