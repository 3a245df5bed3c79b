const form = document.getElementById("filter");
const { words, part, status: wanted, uncounted, count } = form.elements;
const clauses = [...document.querySelectorAll(".clause")];
const searched = new Map(clauses.map((clause) => [clause, clause.textContent.toLowerCase()]));

// A word that looks like an ID means that section, so that 3.1 finds neither 3.13 nor 4.3.1.
const isSection = (word) => /^([a-z0-9-]+:)?(a\.)?\d+(\.\d+)*\.?$/.test(word) && word.includes(".");

function matches(clause, word) {
  if (!isSection(word)) return searched.get(clause).includes(word);
  const section = word.replace(/\.?$/, ".");
  const id = clause.id.toLowerCase() + ".";
  return id.startsWith(section) || id.includes(":" + section);
}

function filter() {
  const typed = words.value.toLowerCase().split(/\s+/).filter(Boolean);
  let shown = 0;
  for (const clause of clauses) {
    const isAskedFor = uncounted.checked || typed.includes(clause.id.toLowerCase());
    clause.hidden = !(
      (isAskedFor || !("uncounted" in clause.dataset)) &&
      (!wanted.value || clause.dataset.status === wanted.value) &&
      (!part.value || clause.dataset.parts.split(" ").includes(part.value)) &&
      typed.every((word) => matches(clause, word))
    );
    shown += !clause.hidden;
  }
  count.value = shown === 1 ? "1 clause" : `${shown} clauses`;
}

// The page holds each piece of code once. A clause gets its copies when it is opened.
function showSources(clause) {
  for (const heading of clause.querySelectorAll("[data-source]")) {
    heading.after(document.getElementById(heading.dataset.source).querySelector("pre").cloneNode(true));
    delete heading.dataset.source;
  }
}

function reveal() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!target?.matches("details")) return;
  target.hidden = false;
  for (let each = target; each; each = each.parentElement.closest("details")) each.open = true;
  target.scrollIntoView();
}

for (const clause of clauses) clause.addEventListener("toggle", () => showSources(clause));
for (const button of document.querySelectorAll("button[data-part]")) {
  button.addEventListener("click", () => {
    form.reset();
    part.value = button.dataset.part;
    wanted.value = button.dataset.status ?? "";
    filter();
    document.getElementById("clauses").scrollIntoView();
  });
}
form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", reveal);
filter();
reveal();
