const SETTINGS = [
  "user.name=test",
  "user.email=test@example.com",
  "commit.gpgSign=false",
  "protocol.file.allow=always",
];

/** Runs git in a scratch project, whatever the machine's own settings, and gives its output. */
export function git(project, ...args) {
  return project.output("git", [...SETTINGS.flatMap((setting) => ["-c", setting]), ...args]);
}

/** Commits all that is not ignored, in a new repository if there is none. */
export function commitAll(project) {
  git(project, "init", "--quiet");
  git(project, "add", "--all");
  git(project, "commit", "--quiet", "--no-verify", "--allow-empty", "--message", "Snapshot");
  return project;
}
