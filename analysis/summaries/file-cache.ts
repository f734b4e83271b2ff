// What is known of the files that sites reach. It is kept until a file changes, or one that it was learnt from.
import { currentText, currentVersion } from "../../project/current-text.js";
import { parse } from "../../project/parse/parse.js";
import type { Source } from "../syntax/source.js";

export interface OtherFile {
  readonly path: string;
  /** Absent where the file is missing or too large. */
  readonly text: string | undefined;
  /** Plain data, by question and subject. */
  readonly facts: Map<unknown, Map<string, unknown>>;
  readonly premises: Map<unknown, () => boolean>;
  /** The files that the facts were learnt from, and those that learnt from them. */
  readonly teachers: Set<OtherFile>;
  readonly learners: Set<OtherFile>;
  version: string | undefined;
  checkedFor: number;
  isUnparsable?: boolean;
}

export interface Tree {
  code: Source["code"];
  /** One for each depth and set of options, since the answers depend on those. */
  sources: Map<string, Source>;
}

/** A tree takes about fifty times the memory of its text, so only the last used are kept. */
const MAX_CHARACTERS_IN_TREES = 1_500_000;
const MAX_FILES = 5000;

const files = new Map<string, OtherFile>();
const trees = new Map<OtherFile, Tree>();
let charactersInTrees = 0;

/** The file being checked. Its text is the host's, which may be unsaved or partly fixed. */
let checked = { path: "", text: "", number: 0 };
const checkNumbers = new WeakMap<Source["code"], number>();

/** The file, with no fact that is out of date. What `asker` goes on to conclude will rest on it. */
export function consult(path: string, asker: Source): OtherFile {
  if (!asker.premises) beginCheck(asker);
  const known = files.get(path);
  if (known) refresh(known);
  const file = files.get(path) ?? load(path);
  const learner = asker.premises && files.get(asker.path);
  learner?.teachers.add(file);
  if (learner) file.learners.add(learner);
  return file;
}

function beginCheck({ path, code }: Source): void {
  if (checkNumbers.get(code) === checked.number) return;
  checked = { path, text: code.text, number: checked.number + 1 };
  checkNumbers.set(code, checked.number);
  if (files.size > MAX_FILES) for (const file of files.values()) forget(file);
}

const textOf = (path: string): string | undefined => (path === checked.path ? checked.text : currentText(path));
const versionOf = (path: string): string | undefined => (path === checked.path ? checked.text : currentVersion(path));

function load(path: string): OtherFile {
  const file: OtherFile = {
    path,
    version: versionOf(path),
    text: textOf(path),
    facts: new Map(),
    premises: new Map(),
    teachers: new Set(),
    learners: new Set(),
    checkedFor: checked.number,
  };
  files.set(path, file);
  return file;
}

/** Looks once, for each file that is checked, at a file and all that it learnt from. */
function refresh(first: OtherFile): void {
  if (first.checkedFor === checked.number) return;
  const reached = new Set([first]);
  const stale: OtherFile[] = [];
  for (const file of reached) {
    file.checkedFor = checked.number;
    if (!isCurrent(file)) stale.push(file);
    for (const teacher of file.teachers) if (teacher.checkedFor !== checked.number) reached.add(teacher);
  }
  const outdated = new Set(stale);
  for (const file of outdated) for (const learner of file.learners) outdated.add(learner);
  for (const file of outdated) unlearn(file);
  for (const file of stale) forget(file);
}

function isCurrent(file: OtherFile): boolean {
  const version = versionOf(file.path);
  if (version !== file.version && textOf(file.path) !== file.text) return false;
  file.version = version;
  for (const holds of file.premises.values()) if (!holds()) return false;
  return true;
}

function unlearn(file: OtherFile): void {
  for (const teacher of file.teachers) teacher.learners.delete(file);
  for (const memory of [file.facts, file.premises, file.teachers, trees.get(file)?.sources]) memory?.clear();
}

function forget(file: OtherFile): void {
  files.delete(file.path);
  dropTree(file);
}

function dropTree(file: OtherFile): void {
  if (trees.delete(file)) charactersInTrees -= file.text!.length;
}

/** Nothing, where the file is missing, too large or half typed. */
export function treeOf(file: OtherFile): Tree | undefined {
  const { text, path } = file;
  if (text === undefined || file.isUnparsable) return undefined;
  const code = trees.get(file)?.code ?? parse(text, path).code;
  file.isUnparsable = !code;
  if (!code) return undefined;
  const tree = trees.get(file) ?? { code, sources: new Map() };
  dropTree(file);
  for (const oldest of trees.keys()) {
    if (charactersInTrees + text.length <= MAX_CHARACTERS_IN_TREES) break;
    dropTree(oldest);
  }
  trees.set(file, tree);
  charactersInTrees += text.length;
  return tree;
}
