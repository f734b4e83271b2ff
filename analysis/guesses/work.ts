// What a name suggests that a call costs, where neither its definition nor a package's entry says.

export const isNamedAsSynchronous = (name: string): boolean => /[a-z]Sync$/.test(name);
export const isNamedAsSleep = (name: string): boolean => /^(sleep|delay|snooze)(Ms|For)?$/.test(name);
export const isNamedAsCallback = (name: string): boolean => /^(callback|cb|done)$/.test(name);
export const isNamedAsError = (name: string): boolean => name.endsWith("Error");
export const isNamedAsPromiseClass = (text: string): boolean => /(promise|bluebird)\)?$/i.test(text);

export const isNamedAsTransactionHandle = (name: string): boolean => /^(tr?x|txn|transaction)$/.test(name);

/** A bare `Transaction` is as often a payment, so the type must also come from a package. */
export const isNamedAsConnectionType = (name: string): boolean =>
  /^(Transaction(Client)?|Pool(Client|Connection))$/.test(name);

/** `promises` and `uploadPromises`, but not `promiseFactories`. */
export const isNamedAsPromises = (name: string): boolean => /promises?$/i.test(name);

/** Calls whose result is a whole body in memory, or a stream or handle that stays open. */
export const isNamedAsGivingBuffer = (name: string): boolean =>
  /^(readFile|arrayBuffer|blob|bytes|buffer|toBuffer|transformToByteArray)$/.test(name);
export const isNamedAsGivingStream = (name: string): boolean =>
  /^(createReadStream|openReadStream|(get|open|download)\w*Stream)$/.test(name);

const DATABASE_OBJECTS =
  /^[_#]?(db|database|prisma|knex|sequelize|sql|trx|redis|query(Runner|Interface)|createQueryBuilder)$/i;
const DATABASE_METHODS =
  /^(find(Many|First|Unique|One|ById|ByPk)\w*|findAll|(insert|update|delete)(One|Many)|createMany|bulk(Create|Write)|countDocuments|(create|drop)Index|\$(query|execute)Raw\w*)$/;
const CONNECTIONS = /^$|(client|conn(ection)?|pool|runner|tx)$/i;
const REPOSITORIES = /(repository|[a-z]Repo|model|collection|^(tx|instance|entity|record))$/i;
const REPOSITORY_METHODS = /^(find|save|insert|upsert|update|delete|destroy|truncate|count|raw)/;
const HTTP_CLIENTS = /^[_#]?(api|http)$|(api|http)Client$/i;
/** The name is empty in `api[method]()`. */
const HTTP_METHODS = /^(get|post|put|patch|del|delete|head|request|(create|update|delete|list|set)[A-Z]\w*)?$/;
const FILE_SYSTEMS = /^[_#]?fs[ep]?$|[a-z]FS$/;
const FILE_FUNCTIONS = /^((read|write|append|copy)File|readdir|mkdirp?|unlink)$/;

/** `names` are those on the way to the call: `this.db.user.update()` has `db`, `user` and `update`. */
export function resourceByName(names: string[]): "query" | "request" | "file" | undefined {
  const [method = "", receiver = ""] = names.toReversed();
  if (FILE_SYSTEMS.test(receiver) || FILE_FUNCTIONS.test(method)) return "file";
  if (names.some((name) => DATABASE_OBJECTS.test(name)) || (receiver && DATABASE_METHODS.test(method))) return "query";
  if (CONNECTIONS.test(receiver) && method === "query") return "query";
  if (REPOSITORIES.test(receiver) && REPOSITORY_METHODS.test(method)) return "query";
  return method === "fetch" || (HTTP_CLIENTS.test(receiver) && HTTP_METHODS.test(method)) ? "request" : undefined;
}

/** A name that more files than this define tells nothing. */
const MAX_OWNERS = 4;

const lettersOf = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, "");

/**
 * Of the files that define a method of this name, those whose method a call may mean: `sessionStore.get()` means the one
 * in session-store.ts, and a name of several words needs no such hint.
 */
export function likelyOwners(files: string[], names: string[]): string[] {
  const [method = "", ...holders] = names.toReversed();
  const isNamedAfter = (holder: string, file: string): boolean => {
    const [name = "", folder = ""] = file.split(/[\\/]/).toReversed();
    return lettersOf(name.slice(0, name.lastIndexOf("."))).endsWith(holder) || lettersOf(folder) === holder;
  };
  const hints = holders.map(lettersOf).filter((holder) => holder.length > 2);
  const alike = hints.map((hint) => files.filter((file) => isNamedAfter(hint, file))).find((some) => some.length > 0);
  const likely = alike ?? (/[a-z][A-Z]/.test(method) ? files : []);
  return likely.length <= MAX_OWNERS ? likely : [];
}
