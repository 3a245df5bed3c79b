import { setText } from "./dom.js";
import { connect } from "./link.js";

connect((frame) => setText(document.querySelector("main"), JSON.stringify(frame?.dmi)));
