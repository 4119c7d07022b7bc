import { projectAfterLayout } from "../migrate/preview.js";
import type { Preview } from "./tree.js";

export function layoutPreview(layoutFile: string): Preview {
  return (project) => projectAfterLayout(project, layoutFile);
}
