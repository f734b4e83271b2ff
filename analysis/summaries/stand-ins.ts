// Where no import leads to a method's body, the project's methods of the same name stand in for it.
import { filesDefining, filesImplementing } from "../../project/method-index.js";
import { likelyOwners } from "../guesses/work.js";
import { annotationOf, typeName } from "../syntax/annotations.js";
import { keyName, lastName, unwrap, type Node } from "../syntax/expressions.js";
import type { Source } from "../syntax/source.js";
import { nodeAt } from "../syntax/traversal.js";
import { isFunction } from "../syntax/tree.js";
import { assignedValue } from "../syntax/variables.js";
import { defined, type NodeAddress } from "./meaning.js";
import { isDefinedInSight, originOf } from "./origin.js";
import { linkFile } from "./other-files.js";

export interface StandIns {
  /** The likeliest first. */
  files: string[];
  method: string;
  /** Otherwise these files implement the interface that is the receiver's type. */
  isGuessed: boolean;
}

export function standInsFor(callee: Node, source: Source): StandIns | undefined {
  const member = unwrap(callee);
  const method = member.type === "MemberExpression" && keyName(member);
  if (!method || source.hopsLeft === 0 || isDefinedInSight(member, source)) return undefined;
  const annotation = source.isTypeScript ? annotationOf(member.object, source) : undefined;
  const type = annotation && typeName(annotation);
  // An interface of the project's own may extend a package's, such as `EventEmitter`.
  const mayGuess = !originOf(member, source);
  if (!type && !mayGuess) return undefined;
  const wanted = { method, names: mayGuess ? namesOnTheWayTo(member) : [], type, near: source.path };
  const found = search(wanted);
  source.premises?.set(JSON.stringify(wanted), stillFinds(wanted, found));
  return found;
}

/** `this.db.user.update` has `db`, `user` and `update`. What has no name counts as an empty one. */
export function namesOnTheWayTo(value: Node): string[] {
  const node = unwrap(value);
  if (node.type === "CallExpression") return namesOnTheWayTo(node.callee);
  return [...(node.type === "MemberExpression" ? namesOnTheWayTo(node.object) : []), lastName(node)];
}

interface Wanted {
  method: string;
  /** None, where a guess is out of place. */
  names: string[];
  type: string | undefined;
  near: string;
}

function search({ method, names, type, near }: Wanted): StandIns {
  const files = filesDefining(method, near);
  const implementers = type ? filesImplementing(type, near).filter((file) => files.includes(file)) : [];
  const isGuessed = implementers.length === 0;
  return { files: isGuessed ? likelyOwners(files, names) : implementers, method, isGuessed };
}

const stillFinds = (wanted: Wanted, found: StandIns) => (): boolean =>
  JSON.stringify(search(wanted)) === JSON.stringify(found);

/** The functions that a file gives to a class or an object under this name. */
export function methodsIn(file: string, name: string, asker: Source): NodeAddress[] {
  const find = (source: Source) => functionsNamed(name, source).flatMap((fn) => defined(fn, source));
  const meanings = file === asker.path ? find(asker) : linkFile(file, `methods ${name}`, asker, find);
  return meanings.filter((meaning) => meaning.kind === "definition");
}

function functionsNamed(name: string, source: Source): Node[] {
  const { text, ast } = source.code;
  const functions: Node[] = [];
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    const key = nodeAt(at, ast, source);
    if (key.type !== "Identifier" || key.name !== name) continue;
    const { parent } = key;
    const isAssigned = parent.type === "MemberExpression" && parent.property === key;
    const value = isAssigned ? assignedValue(parent) : "key" in parent && "value" in parent && parent.value;
    if (value && isFunction(value)) functions.push(value);
  }
  return functions;
}
