import { Worker } from "node:worker_threads";
import { workspace, type TextDocument } from "vscode";
import type { Fault, Reply, Request } from "../worker/main.js";
import type { Operations, UnsavedChange } from "../worker/operations.js";

export class EngineError extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
    this.stack = fault.stack;
  }
}

/** The engine, on a thread that starts at the first call, so a large file never stalls the other extensions. */
export class EngineThread {
  private worker: Worker | undefined;
  private readonly waiting: ((reply: Reply) => void)[] = [];
  /** The version of each unsaved document that the thread has. */
  private sent = new Map<TextDocument, number>();

  constructor(private readonly script: string) {}

  call<Name extends keyof Operations>(name: Name, ...args: Parameters<Operations[Name]>) {
    return new Promise<ReturnType<Operations[Name]>>((resolve, reject) => {
      (this.worker ??= this.start()).postMessage({ name, args, unsaved: this.unsavedChanges() } satisfies Request);
      this.waiting.push((reply) =>
        "fault" in reply ? reject(new EngineError(reply.fault)) : resolve(reply.result as never),
      );
    });
  }

  dispose(): void {
    void this.worker?.terminate();
  }

  private unsavedChanges(): UnsavedChange[] {
    const earlier = this.sent;
    const unsaved = workspace.textDocuments.filter(({ uri, isDirty }) => isDirty && uri.scheme === "file");
    this.sent = new Map(unsaved.map((document) => [document, document.version]));
    const gone = [...earlier.keys()].filter((document) => !this.sent.has(document));
    const changed = unsaved.filter((document) => earlier.get(document) !== document.version);
    return [
      ...gone.map((document): UnsavedChange => [document.uri.fsPath, undefined]),
      ...changed.map((document): UnsavedChange => [document.uri.fsPath, document.getText()]),
    ];
  }

  private start(): Worker {
    let message = "The engine's thread stopped.";
    return new Worker(this.script)
      .on("message", (reply: Reply) => this.waiting.shift()?.(reply))
      .on("error", (cause: Error) => (message += ` ${cause.message}`))
      .on("exit", () => {
        this.worker = undefined;
        this.sent.clear();
        for (const settle of this.waiting.splice(0)) settle({ fault: { message, isUsers: false } });
      });
  }
}
