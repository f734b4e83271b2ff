// What a user does in the refactor preview.
import { executeCommand, inWindow, pressInNotification, untilNotified, untilWindowShows } from "./editor.js";

export async function openPreview(summary) {
  await executeCommand("headgate.scanWorkspace");
  await untilNotified(summary);
  await pressInNotification("Preview");
  await untilWindowShows(".bulk-edit-panel", /mapLimit/);
}

export async function untick(text) {
  await executeCommand("notifications.hideList");
  await inWindow("click", `.bulk-edit-panel .monaco-list-row:has-text("${text}") [aria-checked=true]`);
}

export const apply = () => executeCommand("refactorPreview.apply");
