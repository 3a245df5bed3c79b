// The diagnostic page: of the running session, or of the saved trace that the address names.

import { connect } from "/link.js";
import { createOrders } from "./orders.js";
import { replay } from "./replay.js";
import { ask, showProblem } from "./requests.js";
import { createView } from "./view.js";

const KEPT_SAMPLES = 4000;
const KEPT_ROWS = 400;

function live() {
  let [plan, samples, log, causes] = [null, [], [], {}];
  const download = document.getElementById("download");
  const { send } = connect((frame) => {
    document.body.classList.toggle("lost", !frame);
    if (!frame) return;
    if (frame.plan) {
      [plan, samples, log] = [frame.plan, [], []];
      download.href = `download?${new URLSearchParams({ train: frame.train })}`;
    }
    if (frame.samples.length) samples = [...samples, ...frame.samples].slice(-KEPT_SAMPLES);
    if (frame.log.length) log = [...log, ...frame.log].slice(-KEPT_ROWS);
    causes = frame.causes ?? causes;
    download.hidden = frame.presence === "waiting";
    orders.draw(plan, frame);
    view.draw({ ...frame, plan, samples, log, causes });
  });
  const orders = createOrders((order) => send({ do: "operate", order }));
  const view = createView({
    watch(train) {
      send({ do: "watch", train });
      history.replaceState(null, "", `?${new URLSearchParams({ train })}`);
    },
    pickSignal: orders.pickSignal,
  });
}

async function openTrace(file) {
  const button = document.getElementById("open");
  button.disabled = true;
  showProblem(`Replaying ${file.name}…`, "busy");
  try {
    const { key } = await ask("traces", { name: file.name }, { method: "POST", body: file });
    location.search = new URLSearchParams({ trace: key });
    showProblem("");
  } catch (error) {
    showProblem(error.message);
  }
  button.disabled = false;
}

const chooser = document.getElementById("file");
document.getElementById("open").onclick = () => chooser.click();
chooser.onchange = () => {
  if (chooser.files.length) openTrace(chooser.files[0]);
  chooser.value = "";
};
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  if (event.dataTransfer.files.length) openTrace(event.dataTransfer.files[0]);
};

const trace = new URLSearchParams(location.search).get("trace");
if (trace) replay(trace).catch((error) => showProblem(error.message));
else live();
