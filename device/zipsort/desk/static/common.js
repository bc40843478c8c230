// What the three pages share. Text only ever reaches a page as text, never as markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const percent = (share) => `${(100 * share).toFixed(share > 0.9 && share < 1 ? 1 : 0)}%`;

/** The desk's answer. A failure has a message fit to show and, if it was refused, a status. */
export async function ask(path, options = {}) {
  const TIMEOUT_MS = 15000;
  // Unlike a bare path, this drops a name and password typed into the address, as fetch demands.
  const address = new URL(path, location.origin);
  let response, answer;
  try {
    response = await fetch(address, { ...options, signal: AbortSignal.timeout(TIMEOUT_MS) });
    answer = await response.json();
  } catch {
    throw new Error("The desk does not answer. Sorting goes on without it.");
  }
  if (!response.ok) throw Object.assign(new Error(answer.error), { status: response.status });
  return answer;
}

export function decide(piece, action, code = "") {
  return ask(`/api/pieces/${piece.id}/decisions`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ action, code, revision: piece.revision }),
  });
}

export function showFault(error) {
  byId("fault").hidden = !error;
  byId("fault").textContent = error?.message ?? "";
}

/** Refresh now and then again and again, while the page can be seen. */
export async function poll(refresh, pauseMs) {
  for (;;) {
    if (!document.hidden) await refresh().then(() => showFault(null), showFault);
    await new Promise((wake) => setTimeout(wake, pauseMs));
  }
}

/** Show a bin as large as its name allows. */
export function showBin(name, kind) {
  byId("verdict").dataset.kind = kind;
  byId("bin").textContent = name;
  byId("bin").style.setProperty("--letters", Math.max(name.length, 1));
}
