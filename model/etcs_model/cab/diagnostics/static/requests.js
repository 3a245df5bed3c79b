// Asking the server outside the WebSocket, and telling the user when that fails.

import { setText } from "/dom.js";

export function showProblem(text, kind = "") {
  const problem = document.getElementById("problem");
  setText(problem, text);
  problem.className = kind;
  problem.hidden = !text;
}

/** The JSON answer. A refusal is thrown with the server's words. */
export async function ask(address, query = {}, options = {}) {
  const response = await fetch(`${address}?${new URLSearchParams(query)}`, options).catch(() => {
    throw new Error("No answer from etcs serve");
  });
  const answer = await response.json().catch(() => ({ error: `The server answers ${response.status}` }));
  if (answer.error) throw new Error(answer.error);
  return answer;
}
