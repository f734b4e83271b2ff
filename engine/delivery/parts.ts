// The parts of a package, which may each be built and shipped without the others.
import { basename, dirname, join } from "node:path";
import { portablePath } from "../../project/paths.js";

const TESTS = /^(?:tests?|__tests__|spec|e2e)$/i;
const NOT_SHIPPED = /^(?:bench|benchmarks|docs|examples|scripts|tools|\..*)$/i;
const BUILD_OUTPUT = /^(?:dist|build|out|coverage)$/i;
// A framework loads every file in these as a route, a migration or the like.
const LOADED_WHOLE = /^(?:api|commands|functions|middleware|migrations|pages|plugins|routes|seeds|tasks)$/i;
const HALF = /^(?:client|server|browser|frontend|backend|main|preload|renderer)$/i;
const SHARED_CODE = /^(?:src|libs?|shared|common|core|utils?|helpers)$/i;

/** A file's top-level folder, or a half such as `src/server`. The files in the root are a part of their own. */
export function partOf(root: string, path: string): string {
  const [top = "", second = ""] = portablePath(root, dirname(path)).split("/");
  // One level down, these are built on their own just as top-level folders are: `src/server`, `public/src`.
  return (HALF.test(second) || second.toLowerCase() === "src") && !LOADED_WHOLE.test(top)
    ? join(root, top, second)
    : join(root, top);
}

/** Whether a new module in a part is left alone by the project's tools. */
export function takesNewModules(part: string): boolean {
  return !BUILD_OUTPUT.test(basename(part)) && !LOADED_WHOLE.test(basename(part));
}

/** Whether other parts can count on a part being there when they run. */
export function isShared(part: string): boolean {
  return takesNewModules(part) && !TESTS.test(basename(part)) && !NOT_SHIPPED.test(basename(part));
}

/** Whether a reader would look in this part for a module that only other parts use. */
export function holdsSharedCode(part: string): boolean {
  return SHARED_CODE.test(basename(part));
}

/** Such as a client and its server, which each get their own copy even where one imports from the other. */
export function areOtherHalves(one: string, other: string): boolean {
  return one !== other && HALF.test(basename(one)) && HALF.test(basename(other));
}

/** Tests, stories and tools' configs are not built with their part, so what they import says nothing of its build. */
export function isBuiltWith(part: string, path: string): boolean {
  if (TESTS.test(basename(part))) return true;
  return !/(?:^|[/._-])(?:tests?|specs?|stories|mocks?|fixtures?|e2e|config|d)(?:__)?[/.]/i.test(
    portablePath(part, path),
  );
}
