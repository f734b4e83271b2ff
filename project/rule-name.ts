// Apart from the rule, so that the editor and the command can name it without loading the analysis.
export const RULE_NAME = "no-unbounded-promise-all";
export const RULE_ID = `headgate/${RULE_NAME}`;
