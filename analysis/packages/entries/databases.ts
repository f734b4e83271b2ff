// ORMs, query builders and drivers.
import { words, type PackageEntry } from "../entry.js";
import { SYNC } from "./node.js";

const query = { resource: "query" } as const;
const queryByDriver = { ...query, needsDriver: true };

const REDIS_LISTS = words(`keys smembers sMembers sinter sInter sunion sUnion sdiff sDiff lrange lRange zrange* zRange*
  zrevrange* xrange xRange hkeys hKeys hvals hVals !zrangestore !zRangeStore`);

export const DATABASES: PackageEntry[] = [
  {
    names: ["@prisma/client", "nestjs-prisma"],
    ...query,
    batches: ["findUnique", "findUniqueOrThrow"],
    holdsConnection: ["$transaction"],
    timesOut: ["$transaction"],
    listsRows: words("findMany groupBy $queryRaw* *ManyAndReturn"),
    computes: words("^sql ^join ^raw ^validator $extends"),
  },
  {
    names: words("sequelize sequelize-typescript @sequelize/core @nestjs/sequelize"),
    ...queryByDriver,
    holdsConnection: ["transaction"],
    listsRows: words("findAll findAndCountAll query"),
    computes: words("literal fn col cast where define build bulkBuild getDataValue toJSON"),
  },
  {
    names: ["typeorm", "@nestjs/typeorm"],
    ...queryByDriver,
    holdsConnection: ["transaction", "startTransaction", "createQueryRunner.connect", "QueryRunner.connect"],
    listsRows: words("find findBy findAndCount* getMany* getRawMany query"),
    // `create` only makes an entity, and `save` stores it.
    computes: words("^In ^Not ^IsNull ^*Like ^Between ^LessThan* ^MoreThan* ^Raw create getRepository"),
  },
  {
    names: ["@mikro-orm/*"],
    ...queryByDriver,
    holdsConnection: ["transactional", "begin"],
    listsRows: words("find findAll findAndCount getResultList"),
    computes: words("^wrap ^raw ^ref create getReference getRepository fork toObject toJSON"),
  },
  {
    names: ["drizzle-orm"],
    ...queryByDriver,
    holdsConnection: ["transaction"],
    listsRows: words("findMany select*.from"),
    computes: words("^* !migrate"),
  },
  {
    names: ["kysely", "nestjs-kysely"],
    ...queryByDriver,
    holdsConnection: words("transaction.execute connection.execute startTransaction.execute !execute.*"),
    listsRows: ["selectFrom", "selectFrom.execute"],
    computes: ["^*", "compile"],
  },
  {
    names: ["knex"],
    ...queryByDriver,
    holdsConnection: ["transaction"],
    listsRows: words("select where* pluck distinct"),
    computes: ["^*", "toSQL"],
  },
  {
    names: ["objection"],
    ...queryByDriver,
    holdsConnection: ["transaction", "startTransaction"],
    listsRows: words("query $relatedQuery findByIds"),
    computes: words("^raw ^ref ^val fromJson toJSON"),
  },
  {
    names: ["mongoose", "@nestjs/mongoose"],
    ...query,
    timesOut: ["transaction", "withTransaction"],
    listsRows: words("find aggregate distinct"),
    computes: words("model hydrate toObject toJSON ObjectId ObjectId.* isValidObjectId"),
  },
  {
    names: ["mongodb"],
    ...query,
    timesOut: ["withTransaction"],
    listsRows: words("find aggregate distinct toArray"),
    computes: words("db collection ObjectId ObjectId.*"),
  },
  {
    names: words("pg @neondatabase/serverless @vercel/postgres"),
    ...query,
    holdsConnection: words("*Pool.connect ^sql.connect ^db.connect"),
    listsRows: words("query sql neon !^neon"),
    computes: words("escapeIdentifier escapeLiteral ^neon ^createPool ^createClient"),
  },
  {
    names: ["pg-promise"],
    ...query,
    holdsConnection: words("tx txIf task taskIf connect"),
    listsRows: words("any many manyOrNone query"),
    computes: words("^default as.* helpers.*"),
  },
  {
    names: ["slonik"],
    ...query,
    holdsConnection: ["connect", "transaction"],
    listsRows: words("any anyFirst many manyFirst query"),
    computes: words("^sql sql.*"),
  },
  { names: ["postgres"], ...query, holdsConnection: ["begin", "reserve"], computes: ["^default", "json"] },
  {
    names: words("mysql mysql2 mariadb oracledb"),
    ...query,
    holdsConnection: ["getConnection"],
    listsRows: ["query", "execute"],
    computes: words("escape escapeId format"),
  },
  {
    names: ["mssql"],
    ...query,
    holdsConnection: ["begin", "prepare"],
    listsRows: words("query execute batch"),
    computes: words("request transaction input output"),
  },
  { names: ["@libsql/client", "@planetscale/database"], ...query, listsRows: ["execute"], computes: ["^*"] },
  { names: ["@clickhouse/*"], ...query, listsRows: ["query"], computes: ["^createClient", "json", "text"] },
  { names: ["nano"], ...query, listsRows: words("list view"), computes: words("^default use scope") },
  { names: ["dynamoose"], resource: "request", listsRows: ["scan", "query"], computes: ["^model"] },
  { names: ["cassandra-driver"], ...query, limitsOneCall: ["executeConcurrent"], computes: ["types.*"] },
  {
    names: ["neo4j-driver"],
    ...query,
    holdsConnection: words("executeRead executeWrite beginTransaction"),
    listsRows: ["run", "executeQuery"],
    computes: words("^* !hasReachableServer session records.get toObject"),
  },
  // An origin does not tell `node:sqlite`, whose classes end in `Sync`, from the package of that name.
  { names: ["sqlite3", "sqlite"], ...query, listsRows: ["all"], synchronous: SYNC },
  {
    names: words("better-sqlite3 bun:sqlite drizzle-orm/better-sqlite3 drizzle-orm/bun-sqlite"),
    listsRows: ["all"],
    synchronous: ["*", "!backup"],
  },
  {
    names: words("ioredis iovalkey redis @redis/client async-redis handy-redis"),
    ...query,
    pipelines: words(`* !^* !RedisOptions.* !RedisClientOptions.* !ClusterOptions.* !on !once !off !*Listener
      !*Listeners !connect !duplicate !quit !disconnect !close !destroy !defineCommand !*Pool !*Pool.* !*PoolType.*`),
    listsRows: REDIS_LISTS,
    computes: ["^create*"],
  },
  // It pipelines too, but refuses more than 1,000 commands in flight, so it needs the limit.
  { names: ["@valkey/valkey-glide"], ...query, listsRows: REDIS_LISTS },
  {
    names: ["@upstash/redis", "@vercel/kv"],
    ...query,
    batches: words(`* !Redis !VercelKV !fromEnv !createClient !createScript !pipeline !pipeline.* !multi !multi.* !exec
      !*scan !*Iterator !keys !hkeys !hgetall !smembers !lrange !zrange !x*range !flushdb !flushall !dbsize`),
    listsRows: REDIS_LISTS,
    computes: ["^fromEnv", "^createClient"],
  },
  { names: ["dataloader"], batches: ["load", "loadMany"] },
  { names: ["@yornaath/batshit"], batches: ["fetch"] },
];
