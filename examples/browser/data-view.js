import chorleyWindow from "../../data/chorley-window.json";
import chorley from "../../data/chorley.csv?raw";
import { adviceText } from "./advice.js";
import { background } from "./background.js";
import { element } from "./element.js";
import { outcomeIn } from "./outcome.js";

const EXAMPLE = {
  files: [new File([chorley], "chorley.csv")],
  settings: { by: "cancer", variance: "pooled" },
  fixed: { window: chorleyWindow, lengthUnit: "km", bayesFactor: true },
  title: "Example: homes of people with larynx or lung cancer around Chorley, England.",
};
const CUTS = ["day", "weekday", "month", "year"];

function fill(select, values, chosen, blank) {
  const options = values.filter(Boolean).map((value) => element("option", { value }, value));
  select.replaceChildren(element("option", { value: "" }, blank), ...options);
  select.value = values.includes(chosen) ? chosen : "";
  select.disabled = options.length === 0;
}

/** The form's settings are options of `analyze`, but for the two groups and a lone column of whole points. */
function toOptions({ a, b, x, y, ...rest }) {
  return {
    ...rest,
    x,
    y: x && y !== x ? y : undefined,
    ...(a && (b ? { groups: [a, b] } : { reference: a })),
  };
}

export function startDataView(panel) {
  const form = panel.querySelector("form");
  const controls = form.elements;
  let state = { ...EXAMPLE, selection: 0, groups: [] };

  function set(name, value) {
    const { settings } = state;
    // Picking the other side's group swaps the two.
    const other = { a: "b", b: "a" }[name];
    if (other && value && settings[other] === value) settings[other] = settings[name];
    if (name === "by") [settings.a, settings.b, state.groups] = [undefined, undefined, []];
    settings[name] = value || undefined;
    refresh();
  }
  const outcome = outcomeIn(panel, ({ option, value }) => set(option, value));

  function showChoices({
    analysis,
    by,
    columns: { columnNames = [], coordinateColumns = [], columns = [] } = {},
  }) {
    const { settings, files } = state;
    state.groups = analysis?.allGroups ?? state.groups;
    const labels = columns.flatMap(({ name, dates }) => (dates ? CUTS.map((cut) => `${name}:${cut}`) : name));
    fill(controls.by, labels, by, files.length > 1 ? "The files" : "Automatic");
    fill(controls.a, state.groups, settings.a, "All groups");
    fill(
      controls.b,
      settings.a ? state.groups : [],
      settings.b,
      settings.a ? "Each other group" : "Each other",
    );
    fill(controls.replicate, labels, settings.replicate, "None: one pattern a group");
    fill(controls.each, labels, settings.each, "None: one comparison");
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
    const { files, selection, settings, fixed, title } = state;
    panel.querySelector(".source").textContent = title;
    controls.coordinates.value = settings.coordinates ?? "";
    controls.variance.value = settings.variance ?? "welch";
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
    const title = files.map(({ name }) => name).join(", ");
    state = { files, settings: {}, selection: state.selection + 1, groups: [], title };
  }

  form.addEventListener("change", ({ target }) => {
    if (target === controls.files) {
      if (target.files.length > 0) choose([...target.files]);
      target.value = "";
    } else if (target === controls.x || target === controls.y) {
      Object.assign(state.settings, { x: controls.x.value || undefined, y: controls.y.value || undefined });
    } else {
      return set(target.name, target.value);
    }
    refresh();
  });

  return { refresh, choose };
}
