// The names that programs can be written against. offers.json is this list for the package of 2e102af.
const LIST = `
  import { createRequire } from "node:module";
  const require = createRequire(process.cwd() + "/");
  const { exports, bin, contributes } = require("headgate/package.json");
  const names = Object.keys(bin).map((name) => "bin " + name);
  for (const entry of Object.keys(exports).filter((key) => !key.endsWith(".json"))) {
    const specifier = "headgate" + entry.slice(1);
    for (const name of Object.keys(await import(specifier))) names.push("import " + specifier + " " + name);
    for (const name of Object.keys(require(specifier))) names.push("require " + specifier + " " + name);
  }
  for (const name in require("headgate").createLimiter(1)) names.push("limiter " + name);
  const { rules, configs } = require("headgate/eslint-plugin");
  for (const name of Object.keys(configs)) names.push("config " + name);
  for (const [rule, { meta }] of Object.entries(rules))
    for (const option of Object.keys(meta.schema[0].properties)) names.push("option " + rule + " " + option);
  for (const { command } of contributes.commands) names.push("command " + command);
  for (const [name, setting] of Object.entries(contributes.configuration.properties))
    for (const value of setting.enum ?? [setting.default]) names.push("setting " + name + " " + JSON.stringify(value));
  console.log(names.join("\\n"));`;

export function offersIn(project) {
  const listed = project.output(process.execPath, ["--input-type=module", "--eval", LIST]).trim().split("\n");
  const help = project.output(process.execPath, ["node_modules/headgate/dist/cli.js", "--help"]);
  const flags = Array.from(help.matchAll(/(?<=\s)--?[a-z][a-z-]*/g), ([flag]) => `flag ${flag}`);
  const declarations = project.read("node_modules/headgate/dist/types/index.d.ts");
  const types = Array.from(declarations.matchAll(/^export (?:type )?\{([^}]*)\}/gm))
    .flatMap(([, list]) => list.match(/\w+(?=\s*(?:,|$))/g) ?? [])
    .map((name) => `declared ${name}`);
  return [...new Set([...listed, ...flags, ...types])].sort();
}

function acceptsSetting(project, offer) {
  const [, name, json] = /^setting (\S+) (.*)$/.exec(offer) ?? [];
  const setting = JSON.parse(project.read("node_modules/headgate/package.json")).contributes.configuration.properties[
    name
  ];
  if (!setting) return false;
  const value = JSON.parse(json);
  const type = Array.isArray(value) ? "array" : Number.isInteger(value) ? "integer" : typeof value;
  return setting.enum?.includes(value) ?? [setting.type].flat().includes(type);
}

/** Those of a release's offers that `project` lacks. A setting's default may change, if the old value is still taken. */
export function missingOffers(project, offers) {
  const offered = new Set(offersIn(project));
  return offers.filter((offer) => !offered.has(offer) && !acceptsSetting(project, offer));
}
