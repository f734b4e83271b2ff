// What is known of the files that sites reach. It is kept until a file changes, or one that it was learnt from.
import { currentText, currentVersion } from "../../project/current-text.js";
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
  /** One for each depth and set of options, since the answers depend on those. They last as long as their tree. */
  sources: WeakMap<Source["code"], Map<string, Source>>;
}

const MAX_FILES = 5000;

const files = new Map<string, OtherFile>();

/** The file being checked. Its text is the host's, which may be unsaved or partly fixed. */
let checked = { path: "", text: "", number: 0 };
const checkNumbers = new WeakMap<Source["answers"], number>();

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

function beginCheck({ path, code, answers }: Source): void {
  if (checkNumbers.get(answers) === checked.number) return;
  checked = { path, text: code.text, number: checked.number + 1 };
  checkNumbers.set(answers, checked.number);
  if (files.size > MAX_FILES) files.clear();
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
    sources: new WeakMap(),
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
  for (const file of stale) files.delete(file.path);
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
  for (const memory of [file.facts, file.premises, file.teachers]) memory.clear();
  file.sources = new WeakMap();
}
