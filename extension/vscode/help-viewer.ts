import { randomUUID } from "node:crypto";
import { commands, env, Uri, window, workspace, type Disposable, type Webview, type WebviewPanel } from "vscode";

const SCHEME = "headgate-help";
const VIEW_TYPE = "headgate.help";
const PAGE_AND_SECTION = /^([\w-]+)\.md(?:#([\w-]+))?$/;

/**
 * The address of a page of the manual, such as `held-back.md#listens`. A hover opens no `command:` link, and a file
 * would open as raw Markdown, so the address has a scheme of its own, whose editor is the viewer.
 */
export function helpAddress(help: string): Uri {
  const [, page = "rule", section] = PAGE_AND_SECTION.exec(help) ?? [];
  return Uri.from({ scheme: SCHEME, path: section ? `/${page}/${section}` : `/${page}` });
}

/** Shows the manual that is inside the extension, rendered and scrolled to a section. */
export function registerHelpViewer(docs: Uri): Disposable {
  async function resolveCustomEditor({ uri }: { uri: Uri }, { webview }: WebviewPanel): Promise<void> {
    const [, page, section = ""] = /^\/([\w-]+)(?:\/([\w-]+))?$/.exec(uri.path) ?? [];
    const markdown = new TextDecoder().decode(await workspace.fs.readFile(Uri.joinPath(docs, `${page}.md`)));
    const body = await commands.executeCommand<string>("markdown.api.render", markdown);
    webview.options = { enableScripts: true, localResourceRoots: [docs] };
    webview.onDidReceiveMessage((link: string) => follow(link.startsWith("#") ? `${page}.md${link}` : link));
    webview.html = pageHtml(body, section, docs, webview);
  }
  const openCustomDocument = (uri: Uri) => ({ uri, dispose() {} });
  const options = { webviewOptions: { enableFindWidget: true } };
  return window.registerCustomEditorProvider(VIEW_TYPE, { openCustomDocument, resolveCustomEditor }, options);
}

function follow(link: string): void {
  if (PAGE_AND_SECTION.test(link)) void commands.executeCommand("vscode.open", helpAddress(link));
  else if (link.startsWith("https://")) void env.openExternal(Uri.parse(link));
}

function pageHtml(body: string, section: string, docs: Uri, webview: Webview): string {
  const nonce = randomUUID();
  const policy = `default-src 'none'; img-src ${webview.cspSource}; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<base href="${webview.asWebviewUri(docs)}/">
<style nonce="${nonce}">
  /* The padding lets the last section reach the top. */
  body { max-width: 60em; padding: 0 2em 90vh; font-size: 14px; line-height: 1.6; }
  pre { padding: 1em; overflow: auto; background: var(--vscode-textCodeBlock-background); }
  pre code { padding: 0; background: none; color: var(--vscode-editor-foreground); }
  table { border-collapse: collapse; }
  th, td { padding: 0.3em 0.8em; text-align: left; border-bottom: 1px solid var(--vscode-panel-border); }
  .hljs-keyword, .hljs-literal { color: var(--vscode-debugTokenExpression-name); }
  .hljs-string { color: var(--vscode-debugTokenExpression-string); }
  .hljs-comment { color: var(--vscode-descriptionForeground); }
</style>
${body}
<script nonce="${nonce}">
  const editor = acquireVsCodeApi();
  const showSection = () => document.getElementById("${section}")?.scrollIntoView();
  addEventListener("load", showSection);
  // The frame may get its size only after it has loaded.
  addEventListener("resize", showSection, { once: true });
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    if (!link) return;
    event.preventDefault();
    event.stopPropagation();
    editor.postMessage(link.getAttribute("href"));
  }, true);
</script>`;
}
