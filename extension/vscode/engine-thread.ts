import { Worker } from "node:worker_threads";
import type { Operations, Reply } from "./engine-worker.js";

/** The engine, on a thread that starts at the first call, so a large file never stalls the other extensions. */
export class EngineThread {
  private worker: Worker | undefined;
  private readonly waiting: ((reply: Reply) => void)[] = [];

  constructor(
    private readonly script: string,
    private readonly onStart: () => void,
  ) {}

  call<Name extends keyof Operations>(name: Name, ...args: Parameters<Operations[Name]>) {
    return new Promise<ReturnType<Operations[Name]>>((resolve, reject) => {
      (this.worker ??= this.start()).postMessage({ name, args });
      this.waiting.push((reply) => ("error" in reply ? reject(reply.error) : resolve(reply.result as never)));
    });
  }

  dispose(): void {
    void this.worker?.terminate();
  }

  private start(): Worker {
    this.onStart();
    let error = new Error("The parser's thread stopped.");
    return new Worker(this.script)
      .on("message", (reply: Reply) => this.waiting.shift()?.(reply))
      .on("error", (cause: Error) => (error = cause))
      .on("exit", () => {
        this.worker = undefined;
        for (const settle of this.waiting.splice(0)) settle({ error });
      });
  }
}
