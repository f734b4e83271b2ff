// Is a file part of the product? Only the path below the project's root counts: that may lie in a folder of any name.
import { isInstallScript } from "./install-scripts.js";
import { owningPackage } from "./packages.js";
import { portablePath } from "./paths.js";
import { projectRootOf } from "./project-root.js";

/** Tooling runs over the project's own files and fixtures. A script may also be let loose on users' data. */
export type FileRole = "product" | "script" | "tooling";

const TEST_FOLDER = /(^|\/)(__(tests|mocks|fixtures)__|tests?|spec|e2e|cypress|fixtures|bench(marks?)?)\//;
const TEST_FILE = /\.(test|(e2e-)?spec|e2e|cy|bench|stories)\.\w+$|(^|\/)(test[.-]setup|setupTests)\.\w+$|^test\.\w+$/;
/** These count from a package's folder: `src/database.config.ts` and `src/scripts` are a program's own code. */
const TOOL_CONFIG =
  /^([^/]+\.(config|conf|setup)(\.\w+)+|(gulp|grunt)file\b.*|\.[^/]*rc\.\w+|\.(github|husky|storybook)\/.*)$/i;
const SCRIPT = /^scripts\/|(^|\/)(seeds|seeders)\/|(^|\/)prisma\/seed\b/;
/** In a folder of routes, `test/` and `fixtures/` are parts of an address. */
const ROUTES = /(^|\/)(api|pages|routes)\/(?!(.*\/)?__\w+__\/).*/;

export function roleOfFile(file: string): FileRole {
  const root = projectRootOf(file);
  if (!root) return "product";
  const owner = owningPackage(file);
  const inProject = portablePath(root, file);
  const inPackage = portablePath(owner?.folder ?? root, file);
  const isTest = TEST_FOLDER.test(inProject.replace(ROUTES, "$1")) || TEST_FILE.test(inProject);
  if (isTest || TOOL_CONFIG.test(inPackage) || isInstallScript(file)) return "tooling";
  return SCRIPT.test(inPackage) || SCRIPT.test(inProject) ? "script" : "product";
}
