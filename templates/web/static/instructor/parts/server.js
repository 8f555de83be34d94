// Talking to the app. A reply may hold an `error`, a `job` to follow, or a page to `go` to.

const STOPPED =
  "The app is not answering, so nothing was changed. Check that its window is still open.";

async function reply(address, options) {
  try {
    return await (await fetch(address, options)).json();
  } catch {
    return { error: STOPPED };
  }
}

const WANTS_JSON = { Accept: "application/json" };

export const get = (address) => reply(address, { headers: WANTS_JSON });

export function post(address, body = {}) {
  if (body instanceof FormData) return reply(address, { method: "POST", headers: WANTS_JSON, body });
  const headers = { ...WANTS_JSON, "Content-Type": "application/json" };
  return reply(address, { method: "POST", headers, body: JSON.stringify(body) });
}

// For a view that follows each edit. One request is out at a time, and only the reply to the
// latest edit is shown. `busy` is the element that is out of date meanwhile.
export function follower(address, question, show, busy) {
  let waiting = false;
  let outdated = false;
  return async () => {
    outdated = true;
    if (waiting) return;
    waiting = true;
    busy.setAttribute("aria-busy", "true");
    let answer;
    while (outdated) {
      outdated = false;
      answer = await post(address, question());
    }
    waiting = false;
    show(answer);
    busy.setAttribute("aria-busy", "false");
  };
}
