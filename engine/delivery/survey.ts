import { extname } from "node:path";
import { readText } from "../../project/disk.js";
import { isSamePath, isWithin, pathKey } from "../../project/paths.js";
import { sourceFilesUnder } from "../../project/source-files.js";
import { tsconfigFor } from "../../project/tsconfig.js";
import { compiledWith } from "../../project/typescript-project.js";
import { filesLoadedBy, filesSeeminglyImported } from "./imported-files.js";
import { isBuiltWith, partOf } from "./parts.js";
import { copiesAmong, type VendoredCopy } from "./vendored-copy.js";

export const MAX_BYTES_READ = 500_000;

/** What the files of one edit share: the copies planned for it, and what was found out about their packages. */
export class Survey {
  /** These are not on disk yet. */
  readonly planned: VendoredCopy[] = [];
  private readonly answers = new Map<string, unknown>();

  /** It takes the place of a smaller one that was planned for its path. */
  plan(copy: VendoredCopy): VendoredCopy {
    const index = this.planned.findIndex(({ path }) => isSamePath(path, copy.path));
    return (this.planned[index < 0 ? this.planned.length : index] = copy);
  }

  copiesUnder(root: string): VendoredCopy[] {
    return this.once(["copies", root], () => copiesAmong(this.filesUnder(root)));
  }

  /** Whether some file of the part `from`, in or below `folder`, loads a file of the part `to`. */
  importsAcross(root: string, from: string, folder: string, to: string): boolean {
    const partsOf = (paths: string[]) => [...new Set(paths.map((path) => partOf(root, path)))];
    const isTarget = (part: string) => isSamePath(part, to);
    const loadsTarget = (path: string) => {
      const read = () => readText(path, MAX_BYTES_READ) ?? "";
      const seeming = this.once(["seeming", path], () => partsOf(filesSeeminglyImported(path, read())));
      return (
        seeming.some(isTarget) && this.once(["loaded", path], () => partsOf(filesLoadedBy(path, read()))).some(isTarget)
      );
    };
    return this.once(["imports", folder, to], () =>
      this.filesIn(root, folder).some(
        (path) => isSamePath(partOf(root, path), from) && isBuiltWith(from, path) && loadsTarget(path),
      ),
    );
  }

  compiledWith(path: string): (folder: string) => boolean {
    const project = tsconfigFor(path);
    if (!project?.lists(path)) return () => true;
    return this.once(["compiled", project.path, extname(path)], () => compiledWith(path));
  }

  /** Where git ignores the folder, the package's list has none of them. */
  private filesIn(root: string, folder: string): string[] {
    return this.once(["files in", folder], () => {
      const listed = this.filesUnder(root).filter((path) => isWithin(folder, path));
      return listed.length > 0 ? listed : this.filesUnder(folder);
    });
  }

  filesUnder(folder: string): string[] {
    return this.once(["files", folder], () => sourceFilesUnder(folder));
  }

  once<Answer>(question: string[], ask: () => Answer): Answer {
    const key = pathKey(question.join("\0"));
    if (!this.answers.has(key)) this.answers.set(key, ask());
    return this.answers.get(key) as Answer;
  }
}
