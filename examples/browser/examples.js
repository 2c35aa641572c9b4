// The data that the app comes with. `fixed` holds options that the form has no control for.
import chorleyWindow from "../../data/chorley-window.json";
import chorley from "../../data/chorley.csv?raw";
import { clinicCsv } from "./clinic.js";

export const EXAMPLES = {
  clinic: () => ({
    example: "clinic",
    files: [new File([clinicCsv()], "simulated.csv")],
    settings: { by: "group" },
    title: "Simulated, not real: homes of cases and controls, with a higher risk planted around one place.",
  }),
  chorley: () => ({
    example: "chorley",
    files: [new File([chorley], "chorley.csv")],
    settings: { by: "cancer" },
    fixed: { window: chorleyWindow, lengthUnit: "km" },
    title: "Real: homes of people with larynx or lung cancer around Chorley, England.",
  }),
};
