import { deliveryFor } from "../../engine/delivery/plan-fix.js";
import type { Report, Source } from "../../engine/vocabulary.js";
import { faultsOf, type ConfigFaults } from "../../project/config-faults.js";
import { ConfigError, configFor } from "../../project/config.js";
import { PACKAGE_NAME } from "../../project/packages.js";
import { UserError } from "../../project/user-error.js";

/** Something that the user can put right. It has no `config` where it is in a setting or a comment. */
export interface OptionFault {
  message: string;
  config?: ConfigFaults;
}

export function optionFault(error: UserError): OptionFault {
  return { message: error.message, config: error instanceof ConfigError ? faultsOf(error) : undefined };
}

/** Why no fix in a file could import the limiter from the `runtime` that the user chose. */
export function runtimeFault(source: Source, report: Report): OptionFault | undefined {
  const { runtime } = report.options;
  if (runtime === PACKAGE_NAME || !report.findings.some(({ rewrite }) => rewrite)) return undefined;
  try {
    deliveryFor(source, report);
    return undefined;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const message = `${error.message.replace(" Nothing was changed.", "")} Until then, no fix is offered.`;
    const config = configFor(source.path);
    if (source.options.runtime !== undefined || config?.options.runtime !== runtime) return { message };
    return optionFault(new ConfigError(config.file, message, [["runtime", message]]));
  }
}
