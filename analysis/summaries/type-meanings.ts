// The classes and interfaces that an annotation names.
import { definitionOfType, typeArgumentsOf, typeName } from "../syntax/annotations.js";
import type { Node } from "../syntax/expressions.js";
import { following, type Source } from "../syntax/source.js";
import { addressOf, anyOf, defined, UNKNOWN, type Meaning } from "./meaning.js";
import { instancesOf, memberOf } from "./members.js";
import { importedBy, valuesOfModules } from "./modules.js";
import { link } from "./other-files.js";

const SAME_MEMBERS = /^(Readonly|Partial|Required|Pick|Omit|NonNullable|Promise|Awaited)$/;

export const meaningsOfType: (type: Node, source: Source) => Meaning[] = following(
  (): Meaning[] => UNKNOWN,
  (type: Node, source) => {
    switch (type.type) {
      case "TSTypeLiteral":
        return [{ kind: "instance", isExact: false, ...addressOf(type, source) }];
      case "TSUnionType": {
        const present = type.types.filter((member) => !/^TS(Null|Undefined)Keyword$/.test(member.type));
        return anyOf(present.map((member) => meaningsOfType(member, source)));
      }
      case "TSInterfaceHeritage":
        return objectsNamedBy(type.expression, source);
      case "TSTypeReference": {
        const [argument] = typeArgumentsOf(type);
        const isSame = argument && SAME_MEMBERS.test(typeName(type) ?? "");
        return isSame ? meaningsOfType(argument, source) : objectsNamedBy(type.typeName, source);
      }
      default:
        return UNKNOWN;
    }
  },
);

function objectsNamedBy(name: Node, source: Source): Meaning[] {
  const objects = valuesOfModules(declarationsNamed(name, source), source).map((declared) => {
    const isAlias = declared.kind === "definition" && declared.id.startsWith("TSTypeAliasDeclaration");
    if (!isAlias) return instancesOf([declared], false, source);
    return link(declared, "type", source, (alias, its) =>
      alias.type === "TSTypeAliasDeclaration" ? meaningsOfType(alias.typeAnnotation, its) : UNKNOWN,
    );
  });
  return anyOf(objects);
}

export function declarationsNamed(name: Node, source: Source): Meaning[] {
  if (name.type === "TSQualifiedName") return memberOf(declarationsNamed(name.left, source), name.right.name, source);
  const definition = name.type === "Identifier" ? definitionOfType(name, source) : undefined;
  if (!definition) return UNKNOWN;
  return definition.type === "ImportBinding" ? importedBy(definition.node, source) : defined(definition.node, source);
}
