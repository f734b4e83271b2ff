// What a rule says about a file, in terms that no host owns.
import type { Load, Silent } from "../analysis/load.js";
import type { Node } from "../analysis/syntax/expressions.js";
import type { Location } from "../analysis/syntax/location.js";
import type { Source } from "../analysis/syntax/source.js";
import type { CallIdentity } from "../project/baseline.js";
import type { Resource } from "../project/concurrency.js";
import type { Risk } from "../project/risk.js";
import type { Project } from "../project/project-files.js";
import type { Edit } from "../rewrite/draft.js";

export interface Related {
  location: Location;
  message: string;
}

/** One part of a message, with the evidence for it. */
export interface Explanation {
  text: string;
  /** A page of the docs, and its section: `held-back.md#listens`. */
  help: string;
  related: Related[];
}

export interface Suggestion {
  messageId: string;
  data: Record<string, string>;
  edits: Edit[];
}

export interface Rating {
  risk: Risk;
  /** The scarcest of those that the tasks are seen to take. */
  resource?: Resource;
  /** The number that a fix writes. */
  limit: number;
}

export function ratingOf({ risk, resources, limit }: Load): Rating {
  return { risk, resource: resources[0]?.resource, limit };
}

export interface Report extends Omit<Explanation, "text">, Rating {
  /** What to underline. */
  node: Node;
  /** The whole call. */
  call: Node;
  messageId: string;
  data: Record<string, string>;
  /** The sentence of the message that says best what to do. By default it is the last. */
  advice?: string;
  /** What the message advises beyond a limit. It still holds after the fix. */
  cures?: Explanation[];
  /** The automatic fix, complete with its import. Reports that must be fixed together share one array. */
  fix?: Edit[];
  suggestions: Suggestion[];
}

/** What a baseline does to one file. */
export interface Baselined {
  /** How many calls would be reported without it. */
  hidden: number;
  /** All the calls that have an entry, also those under the least risk. Any other entry of the file is stale. */
  matched: CallIdentity[];
}

/** A call that a rule may report. */
export interface Candidate extends Pick<Report, "node" | "call"> {
  /** Whether it would, which costs less to learn than the report does. */
  load(): Load | Silent;
}

export interface Rule {
  name: string;
  description: string;
  /** In `configs.recommended`, and in the hosts that have no config for it. */
  severity: "error" | "warn";
  isFixable: boolean;
  messages: Record<string, string>;
  /** A search of the text. A file that fails it for every rule is not parsed. */
  mayReport(text: string): boolean;
  /** In the order of the text. */
  candidates(source: Source): Candidate[];
  /** Looks only at the `wanted` among the candidates' calls. */
  inspect(source: Source, project: Project, wanted: ReadonlySet<Node>): Report[];
}
