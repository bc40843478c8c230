import { ask, byId, decide, element, percent, poll, showBin } from "./common.js";

const POLL_MS = 700;
const PART_NAMES = { source: "Camera or source", stdout: "Standard output", mqtt: "MQTT" };

let recentShown = "";

async function refresh() {
  // The station's state comes first: it explains a journal that cannot be read.
  showStation(await ask("/api/status"));
  const live = await ask("/api/live");
  const [last] = live.recent;
  showBin(last?.bin ?? "–", last?.status ?? "");
  byId("last").textContent = last ? `${last.code ?? last.reason} · piece ${last.id}` : "No piece yet";
  byId("pieces").textContent = live.pieces;
  byId("read-rate").textContent = live.read_rate === null ? "–" : percent(live.read_rate);
  byId("waiting").textContent = live.waiting;
  showCounts("bins", live.bins);
  showCounts("reasons", live.reasons);
  // Rebuilding unchanged rows would take the focus from their buttons.
  if (recentShown !== (recentShown = JSON.stringify(live.recent))) {
    byId("recent").replaceChildren(...live.recent.map(recentRow));
  }
}

function showStation({ running, name, parts }) {
  const row = (label, fault, fine) =>
    element("li", { className: fault ? "bad" : "good" }, `${label}: ${fault ?? fine}`);
  const named = (part) => PART_NAMES[part] ?? part[0].toUpperCase() + part.slice(1);
  const known = Object.entries(parts).filter(([, fault]) => running || fault);
  byId("parts").replaceChildren(
    row(name || "Station", running ? null : "stopped", "running"),
    ...known.map(([part, fault]) => row(named(part), fault, "working")),
  );
}

function showCounts(id, counts) {
  const max = Math.max(...counts.map(([, count]) => count));
  const row = ([name, value]) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, name),
      element("td", {}, element("meter", { max, value })),
      element("td", {}, value),
    );
  byId(id).replaceChildren(...(counts.length ? counts.map(row) : [element("caption", {}, "None")]));
}

function recentRow(piece) {
  const { decision } = piece;
  const said = { wrong: "marked as wrong", no_code: "no code", keyed: `keyed as ${decision?.code}` };
  const facts = [`Piece ${piece.id}`, piece.time, said[decision?.action]].filter(Boolean);
  const controls = [];
  if (decision?.action === "wrong") {
    controls.push(element("a", { href: `/?piece=${piece.id}` }, "Key in"));
  }
  if (decision) controls.push(actionButton(piece, "undo", "Undo"));
  else if (piece.status === "sorted") controls.push(actionButton(piece, "wrong", "Wrong"));
  const answer = piece.code ? `${piece.code} → ${piece.bin}` : piece.reason;
  const text = element("span", {}, answer, element("small", {}, facts.join(" · ")));
  return element("li", { className: decision?.action ?? "" }, text, ...controls);
}

function actionButton(piece, action, label) {
  async function onclick() {
    try {
      await decide(piece, action);
      byId("problem").textContent = "";
      await refresh();
    } catch (error) {
      byId("problem").textContent = error.message;
    }
  }
  return element("button", { onclick, ariaLabel: `${label}: piece ${piece.id}` }, label);
}

poll(refresh, POLL_MS);
