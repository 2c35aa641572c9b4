import chorleyWindow from "../../data/chorley-window.json";
import chorley from "../../data/chorley.csv?raw";
import { background } from "./background.js";
import { element, outcomeIn } from "./outcome.js";

const EXAMPLE = {
  files: [new File([chorley], "chorley.csv")],
  settings: { by: "cancer", a: "larynx", b: "lung", variance: "pooled" },
  window: chorleyWindow,
  unit: "km",
  title: "Example: homes of people with larynx or lung cancer around Chorley, England.",
};

function fill(select, values, chosen, blank) {
  const options = values.filter(Boolean).map((value) => element("option", { value }, value));
  select.replaceChildren(...(blank ? [element("option", { value: "" }, blank)] : []), ...options);
  select.value = values.includes(chosen) ? chosen : "";
  select.disabled = options.length === 0;
}

export function startDataView(panel) {
  const form = panel.querySelector("form");
  const controls = form.elements;
  const outcome = outcomeIn(panel);
  let state = { ...EXAMPLE, selection: 0 };

  function showChoices({
    columnNames = state.columnNames ?? [],
    coordinateColumns = [],
    by,
    groups = [],
    labels = [],
    placeholders,
  }) {
    const { settings, files } = state;
    state.columnNames = columnNames;
    settings.by ??= by;
    if (labels.length > 0) [settings.a, settings.b] = labels;
    const others = columnNames.filter((name) => !coordinateColumns.includes(name));
    fill(controls.by, others, settings.by, files.length > 1 ? "The files" : "Choose a column");
    fill(controls.a, groups, labels[0]);
    fill(controls.b, groups, labels[1]);
    fill(controls.replicate, others, settings.replicate, "None: one pattern a group");
    ["x", "y"].forEach((axis, i) =>
      fill(
        controls[axis],
        columnNames,
        settings[axis] || (coordinateColumns.length === 2 && coordinateColumns[i]),
        "Automatic",
      ),
    );
    controls.exclude.parentElement.hidden = !placeholders;
  }

  const request = background("analyseFiles", (reply, busy) => {
    if (busy) return;
    showChoices(reply.choices ?? {});
    outcome.show(reply, false);
  });

  function refresh() {
    const { settings } = state;
    panel.querySelector(".source").textContent = state.title;
    controls.coordinates.value = settings.coordinates ?? "";
    controls.variance.value = settings.variance ?? "welch";
    controls.exclude.checked = settings.exclude ?? false;
    request({ ...state, width: outcome.wait() });
  }

  function choose(files) {
    state = {
      files,
      settings: {},
      selection: state.selection + 1,
      title: files.map(({ name }) => name).join(", "),
    };
  }

  form.addEventListener("change", ({ target }) => {
    const { settings } = state;
    if (target === controls.files) {
      if (target.files.length > 0) choose([...target.files]);
      target.value = "";
    } else if (target === controls.x || target === controls.y) {
      Object.assign(settings, { x: controls.x.value, y: controls.y.value });
    } else {
      // Picking the other side's group swaps the two.
      const other = { a: "b", b: "a" }[target.name];
      if (other && settings[other] === target.value) settings[other] = settings[target.name];
      settings[target.name] = target === controls.exclude ? target.checked : target.value;
    }
    refresh();
  });

  return { refresh, choose };
}
