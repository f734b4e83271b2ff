// Would a new import go above or below another, and in the same group? The project's files show it, whatever sorts them.
import { isBuiltin } from "node:module";
import { firstOf } from "./first-of.js";
import { pathAliases, targetOf } from "./aliases.js";
import { importListsNear, importsListedIn, type ListedImport } from "./nearby-imports.js";
import { splitSpecifier } from "./packages.js";
import { resolveImport } from "./resolve-import.js";
import { workspacePackage } from "./workspaces.js";

/** What an import that is already there does beside the new one. */
export interface Habit {
  goesAbove: boolean;
  /** A blank line comes between them. */
  isApart: boolean;
}

type Import = Omit<ListedImport, "group">;
type Kind = keyof typeof USUAL_RANK;
type KindOf = (from: string) => Kind;

/** The order where the files show none. Within a rank it is the alphabet's. */
const USUAL_RANK = { builtin: 0, package: 1, workspace: 1, alias: 2, relative: 3 };

/** Names that no package can have, and that frameworks give to a project's own folders. */
const ALIAS = /^([#~$]|@\/|src\/)/;

function kindsIn(file: string): KindOf {
  const aliases = pathAliases(file);
  const kindOf: KindOf = (from) => {
    if (/^[./]/.test(from)) return "relative";
    if (isBuiltin(from) || /^(node|bun):/.test(from)) return "builtin";
    if (ALIAS.test(from)) return "alias";
    if (workspacePackage(splitSpecifier(from).name, file)) return "workspace";
    const fitting = aliases.filter((alias) => targetOf(alias, from));
    return fitting.some(({ alias }) => alias !== "*" || resolveImport(from, file)) ? "alias" : "package";
  };
  const known = new Map<string, Kind>();
  return (from) => {
    const { name } = splitSpecifier(from);
    if (!known.has(name)) known.set(name, kindOf(from));
    return known.get(name)!;
  };
}

export const isOwnModule = (from: string, file: string): boolean =>
  USUAL_RANK[kindsIn(file)(from)] > USUAL_RANK.package;

/** `react`, `@scope`, `..` or `node:`. */
const familyOf = (from: string): string => /^[^/:]*:?/.exec(from)![0];

/** Sorters put a name before those that extend it, and `..` before `.`. */
const sortKey = (from: string): string => from.toLowerCase().replaceAll("../", "\0").replaceAll("/", "\x01");
const sortsBefore = (one: string, other: string): boolean => sortKey(one) <= sortKey(other);

/** What an import of some file does beside one that stands in for the new import. */
interface Example extends Habit {
  other: Import;
  standIn: string;
  isInOwnFile: boolean;
}

const isPlainPackage = ({ from, isType }: Import, kind: KindOf): boolean =>
  !isType && !from.startsWith("@") && kind(from) === "package";

/** The packages that are put ahead of the alphabet, as React often is. */
function hoistedIn(lists: ListedImport[][], kind: KindOf): Set<string> {
  const hoisted = lists.flatMap((list) => {
    const names = list
      .filter(({ from, isType }) => !isType && kind(from) === "package")
      .map(({ from }) => familyOf(from));
    return names.filter((name, index) => {
      const passed = [...new Set(names.slice(index + 1))].filter((below) => !sortsBefore(name, below));
      // One scope below the rest is rather the company's own.
      return passed.length > 1 || passed.some((below) => !below.startsWith("@"));
    });
  });
  return new Set(hoisted);
}

function examplesIn(lists: ListedImport[][], added: string, kind: KindOf): Example[] {
  const hoisted = hoistedIn(lists, kind);
  const standsIn = (each: Import): boolean =>
    kind(added) === "package"
      ? isPlainPackage(each, kind) && !hoisted.has(familyOf(each.from))
      : kind(each.from) === kind(added);
  // Only where the alphabet treats the stand-in as it would the new import does a pair show more than the alphabet.
  const isTelling = (other: string, standIn: string): boolean =>
    hoisted.has(familyOf(other)) || (other !== standIn && sortsBefore(other, standIn) === sortsBefore(other, added));
  return lists.flatMap((list) =>
    list.filter(standsIn).flatMap((standIn) =>
      list
        .filter(({ from }) => isTelling(from, standIn.from))
        .map((other) => ({
          other,
          standIn: standIn.from,
          isInOwnFile: list === lists[0],
          goesAbove: list.indexOf(other) < list.indexOf(standIn),
          isApart: other.group !== standIn.group,
        })),
    ),
  );
}

/** Each stand-in has one vote, so that one much-used package does not set the rule. */
function majority(examples: Example[], habit: keyof Habit): boolean | undefined {
  const leanings = new Map<string, number>();
  for (const each of examples) leanings.set(each.standIn, (leanings.get(each.standIn) ?? 0) + (each[habit] ? 1 : -1));
  const votes = [...leanings.values()].reduce((sum, leaning) => sum + Math.sign(leaning), 0);
  return votes === 0 ? undefined : votes > 0;
}

function setsKindsApart(list: ListedImport[], kind: KindOf): boolean {
  return list
    .slice(1)
    .some(({ from, group }, index) => group !== list[index]!.group && kind(from) !== kind(list[index]!.from));
}

/** For a new import of `added` in a file with this text. */
export function habitsFor(added: string, file: string, text: string): (present: Import) => Habit {
  const kind = kindsIn(file);
  // An earlier fix is no example, or the result would depend on which file was fixed first.
  const lists = [importsListedIn(text), ...importListsNear(file)].map((list) =>
    list.filter(({ from }) => from !== added),
  );
  const examples = examplesIn(lists, added, kind);
  const isGrouped = lists.some((list) => setsKindsApart(list, kind));

  return ({ from, isType }) => {
    const onItsSide = examples.filter(({ other }) => sortsBefore(other.from, added) === sortsBefore(from, added));
    const alike = onItsSide.filter(({ other }) => kind(other.from) === kind(from));
    const ofFamily = onItsSide.filter(({ other }) => familyOf(other.from) === familyOf(from));
    const ofSyntax = (some: Example[]) => some.filter(({ other }) => other.isType === isType);
    // A package says nothing about another's place.
    const closestFirst =
      kind(from) === "package" ? [ofSyntax(ofFamily), ofFamily] : [ofSyntax(ofFamily), ofFamily, alike];
    const shown = (habit: keyof Habit, levels: Example[][]) => firstOf(levels, (level) => majority(level, habit));
    // A module of the project's own may call back into this one as it loads, so it stays above only by the file's own habit.
    const forOrder =
      kind(from) === "relative" && kind(added) !== "relative"
        ? [alike.filter(({ isInOwnFile }) => isInOwnFile)]
        : closestFirst;
    const ranks = USUAL_RANK[kind(from)] - USUAL_RANK[kind(added)];
    return {
      goesAbove: shown("goesAbove", forOrder) ?? (ranks === 0 ? sortsBefore(from, added) : ranks < 0),
      isApart: shown("isApart", closestFirst) ?? (ranks !== 0 && isGrouped),
    };
  };
}
