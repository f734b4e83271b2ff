// ORMs, query builders and drivers.
import { words, type PackageEntry } from "../entry.js";

export const DATABASES: PackageEntry[] = [
  {
    names: ["@prisma/client"],
    resource: "query",
    batches: ["findUnique", "findUniqueOrThrow"],
    holdsConnection: ["$transaction"],
    listsRows: words("findMany groupBy $queryRaw*"),
  },
  {
    names: ["sequelize"],
    resource: "query",
    holdsConnection: ["transaction"],
    listsRows: words("findAll findAndCountAll query"),
  },
  {
    names: ["typeorm"],
    resource: "query",
    holdsConnection: ["transaction"],
    listsRows: words("find findBy findAndCount* getMany* getRawMany query"),
  },
  { names: ["@mikro-orm/*"], resource: "query" },
  { names: ["drizzle-orm"], resource: "query" },
  { names: ["kysely"], resource: "query" },
  { names: ["knex"], resource: "query" },
  { names: ["objection"], resource: "query" },
  { names: ["mongoose"], resource: "query" },
  { names: ["mongodb"], resource: "query" },
  { names: ["pg"], resource: "query", holdsConnection: ["Pool.connect"] },
  { names: ["pg-promise"], resource: "query" },
  { names: ["postgres"], resource: "query" },
  { names: ["mysql", "mysql2"], resource: "query" },
  { names: ["mssql"], resource: "query" },
  { names: ["sqlite3", "sqlite"], resource: "query" },
  { names: ["dataloader"], batches: ["load", "loadMany"] },
  {
    names: words("ioredis iovalkey redis @redis/client async-redis handy-redis @valkey/valkey-glide"),
    resource: "query",
    pipelines: words(
      "* !^* !on !once !off !connect !duplicate !quit !disconnect !close !destroy !then !catch !finally",
    ),
  },
];
