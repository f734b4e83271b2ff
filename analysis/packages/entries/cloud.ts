// Clients of hosted services.
import { words, type PackageEntry } from "../entry.js";

export const CLOUD: PackageEntry[] = words(`nodemailer stripe openai twilio resend aws-sdk octokit googleapis @aws-sdk/*
  @octokit/* @google-cloud/* @azure/* @slack/* @sendgrid/* @supabase/* @elastic/*`).map((name) => ({
  names: [name],
  resource: "request",
}));
