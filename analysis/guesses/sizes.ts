// What other people's functions and names say of a list's size.

/** Functions that give at most so many items of a list: `take(list, count)`. */
export const TAKING_FUNCTIONS = /^(take|takeRight|sampleSize)$/;

/** Functions that cut a list into batches, and lists that hold such batches. */
export const CHUNKING_FUNCTIONS = /chunk|batch|^splitEvery|groupsOf|^splitInto/i;
export const BATCH_LISTS = /(chunks|batches|^slices|Slices)$|^(chunked|batched)/i;

/** Names under which authors keep the number of tasks that they want at once. */
export const CONCURRENCY_NAMES =
  /concurren|parallel|^(max|num|n)?_?(workers|threads|lanes|cpus|cores)$|(worker|thread|lane|cpu|core)s?_?count|(pool|batch|chunk)_?size/i;

/** Functions whose result is no longer than their first argument. */
export const SHRINKING_FUNCTIONS =
  /^(uniq(ue)?(By|With)?|dedupe|compact|(sort|order|group|key)By|filter|reject|map|mapValues|difference(By)?|intersection|without|shuffle|reverse|keys|values|entries|toPairs|pick(By)?|omit(By)?|clone(Deep)?|structuredClone|(cast|to)Array|arrify|map(Settled)?Limit|pMap|pFilter)$/;

/** Options and builder methods that cap the rows of a query or a listing. */
export const PAGE_OPTIONS = /^(\$?(limit|top)|take|first|last|per_?page|page_?size|max_?(results|keys|items|rows))$/i;
export const PAGE_METHODS = /^(limit|take|top|limitToFirst|limitToLast|fetchNext)$/;
/** Methods whose last two arguments are the first and the last row. */
export const RANGE_METHODS = /^(range|lrange|z(rev)?range)$/i;
/** Options that may hold those: `{ params: { limit } }`. */
export const PAGE_HOLDERS = /^(params|query|variables|pagination|page|options|searchParams|qs)$/;
/** Calls that go on to fetch every page. */
export const ALL_PAGES = /paginate$|AllPages|autoPag|^(fetch|list|scan|drain)All/i;

/** Options that set how many items a batching call hands to its callback. */
export const BATCH_OPTIONS = /^(batch|(batch|chunk|page)_?(size|limit)|per_?(page|batch))$/i;

/** Calls whose result grows with users' data. */
export const DIRECTORY_CALLS = /^(readdir|opendir|readDir|readdirp|readdirRecursive|klaw)(Sync|Async)?$/;
export const GLOB_CALLS = /^(glob|globby|fastGlob|fg)(Sync|Async|Stream)?$/;
export const GLOB_PACKAGES = /^(glob|globby|fast-glob|tinyglobby|tiny-glob)$/;
export const QUERY_METHODS =
  /^(find(Many|All|AndCount\w*|By)|get(Raw)?Many\w*|select(From|Distinct)?|where\w*|aggregate|distinct|pluck|scan|[sz](members|range\w*)|lrange|\$queryRaw\w*)$/;
/** Queries for one row, whose lists are its relations. */
export const ROW_METHODS = /^find(One|First|Unique|ById|ByPk)/;
/** Where a server finds what its client sent. */
export const REQUEST_BODIES = /^((ctx|context|c)\.)?(req|request)\.(body|payload|files|query)(\.|$)/;

/** Methods that check a value against a schema, and where their result then has the value. */
export const SCHEMA_PARSERS: [method: RegExp, key?: string][] = [
  [/^(parse|parseAsync|validateAsync|validateSync|cast)$/],
  [/^(safeParse|safeParseAsync)$/, "data"],
  [/^validate$/, "value"],
];

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

/** The last word in the name of a list whose items are code. A programmer writes or installs each of them. */
export const PARTS_OF_A_PROGRAM = words(`adapters addons appenders builders bundlers callbacks checkers cleanups
  collectors compilers destroyers disposables disposers drivers emulators engines exporters extensions
  finalizers formatters generators guards handlers hooks initializers integrations interceptors linters listeners loaders
  loggers middleware middlewares observers parsers plugins presets processors providers renderers reporters resolvers
  runtimes servers sinks strategies teardowns transformers transforms transports validators watchers`);

/** The last word in the name of a list that a configuration holds, unless code is seen to add to it. */
export const SETTINGS = words(`apis architectures breakpoints codebases config configs environments envs flavors formats
  frameworks globs kinds langs languages locales modes options patterns permissions platforms ports protocols regions
  roles scopes services settings themes tiers types widths`);

/** The last word in the name of a list of users' data. No other name makes such a list short. */
export const DATA = words(`accounts assets customers data docs documents emails events files filenames ids images items
  jobs keys messages orders pages paths posts recipients records results rows tasks uids urls users webhooks`);

/** Objects that hold or fetch users' data, whatever their lists are called: `dto.strategies`, `pluginStore.getAll()`. */
export const DATA_HOLDERS = /^(dto|input|body|payload|row|record|db|prisma)$|(Store|Repo|Repository|Model|Dao)$/;

/** Lists that have an entry for each plugin or configuration: `pluginPaths`, `configFiles`. */
export const PER_PLUGIN = /(^p|P)lugin(Path|Dir|Directorie|Folder|Module|Id|Instance|Spec)s$|(^c|C)onfig(Path|File)s$/;

/** Objects that hold a program's configuration. */
export const CONFIG_OBJECTS = /^[_#]?(n?conf|config|configuration|cfg|settings|packageJson)$|[a-z]Config$/;

/** Methods that start or stop a part of a program. */
export const LIFECYCLE_METHODS = /^(set[uU]p|tear[dD]own|init|initiali[sz]e|bootstrap|shut[dD]own|dispose|on[A-Z]\w+)$/;

/** Folders whose files run once, and the names of such files among a project's scripts. */
export const ONE_OFF_FOLDERS = /^((db|data)[-_]?)?(migrations?|upgrades|seeds|seeders|backfills|one[-_]?offs?)$/i;
export const ONE_OFF_FILES = /(^|[-_.])(migrat(e|ion)|backfill|seed|one[-_]?off)([-_.A-Z]|$)/;

/** Records that describe a schema or a package, and so have a key for each thing that a programmer declared. */
export const SCHEMA_RECORDS = /^(fields|columns|props|slots|shape|schema|params|headers|attributes|relations|models)$/;
