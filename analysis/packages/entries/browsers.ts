// Tools that take a function away from its file: to a browser, or above the imports.
import { words, type PackageEntry } from "../entry.js";

export const BROWSERS: PackageEntry[] = [
  {
    names: words("puppeteer puppeteer-core playwright playwright-core @playwright/test"),
    detaches: words("evaluate* $eval $$eval addInitScript waitForFunction"),
  },
  { names: ["selenium-webdriver"], detaches: ["execute*Script"] },
  { names: ["webdriverio", "@wdio/globals"], detaches: words("execute executeAsync addInitScript") },
  { names: ["vitest", "@jest/globals"], detaches: ["mock", "hoisted"] },
];
