// What names suggest of a list's size. A guess may make a list probably short, and never proves a bound.

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const matching =
  (pattern: RegExp) =>
  (name: string): boolean =>
    pattern.test(name);

/** A function that cuts a list into batches, or hands them to a callback. */
export const soundsLikeBatching = matching(/chunk|batch|^splitEvery|groupsOf|^splitInto/i);
/** A list of such batches. */
export const soundsLikeBatches = matching(/(chunks|batches)$/i);
/** An option that sets how many items a callback gets at a time. */
export const soundsLikeBatchSize = matching(/^(batch|(batch|chunk|page)_?(size|limit))$/i);

/** A number of tasks that an author wants at once. */
export const soundsLikeConcurrency = matching(
  /concurren|parallel|^(max|num|n)?_?(workers|threads|cpus|cores)$|(worker|thread|cpu|core)s?_?count|(pool|batch|chunk)_?size/i,
);
/** A constant that cuts a list short, such as `MAX_ROWS`. */
export const soundsLikeCap = matching(/^(?=[A-Z\d_]+$)(?!MAX_(SAFE_INTEGER|VALUE)).*(MAX|LIMIT|SIZE)/);
/** A number that counts all that there is. */
export const soundsLikeTotal = matching(/^(length|size|total\w*)$/i);

/** A function whose result is no longer than its first argument. */
export const soundsLikeShrinking = matching(
  /^(uniq(ue)?(By|With)?|dedupe|compact|(sort|order|group|key)By|filter|map|mapValues|difference(By)?|intersection|without|shuffle|keys|values|entries|pick(By)?|omit(By)?|clone(Deep)?|structuredClone|(cast|to)Array|arrify|map(Settled)?Limit|pMap)$/,
);

/** An option or a builder's method that caps the rows of a query or a listing. */
export const soundsLikePageOption = matching(
  /^(\$?(limit|top)|take|first|last|per_?page|page_?size|max_?(results|keys|items|rows))$/i,
);
export const soundsLikePageMethod = matching(/^(limit|take|top|limitToFirst|limitToLast)$/);
/** A method whose last two arguments are the first and the last row. */
export const soundsLikeRangeMethod = matching(/^(range|lrange|z(rev)?range)$/i);
/** An option that holds more options: `{ params: { limit } }`. */
export const soundsLikeNestedOptions = matching(/^(params|query|variables|pagination|options|searchParams)$/);
/** A call that goes on to fetch every page. */
export const soundsLikeAllPages = matching(/paginate$|AllPages|autoPag|^(fetch|list|scan|drain)All/i);
/** A call in a chain whose options are those of the query, and not those of a client. */
export const soundsLikeQueryStart = matching(/^(find|select|query|search|list|prepare)/);

/** Calls whose result grows with users' data. */
export const soundsLikeListingFiles = matching(/^(readdirp?|opendir|glob|globby)(Sync|Async)?$/i);
export const soundsLikeListingRows = matching(
  /^(find(Many|All|AndCount\w*|By)|get(Raw)?Many\w*|select(From|Distinct)?|where\w*|aggregate|distinct|pluck|scan|[sz](members|range\w*)|lrange|\$queryRaw\w*)$/,
);
/** A query for one row, whose lists are its relations. */
export const soundsLikeFindingOneRow = matching(/^find(One|First|Unique|ById|ByPk)/);
/** The key of one row. A query that is given one asks for that row's children. */
export const soundsLikeOneId = matching(/^_?u?id$|[a-z](Id|_id)$/);
/** A step of a query that names columns, and picks no rows. */
export const soundsLikeShapingRows = matching(/^(select|orderBy|groupBy)$|join$/i);
/** A class of rows, on which `find` is a query. */
export const soundsLikeModel = matching(/^[A-Z][a-z]/);
/** What a server gets from its client, and the path to what that sent. */
export const soundsLikeRequest = matching(/^(req|request)$/);
export const soundsLikeRequestBody = matching(/^((ctx|context|c)\.)?(req|request)\.(body|payload|files|query)(\.|$)/);

/** A method that checks a value against a schema and returns it, or wraps it in `data` or `value`. */
export const soundsLikeParsing = matching(/^(parse|safeParse|validate)(Async|Sync)?$/);

/** The last word in the name of a list whose items are code. A programmer writes or installs each of them. */
const PARTS_OF_A_PROGRAM = words(`adapters addons callbacks cleanups destroyers disposables disposers drivers emulators
  extensions formatters handlers hooks integrations interceptors listeners loaders middleware middlewares observers
  parsers plugins presets processors providers renderers reporters resolvers servers strategies transformers transforms
  transports validators watchers`);

/** The last word in the name of a list that a configuration or the machine sets. */
const SETTINGS = words(`apis codebases config configs cpus environments envs formats globs languages locales options
  patterns permissions platforms ports regions roles scopes services settings themes types`);

/** The last word in the name of a list of users' data. No other name makes such a list short. */
const DATA = words(`accounts assets customers data docs documents emails events files filenames ids images items
  jobs keys messages orders pages paths posts recipients records results rows tasks uids urls users webhooks`);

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

export const soundsLikeProgramParts = (list: string): boolean => PARTS_OF_A_PROGRAM.has(nounOf(list));
export const soundsLikeProgramPart = (item: string): boolean => PARTS_OF_A_PROGRAM.has(pluralOf(nounOf(item)));
export const soundsLikeSettings = (list: string): boolean => SETTINGS.has(nounOf(list));
export const soundsLikeData = (list: string): boolean => DATA.has(nounOf(list));

/** An object that holds or fetches users' data, whatever its lists are called: `dto.strategies`, `pluginStore.getAll()`. */
export const soundsLikeDataHolder = matching(
  /^(dto|input|body|payload|row|record|db|prisma)$|(Store|Repo|Repository|Model|Dao)$/,
);
const soundsLikeConfig = matching(
  /^[_#]?(n?conf|config|configuration|cfg|settings|packageJson)$|[a-z]Config$|^(get|load|read)Configuration$/,
);

/** Whether the list at the end of these names is an entry of a configuration: `config.build.targets`. */
export function soundsLikeConfigEntry(names: string[]): boolean {
  return names.slice(0, -1).some(soundsLikeConfig) && !soundsLikeData(names.at(-1)!);
}

/** A record that describes a schema, and so has a key for each thing that a programmer declared. */
export const soundsLikeSchemaRecord = matching(/^(fields|columns|props|slots|schema|headers|attributes|models)$/);
