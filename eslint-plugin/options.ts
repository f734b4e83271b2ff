export * from "../project/options.js";
