import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

/** Lets the suite do in the window what no editor API can: type, click, read and take a picture. */
export async function serveWindow(page) {
  const actions = {
    type: (text) => page.keyboard.type(text),
    press: (key) => page.keyboard.press(key),
    click: (selector) => page.locator(selector).first().click(),
    texts: (selector) => page.locator(`${selector} >> visible=true`).allInnerTexts(),
    // Rendered pages are in frames, which come and go.
    textsInView: async (selector) => {
      const inFrame = (frame) =>
        frame
          .locator(selector)
          .evaluateAll(textsInView)
          .catch(() => []);
      return (await Promise.all(page.frames().slice(1).map(inFrame))).flat();
    },
    clickInPage: async (selector) => {
      for (const frame of page.frames().slice(1)) {
        if ((await frame.locator(selector).count()) > 0) return frame.locator(selector).first().click();
      }
      throw new Error(`No page has ${selector}.`);
    },
    screenshot: (options) => page.screenshot(options).then(() => {}),
  };
  const server = createServer(async (request, response) => {
    try {
      const { action, argument } = await json(request);
      response.end(JSON.stringify({ result: await actions[action](argument) }));
    } catch (error) {
      response.end(JSON.stringify({ error: error.message }));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close().closeAllConnections() };
}

/** Runs in the browser. */
function textsInView(elements) {
  const isInView = (element) => {
    const { top, bottom } = element.getBoundingClientRect();
    return bottom > 0 && top < element.ownerDocument.defaultView.innerHeight;
  };
  return elements.filter(isInView).map((element) => element.innerText);
}
