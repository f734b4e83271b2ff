// Queues of jobs and messages. Unlike a limiter, `add` returns once the job is stored.
import { words, type PackageEntry } from "../entry.js";

export const QUEUES: PackageEntry[] = [
  {
    names: ["bullmq", "bull"],
    resource: "query",
    pipelines: ["add", "addBulk", "getJob"],
    listsRows: words("getJobs getWaiting getDelayed getCompleted getFailed"),
  },
  { names: words("pg-boss graphile-worker agenda"), resource: "query" },
  { names: ["amqplib", "amqp-connection-manager"], resource: "request", pipelines: ["publish", "sendToQueue"] },
  { names: ["kafkajs"], resource: "request", computes: words("producer consumer admin") },
];
