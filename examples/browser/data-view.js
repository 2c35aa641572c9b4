import { adviceText } from "./advice.js";
import { background } from "./background.js";
import { element } from "./element.js";
import { EXAMPLES } from "./examples.js";
import { outcomeIn } from "./outcome.js";

const CUTS = ["hour", "day", "weekday", "week", "month", "year"];
/** Each says what is independent, so choosing one clears the others. */
const RIVALS = {
  unit: ["dependenceRange", "replicate", "paired", "independent"],
  dependenceRange: ["unit", "replicate", "paired", "independent"],
  replicate: ["unit", "dependenceRange", "independent"],
};

const including = (values, value) =>
  value === undefined || values.includes(value) ? values : [...values, value];

function valueOf(control) {
  if (control.type === "checkbox") return control.checked;
  return control.type === "number" ? control.valueAsNumber : control.value;
}

function fill(select, values, chosen, blank) {
  const options = values.filter(Boolean).map((value) => element("option", { value }, value));
  select.replaceChildren(element("option", { value: "" }, blank), ...options);
  select.value = values.includes(chosen) ? chosen : "";
  select.disabled = options.length === 0;
}

/** The form's settings are options of `analyze`, but for the two groups and a lone column of whole points. */
function toOptions({ a, b, x, y, variance, ...rest }) {
  return {
    ...rest,
    variance: rest.test === "paper" ? variance : undefined,
    x,
    y: x && y !== x ? y : undefined,
    ...(a && (b ? { groups: [a, b] } : { reference: a })),
  };
}

export function startDataView(panel) {
  const form = panel.querySelector("form");
  const controls = form.elements;
  const exampleButtons = form.querySelectorAll(".examples button");
  let state = { selection: 0 };

  function start({ files, title, settings, fixed, example }) {
    state = {
      files,
      title,
      settings: { ...settings },
      fixed,
      example,
      selection: state.selection + 1,
      groups: [],
    };
  }
  start(EXAMPLES.clinic());

  function set(name, value) {
    const { settings } = state;
    // Picking the other side's group swaps the two.
    const other = { a: "b", b: "a" }[name];
    if (other && value && settings[other] === value) settings[other] = settings[name];
    if (name === "by") [settings.a, settings.b, state.groups] = [undefined, undefined, []];
    if (value) for (const rival of RIVALS[name] ?? []) settings[rival] = undefined;
    if (name === "replicate" && !value) settings.paired = undefined;
    if (name === "variance" && value) settings.test = "paper";
    settings[name] = value || undefined;
    // A setting that advice changed must be seen.
    if (value) controls[name]?.closest("details")?.setAttribute("open", "");
    refresh();
  }
  const outcome = outcomeIn(panel, ({ option, value }) => set(option, value));

  function showChoices({
    analysis,
    by,
    columns: { columnNames = [], coordinateColumns = [], columns = [], sourceCount } = {},
  }) {
    const { settings } = state;
    state.groups = analysis?.allGroups ?? state.groups;
    const labels = columns.flatMap(({ name, dates }) => (dates ? CUTS.map((cut) => `${name}:${cut}`) : name));
    fill(controls.by, labels, by, sourceCount > 1 ? "The files" : "Automatic");
    fill(controls.a, state.groups, settings.a, "All groups");
    fill(
      controls.b,
      settings.a ? state.groups : [],
      settings.b,
      settings.a ? "Each other group" : "Each other",
    );
    fill(controls.replicate, labels, settings.replicate, "None: one pattern a group");
    fill(controls.each, labels, settings.each, "None: one comparison");
    fill(controls.unit, including(labels, settings.unit), settings.unit, "Automatic");
    const plain = columns.filter(({ dates }) => !dates).map(({ name }) => name);
    for (const name of ["count", "weight"])
      fill(controls[name], including(plain, settings[name]), settings[name], "None");
    const found = coordinateColumns.length === 2 ? coordinateColumns : [];
    ["x", "y"].forEach((axis, i) =>
      fill(controls[axis], columnNames, settings[axis] ?? found[i], "Automatic"),
    );
  }

  const request = background("analyseFiles", (reply, busy) => {
    if (busy) return;
    showChoices(reply);
    outcome.show(reply, false);
  });

  /** Advice that was followed, and has no control of its own, can be taken back. */
  function showExtras() {
    const extras = Object.entries(state.settings).filter(
      ([option, value]) => value !== undefined && !controls[option],
    );
    const buttons = extras.map(([option, value]) =>
      element(
        "button",
        { type: "button", className: "advice", title: "Undo", onclick: () => set(option) },
        `${adviceText({ option, value })} ✕`,
      ),
    );
    panel.querySelector(".extras").replaceChildren(...buttons);
  }

  function refresh() {
    const { files, selection, settings, fixed, title, example } = state;
    panel.querySelector(".source").textContent = title;
    controls.coordinates.value = settings.coordinates ?? "";
    controls.test.value = settings.test ?? "";
    controls.variance.value = settings.variance ?? "welch";
    controls.variance.closest("label").hidden = settings.test !== "paper";
    controls.dependenceRange.value = settings.dependenceRange ?? "";
    controls.paired.checked = settings.paired ?? false;
    controls.paired.closest("label").hidden = settings.replicate === undefined;
    for (const button of exampleButtons) button.ariaPressed = String(button.value === example);
    showExtras();
    const usual = !settings.x && !settings.coordinates;
    request({
      files,
      selection,
      options: { ...(usual && fixed), ...toOptions(settings) },
      width: outcome.wait(),
    });
  }

  function choose(files) {
    start({ files, title: files.map(({ name }) => name).join(", ") });
  }

  for (const button of exampleButtons) {
    button.addEventListener("click", () => {
      start(EXAMPLES[button.value]());
      refresh();
    });
  }
  // Enter in the one text field would otherwise load the page again.
  form.addEventListener("submit", (event) => event.preventDefault());

  form.addEventListener("change", ({ target }) => {
    if (target === controls.files) {
      if (target.files.length > 0) choose([...target.files]);
      target.value = "";
    } else if (target === controls.x || target === controls.y) {
      Object.assign(state.settings, { x: controls.x.value || undefined, y: controls.y.value || undefined });
    } else {
      return set(target.name, valueOf(target));
    }
    refresh();
  });

  return { refresh, choose };
}
