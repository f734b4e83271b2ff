// A call of a method may run a subclass's override, which can be in any file of the project.
import { filesExtending } from "../../project/class-index.js";
import { membersOf, variableHolding } from "../syntax/definitions.js";
import { keyName, type Node } from "../syntax/expressions.js";
import { cached, type Source } from "../syntax/source.js";
import { nodeAt } from "../syntax/traversal.js";
import { anyOf, defined, UNKNOWN, type Meaning, type NodeAddress } from "./meaning.js";
import { meaningsOf } from "./meanings-of.js";
import { valuesOfModules } from "./modules.js";
import { link, linkFile } from "./other-files.js";

/** Reading more files than this for one class costs more than the answer is worth. */
const MAX_FILES = 12;

/** The classes that extend this one, at any remove, and so may override a member. */
export function subclassesOf(base: NodeAddress, member: string, source: Source): Meaning[] {
  if (!base.id.startsWith("Class")) return [];
  return link(base, `subclasses ${member}`, source, (node, its) => {
    const isPrivate = (each: Node): boolean => "accessibility" in each && each.accessibility === "private";
    if (membersOf(node).some((each) => isPrivate(each) && keyName(each) === member)) return [];
    const direct = directSubclasses(node, its);
    const further = direct.map((subclass) => ("id" in subclass ? subclassesOf(subclass, member, its) : []));
    return anyOf([direct, ...further]);
  });
}

const directSubclasses = cached((base: Node, source: Source): Meaning[] => {
  const [self] = defined(base, source) as [Meaning & NodeAddress];
  const name = variableHolding(base, source)?.name;
  const elsewhere = /\bexports?\b/.test(source.code.text) ? filesExtending(name, source.path) : [];
  source.premises?.set(`extends ${name}`, stillExtendedBy(name, source.path, elsewhere));
  if (elsewhere.length > MAX_FILES) return UNKNOWN;
  const extendsSelf = (its: Source): Meaning[] =>
    derivedClassesIn(its.code.ast, its)
      .filter(({ superClass }) =>
        valuesOfModules(meaningsOf(superClass, its), its).some(
          (meaning) => "id" in meaning && meaning.file === self.file && meaning.id === self.id,
        ),
      )
      .flatMap((subclass) => defined(subclass, its));
  const subject = `extends ${self.file} ${self.id}`;
  return [...extendsSelf(source), ...elsewhere.flatMap((file) => linkFile(file, subject, source, extendsSelf))];
});

const stillExtendedBy = (name: string | undefined, path: string, files: string[]) => (): boolean =>
  filesExtending(name, path).join() === files.join();

type Derived = Node & { superClass: Node };

const derivedClassesIn = cached((program: Node, source: Source): Derived[] => {
  const classes = Array.from(source.code.text.matchAll(/\bextends\b/g), ({ index }) => nodeAt(index, program, source));
  return [...new Set(classes)].filter((node): node is Derived => "superClass" in node && !!node.superClass);
});
