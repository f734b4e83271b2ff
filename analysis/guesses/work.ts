// What other people's calls cost.

/** Calls that are known to finish at once and leave their arguments as they are. */
export const SYNCHRONOUS_GLOBALS = new Set([
  ...["Array", "BigInt", "Boolean", "Buffer", "Date", "JSON", "Math", "Number", "Object", "String", "Symbol", "URL"],
  ...["console", "decodeURI", "decodeURIComponent", "encodeURI", "encodeURIComponent", "parseFloat", "parseInt"],
  ...["atob", "btoa", "isFinite", "isNaN", "require", "structuredClone"],
]);
export const SYNCHRONOUS_METHODS =
  /^(to(String|Fixed|JSON|ISOString|Locale\w*String|(Locale)?(Upper|Lower)Case)|trim(Start|End)?|pad(Start|End)|(starts|ends)With|substring|charAt|split|replaceAll|includes|indexOf|localeCompare|getTime)$|[a-z]Sync$/;

/** Packages that only compute, whether or not they return a promise. */
export const IN_MEMORY_PACKAGES = new Set([
  ...["path", "pathe", "url", "querystring", "qs", "assert", "semver", "slugify", "mime", "mime-types", "ms"],
  ...["lodash", "lodash-es", "underscore", "es-toolkit", "ramda", "remeda", "deepmerge", "chalk", "picocolors"],
  ...["date-fns", "dayjs", "luxon", "moment", "uuid", "nanoid", "validator", "he", "sanitize-html", "marked"],
  ...["zod", "joi", "@hapi/joi", "yup", "valibot", "ajv", "yaml", "js-yaml", "json5", "gray-matter"],
]);
/** Methods of the schemas and dates that they make. */
export const COMPUTING_METHODS = /^((safeP|p)arse|validate)(Async)?$|^(format|to[A-Z]\w*)$/;
/** Those of their functions that hand back what the caller's own function returns. */
export const CALLING_FUNCTIONS =
  /^(map|flatMap|mapValues|times|invoke\w*|attempt|reduce|result|memoize|once|partial\w*|curry|flow|pipe|compose|wrap|bind|debounce|throttle|retry)$/;

/** Methods of an array, where their first argument is a function. */
export const SEARCHING_METHODS = /^(filter|find(Last)?(Index)?|some|every|sort|toSorted|forEach)$/;

/** Functions that only let time pass. */
export const SLEEPING_MODULES = new Set(["timers/promises", "delay", "sleep-promise"]);
export const SLEEPING_FUNCTIONS = /^(sleep|delay|snooze)(Ms|For)?$/;
export const SCHEDULING_FUNCTIONS = /^(setTimeout|setImmediate|nextTick|queueMicrotask|requestAnimationFrame)$/;

export type Resource = "open-file" | "file" | "request" | "query" | "process";

/** What a call takes, by the package that the callee, or the object that it is called on, comes from. */
export const RESOURCE_PACKAGES: [Resource, RegExp][] = [
  ["file", /^(fs|fs-extra|graceful-fs|glob|globby|fast-glob|tinyglobby|rimraf|mkdirp|del|cpy|write-file-atomic)$/],
  [
    "request",
    /^(https?|http2|dns|axios|got|ky|node-fetch|cross-fetch|ofetch|undici|superagent|request|request-promise|needle|graphql-request|nodemailer|stripe|openai|twilio|resend|aws-sdk|octokit|googleapis)$|^@(aws-sdk|octokit|google-cloud|azure|slack|sendgrid|supabase|elastic)\//,
  ],
  [
    "query",
    /^(pg|pg-promise|postgres|mysql2?|mssql|sqlite3?|knex|kysely|mongodb|mongoose|sequelize|typeorm|objection|drizzle-orm|redis|ioredis|@prisma\/client)$|^@mikro-orm\//,
  ],
  ["process", /^(child_process|execa|tinyexec|nano-spawn|cross-spawn|zx|simple-git|@npmcli\/promise-spawn)$/],
];

/** Calls of a file package that hold a descriptor while they run. */
export const OPENING_FUNCTIONS =
  /^(open|(read|write|append|copy|output)(File|Json|JSON)|copy|cp|create(Read|Write)Stream)$/;

/** The usual names of a database handle, and methods that only ORMs have. */
export const DATABASE_OBJECTS = /^[_#]?(db|database|prisma|knex|sequelize|sql|trx|redis)$/;
export const DATABASE_METHODS =
  /^(find(Many|First|Unique|One|All|ById|ByPk)\w*|(insert|update|delete)(One|Many)|createMany|countDocuments|\$(query|execute)Raw\w*)$/;

/** Calls whose result is a whole body in memory, or a stream or handle that stays open. */
export const BUFFER_CALLS = /^(readFile|arrayBuffer|blob|bytes|buffer|toBuffer|transformToByteArray)$/;
export const STREAM_CALLS = /^(createReadStream|openReadStream|(get|open|download)\w*Stream)$/;
