// Wires the controls to the server, and keeps frames and measurements coming.
import { Charts } from "./charts.js";
import { Viewer } from "./picture.js";

const $ = id => document.getElementById(id);
const viewer = new Viewer($("picture"));
const charts = new Charts($("charts"));
const form = $("settings");
const sleep = ms => new Promise(wake => setTimeout(wake, ms));
const isOn = button => button.getAttribute("aria-pressed") === "true";
const STATE_PERIOD_MS = 250;
const RETRY_MS = 1000;
const PAN_STEP = 40;

function showSettings(state) {
  for (const name of ["filter", "preset", "impulses", "grain", "compression", "dust", "flicker", "scratches", "patterns", "jitter", "noise"]) form.elements[name].value = state[name];
  for (const output of form.querySelectorAll("output")) output.value = output.previousElementSibling.value;
  $("auto").disabled = state.filter !== "auto";
  $("simulation").disabled = !state.maySimulate;
  $("input").textContent = state.input;
  $("command").textContent = state.command;
}

async function change(name, value) {
  const answer = await fetch("settings", { method: "POST", body: new URLSearchParams({ [name]: value }) });
  $("problem").textContent = answer.ok ? "" : await answer.text();
  if (answer.ok) showSettings(await answer.json());
}

// The next frame is asked for only when the last is drawn, so a slow or hidden page just sees fewer.
async function followFrames() {
  for (;;) {
    await new Promise(requestAnimationFrame);
    const answer = isOn($("pause")) ? null : await fetch("frame").catch(() => null);
    const buffer = answer?.status === 200 ? await answer.arrayBuffer().catch(() => null) : null;
    if (buffer && !isOn($("pause"))) $("frame").textContent = viewer.show(buffer);
    else await sleep(STATE_PERIOD_MS);
  }
}

async function followState() {
  for (let latest = -1; ; await sleep(STATE_PERIOD_MS)) {
    try {
      const state = await (await fetch(`state?after=${latest}`)).json();
      if (state.command !== $("command").textContent) showSettings(state);
      $("video").textContent = state.video;
      $("status").textContent = isOn($("pause")) ? "Paused" : state.rows.length ? "Live" : "Waiting for frames";
      $("diagnosis").textContent = state.diagnosis;
      charts.add(state.rows);
      latest = state.rows.at(-1)?.frame ?? latest;
    } catch {
      $("status").textContent = "The job has ended";
      await sleep(RETRY_MS);
    }
  }
}

function moveDivider(share) {
  viewer.divider = Math.min(1, Math.max(0, share));
  $("divider").style.left = `${100 * viewer.divider}%`;
  $("divider").setAttribute("aria-valuenow", Math.round(100 * viewer.divider));
  viewer.draw();
}

function onDrag(element, action) {
  element.onpointerdown = event => element.setPointerCapture(event.pointerId);
  element.onpointermove = event => element.hasPointerCapture(event.pointerId) && action(event);
}

function onArrows(element, action) {
  element.onkeydown = event => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!step) return;
    event.preventDefault();
    action(...step);
  };
}

onDrag($("divider"), event => moveDivider((event.clientX - $("stage").getBoundingClientRect().left) / $("stage").clientWidth));
onDrag($("picture"), event => viewer.pan(-event.movementX, -event.movementY));
onArrows($("divider"), right => moveDivider(viewer.divider + 0.05 * right));
onArrows($("picture"), (right, down) => viewer.pan(PAN_STEP * right, PAN_STEP * down));
$("pause").onclick = () => $("pause").setAttribute("aria-pressed", !isOn($("pause")));
$("mask").onclick = () => {
  $("mask").setAttribute("aria-pressed", viewer.showsMask = !viewer.showsMask);
  $("right-tag").textContent = viewer.showsMask ? "Changed pixels" : "Cleaned";
  viewer.draw();
};
$("snapshot").onclick = () => viewer.snapshot();
$("zoom").onchange = () => {
  $("picture").classList.toggle("zoomed", (viewer.zoom = Number($("zoom").value)) > 0);
  viewer.draw();
};
form.onsubmit = event => event.preventDefault();
form.onchange = event => change(event.target.name, event.target.value);
form.onclick = event => "noise" in event.target.dataset && change("noise", event.target.dataset.noise);
document.onkeydown = event => {
  const typing = event.target.matches("input:not([type]), select") || event.ctrlKey || event.metaKey || event.altKey;
  if (!typing) $({ p: "pause", m: "mask", s: "snapshot" }[event.key.toLowerCase()])?.click();
};
addEventListener("resize", () => viewer.draw());
followFrames();
followState();
