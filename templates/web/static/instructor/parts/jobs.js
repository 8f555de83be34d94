// Following a long job: its progress, and the button that stops it.

import { byId } from "./dom.js";
import { get, post } from "./server.js";

const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

function show({ doing, done, count }) {
  const bar = byId("job").querySelector("progress");
  byId("job-doing").textContent = doing;
  byId("job-count").textContent = count > 1 ? `${done} of ${count}` : "";
  if (count > 1) Object.assign(bar, { max: count, value: done });
  else bar.removeAttribute("value");
}

// Gives the job's last reply, which is like that of any form.
export async function follow(address) {
  const [dialog, stop] = [byId("job"), byId("job-stop")];
  stop.disabled = false;
  stop.onclick = () => {
    stop.disabled = true;
    post(address);
  };
  dialog.oncancel = (event) => event.preventDefault();
  let reply;
  do {
    await pause(150);
    reply = await get(address);
    if (reply.doing) show(reply);
    if (reply.doing && !dialog.open) dialog.showModal();
  } while (reply.doing);
  dialog.close();
  return reply;
}
