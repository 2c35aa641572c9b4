/** Markup that is safe as it stands. Anything else put into `markup` is escaped, so users' text stays text. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Part = Markup | string | number | false | undefined | readonly Part[];

// XML has no way to write most control characters, or half of a surrogate pair.
const FORBIDDEN = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

function render(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (typeof part === "number") return String(Math.round(part * 100) / 100);
  if (typeof part === "object") return part.map(render).join("");
  return (part || "")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(FORBIDDEN, " ");
}

/** A template of SVG or HTML. Numbers are rounded to two decimals; `false` and `undefined` leave nothing. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.reduce((text, next, i) => text + render(parts[i - 1]) + next));
}

export function shorten(text: string, length: number): string {
  const characters = [...text.slice(0, 2 * length + 2)];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

/** Three significant digits, without an exponent where that is readable. */
export function brief(value: number): string {
  const rounded = Number(value.toPrecision(3));
  return rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e7)
    ? rounded.toExponential()
    : String(rounded);
}
