import { extname } from "node:path";
import { readText } from "../../project/disk.js";
import { isSamePath, pathKey } from "../../project/paths.js";
import { sourceFilesUnder } from "../../project/source-files.js";
import { tsconfigFor } from "../../project/tsconfig.js";
import { compiledWith } from "../../project/typescript-project.js";
import { filesLoadedBy, filesSeeminglyImported } from "./imported-files.js";
import { isBuiltWith, partOf } from "./parts.js";
import { copiesAmong, type VendoredCopy } from "./vendored-copy.js";

const MAX_BYTES_READ = 500_000;

/** What the files of one edit share: the copies planned for it, and what was found out about their packages. */
export class Survey {
  /** These are not on disk yet. */
  readonly planned: VendoredCopy[] = [];
  private readonly answers = new Map<string, unknown>();

  copiesUnder(root: string): VendoredCopy[] {
    return this.once(["copies", root], () => copiesAmong(this.filesUnder(root)));
  }

  /** Whether some file of the part `from`, in or below `folder`, loads a file of the part `to`. */
  importsAcross(root: string, from: string, folder: string, to: string): boolean {
    const isTarget = (path: string) => isSamePath(partOf(root, path), to);
    const loadsTarget = (path: string) => {
      const text = readText(path, MAX_BYTES_READ) ?? "";
      return filesSeeminglyImported(path, text).some(isTarget) && filesLoadedBy(path, text).some(isTarget);
    };
    return this.once(["imports", folder, to], () =>
      this.filesUnder(folder).some(
        (path) => isSamePath(partOf(root, path), from) && isBuiltWith(from, path) && loadsTarget(path),
      ),
    );
  }

  compiledWith(path: string): (folder: string) => boolean {
    const project = tsconfigFor(path);
    if (!project?.lists(path)) return () => true;
    return this.once(["compiled", project.path, extname(path)], () => compiledWith(path));
  }

  private filesUnder(folder: string): string[] {
    return this.once(["files", folder], () => sourceFilesUnder(folder));
  }

  private once<Answer>(question: string[], ask: () => Answer): Answer {
    const key = pathKey(question.join("\0"));
    if (!this.answers.has(key)) this.answers.set(key, ask());
    return this.answers.get(key) as Answer;
  }
}
