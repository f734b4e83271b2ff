// Queues of jobs and messages. Unlike a limiter, `add` returns once the job is stored.
import { words, type PackageEntry } from "../entry.js";

export const QUEUES: PackageEntry[] = [
  {
    names: ["bullmq", "bull"],
    resource: "query",
    // Not `addBulk`: it is a batch already, so a limit adds few round trips.
    pipelines: ["add", "getJob"],
    listsRows: words(
      "getJobs getWaiting getWaitingChildren getActive getDelayed getPrioritized getCompleted getFailed",
    ),
  },
  {
    names: words("pg-boss graphile-worker agenda bee-queue"),
    resource: "query",
    computes: words("create createJob define"),
  },
  {
    names: ["amqplib"],
    resource: "request",
    // A plain channel only fills a buffer. A confirm channel also calls back when the broker has replied.
    synchronous: words("ack nack createChannel.publish createChannel.sendToQueue Channel.publish Channel.sendToQueue"),
    pipelines: words("*ConfirmChannel.publish *ConfirmChannel.sendToQueue"),
  },
  { names: ["amqp-connection-manager"], resource: "request", pipelines: ["publish", "sendToQueue"] },
  { names: words("mqtt inngest @temporalio/client"), resource: "request", computes: ["getHandle"] },
  { names: ["kafkajs"], resource: "request", computes: words("producer consumer admin") },
];
