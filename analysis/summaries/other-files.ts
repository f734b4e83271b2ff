// Puts questions to other files, and keeps the answers as plain data.
import { remembered } from "../../project/disk.js";
import { parseOnce } from "../../project/kept-trees.js";
import { meansOwnCode } from "../../project/own-import.js";
import { resolveImport } from "../../project/resolve-import.js";
import type { Node } from "../syntax/expressions.js";
import { cached, createSource, type Source } from "../syntax/source.js";
import { consult, type OtherFile } from "./file-cache.js";
import { nodeOf, UNKNOWN, type Meaning, type NodeAddress } from "./meaning.js";

const resolved = remembered((key) => {
  const [specifier, importer] = key.split("\0") as [string, string];
  return resolveImport(specifier, importer) ?? (meansOwnCode(specifier, importer) ? null : undefined);
});

/** It is `null` where the import means code of the project's own, which could not be found. */
export function fileImportedBy(specifier: string, source: Source): string | null | undefined {
  const key = `${specifier.replaceAll("\0", "")}\0${source.path}`;
  const file = resolved(key);
  source.premises?.set(key, stillResolves(key, file));
  return file;
}

// Apart, so that the function which is kept does not hold on to a tree.
const stillResolves = (key: string, file: string | null | undefined) => (): boolean => resolved(key) === file;

/** A search of the text, which saves parsing a file that cannot have the answer. */
export function mentions(path: string, text: string, asker: Source): boolean {
  return consult(path, asker).text?.includes(text) ?? false;
}

/** Asks a file what one of its names stands for. However many files that passes through, it costs no hop. */
export function linkFile(path: string, subject: string, asker: Source, ask: (source: Source) => Meaning[]): Meaning[] {
  const file = consult(path, asker);
  const facts = factsOf(file, linkFile);
  if (!facts.has(subject)) {
    // Files that re-export one another come back to this.
    facts.set(subject, UNKNOWN);
    const source = sourceOf(file, 0, asker);
    if (source) facts.set(subject, ask(source));
  }
  return facts.get(subject) as Meaning[];
}

/** The same for a node, which may be in the asker's own file. */
export function link(
  address: NodeAddress,
  subject: string,
  asker: Source,
  ask: (node: Node, source: Source) => Meaning[],
): Meaning[] {
  const askAtNode = (source: Source): Meaning[] => {
    const node = nodeOf(address, source);
    return node ? ask(node, source) : UNKNOWN;
  };
  const key = `${address.id} ${subject}`;
  return address.file === asker.path ? linkHere(key, askAtNode, asker) : linkFile(address.file, key, asker, askAtNode);
}

const ownLinks = cached<Node, Map<string, Meaning[]>>(() => new Map());

function linkHere(key: string, ask: (source: Source) => Meaning[], source: Source): Meaning[] {
  const links = ownLinks(source.code.ast, source);
  if (!links.has(key)) links.set(key, UNKNOWN).set(key, ask(source));
  return links.get(key)!;
}

/**
 * The summary of a definition in another file. Each file on the way uses up a hop, so a cycle of imports ends, and the
 * answer is the same whichever file was checked first.
 */
export function summaryIn<Summary>(
  address: NodeAddress,
  summarise: (address: NodeAddress, source: Source) => Summary,
  unknown: Summary,
  asker: Source,
): Summary {
  if (asker.hopsLeft === 0) return unknown;
  const file = consult(address.file, asker);
  const facts = factsOf(file, summarise);
  const key = `${address.id} ${viewKey(asker.hopsLeft - 1, asker)}`;
  if (!facts.has(key)) {
    const source = sourceOf(file, asker.hopsLeft - 1, asker);
    facts.set(key, source ? summarise(address, source) : unknown);
  }
  return facts.get(key) as Summary;
}

function factsOf({ facts }: OtherFile, question: unknown): Map<string, unknown> {
  if (!facts.has(question)) facts.set(question, new Map());
  return facts.get(question)!;
}

/** A short name for each set of options, because it is part of the key of every summary. */
const optionSets = new Map<string, number>();

const optionsKey = cached((options: Source["options"]): number => {
  const text = JSON.stringify(options);
  if (!optionSets.has(text)) optionSets.set(text, optionSets.size);
  return optionSets.get(text)!;
});

function viewKey(hopsLeft: number, asker: Source): string {
  return `${hopsLeft} ${optionsKey(asker.options, asker)}`;
}

/** Nothing, where the file is missing, too large or half typed. */
function sourceOf(file: OtherFile, hopsLeft: number, asker: Source): Source | undefined {
  const { text, path, premises } = file;
  const code = text === undefined ? undefined : parseOnce(text, path).code;
  if (!code) return undefined;
  const sources = file.sources.get(code) ?? new Map<string, Source>();
  file.sources.set(code, sources);
  const key = viewKey(hopsLeft, asker);
  if (!sources.has(key)) sources.set(key, createSource(code, asker.options, path, hopsLeft, premises));
  return sources.get(key);
}
