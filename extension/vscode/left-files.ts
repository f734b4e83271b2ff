import { workspace, type Uri } from "vscode";
import { counted } from "../../project/wording.js";
import type { Log } from "./log.js";

/** The files that a step over many had to leave, each with the cause. */
export class LeftFiles extends Map<Uri, string> {
  /** One notification for each cause, since one may hold back every file. */
  tell(log: Log): void {
    for (const cause of new Set(this.values())) {
      const [first, ...others] = [...this.keys()]
        .filter((uri) => this.get(uri) === cause)
        .map((uri) => workspace.asRelativePath(uri));
      const subject =
        others.length > 0
          ? `${first} and ${counted(others.length, "other file")} are left as they are`
          : `${first} is left as it is`;
      log.failure(new Error(`${subject}. ${cause}`));
      for (const other of others) log.info(`Also left as it is: ${other}`);
    }
  }
}
