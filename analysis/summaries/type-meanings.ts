// The classes and interfaces that an annotation names.
import { definitionOfType, typeArgumentsOf, typeName } from "../syntax/annotations.js";
import { stringValue, type Node } from "../syntax/expressions.js";
import { following, type Source } from "../syntax/source.js";
import { addressOf, anyOf, defined, orUnknown, UNKNOWN, type Meaning } from "./meaning.js";
import { meaningsOf } from "./meanings-of.js";
import { instancesOf, memberOf, resultsOf } from "./members.js";
import { importedBy, valuesOfModules } from "./modules.js";
import { originAmong } from "./origin.js";
import { link } from "./other-files.js";

const SAME_MEMBERS = new Set(["Readonly", "Partial", "Required", "Pick", "Omit", "NonNullable", "Promise", "Awaited"]);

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
      case "TSIntersectionType":
        return anyOf(type.types.map((part) => meaningsOfType(part, source)));
      case "TSTypeQuery":
        return type.exprName.type === "Identifier" ? packageOnly(meaningsOf(type.exprName, source), source) : UNKNOWN;
      case "TSIndexedAccessType": {
        const key = type.indexType.type === "TSLiteralType" ? stringValue(type.indexType.literal) : undefined;
        return key === undefined ? UNKNOWN : orUnknown(memberOf(meaningsOfType(type.objectType, source), key, source));
      }
      case "TSInterfaceHeritage":
        return objectsNamedBy(type.expression, source);
      case "TSTypeReference": {
        const [argument] = typeArgumentsOf(type);
        const name = typeName(type) ?? "";
        if (name === "ReturnType" && argument?.type === "TSTypeQuery" && argument.exprName.type === "Identifier")
          return packageOnly(resultsOf(meaningsOf(argument.exprName, source), source), source);
        const isSame = argument && SAME_MEMBERS.has(name);
        return isSame ? meaningsOfType(argument, source) : objectsNamedBy(type.typeName, source);
      }
      default:
        return UNKNOWN;
    }
  },
);

/** Another value of the same type has the same package behind it, but not the same contents. */
function packageOnly(meanings: Meaning[], source: Source): Meaning[] {
  const origin = originAmong(meanings, source);
  return origin ? [{ kind: "package", ...origin }] : UNKNOWN;
}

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
