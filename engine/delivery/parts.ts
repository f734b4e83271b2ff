// The parts of a package, which may each be built and shipped without the others.
import { basename, dirname, join } from "node:path";
import { portablePath } from "../../project/paths.js";

const NOT_SHIPPED = /^(?:tests?|__tests__|spec|e2e|bench|benchmarks|docs|examples|scripts|tools|\..*)$/i;
const BUILD_OUTPUT = /^(?:dist|build|out|coverage)$/i;
// A framework loads every file in these as a route, a migration or the like.
const LOADED_WHOLE = /^(?:api|commands|functions|middleware|migrations|pages|plugins|routes|seeds|tasks)$/i;
// One level down, these are built on their own just as top-level folders are: `src/server`, `public/src`.
const HALF = /^(?:src|client|server|browser|frontend|backend|main|preload|renderer)$/i;

/** A file's top-level folder, or a half such as `src/server`. The files in the root are a part of their own. */
export function partOf(root: string, path: string): string {
  const [top = "", second = ""] = portablePath(root, dirname(path)).split("/");
  return HALF.test(second) && !LOADED_WHOLE.test(top) ? join(root, top, second) : join(root, top);
}

/** Whether a new module in a part is left alone by the project's tools. */
export function takesNewModules(part: string): boolean {
  return !BUILD_OUTPUT.test(basename(part)) && !LOADED_WHOLE.test(basename(part));
}

/** Whether other parts can count on a part being there when they run. */
export function isShared(part: string): boolean {
  return takesNewModules(part) && !NOT_SHIPPED.test(basename(part));
}

/** Tests, stories and tools' configs are not built with their part, so what they import says nothing of its build. */
export function isBuiltWith(part: string, path: string): boolean {
  return !/(?:^|[/._-])(?:tests?|specs?|stories|mocks?|fixtures?|e2e|config|d)(?:__)?[/.]/i.test(
    portablePath(part, path),
  );
}
