import { ask, byId, percent, poll } from "./common.js";

const POLL_MS = 700;

async function refresh() {
  const { running, view } = await ask("/api/setup");
  byId("frame").hidden = byId("readings").hidden = !view;
  byId("blank").hidden = Boolean(view);
  byId("blank").textContent = running
    ? "Waiting for a frame. A station that watches a folder has none."
    : "The station is stopped. It holds the camera, so start it to see a frame.";
  if (!view) return;

  byId("view").src = view.picture;
  const [left, top, right, bottom] = view.region;
  const inset = [top, 1 - right, 1 - bottom, left];
  byId("region").style.inset = inset.map((share) => `${100 * share}%`).join(" ");
  showReading("focus", view.focus?.toFixed(2), view.advice.focus, "sharp");
  const glare = `glare ${percent(view.glare)}`;
  showReading("exposure", `${view.brightness} / 255`, view.advice.exposure, `good; ${glare}`);
  showReading("digits", view.digit_px && `${view.digit_px} px`, view.advice.digits, "large enough");
}

function showReading(id, value, advice, praise) {
  byId(id).dataset.poor = Boolean(advice);
  byId(id).querySelector("output").textContent = value ?? "–";
  byId(id).querySelector("p").textContent = advice ?? praise;
}

poll(refresh, POLL_MS);
