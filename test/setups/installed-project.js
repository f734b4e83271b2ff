import { Project, packedPackage } from "../support/packed-project.js";

export const RULE_ID = "headgate/no-unbounded-promise-all";

export const PINNED = {
  eslint8: "eslint@8.57.1",
  eslint9: "eslint@9.39.5",
  eslint10: "eslint@10.17.0",
  typescriptEslint: "typescript-eslint@8.76.0",
  typescript5: "typescript@5.9.3",
  typescript6: "typescript@6.0.3",
  typescript7: "typescript@7.1.2",
  oxlint: "oxlint@1.98.0",
  vue: ["vue@3.5.48", "vue-eslint-parser@10.5.1"],
  svelte: ["svelte@5.61.1", "svelte-eslint-parser@1.13.0"],
  jest: ["jest@30.5.2", "@babel/core@7.29.21", "@babel/plugin-transform-modules-commonjs@7.29.17"],
};

/** An ES module project in which npm has installed the packed package and `tools`. */
export function installedProject(...tools) {
  const project = new Project({ "package.json": { private: true, type: "module" } });
  project.install(packedPackage().tarball, ...tools.flat());
  return project;
}
