// The seven parameters as a reader types them, in either system of units.
// A form is { units, texts }, with one text for each of that system's fields.
"use strict";

const Fields = (() => {
  const HOUR = 3600;

  /** Round numbers from `low` to `high`, each about a tenth above the last. */
  function stops(low, high) {
    const decade = [10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 24, 26, 28, 30, 33, 36, 40, 45, 50, 55];
    decade.push(60, 65, 70, 75, 80, 90);
    const all = [-4, -3, -2, -1, 0, 1, 2, 3].flatMap((e) => decade.map((m) => Number(`${m}e${e}`)));
    return all.filter((x) => low <= x && x <= high);
  }
  const steps = (count, size) => Array.from({ length: count + 1 }, (_, i) => +(i * size).toFixed(2));

  // `name` appears in the address. `of` is the centre's parameter, where that differs, and
  // `seconds` says how a duration becomes it when the time unit is an hour.
  const repeats = { name: "repeat_prob", label: "Repeat probability", most: 1, stops: steps(100, 0.01) };
  const revenue = { name: "revenue_per_call", label: "Revenue per call", stops: stops(0.5, 100) };
  const UNITS = {
    rates: [
      { name: "new_rate", label: "New calls", unit: "λnew", stops: stops(0.5, 500) },
      { ...repeats, unit: "θ" },
      { name: "acceptable_wait", label: "Acceptable wait", unit: "τ", stops: [0, ...stops(0.01, 10)] },
      { name: "service_rate", label: "Service rate", unit: "μ", positive: true, stops: stops(0.1, 20) },
      { name: "patience_rate", label: "Rate of hanging up", unit: "γ", stops: [0, ...stops(0.01, 20)] },
      { ...revenue, unit: "c₁" },
      { name: "agent_cost", label: "Agent cost", unit: "c₂", stops: stops(0.1, 50) },
    ],
    seconds: [
      { name: "new_rate", label: "New calls", unit: "an hour", stops: stops(10, 10000) },
      { ...repeats, unit: "0 to 1" },
      { name: "acceptable_wait", label: "Acceptable wait", unit: "seconds", seconds: "wait", stops: steps(60, 5) },
      {
        name: "handle_time", of: "service_rate", label: "Mean handle time", unit: "seconds",
        seconds: "rate", positive: true, stops: stops(30, 3600),
      },
      {
        name: "patience", of: "patience_rate", label: "Mean patience", unit: "seconds",
        seconds: "rate", positive: true, endless: true, stops: [...stops(10, 3600), Infinity],
      },
      { ...revenue, unit: "" },
      { name: "agent_cost", label: "Agent cost", unit: "an hour", stops: stops(5, 200) },
    ],
  };

  const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
  const FRACTION = new RegExp(String.raw`^(${NUMBER})(?:\s*/\s*(${NUMBER}))?$`, "i");

  /** { value } or { error }. Only the parsed number ever reaches the command. */
  function parse(field, text) {
    const refuse = (rule) => ({ error: `${field.label} must be ${rule}` });
    if (field.endless && /^(inf|infinity|∞)$/i.test(text.trim())) return { value: Infinity };
    const [, top, bottom = "1"] = FRACTION.exec(text.trim()) ?? [];
    const value = Number(top) / Number(bottom) + 0;
    if (!Number.isFinite(value)) return refuse("a number like 0.5 or 1/3, with no unit or comma.");
    if (field.most && (value < 0 || value > field.most)) {
      const mend = value > 1 && value <= 100 ? ` For ${value}%, type ${written(value / 100)}.` : "";
      return refuse(`between 0 and 1.${mend}`);
    }
    if (value < 0 || (field.positive && value === 0)) {
      const mend = field.endless ? " If nobody hangs up, type inf." : "";
      return refuse(field.positive ? `more than 0.${mend}` : "0 or more.");
    }
    if (value > 1e9 || (value > 0 && value < 1e-9)) return refuse("between 1e-9 and 1e9 in size.");
    return { value };
  }

  /** A short decimal or a fraction for a number, if one is within `rounding`; else every digit. */
  function written(value, rounding = 1e-15) {
    if (value === Infinity) return "inf";
    const close = (x) => Math.abs(x - value) <= rounding * value;
    const decimal = Number(value.toPrecision(10));
    if (close(decimal)) return String(decimal);
    for (let bottom = 3; bottom <= HOUR; bottom++) {
      const top = Math.round(value * bottom);
      if (close(top / bottom)) return `${top}/${bottom}`;
    }
    return String(value);
  }

  const toRate = ({ seconds }, x) => (seconds === "wait" ? x / HOUR : seconds ? HOUR / x : x);
  const fromRate = ({ seconds }, x) => (seconds === "wait" ? x * HOUR : seconds ? HOUR / x : x);

  /** The centre that a form describes, or null if a field is wrong. */
  function centre({ units, texts }) {
    const values = UNITS[units].map((field, i) => parse(field, texts[i]).value);
    if (values.includes(undefined)) return null;
    return Object.fromEntries(UNITS[units].map((f, i) => [f.of ?? f.name, toRate(f, values[i])]));
  }

  /** The same form in other units. A text that is wrong is carried over for the reader to mend. */
  function convert(form, units) {
    const texts = UNITS[form.units].map((from, i) => {
      const { value } = parse(from, form.texts[i]);
      if (value === undefined) return form.texts[i];
      return written(fromRate(UNITS[units][i], toRate(from, value)));
    });
    return { units, texts };
  }

  /** The parts of a command that gives the library exactly these numbers. */
  function command(c) {
    const flag = ([name, value]) => `--${name.replaceAll("_", "-")} ${written(value, 0)}`;
    return ["callstaff optimize", ...Object.entries(c).map(flag)];
  }

  const form = (units, line) => ({ units, texts: line.split(" ") });
  const paper = (rate) => form("rates", `${rate} 0.5 1/3 1 0.1 5 2`);
  const PRESETS = {
    "Table 1, new calls": [5, 7, 10, 15, 20, 30, 50].map((rate) => [String(rate), paper(rate)]),
    Others: [
      ["Two peaks", form("rates", "2.376 0.909 0 1 0.021 5 3.285")],
      ["A realistic centre", form("seconds", "400 0.3 20 300 180 8 28")],
      ["Calls that swing", form("rates", "50 0.5 1/3 1 0.02 5 4.5")],
    ],
  };

  /** The form in an address. A field that the address omits takes its system's usual value. */
  function fromAddress(query) {
    const usual = query.get("units") === "seconds" ? PRESETS.Others[1][1] : paper(5);
    const texts = UNITS[usual.units].map(({ name }, i) => query.get(name) ?? usual.texts[i]);
    return { units: usual.units, texts };
  }

  function toAddress({ units, texts }) {
    return new URLSearchParams([["units", units], ...UNITS[units].map((f, i) => [f.name, texts[i]])]);
  }

  return { PRESETS, UNITS, centre, command, convert, fromAddress, parse, toAddress, written };
})();
