import { ask, byId, decide, element, percent, poll, showBin, showFault } from "./common.js";

const IDLE_POLL_MS = 1500;
const UNDO_DEPTH = 50;
const CONFLICT = 409;

const input = byId("code");
const seat = (sessionStorage.seat ??= Math.random().toString(36).slice(2));
const decided = JSON.parse(sessionStorage.decided ?? "[]");

let piece = null;
let requested = new URLSearchParams(location.search).get("piece");
let skippedUpTo = 0;
let look = { guess: -1, turns: 0, whole: false };
let turn = Promise.resolve();

async function showNext() {
  const query = requested ? { piece: requested } : { seat, after: skippedUpTo };
  const isFromQueue = !requested;
  requested = null;
  history.replaceState(null, "", "?");
  show(null, "");
  const answer = await ask(`/api/review?${new URLSearchParams(query)}`);
  if (isFromQueue && answer.piece?.id <= skippedUpTo) skippedUpTo = 0;
  input.placeholder = answer.form;
  byId("waiting").textContent = `${answer.waiting} waiting`;
  show(answer.piece, answer.piece ? "No picture was kept." : "No rejects are waiting.");
}

function show(next, blankText) {
  piece = next;
  look = { guess: -1, turns: 0, whole: false };
  input.value = "";
  const facts = piece && [`Piece ${piece.id}`, piece.time, piece.reason ?? piece.code, piece.source];
  byId("about").textContent = facts?.join(" · ") ?? "";
  if (blankText) byId("blank").textContent = blankText;
  byId("blank").hidden = Boolean(piece?.has_picture);
  byId("guesses").replaceChildren(...(piece?.guesses ?? []).map(guessButton));
  draw();
}

function guessButton({ code, confidence }, index) {
  const properties = { type: "button", tabIndex: -1, onclick: () => pick(index) };
  return element("button", properties, code, element("small", {}, percent(confidence)));
}

function draw() {
  const address = (view, guess = 0) =>
    `/api/pieces/${piece.id}/${view}.jpg?turns=${look.turns}&guess=${guess}`;
  const hasPicture = piece?.has_picture;
  const guess = Math.max(look.guess, 0);
  setPicture("piece", hasPicture && address(look.whole ? "whole" : "piece"));
  setPicture("enlarged", hasPicture && piece.guesses.length && address("code", guess));
  [...byId("guesses").children].forEach((button, index) => {
    button.ariaPressed = index === look.guess;
  });
}

function setPicture(id, address) {
  const picture = byId(id);
  picture.hidden = !address;
  // Until a new picture arrives a browser shows the old one, whose code might then be keyed.
  if (!address) picture.removeAttribute("src");
  else if (picture.getAttribute("src") !== address) picture.src = address;
}

function pick(index) {
  const count = piece?.guesses.length;
  if (!count) return;
  look.guess = (index + count) % count;
  input.value = piece.guesses[look.guess].code;
  input.focus();
  input.select();
  draw();
}

function announce(label, bin = "", kind = "", notice = "") {
  byId("verdict-label").textContent = label;
  byId("notice").textContent = notice ?? "";
  showBin(bin, kind);
}

async function record(action, code) {
  try {
    const { piece: done, notice } = await decide(piece, action, code);
    decided.push({ id: done.id, revision: done.revision });
    const label = `Piece ${done.id}, ${done.decision.code ?? "no code"}: bin`;
    announce(label, done.decision.bin, done.decision.code && !notice ? "sorted" : "doubt", notice);
  } catch (error) {
    if (error.status !== CONFLICT) throw error;
    const { decision } = (await ask(`/api/review?piece=${piece.id}`)).piece;
    const theirs = decision?.bin ? `: ${decision.code ?? "no code"}, bin ${decision.bin}` : "";
    announce(`Piece ${piece.id}`, "", "doubt", `Someone else was first${theirs}. Yours is not saved.`);
  }
  await showNext().catch(showFault);
}

async function undo() {
  const last = decided.at(-1);
  if (!last) throw new Error("There is nothing to undo.");
  try {
    await decide(last, "undo");
  } catch (error) {
    if (error.status === CONFLICT) decided.pop();
    throw error;
  }
  decided.pop();
  announce(`Piece ${last.id}: undone`);
  requested = last.id;
  await showNext();
}

async function skip() {
  skippedUpTo = piece.id;
  await showNext();
}

/** Run a command once those before it are done. */
function act(command) {
  turn = turn.then(async () => {
    byId("problem").textContent = "";
    try {
      await command();
    } catch (error) {
      byId("problem").textContent = error.message;
      input.select();
    }
    sessionStorage.decided = JSON.stringify(decided.slice(-UNDO_DEPTH));
    input.focus();
  });
}

/** Act on the piece now on the screen: a doubled key press must not reach the next one. */
function actOnPiece(command) {
  const seen = piece;
  if (seen) act(() => piece === seen && command());
}

function alter(change) {
  Object.assign(look, change);
  input.focus();
  draw();
}

const COMMANDS = {
  s: () => actOnPiece(skip),
  n: () => actOnPiece(() => record("no_code")),
  u: () => act(undo),
  r: () => alter({ turns: (look.turns + 1) % 4 }),
  w: () => alter({ whole: !look.whole }),
  arrowdown: () => pick(look.guess + 1),
  arrowup: () => pick(Math.max(look.guess, 0) - 1),
};

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || !event.key) return;
  // On a Cyrillic or Persian keyboard, go by where the key sits.
  const isLatin = /^[ -~]+$/.test(event.key);
  const command = COMMANDS[(isLatin ? event.key : event.code.replace("Key", "")).toLowerCase()];
  if (command) {
    event.preventDefault();
    if (!event.repeat) command();
  } else if (/^\p{Nd}$/u.test(event.key)) {
    input.focus();
  }
});

for (const button of document.querySelectorAll("[data-key]")) {
  button.onclick = COMMANDS[button.dataset.key];
}

byId("entry").onsubmit = (event) => {
  event.preventDefault();
  const typed = input.value;
  actOnPiece(() => record("keyed", typed));
};

poll(() => {
  const refreshed = turn.then(() => (piece ? null : showNext()));
  turn = refreshed.catch(() => {});
  return refreshed;
}, IDLE_POLL_MS);
