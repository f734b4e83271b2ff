// Clients of hosted services.
import { words, type PackageEntry } from "../entry.js";
import { READS_BODY } from "./http.js";

/** These name a document or an object, or note a write for later. They send nothing. */
const GOOGLE_HELPERS = words(`doc collection collectionGroup where orderBy limit data ref child val bucket file
  publicUrl topic subscription dataset table FieldValue.* Timestamp.* bulkWriter batch batch.* writeBatch writeBatch.*
  WriteBatch.* !commit ^initializeApp ^getApp ^getApps ^getFirestore ^getAuth ^getStorage ^getMessaging ^getDatabase`);

export const CLOUD: PackageEntry[] = [
  {
    names: ["@aws-sdk/*", "aws-sdk"],
    resource: "request",
    computes: words("^*Command ^*Client ^from* ^marshall ^unmarshall getSigned* createPresignedPost transformTo*"),
  },
  {
    names: words("@google-cloud/* firebase-admin firebase"),
    resource: "request",
    // A BulkWriter sends only a full batch until it is flushed, so under a small limit its writes would never settle.
    batches: words(`publishMessage publishJSON topic.publish Topic.publish bulkWriter.* BulkWriter.* !flush !close
      !onWrite*`),
    timesOut: ["runTransaction"],
    listsRows: words("getFiles listDocuments getDocs listAll collection.get collectionGroup.get !doc.get !docs.get"),
    computes: GOOGLE_HELPERS,
  },
  { names: ["googleapis", "@googleapis/*"], resource: "request", computes: ["^*"] },
  { names: ["@azure/*"], resource: "request", computes: words("get*Client ^fromConnectionString ^generate*") },
  { names: ["@supabase/*"], resource: "request", listsRows: ["select"], computes: ["^create*", "getPublicUrl"] },
  { names: ["octokit", "@octokit/*"], resource: "request", listsRows: ["paginate"], computes: ["^plugin", "defaults"] },
  { names: ["stripe"], resource: "request", computes: ["^default", "webhooks.*"] },
  {
    names: words(
      "openai @anthropic-ai/sdk @google/genai groq-sdk cohere-ai @mistralai/mistralai @huggingface/inference",
    ),
    resource: "request",
    computes: [...READS_BODY, ...words("^toFile ^zod* ^createPartFrom* chats.create")],
  },
  { names: ["ai"], resource: "request", computes: words("^cosineSimilarity ^convertTo* ^is* ^stepCountIs") },
  { names: ["@pinecone-database/pinecone"], resource: "request", computes: words("index Index namespace") },
  { names: ["@notionhq/client"], resource: "request", listsRows: ["^collect*"], computes: ["^is*", "^extract*"] },
  {
    names: words("nodemailer resend postmark mailgun.js @sendgrid/*"),
    resource: "request",
    computes: ["^createTransport", "setApiKey"],
  },
  {
    names: words(
      "@elastic/elasticsearch @nestjs/elasticsearch @opensearch-project/opensearch algoliasearch meilisearch typesense",
    ),
    resource: "request",
    computes: ["^*", "initIndex"],
  },
  { names: ["cloudinary"], resource: "request", computes: words("^config ^url ^image ^video ^*_url") },
  {
    names: words("@slack/* twilio minio @vercel/blob web-push @gitbeaker/* @qdrant/js-client-rest"),
    resource: "request",
  },
];
