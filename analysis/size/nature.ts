// Lists that are short by their nature, going by what their authors call them.
import type { Producer } from "../fan-out/fan-out.js";
import {
  CONFIG_OBJECTS,
  DATA,
  DATA_HOLDERS,
  PER_PLUGIN,
  LIFECYCLE_METHODS,
  PARTS_OF_A_PROGRAM,
  SETTINGS,
} from "../guesses/sizes.js";
import { annotationOf, itemType, resolveType, typeArgumentsOf, typeName, unionMembers } from "../syntax/annotations.js";
import { asMethodCall, lastName, pathOf, rootOf, unwrap, type Node } from "../syntax/expressions.js";
import { importOf } from "../syntax/imports.js";
import type { Source } from "../syntax/source.js";
import { ownSteps } from "../syntax/traversal.js";
import { isFunction } from "../syntax/tree.js";
import { packageBehind } from "../summaries/summarise.js";
import { growsWithData, short, type Size } from "./size.js";

/** What a name says that its items are: "plugins" for `activePlugins`, `pluginList` and `pluginsByName`. */
function nounOf(name: string): string {
  const phrase = name
    .replace(/[wW]ebHook/, "Webhook")
    .replace(/(?<=[a-z])(By|To|For|With|From|In|Of)[A-Z].*$|[_\d]+$/, "");
  const [, item, holder] = /([A-Z]?[a-z]+?)(List|Map|Set|Array|Registry|Names|Configs|Options)?$/.exec(phrase) ?? [];
  if (!item) return "";
  return (holder ? pluralOf(item) : item).toLowerCase();
}

function pluralOf(noun: string): string {
  return noun.endsWith("s") ? noun : `${noun.replace(/(?<![aeiou])y$/, "ie")}s`;
}

/** Gives a list of unknown size the size that its name suggests. Evidence of growth outranks a name. */
export function withNature(size: Size, list: Node, source: Source): Size {
  if (size.kind !== "unknown" || size.reason === "data" || growsWithData(size)) return size;
  const name = lastName(list.type === "CallExpression" ? list.callee : list);
  // The file that exports a list has had its say, and one that cannot be read gives no evidence.
  if (list.type === "Identifier" && /^\./.test(importOf(list, source)?.module ?? "")) return size;
  const noun = nounOf(name);
  if (PER_PLUGIN.test(name)) return short(list, source);
  const isData = (DATA.has(noun) && !isBuiltInView(list)) || isFromDataHolder(list);
  if (isData) return size.reason === "opaque" ? { ...size, reason: "data" } : size;
  const isCode = [noun, nounOf(registryOf(list)), itemTypeOf(list, source)].some((each) =>
    PARTS_OF_A_PROGRAM.has(each),
  );
  const isSetting =
    size.reason === "opaque" &&
    (SETTINGS.has(noun) || holdsChoices(list, source) || isConstantOfPackage(list, name, source));
  return isCode || isSetting ? { ...short(list, source), passed: size.passed } : size;
}

/** `handlers` in `handlers[event]`, `handlers.get(event)` and `handlers.beforeSave`. */
function registryOf(list: Node): string {
  const lookUp = asMethodCall(list);
  if (lookUp) return lookUp.method === "get" ? lastName(lookUp.receiver) : "";
  return list.type === "MemberExpression" ? lastName(list.object) : "";
}

function isFromDataHolder(list: Node): boolean {
  const holders = pathOf(list.type === "CallExpression" ? list.callee : list)?.split(".") ?? [];
  return holders.slice(0, -1).some((name) => DATA_HOLDERS.test(name));
}

/** `keys` in `Object.keys(x)` or `x.keys()` says nothing of what they are. */
function isBuiltInView(list: Node): boolean {
  return asMethodCall(list)?.method === "keys";
}

/** "plugins" for a list annotated as `Plugin[]` or `Map<string, VitePlugin>`. */
function itemTypeOf(list: Node, source: Source): string {
  const item = annotatedItem(list, source);
  const name = item && typeName(item);
  return name ? pluralOf(nounOf(name)) : "";
}

function annotatedItem(list: Node, source: Source): Node | undefined {
  const written = source.isTypeScript ? annotationOf(list, source) : undefined;
  const type = written && resolveType(written, source);
  return type && (type.type === "TSArrayType" ? type.elementType : typeArgumentsOf(type).at(-1));
}

/** A list of an enum's members, or of `"a" | "b"`, seldom has one twice. */
function holdsChoices(list: Node, source: Source): boolean {
  const type = source.isTypeScript ? annotationOf(list, source) : undefined;
  const item = type && itemType(type, source);
  const members = item ? unionMembers(item, source) : [];
  return members.length > 0 && members.every((each) => /^TS(LiteralType|EnumDeclaration)$/.test(each.type));
}

/** `SUPPORTED_LOCALES`, or an enum, from an installed package. */
function isConstantOfPackage(list: Node, name: string, source: Source): boolean {
  return list.type !== "CallExpression" && /^[A-Z]/.test(name) && !!packageBehind(list, source);
}

/** Whether the list at the end of these names is an entry of a configuration: `config.build.targets`. */
export function isConfigEntry(names: string[]): boolean {
  const isInConfig = names.slice(0, -1).some((name) => CONFIG_OBJECTS.test(name.replace(/^(get|load|read)C/, "c")));
  return isInConfig && !DATA.has(nounOf(names.at(-1)!));
}

/** Whether the tasks treat their items as parts of the program: `(plugin) => ...`, or `(each) => each.setUp()`. */
export function takesPartsOfProgram(producer: Producer, source: Source): boolean {
  const fn = producer.kind === "push" ? undefined : unwrap(producer.callback);
  const item = isFunction(fn) ? fn.params[0] : undefined;
  if (item?.type !== "Identifier") return false;
  if (PARTS_OF_A_PROGRAM.has(pluralOf(nounOf(item.name)))) return true;
  const calls = ownSteps(fn!, source).flatMap((step) => asMethodCall(step) ?? []);
  const onItem = calls.filter(({ receiver }) => pathOf(rootOf(receiver)) === item.name);
  return onItem.length > 0 && onItem.every(({ method }) => LIFECYCLE_METHODS.test(method));
}
