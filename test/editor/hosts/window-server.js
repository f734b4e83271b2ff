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
